"""A publisher's REMP CRM on 10 March 2027, with every oddity that one is known to have."""

from hashlib import md5
from types import SimpleNamespace

import bcrypt

PASSWORD = "staré heslo"
LAST_YEAR = ("2025-06-01 10:00", "2026-06-01 10:00")
THIS_YEAR = ("2026-06-01 10:00", "2027-06-01 10:00")
NEXT_YEAR = ("2027-06-01 10:00", "2028-05-31 10:00")
GATEWAYS = "bank_transfer stripe stripe_recurrent stripe_billing_recurrent comfortpay".split()


def php_hash(password):
    return "$2y$" + bcrypt.hashpw(password.encode()[:72], bcrypt.gensalt(4)).decode()[4:]


def code_for(text):
    return md5(text.encode()).hexdigest()


class OldSite:
    """Writes rows as REMP's own code does. `ids` has those that the tests ask about."""

    def __init__(self, remp):
        self.remp, self.add, self.url = remp, remp.add, remp.url
        self.users, self.types, self.ids = {}, {}, SimpleNamespace()
        self.gateways = {code: self.add("payment_gateways", code=code) for code in GATEWAYS}
        self.access = {e: self.add("content_access", name=e) for e in ("web", "club", "print")}
        self.add("countries", iso_code="SK")

    def type(self, code, access="web", price=100, **values):
        usual = {"code": code, "name": code, "user_label": code.title(), "length": 365}
        usual |= {"length_method_id": "fix_days", "extension_method_id": "extend_actual"}
        usual |= {"price": price, "active": 1, "visible": int(price > 0)}
        key = self.types[code] = self.add("subscription_types", **usual | values)
        self.add("subscription_type_items", subscription_type_id=key, amount=price, vat=23)
        for name in access.split():
            ids = {"subscription_type_id": key, "content_access_id": self.access[name]}
            self.add("subscription_type_content_access", **ids)
        return key

    def family_type(self, code, child, count, **values):
        ids = {"master_subscription_type_id": self.type(code, **values)}
        ids["slave_subscription_type_id"] = self.types.get(child)
        self.add("family_subscription_types", **ids, count=count, is_paid=1)

    def meta(self, table, column, owner_id, values):
        for key, value in (values or {}).items():
            self.add(table, **{column: owner_id}, key=key, value=value)

    def user(self, name, meta=None, **values):
        if name not in self.users:
            usual = {"email": f"{name}@example.com", "password": php_hash(PASSWORD), "active": 1}
            usual |= {"first_name": name.title(), "created_at": "2020-01-01", "role": "user"}
            key = self.users[name] = self.add("users", **usual | values)
            self.add("access_tokens", user_id=key, token=code_for(name), created_at="2021-01-01")
            self.meta("user_meta", "user_id", key, meta)
        return self.users[name]

    def subscription(self, name, code, dates=THIS_YEAR, meta=None, **values):
        usual = {"user_id": self.user(name), "subscription_type_id": self.types[code]}
        usual |= {"start_time": dates[0], "end_time": dates[1], "created_at": dates[0]}
        key = self.add("subscriptions", **usual | {"type": "regular", "is_paid": 1} | values)
        self.meta("subscriptions_meta", "subscription_id", key, meta)
        return key

    def payment(self, name, code, gateway="bank_transfer", meta=None, items=None, **values):
        items = [{"subscription_type_id": self.types.get(code)}] if items is None else items
        items = [{"type": "subscription_type", "count": 1, "amount": 100} | e for e in items]
        usual = {"user_id": self.user(name), "subscription_type_id": self.types.get(code)}
        usual |= {"payment_gateway_id": self.gateways[gateway], "status": "paid"}
        usual |= {"amount": sum(item["count"] * item["amount"] for item in items)}
        usual |= {"created_at": THIS_YEAR[0], "modified_at": "2026-07-01 12:00"}
        if values.get("status", "paid") in ("paid", "prepaid", "refund"):
            usual["paid_at"] = THIS_YEAR[0]
        key = self.add("payments", **usual | values)
        if "variable_symbol" not in values:
            self.remp.change("payments", key, variable_symbol=str(7_000_000_000 + key))
        self.meta("payment_meta", "payment_id", key, meta)
        for item in items:
            own = item.pop("meta", None)
            item_id = self.add("payment_items", payment_id=key, name="Item", vat=23, **item)
            self.meta("payment_item_meta", "payment_item_id", item_id, own)
        return key

    def request(self, parent, label, member=None, child="member", dates=THIS_YEAR, **values):
        usual = {"master_subscription_id": parent, "subscription_type_id": self.types[child]}
        usual |= {"code": code_for(label), "status": "created", "created_at": dates[0]}
        if member:
            usual |= {"status": "accepted", "slave_user_id": self.user(member)}
            usual["slave_subscription_id"] = self.subscription(member, child, dates, type="family")
            usual["accepted_at"] = dates[0].replace("10:00", "18:00")
        return self.add("family_requests", **usual | values)

    def coupon(self, payment, email, code="web", **values):
        usual = {
            "payment_id": payment,
            "email": email,
            "subscription_type_id": self.types.get(code),
        }
        usual |= {"starts_at": "2027-03-17 09:00", "status": "not_sent"}
        return self.add("payment_gift_coupons", **usual | values)

    def card(self, name, code, payment, gateway="stripe_recurrent", **values):
        usual = {"user_id": self.user(name), "subscription_type_id": self.types[code]}
        usual |= {"parent_payment_id": payment, "payment_gateway_id": self.gateways[gateway]}
        usual |= {"state": "active", "charge_at": THIS_YEAR[1], "cid": f"pm_{name}"}
        return self.add("recurrent_payments", **usual | values)

    def paid(self, name, code, gateway="bank_transfer", dates=THIS_YEAR, **values):
        held = self.subscription(name, code, dates)
        return held, self.payment(name, code, gateway, subscription_id=held, **values)


def fill(remp):
    site = OldSite(remp)
    for part in (_catalog, _users, _subscriptions, _families, _seats, _payments, _gifts, _cards):
        part(site)
    site.add("sales_funnels", name="Christmas")
    return site


def _catalog(site):
    site.type("web")
    site.type("month", price=10, length=31, length_method_id="calendar_days", limit_per_user=1)
    site.type("paper", "web print", price=200)
    site.type("member", price=0)
    club = site.type("club", "web club", price=0)
    site.meta(
        "subscription_types_meta",
        "subscription_type_id",
        club,
        {"family_subscription_type_is_paid": "0"},
    )
    site.type("summer", price=0, fixed_end="2027-09-01 00:00")
    site.add("subscription_types", name="No code", length=0, price=5)
    site.type("trial", price=1, next_subscription_type_id=site.types["web"], trial_periods=1)
    site.family_type("family", "member", 4, price=150, extension_method_id="extend_family")
    site.family_type("team", "member", 0, access="", price=60)
    site.family_type("duo", "web", 1, price=130)
    site.family_type("company", None, 0, access="", price=1)
    for child, price in (("member", 50), ("club", 80)):
        item = site.add(
            "subscription_type_items",
            subscription_type_id=site.types["company"],
            amount=price,
            vat=5,
        )
        named = {"family_slave_subscription_type_id": site.types[child]}
        site.meta("subscription_type_item_meta", "subscription_type_item_id", item, named)


def _users(site):
    site.user(
        "hana",
        {"stripe_customer_id": "cus_hana"},
        email=" Hana@Example.com",
        locale="en_US",
        confirmed_at="2020-01-02",
    )
    site.user("boss", role="admin", last_name="Šéf\0<b>", locale="sk_SK", uuid="not a uuid")
    site.user("long", password=php_hash("ž" * 50))
    site.user("banned", active=0)
    site.user(
        "erased",
        email="GDPR_removal@1700000000abc",
        first_name="GDPR Removal",
        password="GDPR Removal",
        active=0,
        deleted_at="2026-01-01",
    )
    site.user("unclaimed", {"unclaimed_user": "1"}, email="8c1f@unclaimed")
    site.user("twin", email="hana@example.com")
    site.user("undated", created_at="0000-00-00 00:00:00")
    site.add("access_tokens", user_id=site.users["boss"], token=code_for("hana"))
    home = {
        "first_name": "Pavol",
        "street": "Dlhá",
        "number": "7",
        "city": "Nitra",
        "zip": "949 01",
    }
    site.add("addresses", user_id=site.user("pavol"), type="print", **home | {"city": "Old town"})
    site.add("addresses", user_id=site.users["pavol"], type="print", deleted_at="2026-01-01")
    given = site.add(
        "addresses", user_id=site.users["hana"], type="gift_subscription", country_id=1, **home
    )
    site.subscription("pavol", "paper", address_id=given, type="gift")
    site.add(
        "addresses",
        user_id=site.user("office"),
        type="invoice",
        company_name="Lumen s.r.o.",
        company_id="123",
    )


def _subscriptions(site):
    site.subscription("unclaimed", "web")
    site.subscription("twin", "web", ("2026-10-25 02:30", "9999-12-31 23:59"), type="staff_perk")
    site.subscription("long", "web", (NEXT_YEAR[0], NEXT_YEAR[0]))  # Stopped before its start.
    site.subscription("long", "web", THIS_YEAR[::-1], is_paid=None)
    site.ids.undated = site.subscription("undated", "web", ("0000-00-00", THIS_YEAR[1]))
    site.ids.orphan = site.subscription("undated", "web", user_id=99_999)


def _families(site):
    now, site.ids.hanas_payment = site.paid(
        "hana",
        "family",
        "stripe_recurrent",
        items=[{"amount": 150}],
        meta={"stripe_payment_intent_id": "pi_hana"},
    )
    before = site.subscription("hana", "family", LAST_YEAR, {"next_family_subscription_id": now})
    site.request(before, "peter before", "peter", dates=LAST_YEAR)
    site.request(before, "dead link", dates=LAST_YEAR)
    site.ids.hanas_term, site.ids.peters_seat = now, site.request(now, "peter", "peter")
    site.request(now, "removed", "rita", dates=(THIS_YEAR[0], "2026-08-01"), status="canceled")
    site.ids.grandpas_seat = site.request(now, "grandpa", note="For Grandpa")
    site.request(now, "short", code="a" * 29)
    site.request(now, "expired", expires_at="2026-07-01 10:00")

    ahead = site.subscription("ivan", "family", NEXT_YEAR, type="family")
    running = site.subscription("ivan", "family", meta={"next_family_subscription_id": ahead})
    for parent, dates in ((running, THIS_YEAR), (ahead, NEXT_YEAR)):
        site.request(parent, f"jana {parent}", "jana", dates=dates)
        site.request(parent, f"ivan's {dates[0][:4]}", dates=dates)

    unrelated = site.subscription("karol", "duo", NEXT_YEAR)
    site.request(unrelated, "karol's next", child="web", dates=NEXT_YEAR)
    duo = site.subscription("karol", "duo", next_subscription_id=unrelated)
    site.request(duo, "lena", "lena", child="web")

    cut = (THIS_YEAR[0], "2026-12-01 10:00:00")
    stopped = site.subscription("milan", "family", cut)
    site.request(stopped, "nora", "nora", dates=(cut[0], "2026-12-01 10:00:01"))
    site.request(stopped, "stopped link")
    void = site.subscription("milan", "family", (NEXT_YEAR[0],) * 2)
    site.request(void, "nora void", "nora", dates=(NEXT_YEAR[0],) * 2)
    site.request(99_999, "stray")


def _seats(site):
    team, _payment = site.paid(
        "tomas",
        "team",
        items=[{"subscription_type_id": site.types["team"], "count": 2, "amount": 60}],
        meta={"family_subscriptions_count": "5"},
    )
    site.meta("subscriptions_meta", "subscription_id", team, {"on_demand_family_requests": "1"})
    site.ids.team, site.ids.on_demand = team, site.request(team, "on demand")
    site.request(team, "tomas", "tomas")
    site.subscription("uncounted", "team")

    items = [
        {
            "subscription_type_id": site.types["company"],
            "count": 6,
            "amount": 50,
            "meta": {"slave_subscription_type_id": site.types["member"]},
        },
        {"subscription_type_id": site.types["club"], "count": 2, "amount": 80},
    ]
    company, _payment = site.paid("office", "company", items=items)
    site.meta("subscriptions_meta", "subscription_id", company, {"on_demand_family_requests": "1"})
    site.request(company, "twice 1", "twice"), site.request(company, "twice 2", "twice")
    site.request(company, "longer", "longer", dates=(THIS_YEAR[0], "2027-08-01 10:00"))
    site.request(company, "lingering", "lingering", status="canceled")
    site.request(company, "lost", status="accepted", slave_user_id=site.user("lost"))
    site.request(company, "club link", child="club")
    site.request(company, "bad code", code="Not/A Code")
    site.request(company, "erased", "erased", dates=(THIS_YEAR[0], "2026-06-02"), note="Her name")

    days = {"family_subscription_type": "days", "family_subscription_days": "30"}
    patron = site.subscription("patron", "web", meta=days)
    site.request(patron, "pass")
    site.request(patron, "used pass", "friend", dates=("2027-03-01 10:00", "2027-03-31 10:00"))
    fixed = site.subscription("patron", "web", meta={"family_subscription_type": "fixed"})
    site.request(fixed, "summer pass", child="summer")


def _payments(site):
    site.ids.refunded = site.paid("refunded", "web", status="refund")[1]
    site.paid("zero", "web", variable_symbol="0012345678", status="prepaid")
    site.payment("zero", "web", variable_symbol="12345678", status="imported")
    site.payment(
        "zero", None, variable_symbol="order-17", items=[{"type": "donation", "amount": 5}]
    )
    site.paid("generous", "web", amount=120)
    site.payment("generous", "web", amount=-1)
    site.payment("erased", "web", note="Her name", status="authorized")
    site.payment("abandoned", "web", "stripe", status="form")
    awaited = {"status": "form", "created_at": "2027-03-08 10:00", "variable_symbol": "0000000042"}
    site.payment(
        "awaited",
        "team",
        items=[{"subscription_type_id": site.types["team"], "count": 3}],
        **awaited,
    )


def _gifts(site):
    def bought(**values):
        stale = {"gift": "1", "gift_email": "typo@example.com"}
        item = {"type": "gift", "subscription_type_id": site.types["web"]}
        return site.payment("donor", None, items=[item], meta=stale, **values)

    site.ids.waiting_gift = site.coupon(bought(), "klara@example.com")
    site.coupon(bought(status="form"), "unpaid@example.com")
    site.coupon(bought(status="refund"), "refunded.gift@example.com")
    site.coupon(bought(), "no address")
    ending = site.subscription(
        "gifted", "web", ("2026-03-14 09:00", "2027-03-14 09:00"), type="gift"
    )
    site.coupon(bought(), "gifted@example.com", status="sent", subscription_id=ending)
    named = site.add("product_template_properties", code="subscription_type_code")
    site.add("product_properties", product_id=7, product_template_property_id=named, value="duo")
    basket = site.payment("donor", None, items=[{"type": "product", "count": 2}])
    for name in ("shop1", "shop2"):
        site.coupon(basket, f"{name}@example.com", None, product_id=7)


def _cards(site):
    method = site.add("payment_methods", external_token="pm_hana")
    site.ids.hanas_card = site.card(
        "hana", "family", site.ids.hanas_payment, cid=None, payment_method_id=method
    )
    for name, gateway, values in (
        ("billing", "stripe_billing_recurrent", {"cid": "sub_1"}),
        ("comfort", "comfortpay", {}),
        ("migrated", "stripe_recurrent", {"cid": "__no_token"}),
        ("charging", "stripe_recurrent", {"state": "pending"}),
        ("stopped", "stripe_recurrent", {"state": "user_stop"}),
        ("changing", "stripe_recurrent", {"next_subscription_type_id": site.types["paper"]}),
    ):
        site.user(name, {"stripe_customer_id": f"cus_{name}"})
        site.card(name, "web", site.paid(name, "web", gateway)[1], gateway, **values)
    site.user("trying", {"stripe_customer_id": "cus_trying"})
    site.card("trying", "trial", site.paid("trying", "trial", "stripe_recurrent")[1])

    site.user("declined", {"stripe_customer": "cus_declined"})
    month = ("2027-02-09 10:00", "2027-03-09 10:00")
    _held, first = site.paid("declined", "month", "stripe_recurrent", month)
    failed = site.payment("declined", "month", "stripe_recurrent", status="fail")
    site.card("declined", "month", first, state="charge_failed", payment_id=failed)
    site.card("declined", "month", failed, charge_at="2027-03-12 10:00", custom_amount=8.9)

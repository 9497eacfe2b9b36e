"""A small REMP CRM on 10 March 2027, whose cards and payments follow its less obvious rules."""

from tests.remp.old_site import OldSite

MONTH = ("2027-03-01 10:00", "2027-04-01 10:00")
MONTHLY = {"length": 31, "length_method_id": "calendar_days"}
CARD = "stripe_recurrent"


def without_customers(remp):
    site = OldSite(remp)
    site.cards, site.payments = {}, {}
    _catalog(site)
    return site


def fill(remp):
    site = without_customers(remp)
    for part in (_moved, _priced, _differing, _payments, _gifts):
        part(site)
    return site


def subscriber(site, name, code="web", dates=MONTH, price=10, paid=None, **card):
    """Add a customer who has paid by a card that REMP will charge again."""
    site.user(name, {"stripe_customer_id": f"cus_{name}"})
    values = {"items": [{"subscription_type_id": site.types[code], "amount": price}]} | (paid or {})
    held, payment = site.paid(name, code, CARD, dates, **values)
    site.payments[name] = payment
    site.cards[name] = site.card(name, code, payment, **{"charge_at": dates[1]} | card)
    return held


def _catalog(site):
    web = site.type("web", price=10, **MONTHLY)
    site.type("plus", "web club", price=15, **MONTHLY)
    site.type("paper", "web print", price=30)
    site.type("member", price=0)
    site.family_type("family", "member", 2, price=20, **MONTHLY)
    site.family_type("team", "member", 0, price=6, **MONTHLY)
    for code, count in (("trial", 1), ("long_trial", 2), ("no_trial", 0)):
        site.type(code, price=1, next_subscription_type_id=web, trial_periods=count, **MONTHLY)


def _moved(site):
    subscriber(site, "plain")
    rest, day_40 = ("2027-03-30 10:00", "2027-04-19 10:00"), "2027-04-19 10:00"
    before_pause = ("2027-02-20 10:00", "2027-02-28 10:00")
    subscriber(site, "paused", dates=before_pause, charge_at=day_40)
    site.subscription("paused", "web", rest)
    subscriber(site, "paused.family", "family", before_pause, price=12, charge_at=day_40)
    site.subscription("paused.family", "family", rest)
    subscriber(site, "put.off", charge_at="2027-04-11 10:00")
    # REMP would charge while a gift runs. The portal waits, which comes to the same day here.
    subscriber(site, "gifted", charge_at="2027-04-11 10:00")
    site.subscription("gifted", "web", (MONTH[1], "2027-04-08 10:00"), type="gift")

    upgraded = {"next_subscription_type_id": site.types["plus"], "charge_at": MONTH[1]}
    subscriber(site, "upgraded", dates=(MONTH[0], "2027-03-09 10:00"), **upgraded)
    site.subscription("upgraded", "plus", ("2027-03-09 10:00", MONTH[1]), type="upgrade")
    subscriber(site, "with.status", status="declined")
    subscriber(site, "no.tries", retries=-1)
    subscriber(site, "last.try", retries=0)


def _priced(site):
    owner = subscriber(site, "old.price", "family", price=12)
    site.request(owner, "child", "child", dates=MONTH)
    gives = {"additional_amount": 3, "additional_type": "recurrent", "amount": 13}
    subscriber(site, "donor", paid=gives)
    subscriber(site, "once.donor", paid=gives | {"additional_type": "single"})
    subscriber(site, "custom.donor", paid=gives, custom_amount=8.9)
    subscriber(site, "raised", price=7)
    subscriber(site, "second.trial", next_subscription_type_id=site.types["trial"])
    subscriber(site, "no.trial", "no_trial", price=1)
    subscriber(site, "mid.trial", "long_trial", price=1)
    subscriber(site, "end.trial", "long_trial", price=1)
    first = site.paid("end.trial", "long_trial", CARD, ("2027-02-01 10:00", MONTH[0]))[1]
    site.card(
        "end.trial", "long_trial", first, state="charged", payment_id=site.payments["end.trial"]
    )


def _differing(site):
    seats = {"items": [{"subscription_type_id": site.types["team"], "count": 3, "amount": 5}]}
    subscriber(site, "odd.team", "team", paid=seats, custom_amount=14)
    subscriber(site, "early", charge_at="2027-03-20 10:00")
    subscriber(site, "late", charge_at="2027-06-01 10:00")
    subscriber(site, "abroad", paid={"meta": {"vat_mode": "b2b_reverse_charge"}})
    subscriber(site, "covered", "plus", price=15)
    subscriber(site, "covered")


def _payments(site):
    part = {"refund_amount": "12.5", "stripe_payment_intent_id": "pi_partly"}
    site.paid("partly", "paper", "stripe", status="refund", meta=part)
    site.paid("wholly", "paper", "stripe", status="refund", meta={"refund_amount": "100"})
    site.gateways["stripe_wallet"] = site.add("payment_gateways", code="stripe_wallet")
    site.paid("wallet", "paper", "stripe_wallet", meta={"stripe_intent": "pi_wallet"})
    hosted = site.paid("hosted", "paper", "stripe")[1]
    site.add("stripe_checkout_sessions", payment_id=hosted, checkout_session_id="cs_hosted")


def _gifts(site):
    def address(city, kind="gift_subscription"):
        home = {"first_name": "Eva", "street": "Dlhá", "number": "7", "zip": "949 01"}
        return site.add(
            "addresses", user_id=site.user("giver"), type=kind, city=city, country_id=1, **home
        )

    def give(name, own_address=None, **values):
        item = {"type": "gift", "subscription_type_id": site.types["paper"]}
        payment = site.payment("giver", None, items=[item], **values)
        site.coupon(payment, f"{name}@example.com", "paper", address_id=own_address)

    in_meta = {"gift_subscription_address": address("Nitra")}
    give("by.meta", meta=in_meta, address_id=address("Trnava"))
    give("by.payment", address_id=address("Poprad"))
    give("by.coupon", address("Martin"), meta=in_meta)
    give("by.nothing", address_id=address("Senec", "print"))
    give("called.off", status="refund", meta={"refund_amount": "40"})

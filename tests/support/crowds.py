"""Fills every table that has an export, quickly and with plain SQL."""

# ruff: noqa: C408 (Keywords keep each row to a few lines.)

import json
from datetime import timedelta

from sqlalchemy import update

from portal.catalog import lookup
from portal.catalog.models import ContentAccess
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family.seating import choose_seating

# Far above the ids of what a test makes by itself. The first family has all the seats.
FIRST_ID = 1_000_000
_AMOUNT, _NET = 10000, 8130


def load(target, rows):
    """Insert rows into a target such as "users (id, email)"."""
    cursor = db.session.connection().connection.cursor()
    if db.engine.dialect.name == "sqlite":
        marks = ", ".join("?" * (target.count(",") + 1))
        cursor.execute("PRAGMA cache_size = -300000")
        cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", rows)
        return
    # Checking a million foreign keys one by one would take most of the run.
    cursor.execute("SET LOCAL session_replication_role = replica")
    with cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def add(numbers):
    """Add a customer for each number, counted from 0, with one row in each of the tables.

    The rows are made to be read: together they do not pass `portal check`.
    """
    crowd = _Crowd()
    with transaction():
        for table in _TABLES:
            row_of = getattr(crowd, table)
            ids = [FIRST_ID + number for number in numbers]
            if table == "webhook_endpoints":
                ids = [each for each in ids if each == FIRST_ID]
            columns = ", ".join(f'"{name}"' for name in row_of(FIRST_ID))
            load(f"{table} ({columns})", (tuple(row_of(each).values()) for each in ids))


def exports():
    """Return the path of each export that `add` lengthens, by a name."""
    lists = "customers payments unpaid quotes subscriptions families seats gifts requests"
    lists += " discounts webhook_calls audit"
    today = clock.today()
    year = f"from={today - timedelta(days=364)}&to={today}"
    return {
        **{slug: f"/admin/{slug}/export.csv" for slug in lists.split()},
        **{
            name: f"/admin/reports/{name}.csv?{year}"
            for name in ("movements", "deferred", "journal")
        },
        "delivery": "/admin/print/list.csv?access=web",
        "places": f"/families/{FIRST_ID}/seats.csv",
    }


_TABLES = (
    "users postal_addresses subscriptions families terms seats payments payment_items sales "
    "movements deferrals invoices gifts quotations consumer_requests discounts webhook_endpoints "
    "webhook_calls audit_log"
).split()


class _Crowd:
    """Has a method for each table, which returns the row with an id."""

    def __init__(self):
        self.now, self.type = clock.now(), lookup.get("family_year")
        self.type_id, self.plan = self.type.id, choose_seating(self.type)
        self.child_type_id = next(iter(self.plan.counts))

    def at(self, n, days=0):
        """A time in the last 300 days. No two rows have the same."""
        moment = self.now + timedelta(days=days - 300, seconds=(n - FIRST_ID) * 251)
        return f"{moment:%F %T}.000000"

    def day(self, n):
        return self.at(n)[:10]

    def users(self, n):
        return dict(
            id=n, uuid=f"{n:032x}", email=f"reader{n}@example.com", first_name="Šimon",
            last_name=f"Berg{n}", search_text=f"reader{n}", source="shop", created_at=self.at(n),
            address_is_relied_on=False,
        )  # fmt: skip

    def postal_addresses(self, n):
        postal = dict(
            name=f"Šimon Berg{n}", street=f"Hlavná {n}", postal_code="811 01", city="Bratislava",
            country="SK", phone="+421 900 000 000",
        )  # fmt: skip
        return dict(user_id=n, postal=json.dumps(postal))

    def subscriptions(self, n):
        return dict(
            id=n, user_id=n, type_id=self.type_id, kind="regular", is_paid=True,
            start_at=self.at(n), end_at=self.at(n, 365), created_at=self.at(n),
        )  # fmt: skip

    def families(self, n):
        return dict(id=n, owner_id=n, created_at=self.at(n), invitations_sent=0)

    def terms(self, n):
        return dict(
            id=n, family_id=n, subscription_id=n, plan=self.plan.model_dump_json(),
            carries_over=True, swaps_used=0,
        )  # fmt: skip

    def seats(self, n):
        is_taken = n % 2 == 1
        return dict(
            id=n, term_id=FIRST_ID, type_id=self.child_type_id, is_pass=False, code=f"{n:032}",
            status="accepted" if is_taken else "created", member_id=n if is_taken else None,
            subscription_id=n if is_taken else None, member_since=self.at(n) if is_taken else None,
            is_closed=False, times_resent=0, created_at=self.at(n), updated_at=self.at(n),
        )  # fmt: skip

    def payments(self, n):
        billing = json.dumps(dict(company=f"Firm {n}", vat_id="SK2020000004"))
        return dict(
            id=n, variable_symbol=str(10**9 + n), code=f"{n:032}", user_id=n, email="a@example.com",
            gateway="bank_transfer", status="pending", amount=_AMOUNT, received_amount=n % 5000 + 1,
            refunded_amount=0, currency="EUR", meta="{}", billing=billing if n % 2 else None,
            created_at=self.at(n), is_on_invoice=True, sold_on=self.day(n), due_on=self.day(n),
        )  # fmt: skip

    def payment_items(self, n):
        return dict(
            id=n, payment_id=n, type="subscription_type", subscription_type_id=self.type_id,
            name="Family", count=1, price=_AMOUNT, vat=2300,
        )  # fmt: skip

    def sales(self, n):
        return dict(id=n, payment_id=n, day=self.day(n), vat=2300, net=_NET, gross=_AMOUNT)

    def movements(self, n):
        return dict(
            id=n, payment_id=n, kind="receipt", amount=n % 5000 + 1, day=self.day(n),
            gateway="bank_transfer", recorded_at=self.at(n), actor_kind="staff",
        )  # fmt: skip

    def deferrals(self, n):
        day = self.day(n)
        return dict(id=n, payment_id=n, since=day, net=_NET, starts_on=day, days=365)

    def invoices(self, n):
        return dict(
            id=n, payment_id=n, kind="invoice", day=self.day(n), tax_day=self.day(n),
            last_sale_id=n, number=f"I-{n}", net=_NET, gross=_AMOUNT, content="{}",
        )  # fmt: skip

    def gifts(self, n):
        return dict(
            id=n, payment_id=n, status="not_sent", recipient_email=f"friend{n}@example.com",
            addressed_at=self.at(n), starts_at=self.at(n, 400), timezone="UTC", locale="en",
            donor_name="Eva", made_account=False, has_bounced=False,
            type_id=self.type_id, length="1 year",
        )  # fmt: skip

    def quotations(self, n):
        deal = dict(items=[], bill_to=dict(billing=dict(company=f"Firm {n}")), on_invoice=True)
        return dict(
            id=n, user_id=n, code=f"{n:032}", request_key=str(n), status="sent",
            deal=json.dumps(deal), amount=_AMOUNT, valid_until=self.day(n), created_at=self.at(n),
            revision=1, days_to_pay=14, type_id=self.type_id, length="1 year",
        )  # fmt: skip

    def consumer_requests(self, n):
        return dict(
            id=n, code=f"{n:032}", kind="notice", state="done", received_at=self.at(n),
            name=f"Šimon Berg{n}", email=f"reader{n}@example.com", is_for_cause=False,
            is_proved=True, stopped_renewal_ids="[]",
        )  # fmt: skip

    def discounts(self, n):
        return dict(
            id=n, code=f"CODE{n}", percent=1000, types="[]", ends_at=self.at(n), max_uses=1,
            once_per_customer=False, renewals=False,
        )  # fmt: skip

    def webhook_endpoints(self, n):
        return dict(
            id=n, url="https://example.com/", secret="", topics="[]", is_on=False, failures=0
        )

    def webhook_calls(self, n):
        return dict(
            id=n, endpoint_id=FIRST_ID, event="payment.paid", data="{}", message_id=f"{n:032x}",
            status="sent", attempts=1, created_at=self.at(n), due_at=self.at(n),
        )  # fmt: skip

    def audit_log(self, n):
        """Staff enter a payment, mark one as paid, stop a subscription and free a seat, in turn."""
        ends = [f"{self.at(n, days)[:19].replace(' ', 'T')}Z" for days in (365, 30)]
        paid = dict(status=["pending", "paid"], received_amount=[0, _AMOUNT])
        action, rows = [
            ("admin_payments.create_view", {f"users/{n}": {}, f"payments/{n}": {}}),
            ("admin_payments.mark", {f"payments/{n}": paid, f"families/{n}": {}}),
            ("admin_subscriptions.stop", {f"subscriptions/{n}": dict(end_at=ends)}),
            ("admin_seats.cancel", {f"seats/{n}": dict(member_id=[n, None], note=[])}),
        ][n % 4]
        return dict(
            at=self.at(n), action=action, actor_id=FIRST_ID, customer_id=n,
            rows=json.dumps(rows),
        )  # fmt: skip


def post_the_web_access():
    """Have every reader get the paper, so that the delivery list has them all."""
    with transaction():
        db.session.execute(update(ContentAccess).filter_by(code="web").values(needs_address=True))

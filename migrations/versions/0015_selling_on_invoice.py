"""Sales apart from their money: tax days, invoices with terms, quotes, allocations and deferrals.

Every stored sale, invoice and movement stays as it is, so past reports do too. A stored sale is
deferred over the dates that its period has at this upgrade.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import Any

import sqlalchemy as sa
from alembic import op

from portal.core.settings import settings

revision = "0015"
down_revision = "0014"

BATCH = 2000


def upgrade() -> None:
    add_columns()
    create_quotations()
    create_write_offs()
    move_allocations()
    store_tax_days()
    create_deferrals()


def flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def total(name: str) -> sa.Column[int]:
    return sa.Column(name, sa.BigInteger(), nullable=False, server_default="0")


def link(table: str, name: str, to: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint([name], [f"{to}.id"], name=op.f(f"fk_{table}_{name}"))


def index(table: str, *columns: str) -> None:
    op.create_index(op.f(f"ix_{table}_{'_'.join(columns)}"), table, list(columns))


def add_columns() -> None:
    added: dict[str, list[sa.Column[Any]]] = {
        "users": [
            sa.Column("days_to_pay", sa.Integer()),
            sa.Column("invoice_email", sa.String(254)),
            flag("may_order_on_invoice"),
        ],
        "payments": [
            total("written_off_amount"),
            flag("no_vat"),
            flag("is_on_invoice"),
            sa.Column("chased_days", sa.Integer()),
            sa.Column("sold_on", sa.Date()),
        ],
        "payment_items": [
            sa.Column("net_price", sa.BigInteger()),
            total("rounding"),
            sa.Column("agreed_price", sa.BigInteger()),
            sa.Column("agreed_vat", sa.Integer()),
        ],
        "movements": [sa.Column("credited_amount", sa.BigInteger())],
        "orders": [
            sa.Column("interruption", sa.JSON(none_as_null=True)),
            sa.Column("reopened_at", sa.DateTime()),
            sa.Column("waived_item_count", sa.Integer(), nullable=False, server_default="0"),
        ],
        "terms": [sa.Column("quoted_for", sa.DateTime())],
        "transfers": [total("dismissed_amount")],
        "invoices": [sa.Column("tax_day", sa.Date()), sa.Column("last_sale_id", sa.Integer())],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    index("payments", "is_on_invoice", "paid_at", "id")
    states = "'waiting', 'delivered', 'suspended', 'undeliverable', 'taken_back'"
    with op.batch_alter_table("orders") as batch:
        batch.drop_constraint(op.f("ck_orders_orderstate"), type_="check")
        batch.create_check_constraint(op.f("ck_orders_orderstate"), f"state IN ({states})")


def create_quotations() -> None:
    statuses = ("draft", "sent", "accepted", "withdrawn")
    status = sa.Enum(
        *statuses, name="quotestatus", native_enum=False, create_constraint=True, length=40
    )
    op.create_table(
        "quotations",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(32), nullable=False),
        sa.Column("request_key", sa.String(64), nullable=False),
        sa.Column("status", status, nullable=False),
        sa.Column("deal", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("follows_id", sa.Integer()),
        sa.Column("valid_until", sa.Date(), nullable=False),
        sa.Column("note", sa.String(500)),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        flag("is_adjusted"),
        sa.Column("send_on", sa.Date()),
        sa.Column("sent_at", sa.DateTime()),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("days_to_pay", sa.Integer(), nullable=False),
        sa.Column("payment_id", sa.Integer()),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column("length", sa.String(20), nullable=False),
        sa.Column("seats", sa.JSON(none_as_null=True)),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_quotations")),
        link("quotations", "user_id", "users"),
        link("quotations", "follows_id", "terms"),
        link("quotations", "payment_id", "payments"),
        link("quotations", "type_id", "subscription_types"),
        *(
            sa.UniqueConstraint(name, name=op.f(f"uq_quotations_{name}"))
            for name in ("code", "request_key", "payment_id")
        ),
    )
    for column in ("user_id", "status", "follows_id"):
        index("quotations", column)


def create_write_offs() -> None:
    op.create_table(
        "write_offs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("payment_id", sa.Integer(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_write_offs")),
        link("write_offs", "payment_id", "payments"),
    )
    index("write_offs", "payment_id")
    index("write_offs", "day")


def move_allocations() -> None:
    op.create_table(
        "allocations",
        sa.Column("movement_id", sa.Integer(), nullable=False),
        sa.Column("transfer_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("movement_id", name=op.f("pk_allocations")),
        link("allocations", "movement_id", "movements"),
        link("allocations", "transfer_id", "transfers"),
    )
    index("allocations", "transfer_id")
    op.execute(
        "INSERT INTO allocations (movement_id, transfer_id) "
        "SELECT movement_id, id FROM transfers WHERE movement_id IS NOT NULL"
    )
    op.execute(
        "UPDATE transfers SET dismissed_amount = amount WHERE movement_id IS NULL AND doubt IS NULL"
    )
    with op.batch_alter_table("transfers") as batch:
        batch.drop_constraint(op.f("uq_transfers_movement_id"), type_="unique")
        batch.drop_constraint(op.f("fk_transfers_movement_id"), type_="foreignkey")
        batch.drop_column("movement_id")


def store_tax_days() -> None:
    """Give each sale the day of its first booking, and each document that of what it states."""
    op.execute(
        "UPDATE payments SET sold_on = coalesce("
        "(SELECT day FROM sales WHERE id = "
        "(SELECT min(id) FROM sales WHERE payment_id = payments.id)), date(paid_at)) "
        "WHERE paid_at IS NOT NULL"
    )
    stated = "content ->> 'paid_on'"
    if op.get_bind().dialect.name == "sqlite":
        stated = "json_extract(content, '$.paid_on')"
    op.execute(f"UPDATE invoices SET tax_day = date({stated}) WHERE kind <> 'invoice'")
    # A corrected invoice goes with the credit note that made way for it, so that they cancel out.
    op.execute(
        "UPDATE invoices SET tax_day = coalesce("
        "(SELECT note.tax_day FROM invoices AS note WHERE note.payment_id = invoices.payment_id "
        "AND note.id < invoices.id AND note.kind = 'credit_note' ORDER BY note.id DESC LIMIT 1), "
        "(SELECT sold_on FROM payments WHERE payments.id = invoices.payment_id), day) "
        "WHERE kind = 'invoice'"
    )
    op.execute(
        "UPDATE invoices SET last_sale_id = (SELECT max(id) FROM sales "
        "WHERE payment_id = invoices.payment_id AND sales.day <= invoices.tax_day)"
    )
    with op.batch_alter_table("invoices") as batch:
        batch.alter_column("tax_day", existing_type=sa.Date(), nullable=False)
    index("invoices", "tax_day", "id")


def create_deferrals() -> None:
    deferrals = op.create_table(
        "deferrals",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("payment_id", sa.Integer(), nullable=False),
        sa.Column("since", sa.Date(), nullable=False),
        sa.Column("until", sa.Date()),
        sa.Column("net", sa.BigInteger(), nullable=False),
        sa.Column("starts_on", sa.Date()),
        sa.Column("days", sa.Integer(), nullable=False),
        sa.Column("subscription_id", sa.Integer()),
        sa.Column("start_at", sa.DateTime()),
        sa.Column("end_at", sa.DateTime()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_deferrals")),
        link("deferrals", "payment_id", "payments"),
        link("deferrals", "subscription_id", "subscriptions"),
    )
    index("deferrals", "payment_id")
    last_id = op.get_bind().scalar(sa.text("SELECT max(payment_id) FROM sales")) or 0
    for first in range(0, last_id + 1, BATCH):
        if rows := list(deferrals_of(first, first + BATCH - 1)):
            op.get_bind().execute(deferrals.insert(), rows)


# What each payment bought: its own period or its gift's, or else the terms that it added seats to.
PERIODS = sa.text(
    "SELECT o.payment_id, o.state, g.id AS gift_id, s.id, s.start_at, s.end_at, "
    "t.id AS term_id, p.paid_at FROM orders o "
    "JOIN payments p ON p.id = o.payment_id "
    "LEFT JOIN gifts g ON g.payment_id = o.payment_id "
    "LEFT JOIN order_terms ot ON ot.order_id = o.id LEFT JOIN terms t ON t.id = ot.term_id "
    "LEFT JOIN subscriptions s "
    "ON s.id = coalesce(t.subscription_id, g.subscription_id, o.subscription_id) "
    "WHERE o.payment_id BETWEEN :first AND :last ORDER BY o.payment_id, s.start_at"
).columns(start_at=sa.DateTime, end_at=sa.DateTime, paid_at=sa.DateTime)
# The later periods that an upgrade has handed some of a payment's money on to.
CREDITS = sa.text(
    "SELECT c.payment_id, c.amount, p.amount - p.credited_amount AS revenue, s.id, s.start_at, "
    "s.end_at, s.created_at, NULL AS term_id, NULL AS state FROM credits c "
    "JOIN payments p ON p.id = c.payment_id JOIN subscriptions s ON s.id = c.subscription_id "
    "WHERE c.payment_id BETWEEN :first AND :last"
).columns(start_at=sa.DateTime, end_at=sa.DateTime, created_at=sa.DateTime)
SALES = sa.text(
    "SELECT payment_id, day, sum(net) AS net FROM sales WHERE payment_id BETWEEN :first AND :last "
    "GROUP BY payment_id, day ORDER BY payment_id, day"
).columns(day=sa.Date)


def by_payment(query: Any, first: int, last: int) -> defaultdict[int, list[Any]]:
    rows = defaultdict(list)
    for row in op.get_bind().execute(query, {"first": first, "last": last}):
        rows[row.payment_id].append(row)
    return rows


def deferrals_of(first: int, last: int) -> Iterator[dict[str, Any]]:
    """Yield a row for each balance that each of these payments has had, and for its credits."""
    periods, credited = by_payment(PERIODS, first, last), by_payment(CREDITS, first, last)
    for payment_id, sold in by_payment(SALES, first, last).items():
        own, balance = {"payment_id": payment_id, "until": None}, 0
        for sale, later in zip(sold, [*sold[1:], None], strict=True):
            balance += int(sale.net)
            if balance > 0 and (period := period_of(periods[payment_id])):
                yield (
                    own | period | {"net": balance, "since": sale.day, "until": later and later.day}
                )
        for credit in credited[payment_id]:
            if balance > 0 and (period := period_of([credit])):
                net = balance * min(credit.amount, credit.revenue) // credit.revenue
                yield own | period | {"net": net, "since": local_day(credit.created_at)}


def period_of(bought: list[Any]) -> dict[str, Any] | None:
    """Return a deferral's columns about its period, or None if the sale was earned at once."""
    undated = dict.fromkeys(["starts_on", "subscription_id", "start_at", "end_at"]) | {"days": 1}
    if not bought:
        return None
    first, last = bought[0], bought[-1]
    if first.id is None or first.state == "undeliverable":
        return undated if first.gift_id or first.state == "undeliverable" else None
    start = max(first.start_at, first.paid_at) if first.term_id else first.start_at
    if last.end_at <= start:
        return None
    return {
        "starts_on": local_day(start),
        "days": max(round((last.end_at - start) / timedelta(days=1)), 1),
        "subscription_id": last.id,
        "start_at": last.start_at,
        "end_at": last.end_at,
    }


def local_day(moment: datetime) -> date:
    return moment.replace(tzinfo=UTC).astimezone(settings.timezone).date()

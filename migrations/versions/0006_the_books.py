"""Movements, sales and invoices. Existing payments get their movements and sales from what is stored.

A refund's day was not stored. It is taken from the audit log or from the refund's mail where one is
left, and otherwise the row has the day of payment and says that it is an estimate.
"""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import UTC, date, datetime
from typing import Any

import sqlalchemy as sa
from alembic import op
from flask import current_app

revision = "0006"
down_revision = "0005"

_BATCH = 2000
_ZERO = {"server_default": "0", "nullable": False}
_NO = {"server_default": sa.false(), "nullable": False}


def upgrade() -> None:
    _add_columns()
    movements, sales = _create_tables()
    op.execute(
        "UPDATE payments SET received_amount = amount, credited_amount = refunded_amount WHERE paid_at IS NOT NULL"
    )
    op.execute(
        "UPDATE card_attempts SET received = (SELECT amount FROM payments WHERE id = payment_id) WHERE is_accepted"
    )
    _fill_in(movements, sales)
    with op.batch_alter_table("payments") as batch:
        batch.drop_constraint(op.f("ck_payments_amount"), type_="check")
        batch.create_check_constraint(
            op.f("ck_payments_amount"), "credited_amount BETWEEN 0 AND amount"
        )
        batch.create_check_constraint(
            op.f("ck_payments_refunded"), "refunded_amount BETWEEN 0 AND received_amount"
        )
    with op.batch_alter_table("payment_items") as batch:
        batch.drop_constraint(op.f("ck_payment_items_price"), type_="check")
        batch.create_check_constraint(
            op.f("ck_payment_items_price"), "price >= 0 OR type IN ('credit', 'discount')"
        )


def _add_columns() -> None:
    for table, column in [
        ("payments", sa.Column("received_amount", sa.BigInteger(), **_ZERO)),
        ("payments", sa.Column("credited_amount", sa.BigInteger(), **_ZERO)),
        ("payments", sa.Column("buyer_reference", sa.String(100))),
        ("payments", sa.Column("search_text", sa.Text())),
        ("payments", sa.Column("reverse_charge", sa.Boolean(), **_NO)),
        ("payments", sa.Column("zero_vat_reason", sa.String(500))),
        ("payments", sa.Column("tax_country", sa.String(2))),
        ("payment_items", sa.Column("is_vat_given", sa.Boolean(), **_NO)),
        ("card_attempts", sa.Column("received", sa.BigInteger(), **_ZERO)),
        ("orders", sa.Column("quoted_at", sa.DateTime())),
        (
            "subscription_types",
            sa.Column("vat_by_country", sa.JSON(), server_default="{}", nullable=False),
        ),
    ]:
        op.add_column(table, column)
    op.create_index(op.f("ix_payments_search_text"), "payments", ["search_text"])


def _create_tables() -> tuple[sa.Table, sa.Table]:
    def of_a_payment(name: str, *more: Any) -> sa.Table:
        table = op.create_table(
            name,
            sa.Column("id", sa.Integer(), nullable=False),
            sa.Column("payment_id", sa.Integer(), nullable=False),
            *more,
            sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{name}")),
            sa.ForeignKeyConstraint(
                ["payment_id"], ["payments.id"], name=op.f(f"fk_{name}_payment_id")
            ),
        )
        op.create_index(op.f(f"ix_{name}_payment_id"), name, ["payment_id"])
        return table

    def required(name: str, kind: Any) -> sa.Column[Any]:
        return sa.Column(name, kind, nullable=False)

    def one_of(name: str, *values: str) -> sa.Enum:
        return sa.Enum(*values, name=name, native_enum=False, create_constraint=True, length=40)

    movements = of_a_payment(
        "movements",
        required("kind", one_of("movementkind", "receipt", "refund", "chargeback")),
        required("amount", sa.BigInteger()),
        required("day", sa.Date()),
        sa.Column("is_day_estimated", sa.Boolean(), **_NO),
        required("gateway", sa.String(40)),
        sa.Column("reference", sa.String(255)),
        required("recorded_at", sa.DateTime()),
        required("actor_kind", one_of("actorkind", "customer", "staff", "api", "system")),
        sa.Column("actor_id", sa.Integer()),
        sa.Column("reverses_id", sa.Integer()),
        sa.CheckConstraint("amount <> 0", name=op.f("ck_movements_amount")),
        sa.ForeignKeyConstraint(["actor_id"], ["users.id"], name=op.f("fk_movements_actor_id")),
        sa.ForeignKeyConstraint(
            ["reverses_id"], ["movements.id"], name=op.f("fk_movements_reverses_id")
        ),
        sa.UniqueConstraint("reverses_id", name=op.f("uq_movements_reverses_id")),
    )
    op.create_index(op.f("ix_movements_actor_id"), "movements", ["actor_id"])
    op.create_index(op.f("ix_movements_day_id"), "movements", ["day", "id"])
    sales = of_a_payment(
        "sales",
        required("day", sa.Date()),
        sa.Column("country", sa.String(2)),
        required("vat", sa.Integer()),
        required("net", sa.BigInteger()),
        required("gross", sa.BigInteger()),
    )
    op.create_index("ix_sales_by_day", "sales", ["day", "country", "vat", "net", "gross"])
    of_a_payment(
        "invoices",
        required("kind", one_of("invoicekind", "invoice", "credit_note", "supplement")),
        required("day", sa.Date()),
        sa.Column("number", sa.String(60)),
        sa.Column("series", sa.String(60)),
        sa.Column("position", sa.Integer()),
        sa.Column("corrects_id", sa.Integer()),
        required("net", sa.BigInteger()),
        required("gross", sa.BigInteger()),
        required("content", sa.JSON(none_as_null=True)),
        sa.ForeignKeyConstraint(
            ["corrects_id"], ["invoices.id"], name=op.f("fk_invoices_corrects_id")
        ),
        sa.UniqueConstraint("number", name=op.f("uq_invoices_number")),
        sa.UniqueConstraint("series", "position", name=op.f("uq_invoices_series_position")),
    )
    op.create_index(op.f("ix_invoices_corrects_id"), "invoices", ["corrects_id"])
    op.create_index(op.f("ix_invoices_day_id"), "invoices", ["day", "id"])
    op.create_table(
        "invoice_series",
        required("name", sa.String(60)),
        required("last", sa.Integer()),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_invoice_series")),
    )
    of_a_payment(
        "refund_requests",
        required("key", sa.String(64)),
        required("amount", sa.BigInteger()),
        required("refunded_before", sa.BigInteger()),
        required("is_done", sa.Boolean()),
        required("created_at", sa.DateTime()),
        sa.UniqueConstraint("key", name=op.f("uq_refund_requests_key")),
    )
    return movements, sales


def _fill_in(movements: sa.Table, sales: sa.Table) -> None:
    zone = current_app.config["SETTINGS"].timezone
    known_refunds, last_id = _known_refunds(), 0
    while payments := _rows(
        f"""SELECT payments.id, payments.gateway, amount, refunded_amount, currency, paid_at, billing, intent_ref, charged_back
        FROM payments LEFT JOIN card_attempts ON payment_id = payments.id AND is_accepted
        WHERE payments.id > {last_id} ORDER BY payments.id LIMIT {_BATCH}""",
        paid_at=sa.DateTime,
        billing=sa.JSON,
    ):
        gross: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for payment_id, rate, total in _rows(
            f"""SELECT payment_id, vat, sum(count * price) FROM payment_items
            WHERE payment_id > {last_id} AND payment_id <= {payments[-1].id} GROUP BY payment_id, vat"""
        ):
            gross[payment_id][rate] = int(total)
        last_id, rows = payments[-1].id, {movements: [], sales: []}
        for payment in payments:
            _index_company(payment)
            if payment.paid_at:
                moved = list(
                    _movements_of(
                        payment,
                        known_refunds[payment.id],
                        lambda at: at.replace(tzinfo=UTC).astimezone(zone).date(),
                    )
                )
                rows[movements] += [each for each in moved if each["amount"]]
                rows[sales] += _sales_of(payment, gross[payment.id], moved)
        for table, values in rows.items():
            if values:
                op.get_bind().execute(table.insert(), values)


def _rows(query: str, **types: Any) -> list[Any]:
    return list(op.get_bind().execute(sa.text(query).columns(**types)))


def _index_company(payment: Any) -> None:
    if billing := payment.billing:
        numbers = (billing.get(name) or "" for name in ("company_id", "tax_id", "vat_id"))
        words = " ".join([billing["company"], *(each.replace(" ", "") for each in numbers)])
        plain = "".join(
            c
            for c in unicodedata.normalize("NFKD", words.casefold())
            if not unicodedata.combining(c)
        )
        update = sa.text("UPDATE payments SET search_text = :text WHERE id = :id")
        op.get_bind().execute(update, {"text": plain.strip(), "id": payment.id})


def _known_refunds() -> defaultdict[int, list[tuple[datetime, int | None]]]:
    """By payment: when its refunded total reached which amount. None means all that is refunded."""
    known: defaultdict[int, list[tuple[datetime, int | None]]] = defaultdict(list)
    logged = "SELECT at, rows FROM audit_log WHERE action IN ('admin_payments.refund', 'api:payments/change-status') ORDER BY id"
    for at, rows in _rows(logged, at=sa.DateTime, rows=sa.JSON):
        for key, changes in rows.items():
            if key.startswith("payments/") and "refunded_amount" in changes:
                known[int(key.partition("/")[2])].append((at, changes["refunded_amount"][1]))
    mailed = """SELECT about_id, max(mails.created_at) AS at FROM mails JOIN payments ON payments.id = about_id
        WHERE notice = 'payment_refunded' AND payments.status = 'refunded' GROUP BY about_id"""
    for payment_id, at in _rows(mailed, at=sa.DateTime):
        known[payment_id].append((at, None))
    return known


def _movements_of(
    payment: Any, known: list[tuple[datetime, int | None]], day_of: Callable[[datetime], date]
) -> Iterator[dict[str, Any]]:
    def row(kind: str, amount: int, at: datetime, *, is_estimated: bool = False) -> dict[str, Any]:
        origin = {
            "gateway": payment.gateway,
            "reference": payment.intent_ref,
            "actor_kind": "system",
        }
        when = {"day": day_of(at), "recorded_at": at, "is_day_estimated": is_estimated}
        return {"payment_id": payment.id, "kind": kind, "amount": amount} | origin | when

    yield row("receipt", payment.amount, payment.paid_at)
    kind, done, latest = "chargeback" if payment.charged_back else "refund", 0, payment.paid_at
    for latest, total in known:
        reached = min(total or payment.refunded_amount, payment.refunded_amount)
        if reached > done:
            yield row(kind, done - reached, latest)
            done = reached
    if done < payment.refunded_amount:
        yield row(kind, done - payment.refunded_amount, latest, is_estimated=True)


def _sales_of(
    payment: Any, gross: dict[int, int], moved: list[dict[str, Any]]
) -> Iterator[dict[str, Any]]:
    def net_of(amount: int, rate: int) -> int:
        coin = 100 if rate and payment.currency in ("ISK", "UGX") else 1
        return (2 * amount * 10_000 + (10_000 + rate) * coin) // (2 * (10_000 + rate) * coin) * coin

    left, net_left = Counter(gross), Counter({rate: net_of(g, rate) for rate, g in gross.items()})
    shared = {"payment_id": payment.id}
    for rate in gross:
        yield shared | {
            "day": moved[0]["day"],
            "vat": rate,
            "net": net_left[rate],
            "gross": left[rate],
        }
    for refund in moved[1:]:
        to_share = -refund["amount"]
        weight = left.total()
        for rate in gross:
            part = to_share * left[rate] // weight if weight else 0
            to_share, weight = to_share - part, weight - left[rate]
            net = net_left[rate] if part == left[rate] else net_of(part, rate)
            left[rate], net_left[rate] = left[rate] - part, net_left[rate] - net
            yield shared | {"day": refund["day"], "vat": rate, "net": -net, "gross": -part}

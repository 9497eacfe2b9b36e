"""Trials and introductory prices, grace, direct debits, and the mails at the end of access.

Ends that have passed count as dealt with, so the upgrade mails nobody about them.
"""

from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0017"
down_revision = "0016"

_TIME = sa.DateTime()
_BATCH = 5000


def upgrade() -> None:
    _add_columns()
    _add_links()
    _note_past_ends()
    _add_leaving_answers()
    _add_customer_marks()
    _mark_customers()


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())


def _add_columns() -> None:
    added: dict[str, list[sa.Column[Any]]] = {
        "users": [_flag("declines_ending_mail")],
        "subscription_types": [
            sa.Column("renewal", sa.String(40), nullable=False, server_default="optional"),
            sa.Column("trial", sa.String(20)),
            sa.Column("intro_price", sa.BigInteger()),
            sa.Column("intro_periods", sa.Integer()),
        ],
        "shop_front": [
            sa.Column("ending_type", sa.String(64)),
            sa.Column("ending_discount", sa.String(64)),
        ],
        "subscriptions": [
            _flag("is_trial"),
            _flag("is_grace"),
            sa.Column("warned_for", _TIME),
            sa.Column("expired_for", _TIME),
        ],
        "payments": [
            sa.Column("method", sa.String(40)),
            _flag("is_debiting"),
            sa.Column("failed_debits", sa.Integer(), nullable=False, server_default="0"),
            sa.Column("debit_failed_at", _TIME),
        ],
        "payment_methods": [
            sa.Column("kind", sa.String(40), nullable=False, server_default="card")
        ],
        "plans": [sa.Column("intro", sa.JSON())],
        "orders": [sa.Column("intro", sa.JSON())],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)


def _add_links() -> None:
    for table, column in (("subscriptions", "bought_by_id"), ("card_attempts", "for_payment_id")):
        # Written out, since Alembic would copy the whole table on SQLite.
        op.execute(
            f"ALTER TABLE {table} ADD COLUMN {column} INTEGER "
            f"CONSTRAINT fk_{table}_{column} REFERENCES payments (id)"
        )
    op.create_index(op.f("ix_card_attempts_for_payment_id"), "card_attempts", ["for_payment_id"])
    _index_where("ix_subscriptions_bought_by_id", "bought_by_id", "bought_by_id IS NOT NULL")


def _index_where(name: str, column: str, condition: str) -> None:
    where = sa.text(condition)
    op.create_index(name, "subscriptions", [column], sqlite_where=where, postgresql_where=where)


def _note_past_ends() -> None:
    now = sa.bindparam("now", datetime.now(UTC).replace(tzinfo=None), type_=_TIME)
    op.execute(
        sa.text("UPDATE subscriptions SET expired_for = end_at WHERE end_at <= :now").bindparams(
            now
        )
    )
    op.execute(
        "UPDATE subscriptions SET warned_for = end_at "
        "WHERE id IN (SELECT subscription_id FROM gifts WHERE is_reminded)"
    )
    op.drop_column("gifts", "is_reminded")
    _index_where(
        "ix_subscriptions_not_expired", "end_at", "coalesce(expired_for, start_at) <> end_at"
    )


def _add_leaving_answers() -> None:
    op.create_table(
        "leaving_answers",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("plan_id", sa.Integer(), nullable=False),
        sa.Column("paid_until", _TIME, nullable=False),
        sa.Column("reason", sa.String(40), nullable=False),
        sa.Column("comment", sa.String(500)),
        sa.Column("given_at", _TIME, nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_leaving_answers")),
        sa.ForeignKeyConstraint(["plan_id"], ["plans.id"], name=op.f("fk_leaving_answers_plan_id")),
        sa.UniqueConstraint(
            "plan_id", "paid_until", name=op.f("uq_leaving_answers_plan_id_paid_until")
        ),
    )


def _add_customer_marks() -> None:
    op.create_table(
        "customer_marks",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("digest", sa.String(64), nullable=False),
        sa.Column("payment_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_customer_marks")),
        sa.ForeignKeyConstraint(
            ["payment_id"], ["payments.id"], name=op.f("fk_customer_marks_payment_id")
        ),
    )
    for column in ("digest", "payment_id"):
        op.create_index(op.f(f"ix_customer_marks_{column}"), "customer_marks", [column])


def _mark_customers() -> None:
    """Mark the mailbox of everyone who has bought a period, so that none counts as first-time."""
    connection = op.get_bind()
    marks = sa.table("customer_marks", sa.column("digest"), sa.column("payment_id"))
    customers = sa.text(
        "SELECT users.email, min(payments.id) FROM users "
        "JOIN payments ON payments.user_id = users.id "
        "JOIN orders ON orders.payment_id = payments.id "
        "WHERE orders.subscription_id IS NOT NULL AND users.erased_at IS NULL GROUP BY users.email"
    )
    for batch in connection.execute(customers).partitions(_BATCH):
        rows = [{"digest": _digest(email), "payment_id": key} for email, key in batch]
        connection.execute(marks.insert(), rows)


def _digest(email: str) -> str:
    name, _at, domain = email.lower().rpartition("@")
    name = name.partition("+")[0]
    if domain in ("gmail.com", "googlemail.com"):
        name = name.replace(".", "")
        domain = "gmail.com"
    return sha256(f"{name}@{domain}".encode()).hexdigest()

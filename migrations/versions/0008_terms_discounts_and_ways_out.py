"""Discount codes, what a buyer accepted, changes of price, and notices and withdrawals."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "discounts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(64), nullable=False),
        sa.Column("percent", sa.Integer()),
        sa.Column("amount", sa.BigInteger()),
        sa.Column("types", sa.JSON(), nullable=False),
        sa.Column("starts_at", sa.DateTime()),
        sa.Column("ends_at", sa.DateTime()),
        sa.Column("max_uses", sa.Integer()),
        sa.Column("once_per_customer", sa.Boolean(), nullable=False),
        sa.Column("renewals", sa.Boolean(), nullable=False),
        sa.CheckConstraint("(percent IS NULL) <> (amount IS NULL)", name=op.f("ck_discounts_size")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_discounts")),
        sa.UniqueConstraint("code", name=op.f("uq_discounts_code")),
    )
    with op.batch_alter_table("orders") as batch:
        batch.add_column(sa.Column("discount_id", sa.Integer()))
        batch.add_column(sa.Column("discount", sa.JSON(none_as_null=True)))
        batch.add_column(sa.Column("accepted_terms", sa.JSON(none_as_null=True)))
        batch.create_foreign_key(
            op.f("fk_orders_discount_id"), "discounts", ["discount_id"], ["id"]
        )
        batch.create_index(op.f("ix_orders_discount_id"), ["discount_id"])
    for column in ("unit_prices", "price_change"):
        op.add_column("auto_renewals", sa.Column(column, sa.JSON(none_as_null=True)))
    op.create_table(
        "consumer_requests",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(32), nullable=False),
        sa.Column("kind", sa.String(40), nullable=False),
        sa.Column("state", sa.String(40), nullable=False),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.Column("name", sa.String(100), nullable=False),
        sa.Column("email", sa.String(254), nullable=False),
        sa.Column("variable_symbol", sa.String(10)),
        sa.Column("is_for_cause", sa.Boolean(), nullable=False),
        sa.Column("reason", sa.String(500)),
        sa.Column("from_day", sa.Date()),
        sa.Column("user_id", sa.Integer()),
        sa.Column("is_proved", sa.Boolean(), nullable=False),
        sa.Column("stopped_renewal_ids", sa.JSON(), nullable=False),
        sa.Column("payment_id", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_consumer_requests")),
        sa.ForeignKeyConstraint(
            ["user_id"], ["users.id"], name=op.f("fk_consumer_requests_user_id")
        ),
        sa.ForeignKeyConstraint(
            ["payment_id"], ["payments.id"], name=op.f("fk_consumer_requests_payment_id")
        ),
        sa.UniqueConstraint("code", name=op.f("uq_consumer_requests_code")),
    )
    for column in ("state", "email", "user_id", "payment_id"):
        op.create_index(op.f(f"ix_consumer_requests_{column}"), "consumer_requests", [column])

"""Rows that jobs have put off, restores and the charges that they lost, and changes to look at."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"

_TIME = sa.DateTime()


def upgrade() -> None:
    _add_setbacks()
    _add_restores()
    op.add_column(
        "pulses", sa.Column("seconds", sa.Integer(), nullable=False, server_default="3600")
    )
    op.add_column("pulses", sa.Column("busy_since", _TIME))
    op.add_column("card_attempts", sa.Column("reported_at", _TIME))
    op.create_index(op.f("ix_card_attempts_reported_at"), "card_attempts", ["reported_at"])

    # Every plan that renews has its next look within a day, so no change needs to be pointed out.
    op.add_column(
        "subscriptions",
        sa.Column("has_changed", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    changed = sa.text("has_changed")
    op.create_index(
        "ix_subscriptions_changed",
        "subscriptions",
        ["id"],
        sqlite_where=changed,
        postgresql_where=changed,
    )

    for table, second in (("mails", "priority"), ("webhook_calls", "endpoint_id")):
        name = f"ix_{table}_status_{second}_due_at"
        op.drop_index(op.f(name), table)
        op.create_index(op.f(f"{name}_id"), table, ["status", second, "due_at", "id"])


def _add_setbacks() -> None:
    op.create_table(
        "setbacks",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("job", sa.String(40), nullable=False),
        sa.Column("table_name", sa.String(40), nullable=False),
        sa.Column("row_id", sa.Integer(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("error", sa.String(500), nullable=False),
        sa.Column("retry_at", _TIME, nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_setbacks")),
        sa.UniqueConstraint("job", "row_id", name=op.f("uq_setbacks_job_row_id")),
    )


def _add_restores() -> None:
    op.add_column(
        "invoice_series", sa.Column("skipped", sa.Integer(), nullable=False, server_default="0")
    )
    op.create_table(
        "restores",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("restored_at", _TIME, nullable=False),
        sa.Column("lost_since", _TIME),
        sa.Column("last_invoice_id", sa.Integer(), nullable=False),
        sa.Column("uncompared", sa.JSON(), nullable=False),
        sa.Column("compared_at", _TIME),
        sa.Column("last_numbers", sa.JSON(), nullable=False),
        sa.Column("seen_at", _TIME),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_restores")),
    )
    op.create_table(
        "lost_charges",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("gateway", sa.String(40), nullable=False),
        sa.Column("intent_ref", sa.String(255), nullable=False),
        sa.Column("charged_at", _TIME, nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("refunded", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(3), nullable=False),
        sa.Column("description", sa.String(500), nullable=False),
        sa.Column("email", sa.String(254)),
        sa.Column("card_ref", sa.String(255)),
        sa.Column("is_tried", sa.Boolean(), nullable=False),
        sa.Column("is_open", sa.Boolean(), nullable=False),
        sa.Column("payment_id", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_lost_charges")),
        sa.ForeignKeyConstraint(
            ["payment_id"], ["payments.id"], name=op.f("fk_lost_charges_payment_id")
        ),
        sa.UniqueConstraint(
            "gateway", "intent_ref", name=op.f("uq_lost_charges_gateway_intent_ref")
        ),
    )
    for column in ("email", "card_ref", "payment_id"):
        op.create_index(op.f(f"ix_lost_charges_{column}"), "lost_charges", [column])

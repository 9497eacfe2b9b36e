"""An order says what it does to the buyer's plan, and a renewal what its holder was told."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    for table, column in [
        ("seats", "has_bounced"),
        ("seats", "was_undone"),
        ("auto_renewals", "is_kept_beside"),
        ("auto_renewals", "is_waiting"),
    ]:
        op.add_column(
            table, sa.Column(column, sa.Boolean(), server_default=sa.false(), nullable=False)
        )
    op.add_column("auto_renewals", sa.Column("card_expires_on", sa.Date()))
    op.add_column("auto_renewals", sa.Column("announced_amount", sa.BigInteger()))
    op.add_column("auto_renewals", sa.Column("not_before", sa.DateTime()))
    op.create_index(op.f("ix_auto_renewals_is_on_check_at"), "auto_renewals", ["is_on", "check_at"])

    # The list of extension methods grows, so the database no longer holds a copy of it.
    for table in ("subscription_types", "subscriptions", "orders"):
        with op.batch_alter_table(table) as batch:
            batch.drop_constraint(op.f(f"ck_{table}_extension"), type_="check")
    with op.batch_alter_table("orders") as batch:
        batch.add_column(sa.Column("plan_choice", sa.String(40)))
        batch.add_column(sa.Column("leaving", sa.JSON(), server_default="[]", nullable=False))
        for column in ("replaces_id", "renewed_before_id"):
            batch.add_column(sa.Column(column, sa.Integer()))
            batch.create_foreign_key(op.f(f"fk_orders_{column}"), "subscriptions", [column], ["id"])
            batch.create_index(op.f(f"ix_orders_{column}"), [column])

    # A family's renewal now points at the last term that its holder ordered, however it was paid.
    op.execute("""
        UPDATE auto_renewals SET subscription_id = coalesce((
            SELECT max(terms.subscription_id) FROM terms
            JOIN orders ON orders.subscription_id = terms.subscription_id
            JOIN payments ON payments.id = orders.payment_id
            WHERE terms.family_id = auto_renewals.family_id AND terms.voided_at IS NULL
              AND orders.by_account AND payments.user_id = auto_renewals.user_id
              AND terms.subscription_id > auto_renewals.subscription_id
        ), subscription_id)
    """)
    op.execute(
        "UPDATE orders SET plan_choice = 'repeat' WHERE payment_id IN (SELECT payment_id FROM auto_renewals)"
    )

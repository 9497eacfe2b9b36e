"""Cards name their gateway, and an attempt keeps what the gateway last said was returned.

A webhook endpoint remembers that it answered 410.
"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for table in ("card_attempts", "auto_renewals"):
        op.add_column(
            table, sa.Column("gateway", sa.String(40), server_default="stripe", nullable=False)
        )
    op.add_column(
        "card_attempts", sa.Column("keys_used", sa.Integer(), server_default="0", nullable=False)
    )
    for column in ("refunded", "charged_back"):
        op.add_column(
            "card_attempts", sa.Column(column, sa.BigInteger(), server_default="0", nullable=False)
        )
    # A disputed payment that counts as refunded was a lost dispute.
    returned = "(SELECT refunded_amount FROM payments WHERE id = card_attempts.payment_id)"
    is_lost = "(is_disputed AND payment_id IN (SELECT id FROM payments WHERE status = 'refunded'))"
    op.execute(
        f"UPDATE card_attempts SET charged_back = {returned} WHERE is_accepted AND {is_lost}"
    )
    op.execute(
        f"UPDATE card_attempts SET refunded = {returned} WHERE is_accepted AND NOT {is_lost}"
    )
    op.create_table(
        "catch_ups",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("gateway", sa.String(40), nullable=False),
        sa.Column("read_until", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_catch_ups")),
        sa.UniqueConstraint("gateway", name=op.f("uq_catch_ups_gateway")),
    )
    op.add_column(
        "webhook_endpoints",
        sa.Column("is_gone", sa.Boolean(), server_default=sa.false(), nullable=False),
    )

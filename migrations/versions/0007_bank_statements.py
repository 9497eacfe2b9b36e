"""Transfers from bank statements, remembered columns, and a due date for new transfer orders."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("payments", sa.Column("due_on", sa.Date()))
    op.add_column(
        "payments",
        sa.Column("is_reminded", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    op.create_table(
        "transfers",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.String(64), nullable=False),
        sa.Column("format", sa.String(10), nullable=False),
        sa.Column("bank_id", sa.String(100)),
        sa.Column("day", sa.Date(), nullable=False),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(3), nullable=False),
        sa.Column("variable_symbol", sa.String(10)),
        sa.Column("text", sa.String(500)),
        sa.Column("payer_name", sa.String(100)),
        sa.Column("payer_account", sa.String(50)),
        sa.Column("doubt", sa.String(40)),
        sa.Column("earlier_id", sa.Integer()),
        sa.Column("movement_id", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_transfers")),
        sa.ForeignKeyConstraint(
            ["earlier_id"], ["transfers.id"], name=op.f("fk_transfers_earlier_id")
        ),
        sa.ForeignKeyConstraint(
            ["movement_id"], ["movements.id"], name=op.f("fk_transfers_movement_id")
        ),
        sa.UniqueConstraint("key", name=op.f("uq_transfers_key")),
        sa.UniqueConstraint("movement_id", name=op.f("uq_transfers_movement_id")),
    )
    op.create_index(
        "ix_transfers_alike", "transfers", ["format", "amount", "variable_symbol", "day"]
    )
    for column in ("payer_account", "doubt", "earlier_id"):
        op.create_index(op.f(f"ix_transfers_{column}"), "transfers", [column])
    op.create_table(
        "bank_layouts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("fingerprint", sa.String(64), nullable=False),
        sa.Column("layout", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bank_layouts")),
        sa.UniqueConstraint("fingerprint", name=op.f("uq_bank_layouts_fingerprint")),
    )

"""Blocked and merged accounts, and staff's note on a customer."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("users", sa.Column("blocked_mailbox", sa.String(64)))
    op.add_column("users", sa.Column("merged_into_id", sa.Integer()))
    op.add_column("users", sa.Column("staff_note", sa.String(500)))
    for column in ("blocked_mailbox", "merged_into_id"):
        op.create_index(op.f(f"ix_users_{column}"), "users", [column])

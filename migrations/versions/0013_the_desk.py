"""Links that approve a move to another address, sign-ins elsewhere, and repeated API tokens."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.add_column("mailed_links", sa.Column("new_email", sa.String(254)))
    op.add_column("api_tokens", sa.Column("request_key", sa.String(64)))
    op.create_index(op.f("ix_api_tokens_request_key"), "api_tokens", ["request_key"], unique=True)
    op.add_column(
        "users",
        sa.Column("signed_in_elsewhere", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.execute(
        "UPDATE users SET signed_in_elsewhere = true WHERE id IN (SELECT user_id FROM user_tokens)"
    )

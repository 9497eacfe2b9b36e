"""How a seat's link was handed out, when its invitation was last mailed, and who was left out."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    for name in ("sent_at", "listed_at", "mailed_at"):
        op.add_column("seats", sa.Column(name, sa.DateTime()))
    op.add_column(
        "seats", sa.Column("is_left_out", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    # Copying was not recorded, so a link that "Share a place" gave may have been sent.
    op.execute("UPDATE seats SET sent_at = shared_at WHERE shared_at IS NOT NULL")
    op.execute("UPDATE seats SET mailed_at = invited_at WHERE invited_at IS NOT NULL")

"""A catalog in each language, the shop's front, gift card designs, and the way back to an article."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def _by_language(name: str) -> sa.Column[sa.JSON]:
    return sa.Column(name, sa.JSON(), nullable=False, server_default="{}")


def upgrade() -> None:
    op.add_column("subscription_types", _by_language("names"))
    op.add_column("subscription_types", _by_language("descriptions"))
    op.add_column("content_access", _by_language("descriptions"))
    op.create_table(
        "shop_front",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("headline", sa.String(100), nullable=False),
        _by_language("headlines"),
        sa.Column("lead", sa.String(500), nullable=False),
        _by_language("leads"),
        sa.Column("recommended", sa.String(64)),
        sa.CheckConstraint("id = 1", name=op.f("ck_shop_front_one_row")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_shop_front")),
    )
    op.add_column(
        "gifts", sa.Column("design", sa.String(40), nullable=False, server_default="classic")
    )
    op.add_column("orders", sa.Column("article_url", sa.String(500)))
    op.add_column("mailed_links", sa.Column("payment_id", sa.Integer()))
    op.add_column("seats", sa.Column("shared_at", sa.DateTime()))
    op.drop_index(op.f("ix_seats_term_id_status"), "seats")
    op.create_index("ix_seats_by_type", "seats", ["term_id", "status", "type_id", "id"])
    op.create_index(
        "ix_seats_by_invitee", "seats", ["term_id", "status", "invited_email", "id", "type_id"]
    )

"""What the import from REMP CRM remembers, postal addresses, and passes that end on a date."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"

_FLAGS = {
    "content_access": "needs_address",
    "user_tokens": "is_from_remp",
    "seats": "has_own_dates",
    "orders": "is_imported",
    "auto_renewals": "is_on_hold",
}


def upgrade() -> None:
    op.create_table(
        "imported_rows",
        sa.Column("step", sa.String(40), nullable=False),
        sa.Column("remp_id", sa.BigInteger(), nullable=False),
        sa.Column("target_id", sa.Integer()),
        sa.Column("digest", sa.String(64), nullable=False),
        sa.Column("is_left", sa.Boolean(), nullable=False),
        sa.Column("remarks", sa.JSON(none_as_null=True)),
        sa.PrimaryKeyConstraint("step", "remp_id", name=op.f("pk_imported_rows")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "postal_addresses",
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("postal", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("user_id", name=op.f("pk_postal_addresses")),
        sa.ForeignKeyConstraint(
            ["user_id"], ["users.id"], name=op.f("fk_postal_addresses_user_id")
        ),
    )
    for table, name in _FLAGS.items():
        op.add_column(
            table, sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
        )
    for table in ("orders", "gifts"):
        op.add_column(table, sa.Column("postal", sa.JSON(none_as_null=True)))
    op.add_column("users", sa.Column("remp_id", sa.BigInteger()))
    op.add_column("child_options", sa.Column("is_paid", sa.Boolean()))
    op.add_column("subscriptions", sa.Column("request_key", sa.String(64)))
    has_key = sa.text("request_key IS NOT NULL")
    op.create_index(
        "uq_subscriptions_request_key",
        "subscriptions",
        ["request_key"],
        unique=True,
        sqlite_where=has_key,
        postgresql_where=has_key,
    )
    with op.batch_alter_table("family_types") as batch:
        batch.add_column(sa.Column("ends_at", sa.DateTime()))
        batch.drop_constraint(op.f("ck_family_types_donationmethod"), type_="check")
        batch.create_check_constraint(
            op.f("ck_family_types_donationmethod"),
            "donation_method IN ('copy', 'fixed_days', 'fixed_end')",
        )
        batch.create_check_constraint(
            op.f("ck_family_types_ends_at"),
            "(donation_method = 'fixed_end') = (ends_at IS NOT NULL)",
        )

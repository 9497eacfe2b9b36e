"""Organisations: site licences, domains, networks, company sign-in, directories and usage.

Usage counts from the upgrade, so nobody is taken to be idle for the time before it.
"""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0018"
down_revision = "0017"

_TIME = sa.DateTime()


def upgrade() -> None:
    op.add_column("families", sa.Column("counted_since", _TIME))
    op.add_column(
        "family_types",
        sa.Column("is_unlimited", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    op.add_column(
        "terms", sa.Column("seats_opened", sa.Integer(), server_default="0", nullable=False)
    )
    op.add_column("users", sa.Column("reconfirmed_at", _TIME))
    now = sa.bindparam("now", datetime.now(UTC).replace(tzinfo=None), type_=_TIME)
    op.execute(sa.text("UPDATE families SET counted_since = :now").bindparams(now))
    was_queued = sa.text("queued_by IS NOT NULL")
    where = {"sqlite_where": was_queued, "postgresql_where": was_queued}
    op.create_index("ix_subscriptions_queued", "subscriptions", ["start_at"], **where)
    _mark_organisations_terms()
    _add_tables()


def _mark_organisations_terms() -> None:
    """Mark the terms of dynamic and custom types, and any other of over ten seats, but no passes."""
    op.add_column(
        "terms",
        sa.Column("is_organisations", sa.Boolean(), server_default=sa.false(), nullable=False),
    )
    terms = sa.table(
        "terms",
        sa.column("id"),
        sa.column("subscription_id"),
        sa.column("plan", sa.JSON()),
        sa.column("is_organisations"),
    )
    by_the_seat = sa.literal_column(
        "subscription_id IN (SELECT subscriptions.id FROM subscriptions JOIN family_types "
        "ON parent_type_id = type_id WHERE coalesce(family_types.count, 0) = 0)"
    )
    connection = op.get_bind()
    found = connection.execute(
        sa.select(terms.c.id, terms.c.plan, by_the_seat).execution_options(yield_per=1000)
    )
    marked = [
        {"term_id": term_id}
        for term_id, seating, is_by_the_seat in found
        if not (seating.get("pass_days") or seating.get("pass_until"))
        if is_by_the_seat or sum(seating["counts"].values()) > 10
    ]
    if marked:
        mark = terms.update().where(terms.c.id == sa.bindparam("term_id"))
        connection.execute(mark.values(is_organisations=sa.true()), marked)


def _add_tables() -> None:
    op.create_table(
        "identities",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("issuer", sa.String(500), nullable=False),
        sa.Column("subject", sa.String(255), nullable=False),
        sa.Column("email", sa.String(254), nullable=False),
        sa.Column("company", sa.String(254), nullable=False),
        sa.Column("awaits_link", sa.String(32)),
        sa.Column("created_at", _TIME, nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_identities_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_identities")),
        sa.UniqueConstraint("issuer", "subject", name=op.f("uq_identities_issuer_subject")),
    )
    op.create_index(op.f("ix_identities_awaits_link"), "identities", ["awaits_link"])
    op.create_index(op.f("ix_identities_user_id"), "identities", ["user_id"])
    op.create_table(
        "domain_members",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("mailbox", sa.String(64), nullable=False),
        sa.Column("joined_at", _TIME, nullable=False),
        sa.Column("due_at", _TIME),
        sa.Column("is_asked", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_domain_members_family_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_domain_members_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_domain_members")),
        sa.UniqueConstraint(
            "family_id", "mailbox", name=op.f("uq_domain_members_family_id_mailbox")
        ),
    )
    op.create_index(op.f("ix_domain_members_due_at"), "domain_members", ["due_at"])
    op.create_index(op.f("ix_domain_members_user_id"), "domain_members", ["user_id"])
    op.create_table(
        "last_reads",
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("day", sa.Date(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_last_reads_family_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_last_reads_user_id")),
        sa.PrimaryKeyConstraint("family_id", "user_id", name=op.f("pk_last_reads")),
    )
    op.create_index(op.f("ix_last_reads_user_id"), "last_reads", ["user_id"])
    op.create_table(
        "organisations",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(32), nullable=False),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column("provider", sa.JSON()),
        sa.Column("provider_owner_id", sa.Integer()),
        sa.Column("sign_in_error", sa.String(500)),
        sa.Column("sign_in_error_at", _TIME),
        sa.Column("token_digest", sa.String(64)),
        sa.Column("token_owner_id", sa.Integer()),
        sa.Column("directory_called_at", _TIME),
        sa.Column("directory_error", sa.String(500)),
        sa.Column("directory_error_at", _TIME),
        sa.Column("review_at", _TIME),
        sa.Column("knows_of_waiting", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_organisations_family_id")
        ),
        sa.ForeignKeyConstraint(
            ["token_owner_id"], ["users.id"], name=op.f("fk_organisations_token_owner_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["subscription_types.id"], name=op.f("fk_organisations_type_id")
        ),
        sa.ForeignKeyConstraint(
            ["provider_owner_id"], ["users.id"], name=op.f("fk_organisations_provider_owner_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_organisations")),
        sa.UniqueConstraint("code", name=op.f("uq_organisations_code")),
        sa.UniqueConstraint("family_id", name=op.f("uq_organisations_family_id")),
        sa.UniqueConstraint("token_digest", name=op.f("uq_organisations_token_digest")),
    )
    op.create_index(op.f("ix_organisations_token_owner_id"), "organisations", ["token_owner_id"])
    op.create_table(
        "usage_months",
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("first_day", sa.Date(), nullable=False),
        sa.Column("readers", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_usage_months_family_id")
        ),
        sa.PrimaryKeyConstraint("family_id", "first_day", name=op.f("pk_usage_months")),
    )
    op.create_table(
        "colleagues",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(32), nullable=False),
        sa.Column("user_name", sa.String(256), nullable=False),
        sa.Column("external_id", sa.String(256)),
        sa.Column("email", sa.String(254)),
        sa.Column("mailbox", sa.String(64)),
        sa.Column("resource", sa.JSON(), nullable=False),
        sa.Column("active_since", _TIME),
        sa.Column("waits_from", _TIME),
        sa.Column("user_id", sa.Integer()),
        sa.Column("created_at", _TIME, nullable=False),
        sa.Column("updated_at", _TIME, nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["organisations.family_id"], name=op.f("fk_colleagues_family_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_colleagues_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_colleagues")),
        sa.UniqueConstraint("code", name=op.f("uq_colleagues_code")),
        sa.UniqueConstraint(
            "family_id", "user_name", name=op.f("uq_colleagues_family_id_user_name")
        ),
    )
    op.create_index(op.f("ix_colleagues_email_family_id"), "colleagues", ["email", "family_id"])
    op.create_index(
        op.f("ix_colleagues_family_id_external_id"), "colleagues", ["family_id", "external_id"]
    )
    op.create_index(op.f("ix_colleagues_family_id_id"), "colleagues", ["family_id", "id"])
    op.create_index(
        op.f("ix_colleagues_family_id_waits_from"), "colleagues", ["family_id", "waits_from"]
    )
    op.create_index(op.f("ix_colleagues_user_id"), "colleagues", ["user_id"])
    op.create_table(
        "network_blocks",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("network", sa.String(80), nullable=False),
        sa.Column("first", sa.String(32), nullable=False),
        sa.Column("last", sa.String(32), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["organisations.family_id"], name=op.f("fk_network_blocks_family_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_network_blocks")),
    )
    op.create_index(op.f("ix_network_blocks_family_id"), "network_blocks", ["family_id"])
    op.create_index(op.f("ix_network_blocks_first"), "network_blocks", ["first"])
    op.create_table(
        "vouched_domains",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("entry", sa.String(254), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["organisations.family_id"], name=op.f("fk_vouched_domains_family_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_vouched_domains")),
        sa.UniqueConstraint("family_id", "entry", name=op.f("uq_vouched_domains_family_id_entry")),
    )
    op.create_index(op.f("ix_vouched_domains_entry"), "vouched_domains", ["entry"])
    op.create_index(
        op.f("ix_organisations_provider_owner_id"), "organisations", ["provider_owner_id"]
    )
    op.create_index(op.f("ix_colleagues_mailbox"), "colleagues", ["mailbox"])

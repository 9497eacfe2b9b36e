"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "api_tokens",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(length=100), nullable=False),
        sa.Column("digest", sa.String(length=64), nullable=False),
        sa.Column("endpoints", sa.JSON(), nullable=False),
        sa.Column("allows_all", sa.Boolean(), nullable=False),
        sa.Column("used_at", sa.DateTime(), nullable=True),
        sa.Column("revoked_at", sa.DateTime(), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_api_tokens")),
        sa.UniqueConstraint("digest", name=op.f("uq_api_tokens_digest")),
    )
    op.create_table(
        "content_access",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(length=64), nullable=False),
        sa.Column("description", sa.String(length=100), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_content_access")),
        sa.UniqueConstraint("code", name=op.f("uq_content_access_code")),
    )
    op.create_table(
        "figures",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("figures", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_figures")),
    )
    op.create_table(
        "pulses",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("task", sa.String(length=40), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("error", sa.String(length=500), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pulses")),
        sa.UniqueConstraint("task", name=op.f("uq_pulses_task")),
    )
    op.create_table(
        "strikes",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.String(length=64), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_strikes")),
    )
    with op.batch_alter_table("strikes", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_strikes_expires_at"), ["expires_at"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_strikes_key_expires_at"), ["key", "expires_at"], unique=False
        )

    op.create_table(
        "subscription_types",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(length=64), nullable=False),
        sa.Column("name", sa.String(length=100), nullable=False),
        sa.Column("description", sa.String(length=500), nullable=True),
        sa.Column("price", sa.BigInteger(), nullable=True),
        sa.Column("tiers", sa.JSON(), nullable=False),
        sa.Column("vat", sa.Integer(), nullable=False),
        sa.Column("length", sa.String(length=20), nullable=True),
        sa.Column("access", sa.JSON(), nullable=False),
        sa.Column(
            "extension",
            sa.Enum(
                "start_now",
                "extend_actual",
                "extend_same_actual",
                "extend_last_subscription",
                "extend_same_type",
                "extend_same_content_access",
                "extend_family",
                name="extension",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("for_sale", sa.Boolean(), nullable=False),
        sa.Column("upgrades_to", sa.JSON(), nullable=False),
        sa.CheckConstraint("price >= 0", name=op.f("ck_subscription_types_price")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_subscription_types")),
        sa.UniqueConstraint("code", name=op.f("uq_subscription_types_code")),
    )
    op.create_table(
        "uploads",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.String(length=64), nullable=False),
        sa.Column("name", sa.String(length=200), nullable=False),
        sa.Column("media_type", sa.String(length=100), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_uploads")),
        sa.UniqueConstraint("key", name=op.f("uq_uploads_key")),
    )
    op.create_table(
        "users",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("uuid", sa.Uuid(), nullable=False),
        sa.Column("email", sa.String(length=254), nullable=False),
        sa.Column("password_hash", sa.String(length=200), nullable=True),
        sa.Column("password_changed_at", sa.DateTime(), nullable=True),
        sa.Column("first_name", sa.String(length=100), nullable=True),
        sa.Column("last_name", sa.String(length=100), nullable=True),
        sa.Column("search_text", sa.Text(), nullable=False),
        sa.Column("locale", sa.String(length=10), nullable=True),
        sa.Column(
            "role",
            sa.Enum(
                "support",
                "admin",
                name="role",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=True,
        ),
        sa.Column("source", sa.String(length=100), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("confirmed_at", sa.DateTime(), nullable=True),
        sa.Column("signed_in_at", sa.DateTime(), nullable=True),
        sa.Column("erased_at", sa.DateTime(), nullable=True),
        sa.Column("address_is_relied_on", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_users")),
        sa.UniqueConstraint("email", name=op.f("uq_users_email")),
        sa.UniqueConstraint("uuid", name=op.f("uq_users_uuid")),
    )
    op.create_table(
        "webhook_endpoints",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("url", sa.String(length=500), nullable=False),
        sa.Column("secret", sa.String(length=100), nullable=False),
        sa.Column("topics", sa.JSON(), nullable=False),
        sa.Column("is_on", sa.Boolean(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("paused_until", sa.DateTime(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_webhook_endpoints")),
    )
    op.create_table(
        "audit_log",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("action", sa.String(length=80), nullable=False),
        sa.Column("actor_id", sa.Integer(), nullable=True),
        sa.Column("token_id", sa.Integer(), nullable=True),
        sa.Column("customer_id", sa.Integer(), nullable=True),
        sa.Column("rows", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["actor_id"], ["users.id"], name=op.f("fk_audit_log_actor_id")),
        sa.ForeignKeyConstraint(
            ["customer_id"], ["users.id"], name=op.f("fk_audit_log_customer_id")
        ),
        sa.ForeignKeyConstraint(
            ["token_id"], ["api_tokens.id"], name=op.f("fk_audit_log_token_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_audit_log")),
    )
    with op.batch_alter_table("audit_log", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_audit_log_customer_id"), ["customer_id"], unique=False)

    op.create_table(
        "families",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("owner_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(length=100), nullable=True),
        sa.Column("offered_to_id", sa.Integer(), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("invitations_sent", sa.Integer(), nullable=False),
        sa.Column("invitations_since", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(
            ["offered_to_id"], ["users.id"], name=op.f("fk_families_offered_to_id")
        ),
        sa.ForeignKeyConstraint(["owner_id"], ["users.id"], name=op.f("fk_families_owner_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_families")),
    )
    with op.batch_alter_table("families", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_families_offered_to_id"), ["offered_to_id"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_families_owner_id"), ["owner_id"], unique=False)

    op.create_table(
        "family_types",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("parent_type_id", sa.Integer(), nullable=False),
        sa.Column("count", sa.Integer(), nullable=True),
        sa.Column(
            "donation_method",
            sa.Enum(
                "copy",
                "fixed_days",
                name="donationmethod",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("days", sa.Integer(), nullable=True),
        sa.Column("is_paid", sa.Boolean(), nullable=False),
        sa.Column("link_lifetime", sa.String(length=20), nullable=True),
        sa.Column("swaps_per_term", sa.Integer(), nullable=True),
        sa.Column("grace", sa.String(length=20), nullable=True),
        sa.CheckConstraint(
            "(donation_method = 'fixed_days') = (days IS NOT NULL)",
            name=op.f("ck_family_types_days"),
        ),
        sa.CheckConstraint("count BETWEEN 0 AND 100000", name=op.f("ck_family_types_count")),
        sa.ForeignKeyConstraint(
            ["parent_type_id"],
            ["subscription_types.id"],
            name=op.f("fk_family_types_parent_type_id"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_family_types")),
        sa.UniqueConstraint("parent_type_id", name=op.f("uq_family_types_parent_type_id")),
    )
    op.create_table(
        "mailed_links",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(length=32), nullable=False),
        sa.Column(
            "purpose",
            sa.Enum(
                "sign_in",
                "reset_password",
                "confirm_address",
                "change_address",
                name="purpose",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("email", sa.String(length=254), nullable=False),
        sa.Column("leads_to", sa.String(length=500), nullable=True),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_mailed_links_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_mailed_links")),
        sa.UniqueConstraint("code", name=op.f("uq_mailed_links_code")),
    )
    with op.batch_alter_table("mailed_links", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_mailed_links_user_id"), ["user_id"], unique=False)

    op.create_table(
        "mails",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column(
            "notice",
            sa.Enum(
                "welcome",
                "sign_in_link",
                "password_reset",
                "address_confirmation",
                "address_change",
                "address_changed",
                "payment_instructions",
                "payment_paid",
                "payment_refunded",
                "payment_undelivered",
                "renewal_charge_ahead",
                "renewal_charge_declined",
                "family_invitation",
                "family_invitation_reminder",
                "family_invitation_declined",
                "family_member_removed",
                "family_member_left",
                "family_member_not_renewed",
                "family_member_restored",
                "family_no_room",
                "family_renewal_reminder",
                "family_manager_appointed",
                "family_transfer_offer",
                "family_transferred",
                "created_payment_gift_coupon",
                "welcome_email_gift_coupon",
                "new_subscription_gift",
                "gift_delivered",
                "gift_bounced",
                "gift_ending",
                name="notice",
                native_enum=False,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("priority", sa.Integer(), nullable=False),
        sa.Column("recipient", sa.String(length=254), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=True),
        sa.Column("locale", sa.String(length=10), nullable=False),
        sa.Column("variables", sa.JSON(), nullable=False),
        sa.Column("about_id", sa.Integer(), nullable=True),
        sa.Column("secret_path", sa.String(length=200), nullable=True),
        sa.Column("message_id", sa.String(length=32), nullable=False),
        sa.Column(
            "status",
            sa.Enum(
                "queued",
                "sent",
                "failed",
                name="delivery",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=False),
        sa.Column("sent_at", sa.DateTime(), nullable=True),
        sa.Column("error", sa.String(length=500), nullable=True),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_mails_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_mails")),
    )
    with op.batch_alter_table("mails", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_mails_recipient"), ["recipient"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_mails_status_priority_due_at"),
            ["status", "priority", "due_at"],
            unique=False,
        )
        batch_op.create_index(batch_op.f("ix_mails_user_id"), ["user_id"], unique=False)

    op.create_table(
        "payments",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("variable_symbol", sa.String(length=10), nullable=False),
        sa.Column("code", sa.String(length=32), nullable=False),
        sa.Column("request_key", sa.String(length=64), nullable=True),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("email", sa.String(length=254), nullable=False),
        sa.Column(
            "gateway",
            sa.Enum(
                "bank_transfer",
                "cash",
                "stripe",
                "instant",
                name="gateway",
                native_enum=False,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column(
            "status",
            sa.Enum(
                "pending",
                "paid",
                "failed",
                "canceled",
                "refunded",
                name="paymentstatus",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("amount", sa.BigInteger(), nullable=False),
        sa.Column("refunded_amount", sa.BigInteger(), nullable=False),
        sa.Column("currency", sa.String(length=3), nullable=False),
        sa.Column("meta", sa.JSON(), nullable=False),
        sa.Column("billing", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("note", sa.String(length=500), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("paid_at", sa.DateTime(), nullable=True),
        sa.Column(
            "problem",
            sa.Enum(
                "wrong_amount",
                "paid_twice",
                "undelivered",
                "base_refunded",
                "disputed",
                "refund_failed",
                name="problem",
                native_enum=False,
                length=40,
            ),
            nullable=True,
        ),
        sa.CheckConstraint(
            "(status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)",
            name=op.f("ck_payments_paid_at"),
        ),
        sa.CheckConstraint("refunded_amount BETWEEN 0 AND amount", name=op.f("ck_payments_amount")),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_payments_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_payments")),
        sa.UniqueConstraint("code", name=op.f("uq_payments_code")),
        sa.UniqueConstraint("request_key", name=op.f("uq_payments_request_key")),
        sa.UniqueConstraint("variable_symbol", name=op.f("uq_payments_variable_symbol")),
    )
    with op.batch_alter_table("payments", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_payments_problem"), ["problem"], unique=False)
        batch_op.create_index(batch_op.f("ix_payments_status_id"), ["status", "id"], unique=False)
        batch_op.create_index(batch_op.f("ix_payments_user_id"), ["user_id"], unique=False)

    op.create_table(
        "search_words",
        sa.Column(
            "word",
            sa.String(length=60).with_variant(sa.String(length=60, collation="C"), "postgresql"),
            nullable=False,
        ),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_search_words_user_id")),
        sa.PrimaryKeyConstraint("word", "user_id", name=op.f("pk_search_words")),
        sqlite_with_rowid=False,
    )
    with op.batch_alter_table("search_words", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_search_words_user_id"), ["user_id"], unique=False)

    op.create_table(
        "second_factors",
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("secret", sa.String(length=64), nullable=False),
        sa.Column("last_step", sa.Integer(), nullable=False),
        sa.Column("recovery_digests", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_second_factors_user_id")),
        sa.PrimaryKeyConstraint("user_id", name=op.f("pk_second_factors")),
    )
    op.create_table(
        "subscriptions",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column(
            "kind",
            sa.Enum(
                "regular",
                "family",
                "gift",
                "upgrade",
                "free",
                "donation",
                "special",
                "prepaid",
                name="kind",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("is_paid", sa.Boolean(), nullable=False),
        sa.Column("start_at", sa.DateTime(), nullable=False),
        sa.Column("end_at", sa.DateTime(), nullable=False),
        sa.Column("stopped_at", sa.DateTime(), nullable=True),
        sa.Column("not_before", sa.DateTime(), nullable=True),
        sa.Column(
            "queued_by",
            sa.Enum(
                "start_now",
                "extend_actual",
                "extend_same_actual",
                "extend_last_subscription",
                "extend_same_type",
                "extend_same_content_access",
                "extend_family",
                name="extension",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=True,
        ),
        sa.Column("length", sa.String(length=20), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.CheckConstraint("end_at >= start_at", name=op.f("ck_subscriptions_period")),
        sa.ForeignKeyConstraint(
            ["type_id"], ["subscription_types.id"], name=op.f("fk_subscriptions_type_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_subscriptions_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_subscriptions")),
    )
    with op.batch_alter_table("subscriptions", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_subscriptions_end_at"), ["end_at"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_subscriptions_user_id_end_at"), ["user_id", "end_at"], unique=False
        )

    op.create_table(
        "user_tokens",
        sa.Column("digest", sa.String(length=64), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("expires_at", sa.DateTime(), nullable=False),
        sa.Column("passed_two_step", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_user_tokens_user_id")),
        sa.PrimaryKeyConstraint("digest", name=op.f("pk_user_tokens")),
    )
    with op.batch_alter_table("user_tokens", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_user_tokens_user_id"), ["user_id"], unique=False)

    op.create_table(
        "webhook_calls",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("endpoint_id", sa.Integer(), nullable=False),
        sa.Column("event", sa.String(length=80), nullable=False),
        sa.Column("data", sa.JSON(), nullable=False),
        sa.Column("secret_path", sa.String(length=200), nullable=True),
        sa.Column("message_id", sa.String(length=32), nullable=False),
        sa.Column(
            "status",
            sa.Enum(
                "queued",
                "sent",
                "failed",
                name="delivery",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("due_at", sa.DateTime(), nullable=False),
        sa.Column("sent_at", sa.DateTime(), nullable=True),
        sa.Column("error", sa.String(length=500), nullable=True),
        sa.ForeignKeyConstraint(
            ["endpoint_id"], ["webhook_endpoints.id"], name=op.f("fk_webhook_calls_endpoint_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_webhook_calls")),
    )
    with op.batch_alter_table("webhook_calls", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_webhook_calls_status_endpoint_id_due_at"),
            ["status", "endpoint_id", "due_at"],
            unique=False,
        )

    op.create_table(
        "auto_renewals",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("subscription_id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=True),
        sa.Column("is_on", sa.Boolean(), nullable=False),
        sa.Column("customer_ref", sa.String(length=255), nullable=False),
        sa.Column("card_ref", sa.String(length=255), nullable=False),
        sa.Column("card_label", sa.String(length=100), nullable=False),
        sa.Column("check_at", sa.DateTime(), nullable=False),
        sa.Column("announced_for", sa.DateTime(), nullable=True),
        sa.Column("payment_id", sa.Integer(), nullable=True),
        sa.Column("renews_from", sa.DateTime(), nullable=True),
        sa.Column("declines", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_auto_renewals_family_id")
        ),
        sa.ForeignKeyConstraint(
            ["payment_id"], ["payments.id"], name=op.f("fk_auto_renewals_payment_id")
        ),
        sa.ForeignKeyConstraint(
            ["subscription_id"], ["subscriptions.id"], name=op.f("fk_auto_renewals_subscription_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_auto_renewals_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_auto_renewals")),
        sa.UniqueConstraint("family_id", name=op.f("uq_auto_renewals_family_id")),
        sa.UniqueConstraint("payment_id", name=op.f("uq_auto_renewals_payment_id")),
        sa.UniqueConstraint("subscription_id", name=op.f("uq_auto_renewals_subscription_id")),
    )
    with op.batch_alter_table("auto_renewals", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_auto_renewals_user_id"), ["user_id"], unique=False)

    op.create_table(
        "child_options",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_type_id", sa.Integer(), nullable=False),
        sa.Column("child_type_id", sa.Integer(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=True),
        sa.ForeignKeyConstraint(
            ["child_type_id"],
            ["subscription_types.id"],
            name=op.f("fk_child_options_child_type_id"),
        ),
        sa.ForeignKeyConstraint(
            ["family_type_id"], ["family_types.id"], name=op.f("fk_child_options_family_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_child_options")),
    )
    with op.batch_alter_table("child_options", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_child_options_child_type_id"), ["child_type_id"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_child_options_family_type_id"), ["family_type_id"], unique=False
        )

    op.create_table(
        "family_history",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column(
            "change",
            sa.Enum(
                "started",
                "activated",
                "noted",
                "links_expired",
                "new_link",
                "invited",
                "resent",
                "withdrawn",
                "declined",
                "removed",
                "left",
                "renewed",
                "no_room",
                "places_restored",
                "seats_added",
                "seats_removed",
                "moved",
                "stopped",
                "refunded",
                "offered",
                "offer_ended",
                "transferred",
                "named",
                "manager_added",
                "manager_removed",
                "join_link_set",
                "join_link_ended",
                name="change",
                native_enum=False,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column(
            "actor_kind",
            sa.Enum(
                "customer",
                "staff",
                "api",
                "system",
                name="actorkind",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("actor_id", sa.Integer(), nullable=True),
        sa.Column("person_id", sa.Integer(), nullable=True),
        sa.Column("details", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["actor_id"], ["users.id"], name=op.f("fk_family_history_actor_id")
        ),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_family_history_family_id")
        ),
        sa.ForeignKeyConstraint(
            ["person_id"], ["users.id"], name=op.f("fk_family_history_person_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_family_history")),
    )
    with op.batch_alter_table("family_history", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_family_history_at"), ["at"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_family_history_family_id"), ["family_id"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_family_history_person_id"), ["person_id"], unique=False
        )

    op.create_table(
        "family_managers",
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_family_managers_family_id")
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_family_managers_user_id")),
        sa.PrimaryKeyConstraint("family_id", "user_id", name=op.f("pk_family_managers")),
    )
    with op.batch_alter_table("family_managers", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_family_managers_user_id"), ["user_id"], unique=False)

    op.create_table(
        "gifts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("payment_id", sa.Integer(), nullable=False),
        sa.Column(
            "status",
            sa.Enum(
                "not_sent",
                "sent",
                "canceled",
                name="giftstatus",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("recipient_email", sa.String(length=254), nullable=True),
        sa.Column("starts_at", sa.DateTime(), nullable=True),
        sa.Column("code", sa.String(length=32), nullable=True),
        sa.Column("timezone", sa.String(length=64), nullable=False),
        sa.Column("locale", sa.String(length=10), nullable=False),
        sa.Column("recipient_name", sa.String(length=100), nullable=True),
        sa.Column("donor_name", sa.String(length=254), nullable=False),
        sa.Column("message", sa.String(length=500), nullable=True),
        sa.Column("due_at", sa.DateTime(), nullable=True),
        sa.Column("error", sa.String(length=500), nullable=True),
        sa.Column("sent_at", sa.DateTime(), nullable=True),
        sa.Column("recipient_id", sa.Integer(), nullable=True),
        sa.Column("subscription_id", sa.Integer(), nullable=True),
        sa.Column("made_account", sa.Boolean(), nullable=False),
        sa.Column("has_bounced", sa.Boolean(), nullable=False),
        sa.Column("is_reminded", sa.Boolean(), nullable=False),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column("length", sa.String(length=20), nullable=False),
        sa.Column("seats", sa.JSON(none_as_null=True), nullable=True),
        sa.CheckConstraint(
            "status <> 'sent' OR subscription_id IS NOT NULL", name=op.f("ck_gifts_sent")
        ),
        sa.CheckConstraint("status = 'not_sent' OR due_at IS NULL", name=op.f("ck_gifts_due")),
        sa.CheckConstraint(
            "code IS NOT NULL OR recipient_email IS NOT NULL", name=op.f("ck_gifts_recipient")
        ),
        sa.ForeignKeyConstraint(["payment_id"], ["payments.id"], name=op.f("fk_gifts_payment_id")),
        sa.ForeignKeyConstraint(["recipient_id"], ["users.id"], name=op.f("fk_gifts_recipient_id")),
        sa.ForeignKeyConstraint(
            ["subscription_id"], ["subscriptions.id"], name=op.f("fk_gifts_subscription_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["subscription_types.id"], name=op.f("fk_gifts_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_gifts")),
        sa.UniqueConstraint("code", name=op.f("uq_gifts_code")),
        sa.UniqueConstraint("payment_id", name=op.f("uq_gifts_payment_id")),
        sa.UniqueConstraint("subscription_id", name=op.f("uq_gifts_subscription_id")),
    )
    with op.batch_alter_table("gifts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_gifts_due_at"), ["due_at"], unique=False)
        batch_op.create_index(batch_op.f("ix_gifts_error"), ["error"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_gifts_recipient_email"), ["recipient_email"], unique=False
        )
        batch_op.create_index(batch_op.f("ix_gifts_recipient_id"), ["recipient_id"], unique=False)

    op.create_table(
        "join_links",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column("code", sa.String(length=32), nullable=False),
        sa.Column("domains", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["family_id"], ["families.id"], name=op.f("fk_join_links_family_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["subscription_types.id"], name=op.f("fk_join_links_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_join_links")),
        sa.UniqueConstraint("code", name=op.f("uq_join_links_code")),
        sa.UniqueConstraint("family_id", "type_id", name=op.f("uq_join_links_family_id_type_id")),
    )
    op.create_table(
        "orders",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("payment_id", sa.Integer(), nullable=False),
        sa.Column(
            "state",
            sa.Enum(
                "waiting",
                "delivered",
                "undeliverable",
                "taken_back",
                name="orderstate",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("by_guest", sa.Boolean(), nullable=False),
        sa.Column("auto_renews", sa.Boolean(), nullable=False),
        sa.Column("start_at", sa.DateTime(), nullable=True),
        sa.Column("end_at", sa.DateTime(), nullable=True),
        sa.Column(
            "extension",
            sa.Enum(
                "start_now",
                "extend_actual",
                "extend_same_actual",
                "extend_last_subscription",
                "extend_same_type",
                "extend_same_content_access",
                "extend_family",
                name="extension",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=True,
        ),
        sa.Column("renews_id", sa.Integer(), nullable=True),
        sa.Column("staying", sa.JSON(), nullable=False),
        sa.Column("upgrades_id", sa.Integer(), nullable=True),
        sa.Column("quoted_end_at", sa.DateTime(), nullable=True),
        sa.Column("quoted_money", sa.BigInteger(), nullable=True),
        sa.Column("subscription_id", sa.Integer(), nullable=True),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column("length", sa.String(length=20), nullable=False),
        sa.Column("seats", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["payment_id"], ["payments.id"], name=op.f("fk_orders_payment_id")),
        sa.ForeignKeyConstraint(["renews_id"], ["families.id"], name=op.f("fk_orders_renews_id")),
        sa.ForeignKeyConstraint(
            ["subscription_id"], ["subscriptions.id"], name=op.f("fk_orders_subscription_id")
        ),
        sa.ForeignKeyConstraint(
            ["type_id"], ["subscription_types.id"], name=op.f("fk_orders_type_id")
        ),
        sa.ForeignKeyConstraint(
            ["upgrades_id"], ["subscriptions.id"], name=op.f("fk_orders_upgrades_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_orders")),
        sa.UniqueConstraint("payment_id", name=op.f("uq_orders_payment_id")),
        sa.UniqueConstraint("subscription_id", name=op.f("uq_orders_subscription_id")),
    )
    with op.batch_alter_table("orders", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_orders_upgrades_id"), ["upgrades_id"], unique=False)

    op.create_table(
        "payment_items",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("payment_id", sa.Integer(), nullable=False),
        sa.Column(
            "type",
            sa.Enum(
                "subscription_type", "gift", "credit", name="itemtype", native_enum=False, length=40
            ),
            nullable=False,
        ),
        sa.Column("subscription_type_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.String(length=100), nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.Column("price", sa.BigInteger(), nullable=False),
        sa.Column("vat", sa.Integer(), nullable=False),
        sa.CheckConstraint("price >= 0 OR type = 'credit'", name=op.f("ck_payment_items_price")),
        sa.CheckConstraint("count > 0", name=op.f("ck_payment_items_count")),
        sa.ForeignKeyConstraint(
            ["payment_id"], ["payments.id"], name=op.f("fk_payment_items_payment_id")
        ),
        sa.ForeignKeyConstraint(
            ["subscription_type_id"],
            ["subscription_types.id"],
            name=op.f("fk_payment_items_subscription_type_id"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_payment_items")),
    )
    with op.batch_alter_table("payment_items", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_payment_items_payment_id"), ["payment_id"], unique=False
        )

    op.create_table(
        "terms",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("family_id", sa.Integer(), nullable=False),
        sa.Column("subscription_id", sa.Integer(), nullable=False),
        sa.Column("plan", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("carries_over", sa.Boolean(), nullable=False),
        sa.Column("swaps_used", sa.Integer(), nullable=False),
        sa.Column("reminded_days_before", sa.Integer(), nullable=True),
        sa.Column("grace_until", sa.DateTime(), nullable=True),
        sa.Column("voided_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["family_id"], ["families.id"], name=op.f("fk_terms_family_id")),
        sa.ForeignKeyConstraint(
            ["subscription_id"], ["subscriptions.id"], name=op.f("fk_terms_subscription_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_terms")),
        sa.UniqueConstraint("subscription_id", name=op.f("uq_terms_subscription_id")),
    )
    with op.batch_alter_table("terms", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_terms_family_id"), ["family_id"], unique=False)

    op.create_table(
        "card_attempts",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("key", sa.String(length=32), nullable=False),
        sa.Column(
            "kind",
            sa.Enum(
                "checkout",
                "off_session",
                "new_card",
                name="attemptkind",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column(
            "state",
            sa.Enum(
                "open",
                "succeeded",
                "failed",
                name="attemptstate",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("payment_id", sa.Integer(), nullable=True),
        sa.Column("renewal_id", sa.Integer(), nullable=True),
        sa.Column("session_ref", sa.String(length=255), nullable=True),
        sa.Column("session_url", sa.Text(), nullable=True),
        sa.Column("intent_ref", sa.String(length=255), nullable=True),
        sa.Column("is_accepted", sa.Boolean(), nullable=False),
        sa.Column("is_disputed", sa.Boolean(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("check_at", sa.DateTime(), nullable=False),
        sa.CheckConstraint(
            "(kind = 'new_card') = (payment_id IS NULL)", name=op.f("ck_card_attempts_subject")
        ),
        sa.ForeignKeyConstraint(
            ["payment_id"], ["payments.id"], name=op.f("fk_card_attempts_payment_id")
        ),
        sa.ForeignKeyConstraint(
            ["renewal_id"], ["auto_renewals.id"], name=op.f("fk_card_attempts_renewal_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_card_attempts")),
        sa.UniqueConstraint("key", name=op.f("uq_card_attempts_key")),
    )
    with op.batch_alter_table("card_attempts", schema=None) as batch_op:
        batch_op.create_index(
            batch_op.f("ix_card_attempts_intent_ref"), ["intent_ref"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_card_attempts_payment_id"), ["payment_id"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_card_attempts_session_ref"), ["session_ref"], unique=False
        )
        batch_op.create_index(
            batch_op.f("ix_card_attempts_state_check_at"), ["state", "check_at"], unique=False
        )
        batch_op.create_index(
            "uq_card_attempts_open",
            ["payment_id"],
            unique=True,
            sqlite_where=sa.text("state = 'open'"),
            postgresql_where=sa.text("state = 'open'"),
        )

    op.create_table(
        "order_terms",
        sa.Column("order_id", sa.Integer(), nullable=False),
        sa.Column("term_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["order_id"], ["orders.id"], name=op.f("fk_order_terms_order_id")),
        sa.ForeignKeyConstraint(["term_id"], ["terms.id"], name=op.f("fk_order_terms_term_id")),
        sa.PrimaryKeyConstraint("order_id", "term_id", name=op.f("pk_order_terms")),
    )
    with op.batch_alter_table("order_terms", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_order_terms_term_id"), ["term_id"], unique=False)

    op.create_table(
        "seats",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("term_id", sa.Integer(), nullable=False),
        sa.Column("type_id", sa.Integer(), nullable=False),
        sa.Column("is_pass", sa.Boolean(), nullable=False),
        sa.Column("code", sa.String(length=32), nullable=False),
        sa.Column(
            "status",
            sa.Enum(
                "created",
                "accepted",
                "canceled",
                name="seatstatus",
                native_enum=False,
                create_constraint=True,
                length=40,
            ),
            nullable=False,
        ),
        sa.Column("member_id", sa.Integer(), nullable=True),
        sa.Column("subscription_id", sa.Integer(), nullable=True),
        sa.Column("predecessor_id", sa.Integer(), nullable=True),
        sa.Column("member_since", sa.DateTime(), nullable=True),
        sa.Column("is_closed", sa.Boolean(), nullable=False),
        sa.Column("invited_email", sa.String(length=254), nullable=True),
        sa.Column("invited_name", sa.String(length=100), nullable=True),
        sa.Column("invited_search_text", sa.Text(), nullable=True),
        sa.Column("invitation_message", sa.String(length=500), nullable=True),
        sa.Column("invited_at", sa.DateTime(), nullable=True),
        sa.Column("times_resent", sa.Integer(), nullable=False),
        sa.Column("remind_at", sa.DateTime(), nullable=True),
        sa.Column("note", sa.String(length=500), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.Column("opened_at", sa.DateTime(), nullable=True),
        sa.Column("accepted_at", sa.DateTime(), nullable=True),
        sa.Column("canceled_at", sa.DateTime(), nullable=True),
        sa.Column("expires_at", sa.DateTime(), nullable=True),
        sa.CheckConstraint(
            "status <> 'accepted' OR (member_id IS NOT NULL AND subscription_id IS NOT NULL)",
            name=op.f("ck_seats_accepted"),
        ),
        sa.CheckConstraint(
            "status <> 'created' OR member_id IS NULL", name=op.f("ck_seats_created")
        ),
        sa.ForeignKeyConstraint(["member_id"], ["users.id"], name=op.f("fk_seats_member_id")),
        sa.ForeignKeyConstraint(
            ["predecessor_id"], ["seats.id"], name=op.f("fk_seats_predecessor_id")
        ),
        sa.ForeignKeyConstraint(
            ["subscription_id"], ["subscriptions.id"], name=op.f("fk_seats_subscription_id")
        ),
        sa.ForeignKeyConstraint(["term_id"], ["terms.id"], name=op.f("fk_seats_term_id")),
        sa.ForeignKeyConstraint(
            ["type_id"], ["subscription_types.id"], name=op.f("fk_seats_type_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_seats")),
        sa.UniqueConstraint("code", name=op.f("uq_seats_code")),
        sa.UniqueConstraint("predecessor_id", name=op.f("uq_seats_predecessor_id")),
        sa.UniqueConstraint("subscription_id", name=op.f("uq_seats_subscription_id")),
        info={"copy_order": ["term_id"]},
    )
    with op.batch_alter_table("seats", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_seats_invited_email"), ["invited_email"], unique=False)
        batch_op.create_index(batch_op.f("ix_seats_member_id"), ["member_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_seats_remind_at"), ["remind_at"], unique=False)
        batch_op.create_index(
            batch_op.f("ix_seats_term_id_status"), ["term_id", "status"], unique=False
        )
        batch_op.create_index(
            "uq_seats_one_per_member",
            ["term_id", "type_id", "member_id"],
            unique=True,
            sqlite_where=sa.text("status = 'accepted' AND NOT is_pass"),
            postgresql_where=sa.text("status = 'accepted' AND NOT is_pass"),
        )


def downgrade() -> None:
    with op.batch_alter_table("seats", schema=None) as batch_op:
        batch_op.drop_index(
            "uq_seats_one_per_member",
            sqlite_where=sa.text("status = 'accepted' AND NOT is_pass"),
            postgresql_where=sa.text("status = 'accepted' AND NOT is_pass"),
        )
        batch_op.drop_index(batch_op.f("ix_seats_term_id_status"))
        batch_op.drop_index(batch_op.f("ix_seats_remind_at"))
        batch_op.drop_index(batch_op.f("ix_seats_member_id"))
        batch_op.drop_index(batch_op.f("ix_seats_invited_email"))

    op.drop_table("seats")
    with op.batch_alter_table("order_terms", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_order_terms_term_id"))

    op.drop_table("order_terms")
    with op.batch_alter_table("card_attempts", schema=None) as batch_op:
        batch_op.drop_index(
            "uq_card_attempts_open",
            sqlite_where=sa.text("state = 'open'"),
            postgresql_where=sa.text("state = 'open'"),
        )
        batch_op.drop_index(batch_op.f("ix_card_attempts_state_check_at"))
        batch_op.drop_index(batch_op.f("ix_card_attempts_session_ref"))
        batch_op.drop_index(batch_op.f("ix_card_attempts_payment_id"))
        batch_op.drop_index(batch_op.f("ix_card_attempts_intent_ref"))

    op.drop_table("card_attempts")
    with op.batch_alter_table("terms", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_terms_family_id"))

    op.drop_table("terms")
    with op.batch_alter_table("payment_items", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_payment_items_payment_id"))

    op.drop_table("payment_items")
    with op.batch_alter_table("orders", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_orders_upgrades_id"))

    op.drop_table("orders")
    op.drop_table("join_links")
    with op.batch_alter_table("gifts", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_gifts_recipient_id"))
        batch_op.drop_index(batch_op.f("ix_gifts_recipient_email"))
        batch_op.drop_index(batch_op.f("ix_gifts_error"))
        batch_op.drop_index(batch_op.f("ix_gifts_due_at"))

    op.drop_table("gifts")
    with op.batch_alter_table("family_managers", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_family_managers_user_id"))

    op.drop_table("family_managers")
    with op.batch_alter_table("family_history", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_family_history_person_id"))
        batch_op.drop_index(batch_op.f("ix_family_history_family_id"))
        batch_op.drop_index(batch_op.f("ix_family_history_at"))

    op.drop_table("family_history")
    with op.batch_alter_table("child_options", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_child_options_family_type_id"))
        batch_op.drop_index(batch_op.f("ix_child_options_child_type_id"))

    op.drop_table("child_options")
    with op.batch_alter_table("auto_renewals", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_auto_renewals_user_id"))

    op.drop_table("auto_renewals")
    with op.batch_alter_table("webhook_calls", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_webhook_calls_status_endpoint_id_due_at"))

    op.drop_table("webhook_calls")
    with op.batch_alter_table("user_tokens", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_user_tokens_user_id"))

    op.drop_table("user_tokens")
    with op.batch_alter_table("subscriptions", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_subscriptions_user_id_end_at"))
        batch_op.drop_index(batch_op.f("ix_subscriptions_end_at"))

    op.drop_table("subscriptions")
    op.drop_table("second_factors")
    with op.batch_alter_table("search_words", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_search_words_user_id"))

    op.drop_table("search_words")
    with op.batch_alter_table("payments", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_payments_user_id"))
        batch_op.drop_index(batch_op.f("ix_payments_status_id"))
        batch_op.drop_index(batch_op.f("ix_payments_problem"))

    op.drop_table("payments")
    with op.batch_alter_table("mails", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_mails_user_id"))
        batch_op.drop_index(batch_op.f("ix_mails_status_priority_due_at"))
        batch_op.drop_index(batch_op.f("ix_mails_recipient"))

    op.drop_table("mails")
    with op.batch_alter_table("mailed_links", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_mailed_links_user_id"))

    op.drop_table("mailed_links")
    op.drop_table("family_types")
    with op.batch_alter_table("families", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_families_owner_id"))
        batch_op.drop_index(batch_op.f("ix_families_offered_to_id"))

    op.drop_table("families")
    with op.batch_alter_table("audit_log", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_audit_log_customer_id"))

    op.drop_table("audit_log")
    op.drop_table("webhook_endpoints")
    op.drop_table("users")
    op.drop_table("uploads")
    op.drop_table("subscription_types")
    with op.batch_alter_table("strikes", schema=None) as batch_op:
        batch_op.drop_index(batch_op.f("ix_strikes_key_expires_at"))
        batch_op.drop_index(batch_op.f("ix_strikes_expires_at"))

    op.drop_table("strikes")
    op.drop_table("pulses")
    op.drop_table("figures")
    op.drop_table("content_access")
    op.drop_table("api_tokens")

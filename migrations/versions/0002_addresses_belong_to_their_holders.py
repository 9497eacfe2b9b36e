"""What was sent to an address is kept for whoever proves it."""

from datetime import timedelta

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_FLAGS = [
    ("users", "is_self_registered"),
    ("payments", "awaits_proof"),
    ("subscriptions", "awaits_proof"),
    ("families", "awaits_proof"),
    ("seats", "awaits_proof"),
    ("seats", "was_swap"),
    ("orders", "by_account"),
]
_ONLY_REGISTERED = "(SELECT id FROM users WHERE is_self_registered AND confirmed_at IS NULL)"


def upgrade() -> None:
    for table, column in _FLAGS:
        op.add_column(
            table, sa.Column(column, sa.Boolean(), server_default=sa.false(), nullable=False)
        )
    _add_required(
        "gifts",
        sa.Column("addressed_at", sa.DateTime()),
        "SELECT created_at FROM payments WHERE id = gifts.payment_id",
    )
    _add_required(
        "family_managers",
        sa.Column("email", sa.String(254)),
        "SELECT email FROM users WHERE id = family_managers.user_id",
    )
    with op.batch_alter_table("mailed_links") as batch:
        batch.drop_constraint(op.f("ck_mailed_links_purpose"), type_="check")
        batch.alter_column("user_id", existing_type=sa.Integer(), nullable=True)
        batch.create_index(op.f("ix_mailed_links_email"), ["email"])
    op.create_table(
        "former_addresses",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("email", sa.String(254), nullable=False),
        sa.Column("was_confirmed", sa.Boolean(), nullable=False),
        sa.Column("given_up_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(
            ["user_id"], ["users.id"], name=op.f("fk_former_addresses_user_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_former_addresses")),
    )
    op.create_index(op.f("ix_former_addresses_email"), "former_addresses", ["email"])
    op.create_index(op.f("ix_former_addresses_user_id"), "former_addresses", ["user_id"])
    op.create_table(
        "former_join_links",
        sa.Column("code", sa.String(32), nullable=False),
        sa.PrimaryKeyConstraint("code", name=op.f("pk_former_join_links")),
    )

    _mark_self_registered_accounts()
    _mark_own_orders()
    _reserve_what_others_sent()
    _remember_former_addresses()
    _keep_mailed_invitations_working()


def _add_required(table: str, column: sa.Column, value: str) -> None:
    op.add_column(table, column)
    op.execute(f"UPDATE {table} SET {column.name} = ({value})")
    with op.batch_alter_table(table) as batch:
        batch.alter_column(column.name, existing_type=column.type, nullable=False)


def _mark_self_registered_accounts() -> None:
    # A gift or an appointment makes an account with these sources too, but with no password. An API
    # token can name any source, and is told by the audit log.
    op.execute("""
        UPDATE users SET is_self_registered = true
        WHERE source IN ('registration', 'family', 'gift_coupon') AND password_hash IS NOT NULL
          AND id NOT IN (SELECT customer_id FROM audit_log WHERE action = 'api:users/create' AND customer_id IS NOT NULL)
    """)


def _mark_own_orders() -> None:
    """All but those of guests, and those that the audit log says staff or an API token entered."""
    op.execute("UPDATE orders SET by_account = NOT by_guest")
    log = sa.table("audit_log", sa.column("action"), sa.column("rows", sa.JSON))
    entered = sa.select(log.c.rows).where(
        log.c.action.in_(["admin_payments.create_view", "api:payments/create"])
    )
    ids = [
        {"id": int(key.removeprefix("payments/"))}
        for rows in op.get_bind().scalars(entered)
        for key in rows
        if key.startswith("payments/")
    ]
    if ids:
        op.get_bind().execute(
            sa.text("UPDATE orders SET by_account = false WHERE payment_id = :id"), ids
        )


def _reserve_what_others_sent() -> None:
    op.execute(f"""
        UPDATE payments SET awaits_proof = true
        WHERE user_id IN {_ONLY_REGISTERED} AND id IN (SELECT payment_id FROM orders WHERE NOT by_account)
    """)
    op.execute(f"""
        UPDATE subscriptions SET awaits_proof = true
        WHERE user_id IN {_ONLY_REGISTERED} AND kind <> 'family'
          AND NOT EXISTS (
            SELECT 1 FROM orders JOIN payments ON payments.id = orders.payment_id
            WHERE orders.subscription_id = subscriptions.id AND by_account AND payments.user_id = subscriptions.user_id
          )
          AND NOT EXISTS (SELECT 1 FROM gifts WHERE subscription_id = subscriptions.id AND code IS NOT NULL)
    """)
    op.execute("""
        UPDATE families SET awaits_proof = true
        WHERE (
            SELECT subscriptions.awaits_proof FROM terms JOIN subscriptions ON subscriptions.id = terms.subscription_id
            WHERE terms.family_id = families.id AND subscriptions.user_id = families.owner_id
            ORDER BY terms.id LIMIT 1
        )
    """)
    op.execute(f"""
        UPDATE seats SET awaits_proof = true
        WHERE member_id IN {_ONLY_REGISTERED} AND (invited_email IS NOT NULL OR EXISTS (
            SELECT 1 FROM family_history JOIN terms ON terms.family_id = family_history.family_id
            WHERE terms.id = seats.term_id AND person_id = seats.member_id AND change = 'activated' AND actor_kind <> 'customer'
        ))
    """)
    op.execute("""
        UPDATE users SET address_is_relied_on = true
        WHERE id IN (SELECT user_id FROM subscriptions WHERE awaits_proof UNION SELECT member_id FROM seats WHERE awaits_proof)
    """)


def _remember_former_addresses() -> None:
    # Every address but an account's first was proved. Whether the first was is no longer known.
    op.execute("""
        INSERT INTO former_addresses (user_id, email, was_confirmed, given_up_at)
        SELECT user_id, recipient, EXISTS (
            SELECT 1 FROM mails AS earlier
            WHERE earlier.user_id = mails.user_id AND earlier.notice = 'address_changed' AND earlier.id < mails.id
        ), created_at
        FROM mails WHERE notice = 'address_changed' AND user_id IS NOT NULL ORDER BY id
    """)


def _keep_mailed_invitations_working() -> None:
    """Give each its row, under the seat's own code, which is what its signature covers."""
    waiting = sa.text("""
        SELECT seats.code, invited_email, invited_at FROM seats LEFT JOIN users ON users.email = invited_email
        WHERE status = 'created' AND invited_email IS NOT NULL
          AND (password_changed_at IS NULL OR password_changed_at <= invited_at)
          AND NOT EXISTS (SELECT 1 FROM former_addresses WHERE email = invited_email AND given_up_at >= invited_at AND users.id IS NOT NULL)
    """).columns(invited_at=sa.DateTime)
    links = sa.table(
        "mailed_links",
        *map(sa.column, ["code", "purpose", "email"]),
        sa.column("expires_at", sa.DateTime),
    )
    rows = [
        {
            "code": code,
            "purpose": "invitation",
            "email": email,
            "expires_at": at + timedelta(days=30),
        }
        for code, email, at in op.get_bind().execute(waiting)
    ]
    op.bulk_insert(links, rows)

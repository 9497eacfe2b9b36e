"""A refused mail says whose fault that was, and staff can dismiss it."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

# Old rows have only the reply, without the command that it answered. So these are narrow.
_ABOUT_THE_SENDER = """(
    error LIKE '5__ 5.4.5 %' OR error LIKE '5__ 5.7.%' OR error LIKE '554 Message rejected%'
    OR error LIKE '554 Access denied%' OR error LIKE '454 %' OR lower(error) LIKE '% sender %'
    OR lower(error) LIKE '% relay not %' OR lower(error) LIKE '% relaying %'
)"""
_ABOUT_THE_RECIPIENT = """(
    error LIKE '5__ 5.1.%' OR error LIKE '5__ 5.2.1 %'
    OR (substr(error, 1, 3) IN ('550', '551', '553') AND error NOT LIKE '5__ 5._.%')
)"""


def upgrade() -> None:
    op.add_column("mails", sa.Column("fault", sa.String(40)))
    op.add_column(
        "mails", sa.Column("is_dismissed", sa.Boolean(), server_default=sa.false(), nullable=False)
    )
    op.execute(f"""
        UPDATE mails SET fault = CASE
            WHEN {_ABOUT_THE_SENDER} THEN 'sender'
            WHEN {_ABOUT_THE_RECIPIENT} THEN 'recipient'
            ELSE 'message' END
        WHERE status = 'failed'
    """)

    # Addresses that were flagged because of trouble with the sender are cleared of it.
    op.execute(f"""
        UPDATE gifts SET has_bounced = false, error = NULL WHERE has_bounced AND {_ABOUT_THE_SENDER}
    """)
    op.execute("""
        UPDATE seats SET has_bounced = false WHERE has_bounced AND invited_email IN (
            SELECT recipient FROM mails WHERE notice = 'family_invitation' AND fault IS NOT NULL
            GROUP BY recipient HAVING count(CASE WHEN fault <> 'sender' THEN 1 END) = 0
        )
    """)

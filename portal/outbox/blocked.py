"""Mail to blocked accounts, which get only records, with nothing that tells them to sign in.

A record's template gets the variable `is_blocked`, and then leaves such advice out.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import ColumnElement, column, delete, select, table

from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.sql import in_chunks
from portal.outbox.models import Delivery, Mail
from portal.outbox.notices import RECORDS, Notice

# Named by hand, since the accounts' package lies above this one.
_users = table("users", column("email"), column("blocked_mailbox"))
_BLOCKED = select(_users.c.email).where(_users.c.blocked_mailbox.is_not(None))

MAY_BE_SENT: ColumnElement[bool] = Mail.notice.in_(RECORDS) | Mail.recipient.not_in(_BLOCKED)


def find_among(emails: Sequence[str]) -> set[str]:
    """Return those of the addresses whose accounts are blocked."""
    found: set[str] = set()
    for chunk in in_chunks(emails):
        found.update(db.session.scalars(_BLOCKED.where(_users.c.email.in_(chunk))))
    return found


def changes_to_record(notice: Notice, variables: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values of a record's row that differ for a blocked recipient."""
    changes: dict[str, Any] = {"variables": {**variables, "is_blocked": True}}
    # A block takes away no right to withdraw, and that link signs nobody in.
    if notice is not Notice.WITHDRAWAL_RECEIVED:
        changes["secret_path"] = None
    return changes


def apply_to_unsent(email: str) -> None:
    """Drop the mail that waits for an address that was just blocked, except for its records."""
    theirs = Mail.recipient == email
    is_dropped = (Mail.status == Delivery.QUEUED) & Mail.notice.not_in(RECORDS)
    db.session.execute(delete(Mail).where(theirs, is_dropped))
    unsent = select(Mail).where(theirs, Mail.status != Delivery.SENT, Mail.notice.in_(RECORDS))
    for mail in db.session.scalars(unsent).all():
        _change_record(mail)


def prepare_repeat(mail: Mail) -> None:
    """Fit a mail that staff send again to its recipient's block, or raise `Conflict`."""
    if not find_among([mail.recipient]):
        return
    if not mail.notice.is_record:
        raise refusal(mail.recipient)
    _change_record(mail)


def refusal(email: str) -> Conflict:
    return Conflict(_("%(email)s is blocked, and gets only mail such as receipts.", email=email))


def _change_record(mail: Mail) -> None:
    for name, value in changes_to_record(mail.notice, mail.variables).items():
        setattr(mail, name, value)

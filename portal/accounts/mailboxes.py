"""Telling which addresses reach the same mailbox, so that a block is not dodged with a "+1"."""

from collections.abc import Iterable
from hashlib import sha256

from sqlalchemy import select

from portal.accounts import locks
from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.i18n import _
from portal.core.sql import in_chunks

_IGNORE_DOTS = ("gmail.com", "googlemail.com")


class Blocked(PortalError):
    code = "account_blocked"
    status = 403

    def explain(self) -> str:
        return _("This address cannot be used here. Please contact our customer support.")


def digest(email: str) -> str:
    """Return a digest that is the same for all spellings of one mailbox."""
    name, _at, domain = email.lower().rpartition("@")
    name = name.partition("+")[0]
    if domain in _IGNORE_DOTS:
        name = name.replace(".", "")
        domain = _IGNORE_DOTS[0]
    return sha256(f"{name}@{domain}".encode()).hexdigest()


def require_not_blocked(email: str, *, field: str = "email") -> None:
    """Refuse an address that `find_blocked` would return."""
    if find_blocked([email]):
        raise Blocked(field=field)


def find_blocked(emails: Iterable[str]) -> set[str]:
    """Return those addresses that are a blocked account's, or would be new ones for its mailbox.

    Another account that exists already is left alone. Otherwise anyone could lock Bob out by
    registering bob+1@example.com and getting that blocked.

    Inside a transaction this holds the addresses' accounts, so that the answer stays true.
    """
    found: set[str] = set()
    for chunk in in_chunks(list(emails)):  # A long list's digests are never all in memory.
        locks.hold_at(chunk)
        digests = {email: digest(email) for email in chunk}
        known = select(User.blocked_mailbox).where(User.blocked_mailbox.in_(digests.values()))
        blocked = set(db.session.scalars(known))
        found.update(email for email in chunk if digests[email] in blocked)
    for chunk in in_chunks(list(found)):
        in_use = select(User.email).where(User.email.in_(chunk), User.blocked_mailbox.is_(None))
        found.difference_update(db.session.scalars(in_use))
    return found


def find_barred(emails: Iterable[str]) -> set[str]:
    """Return those of the blocked addresses that have no account, and so cannot be given one."""
    blocked = find_blocked(emails)
    if blocked:
        blocked.difference_update(
            db.session.scalars(select(User.email).where(User.email.in_(blocked)))
        )
    return blocked

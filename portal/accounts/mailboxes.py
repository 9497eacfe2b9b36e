"""Telling which addresses reach the same mailbox, so that a block is not dodged with a "+1"."""

from hashlib import sha256

from sqlalchemy import select

from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.i18n import _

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
        name, domain = name.replace(".", ""), _IGNORE_DOTS[0]
    return sha256(f"{name}@{domain}".encode()).hexdigest()


def require_not_blocked(email: str) -> None:
    """Refuse the address of a blocked account, and any new address for its mailbox.

    Another account that exists already is left alone. Otherwise anyone could lock Bob out by
    registering bob+1@example.com and getting that blocked.
    """
    blocked = select(User.email).filter_by(blocked_mailbox=digest(email))
    if emails := db.session.scalars(blocked).all():
        has_account = db.session.scalar(select(User.id).filter_by(email=email))
        if email in emails or not has_account:
            raise Blocked(field="email")

"""Finding, setting and forgetting a customer's postal address."""

from operator import attrgetter

from sqlalchemy import delete

from portal.accounts.models import User
from portal.accounts.postal import Postal, PostalAddress
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.transactions import lock


def find(user: User) -> Postal | None:
    row = db.session.get(PostalAddress, user.id)
    return row.postal if row else None


def find_newest(*users: User) -> Postal | None:
    """Return the users' address that was saved last, or the first if that is unknown."""
    rows = list(filter(None, (db.session.get(PostalAddress, user.id) for user in users)))
    dated = [each for each in rows if each.saved_at]
    newest = max(dated, key=attrgetter("saved_at"), default=next(iter(rows), None))
    return newest.postal if newest else None


def save(user: User, postal: Postal) -> None:
    lock(user)
    if user.erased_at:
        raise Conflict(_("%(email)s is blocked or erased.", email=user.shown_address))
    db.session.merge(PostalAddress(user_id=user.id, postal=postal, saved_at=clock.now()))


def save_if_missing(user: User, postal: Postal | None) -> None:
    """Keep an address that someone else gave for the user, unless they have one already."""
    if postal and find(user) is None:
        save(user, postal)


def take_back(user: User, postal: Postal | None) -> None:
    """Undo `save_if_missing`, for an order that was meant for another account."""
    if postal and find(user) == postal:
        forget(user)


def forget(user: User) -> None:
    db.session.execute(delete(PostalAddress).filter_by(user_id=user.id))

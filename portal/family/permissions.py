"""Who may see and change a family or a seat.

An owner and their managers look after the seats, only the owner does the rest, and a member may
give up their own seat. Anyone else is told that the family or seat does not exist.

These checks also get rows that were reached by a code, or inside a transaction, where nothing is
hidden. So they ask `addresses` themselves whether a row is reserved.
"""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, false, select

from portal.accounts import addresses
from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.family import queries
from portal.family.errors import FamilyNotFound, SeatNotFound
from portal.family.models import Family, Seat, management


def manageable_by(user: User) -> ColumnElement[bool]:
    """Return the condition for the families that the user owns or manages.

    A manager is appointed by address, so they count only once they have confirmed it.
    """
    managed = Family.id.in_(select(management.c.family_id).where(management.c.user_id == user.id))
    return is_owned_by(user) | (managed if user.confirmed_at else false())


def may_manage(user: User, family: Family) -> bool:
    """Tell whether a loaded family meets the condition of `manageable_by`."""
    if family.owner_id == user.id and addresses.may_use(user, family):
        return True
    return user.confirmed_at is not None and user in family.managers


def is_owned_by(user: User) -> ColumnElement[bool]:
    """Return the condition for the user's own families, less those awaiting proof of address."""
    return (Family.owner_id == user.id) & addresses.usable_by(user, Family)


def list_manageable(user: User) -> Sequence[Family]:
    return [family for family in queries.families_around(user) if may_manage(user, family)]


def get_manageable(user: User, family_id: int) -> Family:
    """Return the family if the user owns or manages it, or raise `FamilyNotFound`."""
    family = next((each for each in list_manageable(user) if each.id == family_id), None)
    if family is None:
        raise FamilyNotFound(field="family_id")
    return family


def get_only_running(user: User) -> Family:
    """Return the one unended family that the user owns or manages, for a call that names none.

    Raise `Invalid` if there are several, and `FamilyNotFound` if there is none.
    """
    running = [family for family in list_manageable(user) if not family.has_ended]
    if len(running) > 1:
        choices = ", ".join(str(family.id) for family in running)
        raise Invalid(_("Choose one of: %(choices)s.", choices=choices), field="family_id")
    if not running:
        raise FamilyNotFound
    return running[0]


def is_own_seat(user: User, seat: Seat) -> bool:
    """Return whether the user holds this seat, and may give it up."""
    return seat.member_id == user.id and addresses.may_use(user, seat)


def require_manageable_seat(user: User, seat: Seat | None) -> Seat:
    """Return the seat if the user owns or manages its family, or raise `SeatNotFound`.

    Someone else's seat gets the same error as a missing one, so the user cannot tell them apart.
    """
    if seat and db.session.scalar(
        select(Family.id).where(Family.id == seat.term.family_id, manageable_by(user))
    ):
        return seat
    raise SeatNotFound(field="code")

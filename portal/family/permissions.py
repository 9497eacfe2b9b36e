"""Who may see and change a family: its owner, its managers, and a member their own seat."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, false, select
from sqlalchemy.orm import selectinload

from portal.accounts import addresses
from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.family.errors import FamilyNotFound, SeatNotFound
from portal.family.models import Family, Seat, management


def may_manage(user: User) -> ColumnElement[bool]:
    """A manager is appointed by address, so must have shown that the address is theirs."""
    managed = Family.id.in_(select(management.c.family_id).where(management.c.user_id == user.id))
    return is_owned_by(user) | (managed if user.confirmed_at else false())


def is_owned_by(user: User) -> ColumnElement[bool]:
    """The families that the user owns, less those that await the proof of their address."""
    return (Family.owner_id == user.id) & addresses.usable_by(user, Family)


def get_owned(user: User, family_id: int) -> Family:
    family = db.session.scalar(select(Family).where(Family.id == family_id, is_owned_by(user)))
    if family is None:
        raise FamilyNotFound(field="family_id")
    return family


def list_manageable(user: User) -> Sequence[Family]:
    kept = select(Family).where(may_manage(user)).options(selectinload(Family.terms))
    return db.session.scalars(kept.order_by(Family.id)).all()


def get_manageable(user: User, family_id: int) -> Family:
    family = db.session.scalar(select(Family).where(Family.id == family_id, may_manage(user)))
    if family is None:
        raise FamilyNotFound(field="family_id")
    return family


def get_only_running(user: User) -> Family:
    running = [family for family in list_manageable(user) if not family.has_ended]
    if len(running) > 1:
        choices = ", ".join(str(family.id) for family in running)
        raise Invalid(_("Choose one of: %(choices)s.", choices=choices), field="family_id")
    if not running:
        raise FamilyNotFound
    return running[0]


def is_own_seat(user: User, seat: Seat) -> bool:
    """Whether the user holds this seat, and may give it up."""
    return seat.member_id == user.id and addresses.may_use(user, seat)


def require_manageable_seat(user: User, seat: Seat | None) -> Seat:
    """Anyone else's seat does not exist, as far as the user can tell."""
    if seat and db.session.scalar(
        select(Family.id).where(Family.id == seat.term.family_id, may_manage(user))
    ):
        return seat
    raise SeatNotFound(field="code")

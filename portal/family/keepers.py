"""Who keeps a family's seats: its owner, and the managers whom the owner appoints."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, false, select
from sqlalchemy.orm import selectinload

from portal.accounts import credentials, mailed_links, throttles, users
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import formats
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.family import history
from portal.family.errors import FamilyNotFound, SeatNotFound
from portal.family.models import Change, Family, Seat, management
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

MAX_MANAGERS = 20


def keeps(user: User) -> ColumnElement[bool]:
    """A manager is appointed by address, so must have shown that the address is theirs."""
    managed = Family.id.in_(select(management.c.family_id).where(management.c.user_id == user.id))
    return (Family.owner_id == user.id) | (managed if user.confirmed_at else false())


def kept_by(user: User) -> Sequence[Family]:
    kept = select(Family).where(keeps(user)).options(selectinload(Family.terms))
    return db.session.scalars(kept.order_by(Family.id)).all()


def get(user: User, family_id: int) -> Family:
    family = db.session.scalar(select(Family).where(Family.id == family_id, keeps(user)))
    if family is None:
        raise FamilyNotFound(field="family_id")
    return family


def only_running(user: User) -> Family:
    running = [family for family in kept_by(user) if not family.has_ended]
    if len(running) > 1:
        choices = ", ".join(str(family.id) for family in running)
        raise Invalid(_("Choose one of: %(choices)s.", choices=choices), field="family_id")
    if not running:
        raise FamilyNotFound
    return running[0]


def require(user: User, seat: Seat | None) -> Seat:
    """Anyone else's seat does not exist, as far as the user can tell."""
    if seat and db.session.scalar(
        select(Family.id).where(Family.id == seat.term.family_id, keeps(user))
    ):
        return seat
    raise SeatNotFound(field="code")


def rename(family: Family, name: str | None, *, by: Actor) -> None:
    lock(family)
    if family.name != (name or None):
        family.name = name or None
        history.record(family, Change.NAMED, by=by)


def appoint(family: Family, email: str, *, by: Actor) -> None:
    lock(family)
    if email == family.owner.email:
        raise Invalid(_("This is your address already."), field="email")
    if email in [each.email for each in family.managers]:
        return
    if len(family.managers) >= MAX_MANAGERS:
        raise Invalid(_("There can be %(max)s managers at most.", max=MAX_MANAGERS), field="email")
    throttles.MAIL_BY_RECIPIENT.spend(email)
    manager, _is_new = users.find_or_create(email, source="family", locale=formats.language())
    credentials.rely_on_address(manager)
    family.managers.append(manager)
    history.record(family, Change.MANAGER_ADDED, by=by, email=email)
    notify(
        Notice.MANAGER_APPOINTED,
        manager,
        secret_path=mailed_links.way_in(manager, f"/families/{family.id}"),
        owner=family.owner.display_name,
        family=family.title,
    )


def dismiss(family: Family, manager: User, *, by: Actor) -> None:
    lock(family)
    if manager in family.managers:
        family.managers.remove(manager)
        history.record(family, Change.MANAGER_REMOVED, by=by, email=manager.email)

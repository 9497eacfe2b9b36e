"""Who keeps a family's seats: its owner, and the managers whom the owner appoints."""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, false, insert, select
from sqlalchemy.orm import selectinload

from portal.accounts import addresses, mailed_links, users
from portal.accounts.actors import GUEST, Actor
from portal.accounts.models import User
from portal.core import formats
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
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
    return owns(user) | (managed if user.confirmed_at else false())


def owns(user: User) -> ColumnElement[bool]:
    """The families that the user owns, less those that await the proof of their address."""
    return (Family.owner_id == user.id) & addresses.usable_by(user, Family)


def get_owned(user: User, family_id: int) -> Family:
    family = db.session.scalar(select(Family).where(Family.id == family_id, owns(user)))
    if family is None:
        raise FamilyNotFound(field="family_id")
    return family


def managers_of(family: Family) -> dict[int, str]:
    """The address by which each manager was appointed, by the id of their account."""
    appointed = select(management.c.user_id, management.c.email).filter_by(family_id=family.id)
    return dict(db.session.execute(appointed.order_by(management.c.email)).all())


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


def is_own_seat(user: User, seat: Seat) -> bool:
    """Whether the user holds this seat, and may give it up."""
    return seat.member_id == user.id and addresses.may_use(user, seat)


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
    if family.has_ended:
        raise Conflict(_("This subscription has ended"))
    if email in [each.email for each in family.managers]:
        return
    if len(family.managers) >= MAX_MANAGERS:
        raise Invalid(_("There can be %(max)s managers at most.", max=MAX_MANAGERS), field="email")
    addresses.count_unasked_mail(sender=family.owner_id, recipient=email)
    manager, _is_new = users.find_or_create(email, source="family", locale=formats.language())
    addresses.rely_on(manager)
    db.session.execute(
        insert(management).values(family_id=family.id, user_id=manager.id, email=email)
    )
    history.record(family, Change.MANAGER_ADDED, by=by, email=email)
    notify(
        Notice.MANAGER_APPOINTED,
        manager,
        secret_path=mailed_links.way_in(manager, f"/families/{family.id}"),
        owner=family.owner_in_mail,
        family=family.title_in_mail,
    )


def dismiss(family: Family, manager: User, *, by: Actor) -> None:
    lock(family)
    if email := managers_of(family).get(manager.id):
        family.managers.remove(manager)
        # With no account named as the actor, stepping down shows the owner no name either.
        actor = GUEST if by.user_id == manager.id else by
        history.record(family, Change.MANAGER_REMOVED, by=actor, email=email)

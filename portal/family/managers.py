"""Appointing and dismissing the people who look after a family's seats for its owner.

`permissions` decides which families a manager may act on.
"""

from sqlalchemy import ColumnElement, insert, select

from portal.accounts import addresses, mailed_links, users
from portal.accounts.actors import GUEST, Actor
from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.transactions import lock
from portal.family import history
from portal.family.history import Change
from portal.family.models import HELD, Family, Seat, management
from portal.outbox.notices import Notice
from portal.outbox.queue import notify

MAX_MANAGERS = 20


def addresses_by_id(family: Family) -> dict[int, str]:
    """Return the address by which each manager was appointed, by the id of their account."""
    appointed = select(management.c.user_id, management.c.email).filter_by(family_id=family.id)
    return dict(db.session.execute(appointed.order_by(management.c.email)).all())


def appoint(family: Family, email: str, *, by: Actor) -> None:
    """Make the holder of an address a manager of the family, and mail them a sign-in link.

    An account is created if the address has none. Appointing a manager again does nothing.
    """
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
    db.session.expire(family, ["managers"])
    history.record(family, Change.MANAGER_ADDED, by=by, email=email)
    notify(
        Notice.MANAGER_APPOINTED,
        manager,
        secret_path=mailed_links.create_sign_in_path(manager, f"/families/{family.id}"),
        owner=family.owner_in_mail,
        family=family.title_in_mail,
    )


def dismiss(family: Family, manager: User, *, by: Actor) -> None:
    """Remove a manager from the family, whether they are dismissed or step down."""
    lock(family)
    if email := addresses_by_id(family).get(manager.id):
        family.managers.remove(manager)
        # The owner knows a manager only by address. One who steps down is recorded as a guest, so
        # that the history does not reveal their account's name.
        actor = GUEST if by.user_id == manager.id else by
        history.record(family, Change.MANAGER_REMOVED, by=actor, email=email)


def dismiss_with_last_seat(family: Family, manager: User, *, by: Actor) -> None:
    """Dismiss a manager whose seat was taken away. An owner who did not do that is told."""
    email = addresses_by_id(family)[manager.id]
    dismiss(family, manager, by=by)
    if by.user_id != family.owner_id:
        url = f"{family.url}/managers"
        notify(
            Notice.MANAGER_REMOVED, family.owner, email=email, family=family.title_in_mail, url=url
        )


def has_seat(family: Family, manager: User, *conditions: ColumnElement[bool]) -> bool:
    """Return whether the manager is a member in a term that has not ended."""
    unended = [term.id for term in family.valid_terms if not term.has_ended]
    held = select(Seat.id).where(Seat.member_id == manager.id, Seat.term_id.in_(unended), HELD)
    return db.session.scalar(held.where(*conditions).limit(1)) is not None

"""A family's history: what happened, when, and who did it.

Recording a change also sends its webhook event.
"""

from collections.abc import Sequence
from datetime import datetime

from pydantic_core import to_jsonable_python
from sqlalchemy import Select, bindparam, insert, select

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.db import db
from portal.core.statements import write
from portal.family.models import Change, Family, HistoryEntry
from portal.outbox import events
from portal.outbox.events import Topic

_INSERT = insert(HistoryEntry).returning(HistoryEntry.id)
_LATEST = (
    select(HistoryEntry)
    .where(HistoryEntry.family_id == bindparam("family_id"))
    .order_by(HistoryEntry.id.desc())
    .limit(bindparam("limit"))
)
_ABOUT_SEATS = {
    Change.ACTIVATED,
    Change.NOTED,
    Change.LINKS_EXPIRED,
    Change.NEW_LINK,
    Change.LINKS_REUSED,
    Change.INVITED,
    Change.RESENT,
    Change.WITHDRAWN,
    Change.DECLINED,
    Change.REMOVED,
    Change.LEFT,
}


def record(
    family: Family, change: Change, *, by: Actor, person: User | None = None, **details: object
) -> None:
    """Add an entry to the family's history, and send its webhook event.

    `person` is the user whom the change is about. `details` go into both the entry and the event.
    """
    record_by_id(family.id, change, by=by, person_id=person.id if person else None, **details)


def record_by_id(
    family_id: int, change: Change, *, by: Actor, person_id: int | None, **details: object
) -> None:
    """Add a history entry and send its event, without needing the family or person loaded."""
    write(
        _INSERT,
        family_id=family_id,
        change=change,
        actor_kind=by.kind,
        actor_id=by.user_id,
        person_id=person_id,
        details=to_jsonable_python(details),
    )
    topic = Topic.SEAT if change in _ABOUT_SEATS else Topic.FAMILY
    if events.is_wanted(topic):
        owner_id = db.session.get_one(Family, family_id).owner_id
        person = db.session.get_one(User, person_id) if person_id else None
        who = {"user_id": person.id, "email": person.email} if person else {}
        events.emit(topic, change, family_id=family_id, owner_id=owner_id, **who | details)


def declined_since(family: Family, since: datetime) -> set[str]:
    """Return the addresses that have declined an invitation to the family since this time."""
    declined = select(HistoryEntry.details).filter_by(family_id=family.id, change=Change.DECLINED)
    return {each["email"] for each in db.session.scalars(declined.where(HistoryEntry.at >= since))}


def addresses_that_went(family: Family) -> set[str]:
    """Return the address of everyone who was ever removed, left or had an invitation withdrawn."""
    of_family = HistoryEntry.family_id == family.id
    members = (
        select(User.email)
        .join(HistoryEntry, HistoryEntry.person_id == User.id)
        .where(of_family, HistoryEntry.change.in_([Change.REMOVED, Change.LEFT]))
    )
    withdrawn = select(HistoryEntry.details).where(
        of_family, HistoryEntry.change == Change.WITHDRAWN
    )
    invitees = {each["email"] for each in db.session.scalars(withdrawn)}
    return invitees.union(db.session.scalars(members))


def entries_about_user(user: User) -> Select[HistoryEntry]:
    """Return a query for what happened in the user's own families, and to them in others."""
    own = select(HistoryEntry.id).join(Family).where(Family.owner_id == user.id)
    ids = own.union(select(HistoryEntry.id).where(HistoryEntry.person_id == user.id))
    return select(HistoryEntry).where(HistoryEntry.id.in_(ids)).order_by(HistoryEntry.id.desc())


def list_latest(family: Family, limit: int) -> Sequence[HistoryEntry]:
    return db.session.scalars(_LATEST, {"family_id": family.id, "limit": limit}).all()


def entries_for_family(family: Family) -> Select[HistoryEntry]:
    return (
        select(HistoryEntry)
        .where(HistoryEntry.family_id == family.id)
        .order_by(HistoryEntry.id.desc())
    )

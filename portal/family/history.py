"""What happened in a family, when, and who did it."""

from pydantic_core import to_jsonable_python
from sqlalchemy import Select, select

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.family.models import Change, Family, HistoryEntry
from portal.outbox import events
from portal.outbox.events import Topic

_ABOUT_SEATS = {
    Change.ACTIVATED,
    Change.NOTED,
    Change.LINKS_EXPIRED,
    Change.NEW_LINK,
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
    db.session.add(
        HistoryEntry(
            family_id=family.id,
            at=clock.now(),
            change=change,
            actor_kind=by.kind,
            actor_id=by.user_id,
            person_id=person.id if person else None,
            details=to_jsonable_python(details),
        )
    )
    topic = Topic.SEAT if change in _ABOUT_SEATS else Topic.FAMILY
    if events.is_wanted(topic):
        who = {"user_id": person.id, "email": person.email} if person else {}
        events.emit(topic, change, family_id=family.id, owner_id=family.owner_id, **who | details)


def about(user: User) -> Select[HistoryEntry]:
    """What happened in the user's own families, and to them in others."""
    own = select(HistoryEntry.id).join(Family).where(Family.owner_id == user.id)
    ids = own.union(select(HistoryEntry.id).where(HistoryEntry.person_id == user.id))
    return select(HistoryEntry).where(HistoryEntry.id.in_(ids)).order_by(HistoryEntry.id.desc())


def of(family: Family) -> Select[HistoryEntry]:
    return (
        select(HistoryEntry)
        .where(HistoryEntry.family_id == family.id)
        .order_by(HistoryEntry.id.desc())
    )

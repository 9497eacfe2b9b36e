"""What happened in a family, when, and who did it."""

from pydantic_core import to_jsonable_python
from sqlalchemy import Select, select

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.family.models import Change, Family, HistoryEntry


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


def of(family: Family) -> Select[HistoryEntry]:
    return (
        select(HistoryEntry)
        .where(HistoryEntry.family_id == family.id)
        .order_by(HistoryEntry.id.desc())
    )

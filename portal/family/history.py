"""A family's history: what happened, when, and who did it.

Recording a change also sends its webhook event.
"""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from typing import Any

from pydantic_core import to_jsonable_python
from sqlalchemy import (
    JSON,
    ColumnElement,
    ForeignKey,
    Index,
    Select,
    and_,
    bindparam,
    exists,
    insert,
    select,
)
from sqlalchemy.orm import Mapped, aliased, mapped_column, relationship

from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import Record, db, enum_column
from portal.core.sql import add, without_index, write_past_session
from portal.family.models import Family
from portal.outbox import events
from portal.outbox.events import Topic


class Change(StrEnum):
    """The kinds of entry in a family's history. They are also the names of webhook events."""

    STARTED = "started"
    ACTIVATED = "activated"
    NOTED = "noted"
    LINKS_EXPIRED = "links_expired"
    NEW_LINK = "new_link"
    LINKS_REUSED = "links_reused"
    LINKS_NOT_RENEWED = "links_not_renewed"
    INVITED = "invited"
    RESENT = "resent"
    WITHDRAWN = "withdrawn"
    DECLINED = "declined"
    REMOVED = "removed"
    LEFT = "left"
    RENEWED = "renewed"
    NO_ROOM = "no_room"
    PLACES_RESTORED = "places_restored"
    SEATS_ADDED = "seats_added"
    SEATS_REMOVED = "seats_removed"
    MOVED = "moved"
    STOPPED = "stopped"
    REFUNDED = "refunded"
    OFFERED = "offered"
    OFFER_ENDED = "offer_ended"
    TRANSFERRED = "transferred"
    NAMED = "named"
    MANAGER_ADDED = "manager_added"
    MANAGER_REMOVED = "manager_removed"
    JOIN_LINK_SET = "join_link_set"
    JOIN_LINK_ENDED = "join_link_ended"
    LICENCE_CHANGED = "licence_changed"
    SIGN_IN_CHANGED = "sign_in_changed"
    DIRECTORY_CHANGED = "directory_changed"


class Cause(StrEnum):
    """Why a member was removed, if nobody picked them by hand. It is the entry's `cause`."""

    LIST = "list"
    DIRECTORY = "directory"
    IDLE = "idle"
    UNCONFIRMED = "unconfirmed"
    MERGE = "merge"  # They had two seats, one in each of two accounts, and keep the other.


class HistoryEntry(Record):
    """One change in a family. `actor` made it, and `person` is the user whom it was about."""

    __tablename__ = "family_history"
    __table_args__ = (Index(None, "at"),)

    family_id: Mapped[int] = mapped_column(ForeignKey(Family.id), index=True)
    at: Mapped[datetime] = mapped_column(default=clock.now)
    change: Mapped[Change] = mapped_column(enum_column(Change, checked=False))
    actor_kind: Mapped[ActorKind]
    actor_id: Mapped[int | None] = mapped_column(ForeignKey(User.id))
    person_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    details: Mapped[dict[str, Any]] = mapped_column(JSON)

    actor: Mapped[User | None] = relationship(foreign_keys=actor_id, lazy="joined")
    person: Mapped[User | None] = relationship(foreign_keys=person_id, lazy="joined")


_INSERT_ACTIVATION = (
    insert(HistoryEntry).values(change=Change.ACTIVATED, details={}).returning(HistoryEntry.id)
)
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
    Change.LINKS_NOT_RENEWED,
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
    person_id = person.id if person else None
    entry = HistoryEntry(
        family_id=family.id,
        change=change,
        actor_kind=by.kind,
        actor_id=by.user_id,
        person_id=person_id,
        details=to_jsonable_python(details),
    )
    add(entry)
    _emit_event(family.id, change, person_id, details)


def record_activation(family_id: int, member_id: int, *, by: Actor) -> None:
    """Record an activation as `record` would, with no object loaded or made."""
    actor = {"actor_kind": by.kind, "actor_id": by.user_id}
    write_past_session(_INSERT_ACTIVATION, family_id=family_id, person_id=member_id, **actor)
    _emit_event(family_id, Change.ACTIVATED, member_id, {})


def _emit_event(
    family_id: int, change: Change, person_id: int | None, details: dict[str, object]
) -> None:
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


def people_who_went(family: Family) -> Select[int | None]:
    """Return a query for the ids of the users who were ever removed from the family, or left."""
    return select(HistoryEntry.person_id).where(
        HistoryEntry.family_id == family.id, HistoryEntry.change.in_([Change.REMOVED, Change.LEFT])
    )


def _is_a_going(entry: Any) -> ColumnElement[bool]:
    """Return the condition that someone left or was removed. `entry` may be an alias."""
    is_by_merge = entry.details["cause"].as_string().is_not_distinct_from(Cause.MERGE.value)
    return and_(entry.change.in_([Change.REMOVED, Change.LEFT]), ~is_by_merge)


def is_barred(family: Family, user: User) -> bool:
    """Return whether the user was removed from the family, and not let in by another link since.

    Someone whose place only lapsed, unused or unconfirmed, is free to come back.
    """
    latest = db.session.execute(
        select(HistoryEntry.change, HistoryEntry.details)
        .where(
            without_index(HistoryEntry.family_id) == family.id, HistoryEntry.person_id == user.id
        )
        .where(HistoryEntry.change.in_([Change.REMOVED, Change.ACTIVATED]))
        .order_by(HistoryEntry.id.desc())
        .limit(1)
    ).first()
    if latest is None or latest.change is Change.ACTIVATED:
        return False
    return latest.details.get("cause") not in (Cause.IDLE, Cause.UNCONFIRMED, Cause.MERGE)


def went_after(family: Family, user: User, moment: datetime) -> bool:
    """Return whether the user has left or was removed after a moment, even if they came back."""
    went = exists().where(
        HistoryEntry.person_id == user.id,
        without_index(HistoryEntry.family_id) == family.id,
        _is_a_going(HistoryEntry),
        HistoryEntry.at > moment,
    )
    return bool(db.session.scalar(select(went)))


def has_gone(family_id: int, user_id: Any, since: Any) -> ColumnElement[bool]:
    """Return the condition that a user left or was removed since a moment, and has not returned."""
    went, came = aliased(HistoryEntry), aliased(HistoryEntry)
    has_returned = exists().where(
        came.person_id == went.person_id,
        without_index(came.family_id) == family_id,
        came.change == Change.ACTIVATED,
        without_index(came.id) > went.id,
    )
    return exists().where(
        went.person_id == user_id,
        without_index(went.family_id) == family_id,
        _is_a_going(went),
        went.at >= since,
        ~has_returned,
    )


def withdrawn_addresses(family: Family) -> set[str]:
    """Return the addresses whose invitation to the family was ever withdrawn."""
    withdrawn = select(HistoryEntry.details).filter_by(family_id=family.id, change=Change.WITHDRAWN)
    return {each["email"] for each in db.session.scalars(withdrawn)}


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

"""Taking members and invitations along into later terms."""

from collections.abc import Collection, Sequence
from itertools import groupby
from operator import attrgetter
from typing import Any

from sqlalchemy import ColumnElement, exists, func, insert, or_, select
from sqlalchemy.orm import aliased

from portal.accounts.actors import SYSTEM
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.statements import in_chunks, update_all
from portal.family import history, queue, seats, succession
from portal.family.models import (
    HELD,
    OPEN,
    TAKEN,
    Change,
    Seat,
    SeatStatus,
    Term,
    link_expired,
)
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription

NAMES_IN_A_MAIL = 50

# A seat's id and what its successor inherits, as plain columns: there may be 100,000.
Carried = Any
_INHERITED = (
    Seat.type_id,
    Seat.status,
    Seat.member_id,
    Seat.member_since,
    Seat.note,
    Seat.opened_at,
    Seat.invited_email,
    Seat.invited_name,
    Seat.invited_search_text,
    Seat.invitation_message,
    Seat.invited_at,
)


def in_order_of_claim(term: Term, *conditions: ColumnElement[bool]) -> Sequence[Carried]:
    """The longest-standing members, then invitations, and links that were handed out."""
    return db.session.execute(
        select(Seat.id, *_INHERITED)
        .where(Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED, ~Seat.is_pass)
        .where(TAKEN | ~link_expired(clock.now()), *conditions)
        .order_by(
            Seat.member_id.is_(None),
            Seat.member_since,
            Seat.invited_email.is_(None),
            Seat.opened_at.is_(None),
            Seat.note.is_(None),
            Seat.id,
        )
    ).all()


def admit(term: Term, carried: Sequence[Carried]) -> list[dict[str, Any]]:
    """Give the members their child subscriptions. Returns what each one's seat is to hold."""
    now, names = clock.now(), [column.key for column in _INHERITED]
    children = _grant_children(term, [seat for seat in carried if seat.member_id])
    return [
        dict(
            zip(names, seat[1:], strict=True),
            subscription_id=children.get((seat.member_id, seat.type_id)),
            accepted_at=now if seat.member_id else None,
        )
        for seat in carried
    ]


def into_later_terms(
    term: Term, seat_ids: Sequence[int], *, reserved_for: str | None = None, tell: bool = True
) -> None:
    """Give these seats' people a place in each term in step that has room for them."""
    if succession.terms_in_step_after(term):
        carried = [
            seat
            for chunk in in_chunks(seat_ids)
            for seat in in_order_of_claim(term, Seat.id.in_(chunk))
        ]
        _carry(term, carried, reserved_for=reserved_for, tell=tell)


def left_behind(term: Term) -> Sequence[Carried]:
    """Members and invitations that no later term had room for. Not those removed from one."""
    later, member = aliased(Seat), aliased(User)
    address = select(member.email).where(member.id == Seat.member_id).correlate(Seat)
    since = func.coalesce(Seat.member_since, Seat.invited_at)
    had_a_place = exists().where(
        # The sums keep the look-up on each person's few seats.
        (later.term_id + 0).in_([each.id for each in term.later_terms]),
        later.type_id + 0 == Seat.type_id,
        or_(later.canceled_at.is_(None), later.canceled_at >= since),
    )
    email = func.coalesce(address.scalar_subquery(), Seat.invited_email)
    return in_order_of_claim(
        term,
        ~OPEN,
        ~had_a_place.where(later.member_id == Seat.member_id),
        ~had_a_place.where(later.invited_email == email),
    )


def catch_up(term: Term, carried: Sequence[Carried]) -> None:
    """Take along those who were left behind by a term that has since been taken back."""
    if count := _carry(term, carried, reserved_for=None, tell=False):
        history.record(term.family, Change.CARRIED_OVER, by=SYSTEM, count=count)


def tell_of_no_room(term: Term, left_out: Sequence[Carried]) -> list[User]:
    """Tell the owner. Returns the members among them."""
    members = [
        user
        for chunk in in_chunks([seat.member_id for seat in left_out if seat.member_id])
        for user in db.session.scalars(select(User).where(User.id.in_(chunk)).order_by(User.id))
    ]
    invited = [seat.invited_email for seat in left_out if seat.invited_email and not seat.member_id]
    if names := [*(user.name_and_address for user in members), *invited]:
        family, start = term.family, term.subscription.start_at
        history.record(family, Change.NO_ROOM, by=SYSTEM, count=len(names), start_at=start)
        notify(
            Notice.NO_ROOM,
            family.owner,
            family=term.subscription.type.name,
            start_at=start,
            count=len(names),
            names=names[:NAMES_IN_A_MAIL],
            url=family.url,
        )
    return members


def _carry(term: Term, carried: Sequence[Carried], *, reserved_for: str | None, tell: bool) -> int:
    """Returns how many got a place in at least one term."""
    furthest = {seat.id: seat.id for seat in carried}  # Each one's seat in the last term reached.
    for later in succession.terms_in_step_after(term):
        present = _already_members(later, carried)
        waiting = [seat for seat in carried if seat.id not in present]
        placed = _find_places(later, waiting, furthest, reserved_for)
        fitting, expiry = [seat for seat in waiting if seat.id in placed], seats.link_expiry(later)
        update_all(
            Seat,
            [
                values | {"id": placed[seat.id], "expires_at": expiry}
                for seat, values in zip(fitting, admit(later, fitting), strict=True)
            ],
        )
        for chunk in in_chunks([seat.member_id for seat in fitting if seat.member_id]):
            queue.make_room(chunk)
        if tell:
            tell_of_no_room(later, [seat for seat in waiting if seat.id not in placed])
        furthest |= present | placed
    return sum(first != last for first, last in furthest.items())


def _already_members(term: Term, carried: Collection[Carried]) -> dict[int, int]:
    """For each seat whose member holds one like it in this term: that one."""
    own = {(seat.member_id, seat.type_id): seat.id for seat in carried if seat.member_id}
    held = select(Seat.member_id, Seat.type_id, Seat.id).where(Seat.term_id + 0 == term.id, HELD)
    return {
        own[member_id, type_id]: seat_id
        for chunk in in_chunks([member_id for member_id, _type_id in own])
        for member_id, type_id, seat_id in db.session.execute(held.where(Seat.member_id.in_(chunk)))
        if (member_id, type_id) in own
    }


def _find_places(
    term: Term, waiting: Sequence[Carried], furthest: dict[int, int], reserved_for: str | None
) -> dict[int, int]:
    placed: dict[int, int] = {}
    by_type = attrgetter("type_id")
    for type_id, alike in groupby(sorted(waiting, key=by_type), key=by_type):
        first_of = {furthest[seat.id]: seat.id for seat in alike}
        found = succession.places_in(term, type_id, list(first_of), reserved_for=reserved_for)
        placed |= {first_of[earlier]: seat_id for earlier, seat_id in found.items()}
    return placed


def _grant_children(term: Term, members: Sequence[Carried]) -> dict[tuple[int, int], int]:
    if not members:
        return {}
    shared = term.plan.child_of(term.subscription.start_at, term.subscription.end_at)
    granted = db.session.execute(
        insert(Subscription).returning(Subscription.user_id, Subscription.type_id, Subscription.id),
        [shared | {"user_id": seat.member_id, "type_id": seat.type_id} for seat in members],
    )
    children = {(user_id, type_id): child_id for user_id, type_id, child_id in granted}
    for chunk in in_chunks(list(children.values())):
        periods.announce("created", Subscription.id.in_(chunk))
    return children

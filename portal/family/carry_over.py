"""Taking members and invitations along into later terms."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, and_, exists, func, insert, or_, select
from sqlalchemy.orm import aliased

from portal.accounts.actors import SYSTEM
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.statements import in_chunks, update_all, without_index
from portal.family import history, rescheduling, seat_chain, seats
from portal.family.models import (
    HANDED_OUT,
    HELD,
    INVITED,
    OPEN,
    TAKEN,
    Change,
    Seat,
    SeatStatus,
    Term,
    link_expired,
)
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify, notify_all
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription

NAMES_IN_A_MAIL = 50


class CarriedSeat(NamedTuple):
    """A seat's id and what its successor inherits, as plain columns: there may be 100,000."""

    id: int
    type_id: int
    status: SeatStatus
    member_id: int | None
    member_since: datetime | None
    awaits_proof: bool
    note: str | None
    opened_at: datetime | None
    invited_email: str | None
    invited_name: str | None
    invited_search_text: str | None
    invitation_message: str | None
    invited_at: datetime | None
    has_bounced: bool


def list_in_order_of_claim(term: Term, *conditions: ColumnElement[bool]) -> Sequence[CarriedSeat]:
    """The longest-standing members, then invitations, and links that were handed out."""
    rows = db.session.execute(
        select(*(getattr(Seat, name) for name in CarriedSeat._fields))
        .where(Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED, ~Seat.is_pass)
        .where(TAKEN | ~link_expired(clock.now()), *conditions)
        .order_by(
            Seat.member_id.is_(None),
            Seat.member_since,
            Seat.invited_email.is_(None),
            *(sign.desc() for sign in HANDED_OUT),
            Seat.id,
        )
    )
    return list(map(CarriedSeat._make, rows))


def grant_child_subscriptions(term: Term, carried: Sequence[CarriedSeat]) -> list[dict[str, Any]]:
    """Give the members their child subscriptions. Returns what each one's seat is to hold."""
    children, now = _grant_children(term, [seat for seat in carried if seat.member_id]), clock.now()
    successors = [seat._asdict() for seat in carried]
    for values in successors:
        del values["id"]
        values["subscription_id"] = children.get((values["member_id"], values["type_id"]))
        values["accepted_at"] = now if values["member_id"] else None
    return successors


def copy_to_later_terms(
    term: Term,
    seat_ids: Sequence[int],
    *,
    reserved_for: str | None = None,
    notifies_owner: bool = True,
) -> None:
    """Give these seats' people a place in each term in step that has room for them."""
    if not seat_chain.later_terms_that_carry_over(term):
        return
    carried = [
        seat
        for chunk in in_chunks(seat_ids)
        for seat in list_in_order_of_claim(term, Seat.id.in_(chunk))
    ]
    for later, _placed, left_out in _copy_term_by_term(term, carried, reserved_for):
        if notifies_owner:
            report_no_room(later, left_out)


def find_left_out(term: Term) -> Sequence[CarriedSeat]:
    """Who is in the term before this one, and not here for want of room. Not who was removed."""
    before = term.previous
    if before is None or before.has_ended or not term.carries_over:
        return []
    other, its_term, member = aliased(Seat), aliased(Term), aliased(User)
    is_here = and_(its_term.id == term.id, other.status != SeatStatus.CANCELED)
    was_removed = and_(
        other.canceled_at >= func.coalesce(Seat.member_since, Seat.created_at),
        or_(its_term.voided_at.is_(None), other.canceled_at < its_term.voided_at),
    )
    is_accounted_for = exists().where(
        its_term.id == without_index(other.term_id),
        without_index(other.type_id) == Seat.type_id,
        its_term.family_id == term.family_id,
        its_term.id > before.id,
        is_here | was_removed,
    )
    address = select(member.email).where(member.id == Seat.member_id).correlate(Seat)
    email = func.coalesce(address.scalar_subquery(), Seat.invited_email)
    return list_in_order_of_claim(
        before,
        ~OPEN,
        ~is_accounted_for.where(other.member_id == Seat.member_id),
        ~is_accounted_for.where(other.invited_email == email),
    )


def restore_left_out(term: Term, carried: Sequence[CarriedSeat]) -> None:
    """Take along those whom the next term had left out, now that it is void."""
    steps = list(_copy_term_by_term(term, carried, None))
    if not steps:
        return
    following, placed, _left_out = steps[0]
    seat_chain.link_open_seats(term, following)
    if placed:
        family = term.family
        history.record(family, Change.PLACES_RESTORED, by=SYSTEM, count=len(placed))
        told = {"owner": family.owner_in_mail, "end_at": following.subscription.end_at}
        notify_all(Notice.MEMBER_RESTORED, (Letter(user, told) for user in members_among(placed)))


def report_no_room(term: Term, left_out: Sequence[CarriedSeat]) -> None:
    """To the owner, and in the family's history."""
    invited = [seat.invited_email for seat in left_out if seat.invited_email and not seat.member_id]
    members = [
        user.email if user.is_only_registered else user.name_and_address
        for user in members_among(left_out)
    ]
    if names := [*members, *invited]:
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


def members_among(carried: Sequence[CarriedSeat]) -> list[User]:
    return [
        user
        for chunk in _member_ids(carried)
        for user in db.session.scalars(select(User).where(User.id.in_(chunk)).order_by(User.id))
    ]


def _member_ids(carried: Sequence[CarriedSeat]) -> Iterator[Sequence[int]]:
    return in_chunks([seat.member_id for seat in carried if seat.member_id])


def _copy_term_by_term(
    term: Term, carried: Sequence[CarriedSeat], reserved_for: str | None
) -> Iterator[tuple[Term, list[CarriedSeat], list[CarriedSeat]]]:
    """Goes term by term, and yields each with who got a place there and who did not."""
    furthest = {seat.id: seat.id for seat in carried}  # Each one's seat in the last term reached.
    for later in seat_chain.later_terms_that_carry_over(term):
        present = _find_seats_already_held(later, carried)
        seat_chain.set_successors({furthest[first]: own for first, own in present.items()})
        waiting = [seat for seat in carried if seat.id not in present]
        found = _find_open_seats(later, waiting, furthest, reserved_for)
        placed = [seat for seat in waiting if seat.id in found]
        _fill_seats(later, placed, found)
        furthest |= present | found
        yield later, placed, [seat for seat in waiting if seat.id not in found]


def _find_seats_already_held(term: Term, carried: Sequence[CarriedSeat]) -> dict[int, int]:
    """For each seat whose member or invitee has one like it in this term: that one."""
    members = {(seat.member_id, seat.type_id): seat.id for seat in carried if seat.member_id}
    invited = {(s.invited_email, s.type_id): s.id for s in carried if not s.member_id}
    return _find_seats_of(term, Seat.member_id, HELD, members) | _find_seats_of(
        term, Seat.invited_email, INVITED, invited
    )


def _find_seats_of(
    term: Term, person: Any, state: ColumnElement[bool], wanted: Mapping[Any, int]
) -> dict[int, int]:
    own = select(person, Seat.type_id, Seat.id).where(without_index(Seat.term_id) == term.id, state)
    return {
        wanted[who, type_id]: seat_id
        for chunk in in_chunks([who for who, _type_id in wanted])
        for who, type_id, seat_id in db.session.execute(own.where(person.in_(chunk)))
        if (who, type_id) in wanted
    }


def _find_open_seats(
    term: Term, waiting: Sequence[CarriedSeat], furthest: dict[int, int], reserved_for: str | None
) -> dict[int, int]:
    placed: dict[int, int] = {}
    for type_id in {seat.type_id for seat in waiting}:
        first_of = {furthest[seat.id]: seat.id for seat in waiting if seat.type_id == type_id}
        found = seat_chain.assign_successors(
            term, type_id, list(first_of), reserved_for=reserved_for
        )
        placed |= {first_of[earlier]: seat_id for earlier, seat_id in found.items()}
    return placed


def _fill_seats(term: Term, carried: Sequence[CarriedSeat], places: dict[int, int]) -> None:
    rows, expiry = grant_child_subscriptions(term, carried), seats.link_expiry(term)
    for seat, values in zip(carried, rows, strict=True):
        values |= {"id": places[seat.id], "expires_at": expiry}
        if seat.note is None:
            del values["note"]  # The seat may have one of its own.
    update_all(Seat, rows)
    for chunk in _member_ids(carried):
        rescheduling.push_queued_time_back(chunk)


def _grant_children(term: Term, members: Sequence[CarriedSeat]) -> dict[tuple[int, int], int]:
    if not members:
        return {}
    shared = term.plan.child_of(term.subscription.start_at, term.subscription.end_at)
    granted = db.session.execute(
        insert(Subscription).returning(Subscription.user_id, Subscription.type_id, Subscription.id),
        [shared | {"user_id": seat.member_id, "type_id": seat.type_id} for seat in members],
    )
    children = {(user_id, type_id): child_id for user_id, type_id, child_id in granted}
    for chunk in in_chunks(list(children.values())):
        periods.emit_events("created", Subscription.id.in_(chunk))
    return children

"""Taking members and invitations along into a family's later terms.

A family can be paid ahead, so it may have several terms that have not ended, each with its own
seats. This module fills the later seats, and `seat_chain` keeps the links between them.

docs/architecture.md follows a family through three terms. `list_in_order_of_claim` says who comes
first where a term is too small. Passes are never carried over.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, and_, case, exists, func, insert, or_, select
from sqlalchemy.orm import aliased

from portal.accounts.actors import SYSTEM, Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.sql import in_chunks, update_all, without_index
from portal.family import history, rescheduling, seats
from portal.family.history import Change
from portal.family.inviting import handing_out
from portal.family.models import (
    HANDED_OUT_SIGNS,
    HELD,
    INVITED,
    OPEN,
    TAKEN,
    Seat,
    SeatStatus,
    Term,
    link_expired,
)
from portal.family.renewing import seat_chain
from portal.family.seating import adds_to_parent
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify, notify_all
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription

NAMES_IN_A_MAIL = 50


class CarriedSeat(NamedTuple):
    """A seat's id, and the values that its successor inherits.

    These are plain columns and not `Seat` objects, because a term may have 100,000 seats.
    """

    id: int
    type_id: int
    status: SeatStatus
    member_id: int | None
    member_since: datetime | None
    awaits_proof: bool
    note: str | None
    listed_at: datetime | None
    shared_at: datetime | None
    sent_at: datetime | None
    opened_at: datetime | None
    invited_email: str | None
    invited_name: str | None
    invited_search_text: str | None
    invitation_message: str | None
    invited_at: datetime | None
    mailed_at: datetime | None
    has_bounced: bool


def list_in_order_of_claim(term: Term, *conditions: ColumnElement[bool]) -> Sequence[CarriedSeat]:
    """Return the term's seats that can be carried over, those with the best claim first.

    Members come first, the longest-standing ahead. Then come invitations, the oldest ahead, links
    that were handed out, and untouched links. Passes, canceled seats and unused seats whose link
    has expired are omitted.
    """
    rows = db.session.execute(
        select(*(getattr(Seat, name) for name in CarriedSeat._fields))
        .where(Seat.term_id == term.id, Seat.status != SeatStatus.CANCELED, ~Seat.is_pass)
        .where(TAKEN | ~link_expired(clock.now()), *conditions)
        .order_by(
            Seat.member_id.is_(None),
            Seat.member_since,
            Seat.invited_email.is_(None),
            case((INVITED, Seat.invited_at)),
            *(sign.desc() for sign in HANDED_OUT_SIGNS),
            Seat.id,
        )
    )
    return list(map(CarriedSeat._make, rows))


def grant_child_subscriptions(term: Term, carried: Sequence[CarriedSeat]) -> list[dict[str, Any]]:
    """Give each member among the carried seats a child subscription for this term.

    Return the column values for the successor of every carried seat, in the same order. The caller
    writes them to the term's seats.
    """
    children = _grant_children(term, [seat for seat in carried if seat.member_id])
    now = clock.now()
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
    """Give these seats' members and invitees a seat in each later term that carries over.

    A term with no room is passed over, and the owner is told if `notifies_owner` is set. A later
    seat that is reserved for the address `reserved_for` counts as free, so that someone who accepts
    an invitation gets the seats that were kept for them.
    """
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
    """Return the previous term's members and invitees who did not fit into this term.

    People who were removed on purpose, from this term or a later one, are not included. The list is
    empty if the previous term has ended, or if this one does not carry over.
    """
    before = term.previous
    if before is None or before.has_ended or not term.carries_over:
        return []
    other, its_term, member = aliased(Seat), aliased(Term), aliased(User)
    is_here = and_(its_term.id == term.id, other.status != SeatStatus.CANCELED)
    was_removed = and_(
        ~other.is_left_out,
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
    """Give seats in later terms to the people whom a term that is now void had left out.

    `term` is the one before the void term, and `carried` is what `find_left_out` returned. Members
    who get a seat in the term that now comes next are told. Unused links get successors there too.
    """
    later = seat_chain.later_terms_that_carry_over(term)
    if later:
        give_places(term, carried, by=SYSTEM)
        seat_chain.link_open_seats(term, later[0])


def give_places(term: Term, carried: Sequence[CarriedSeat], *, by: Actor) -> list[CarriedSeat]:
    """Give people who were left out after this term a seat in the later ones, and tell the members.

    Return those for whom the next term still has no room.
    """
    steps = list(_copy_term_by_term(term, carried, None))
    following, placed, left_out = steps[0]
    if placed:
        family = term.family
        history.record(family, Change.PLACES_RESTORED, by=by, count=len(placed))
        told = {"owner": family.owner_in_mail, "end_at": following.subscription.end_at}
        notify_all(Notice.MEMBER_RESTORED, (Letter(user, told) for user in members_among(placed)))
    return left_out


def tell_left_out(last: Term, left_out: Sequence[CarriedSeat]) -> None:
    """Tell the members among these that their access ends with the term `last`."""
    told = {"owner": last.family.owner_in_mail, "end_at": last.subscription.end_at}
    notify_all(Notice.MEMBER_NOT_RENEWED, (Letter(user, told) for user in members_among(left_out)))


def report_no_room(term: Term, left_out: Sequence[CarriedSeat]) -> None:
    """Tell the owner who got no seat in this term, and record it in the family's history.

    Nothing is reported if only unused links were left out.
    """
    invited = [seat.invited_email for seat in left_out if seat.invited_email and not seat.member_id]
    members = [
        user.email if user.is_only_registered else user.name_and_address
        for user in members_among(left_out)
    ]
    if names := [*members, *invited]:
        family, start = term.family, term.subscription.start_at
        could_fit = any(seat.type_id in term.seating.counts for seat in left_out)
        can_choose = could_fit and term.awaits_choice_of_people
        history.record(family, Change.NO_ROOM, by=SYSTEM, count=len(names), start_at=start)
        notify(
            Notice.NO_ROOM,
            family.owner,
            family=term.subscription.type.title,
            start_at=start,
            count=len(names),
            names=names[:NAMES_IN_A_MAIL],
            url=family.url,
            choice_url=f"{family.url}/staying/{term.id}" if can_choose else None,
        )


def members_among(carried: Sequence[CarriedSeat]) -> list[User]:
    """Return the users who hold these seats, ignoring invitations and unused links."""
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
    """Copy the seats into each later term that carries over, one term for each step.

    Yield the term, the seats whose people got a place in it, and those whose people did not.
    Someone who had a place there already is in neither list: their seats are only linked.
    """
    # Where each carried seat's chain ends so far. The next seat links to that one, which is how a
    # chain passes over a full term.
    furthest = {seat.id: seat.id for seat in carried}
    for later in seat_chain.later_terms_that_carry_over(term):
        if reserved_for and _was_unticked(later, reserved_for):
            return
        present = find_seats_already_held(later, carried)
        seat_chain.set_successors({furthest[first]: own for first, own in present.items()})
        waiting = [seat for seat in carried if seat.id not in present and needs_seat(later, seat)]
        seats.make_room(later, len(waiting) + 1)
        found = _find_open_seats(later, waiting, furthest, reserved_for)
        placed = [seat for seat in waiting if seat.id in found]
        _fill_seats(later, placed, found)
        furthest |= present | found
        yield later, placed, [seat for seat in waiting if seat.id not in found]


def needs_seat(term: Term, seat: CarriedSeat) -> bool:
    """Return whether a seat's holder needs one in this term, which its owner may not."""
    is_owners = seat.member_id == term.family.owner_id
    return not is_owners or adds_to_parent(term.subscription.type, seat.type_id)


def _was_unticked(term: Term, email: str) -> bool:
    """Return whether the owner chose that this invitee does not stay in the term."""
    theirs = select(Seat.status).where(
        without_index(Seat.term_id) == term.id, Seat.invited_email == email
    )
    statuses = set(db.session.scalars(theirs.where(Seat.is_left_out | INVITED)))
    return statuses == {SeatStatus.CANCELED}


def find_seats_already_held(term: Term, carried: Sequence[CarriedSeat]) -> dict[int, int]:
    """Find the seats of the same child type that the carried people already have in this term.

    Return their ids by the id of the carried seat.
    """
    members = {(seat.member_id, seat.type_id): seat.id for seat in carried if seat.member_id}
    invited = {(s.invited_email, s.type_id): s.id for s in carried if not s.member_id}
    return _find_seats_of(term, Seat.member_id, HELD, members) | _find_seats_of(
        term, Seat.invited_email, INVITED, invited
    )


def _find_seats_of(
    term: Term, person: Any, state: ColumnElement[bool], wanted: Mapping[Any, int]
) -> dict[int, int]:
    """Look up seats in this term by the column `person`, which is a member's id or an address.

    `wanted` maps (person, child type id) to a carried seat's id. The result maps that id to the id
    of the seat that was found.
    """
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
    """Pick and link a free seat of this term for each waiting seat, while there are any.

    Return the picked seats' ids by the id of the waiting seat.
    """
    placed: dict[int, int] = {}
    for type_id in {seat.type_id for seat in waiting}:
        first_of = {furthest[seat.id]: seat.id for seat in waiting if seat.type_id == type_id}
        found = seat_chain.assign_successors(
            term, type_id, list(first_of), reserved_for=reserved_for
        )
        placed |= {first_of[earlier]: seat_id for earlier, seat_id in found.successors.items()}
        handing_out.report_reuse(term.family, found.links_reused)
        if found.links_cut_off:
            history.record(
                term.family, Change.LINKS_NOT_RENEWED, by=SYSTEM, count=found.links_cut_off
            )
    return placed


def _fill_seats(term: Term, carried: Sequence[CarriedSeat], places: dict[int, int]) -> None:
    """Put the carried people into the seats that `places` gives for their earlier seats' ids."""
    rows = grant_child_subscriptions(term, carried)
    expiry = seats.link_expiry(term)
    for seat, values in zip(carried, rows, strict=True):
        values |= {"id": places[seat.id], "expires_at": expiry}
        if seat.note is None:
            del values["note"]  # Keep any note that the later seat has of its own.
    update_all(Seat, rows)
    for chunk in _member_ids(carried):
        rescheduling.move_queued_time_later(chunk)


def _grant_children(term: Term, members: Sequence[CarriedSeat]) -> dict[tuple[int, int], int]:
    """Insert the members' child subscriptions, and return their ids by (user id, type id)."""
    if not members:
        return {}
    dates = (term.subscription.start_at, term.subscription.end_at)
    shared = {key: term.seating.child_of(key, *dates) for key in {seat.type_id for seat in members}}
    granted = db.session.execute(
        insert(Subscription).returning(Subscription.user_id, Subscription.type_id, Subscription.id),
        [shared[seat.type_id] | {"user_id": seat.member_id} for seat in members],
    )
    children = {(user_id, type_id): child_id for user_id, type_id, child_id in granted}
    for chunk in in_chunks(list(children.values())):
        periods.emit_events("created", Subscription.id.in_(chunk))
    return children

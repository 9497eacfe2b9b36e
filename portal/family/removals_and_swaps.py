"""Removing a member or letting one leave, within the term's limit on swaps.

A *swap* is a member's going that counts against the seating's `swaps_per_term`.
"""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import and_, or_, select

from portal.accounts import addresses
from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.family import history, managers, rescheduling, seats
from portal.family.errors import SwapLimit, WrongSeatStatus
from portal.family.history import Change
from portal.family.inviting import invitations
from portal.family.models import HELD, Family, Seat, SeatStatus, Term
from portal.family.renewing import seat_chain
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription

UNDO_WITHIN = timedelta(days=1)


def release(
    seat: Seat, *, by: Actor, counts_as_swap: bool = True, stays_manager: bool = False
) -> None:
    """Take a seat back from its member, in this term and every later one.

    The member is leaving if they are the actor, and is being removed otherwise. The other side is
    told, and the place opens again with a new link. A manager who is removed from their last seat
    stops being one, unless `stays_manager`.

    Past the limit on swaps a removal raises `SwapLimit`. A member may still leave, but the seat
    then stays closed for the rest of the term. Only what customers do is limited and counted.
    """
    seat = seat_chain.lock_current(seat)
    member, family = seat.member, seat.family
    if seat.status is not SeatStatus.ACCEPTED or member is None:
        return  # A second click must not open a second replacement.
    if seat.is_pass:
        raise WrongSeatStatus(_("A pass is spent once it is used, and cannot be taken back."))
    is_leaving = by == Actor.customer(member)
    terms = seat.term.onwards
    if seat.term.subscription.has_started:
        # The member may still have access by the grace of an earlier, stopped term. That ends too.
        in_grace = [each for each in family.valid_terms if each.is_in_grace and each not in terms]
        terms = [*in_grace, *terms]
    held = and_(
        Seat.member_id == member.id,
        Seat.type_id == seat.type_id,
        Seat.term_id.in_([term.id for term in terms]),
        HELD,
    )
    closed_in = None
    if by.kind is ActorKind.CUSTOMER and counts_as_swap:
        closed_in = _count_swap(db.session.scalars(select(Seat).where(held)).all())
        if closed_in and not is_leaving:
            raise SwapLimit
    is_dismissed = not (is_leaving or stays_manager) and bool(managers_losing_role([seat]))
    periods.stop_all(Subscription.id.in_(select(Seat.subscription_id).where(held)))
    seats.replace(terms, held, keep_notes=False, closed_in=closed_in)
    rescheduling.move_queued_time_earlier([member.id])
    if family.offered_to_id == member.id:
        family.offered_to = None
    history.record(family, Change.LEFT if is_leaving else Change.REMOVED, by=by, person=member)
    if is_dismissed:
        managers.dismiss_with_last_seat(family, member, by=by)
    if member.id == family.owner_id:
        return
    if is_leaving:
        _tell_owner(family, member, is_closed=closed_in is not None)
    else:
        _tell_member(seat, member, was_manager=is_dismissed)


def managers_losing_role(going: Sequence[Seat]) -> list[User]:
    """Return the managers among these seats' members who would be left with no seat at all."""
    losing = []
    for member in dict.fromkeys(seat.member for seat in going):
        if member and member in going[0].family.managers:
            own = [seat for seat in going if seat.member is member]
            goes = or_(*((Seat.type_id == e.type_id) & (Seat.term_id >= e.term_id) for e in own))
            if not managers.has_seat(own[0].family, member, ~goes):
                losing.append(member)
    return losing


def free(seat: Seat, *, by: Actor, stays_manager: bool = False) -> None:
    """Make a seat free again, whoever holds it, is invited to it or has its link."""
    seat = seat_chain.lock_current(seat)
    if seat.is_open:
        seats.new_link(seat, by=by)
    elif seat.is_invited:
        invitations.withdraw(seat, by=by)
    else:
        release(seat, by=by, stays_manager=stays_manager)


def can_be_undone(seat: Seat) -> bool:
    """Return whether freeing this seat would only correct a mistake, and so not be a swap.

    That holds for a day after the member joined, and once in a term for each place.
    """
    is_recent = seat.member_since is not None and clock.now() < seat.member_since + UNDO_WITHIN
    return is_recent and not seat.was_undone


def would_be_a_swap(seat: Seat) -> bool:
    """Return whether this member's going would count against the limit of the seat's term.

    A person counts once in a term. Otherwise someone who can come back, as by a join link, could
    use up the swaps and then close every seat.
    """
    if not seat.term.subscription.is_running or can_be_undone(seat):
        return False
    counted = select(Seat.id).filter_by(member_id=seat.member_id, term=seat.term, was_swap=True)
    return db.session.scalar(counted.limit(1)) is None


def is_past_swap_limit(seat: Seat) -> bool:
    """Return whether this member's going would be a swap that the term no longer allows."""
    return not seat.term.has_swaps_left and would_be_a_swap(seat)


def _count_swap(held: Sequence[Seat]) -> Term | None:
    """Count this departure as a swap. Return the running term if it has none left, else None."""
    for seat in held:
        term = seat.term
        if not would_be_a_swap(seat):
            seat.was_undone |= term.subscription.is_running and can_be_undone(seat)
            continue
        seat.was_swap = True
        if not term.has_swaps_left:
            return term
        term.swaps_used += 1
    return None


def _tell_owner(family: Family, leaver: User, *, is_closed: bool) -> None:
    notify(
        Notice.MEMBER_LEFT,
        family.owner,
        member=addresses.name_in_mail(leaver),
        family=family.title_in_mail,
        is_closed=is_closed,
        url=family.url,
    )


def _tell_member(seat: Seat, member: User, *, was_manager: bool) -> None:
    parent = seat.term.subscription
    notify(
        Notice.MEMBER_REMOVED,
        member,
        owner=seat.family.owner_in_mail,
        from_at=None if parent.has_started else parent.start_at,
        was_manager=was_manager,
    )

"""Removing members or letting one leave, within the term's limit on swaps.

A *swap* is a member's going that counts against the seating's `swaps_per_term`.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, or_, select

from portal.accounts import addresses
from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock, lanes
from portal.core.db import db
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import in_chunks, without_index
from portal.core.transactions import let_others_write, transaction
from portal.family import history, managers, queries, rescheduling, seats
from portal.family.errors import SwapLimit, WrongSeatStatus
from portal.family.history import Cause, Change
from portal.family.inviting import invitations
from portal.family.locks import lock_with_dependents
from portal.family.models import HELD, Family, Seat, SeatStatus, Term
from portal.family.renewing import seat_chain
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify, notify_all
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription

UNDO_WITHIN = timedelta(days=1)
_PART = 500  # So many are removed in one transaction.


def release(
    seat: Seat,
    *,
    by: Actor,
    counts_as_swap: bool = True,
    stays_manager: bool = False,
    cause: Cause | None = None,
) -> None:
    """Take a seat back from its member, in this term and every later one.

    The member is leaving if they are the actor, and is being removed otherwise. The other side is
    told, and the place opens again with a new link. A manager who is removed from their last seat
    stops being one, unless `stays_manager`.

    Past the limit on swaps a removal raises `SwapLimit`. A member may still leave, and a directory
    may still remove one, but the seat then stays closed for the rest of the term. Only what
    customers and their directories do is limited and counted.
    """
    seat = seat_chain.lock_current(seat)
    member, family = seat.member, seat.family
    if seat.status is not SeatStatus.ACCEPTED or member is None:
        return  # A second click must not open a second replacement.
    if seat.is_pass:
        raise WrongSeatStatus(_("A pass is spent once it is used, and cannot be taken back."))
    is_leaving, is_by_directory = by == Actor.customer(member), cause is Cause.DIRECTORY
    closed_in = None
    if (by.kind is ActorKind.CUSTOMER and counts_as_swap) or is_by_directory:
        held = select(Seat).where(_held_by([member], seat.term, seat.type_id))
        closed_in = _count_swap(db.session.scalars(held).all())
        if closed_in and not (is_leaving or is_by_directory):
            raise SwapLimit
    is_dismissed = not (is_leaving or stays_manager) and bool(managers_losing_role([seat]))
    _take_back([member], seat.term, seat.type_id, closed_in)
    change = Change.LEFT if is_leaving else Change.REMOVED
    history.record(family, change, by=by, person=member, **({"cause": cause} if cause else {}))
    if is_dismissed:
        managers.dismiss_with_last_seat(family, member, by=by)
    if member.id == family.owner_id:
        return
    if is_leaving:
        _tell_owner(family, member, is_closed=closed_in is not None)
    else:
        _tell_members([member], seat.term, cause, was_manager=is_dismissed)


def remove_all(family: Family, seat_ids: Sequence[int], *, by: Actor, cause: Cause) -> int:
    """Remove these seats' members and withdraw their invitations. Return how many went.

    It opens its own transactions, a part at a time, since thousands may go. Whoever has gone
    meanwhile is skipped. If the limit on swaps does not allow all, nobody goes.
    """
    if len(seat_ids) > _PART:
        lanes.UPLOADS.enter()
    require_swaps_for(family, seat_ids)
    count = 0
    for part in in_chunks(seat_ids, _PART):
        if count:
            let_others_write()
        with transaction():
            lock_with_dependents([family])
            going = queries.occupied_now(family, part)
            count += len(going)
            _remove_part(family, going, by, cause)
    return count


def require_swaps_for(family: Family, seat_ids: Sequence[int]) -> None:
    if problem := find_swap_limit(family, seat_ids):
        raise problem


def find_swap_limit(family: Family, seat_ids: Sequence[int]) -> SwapLimit | None:
    """Return an error if the running term does not allow all these seats' members to go."""
    term = family.current_term
    if (limit := term.seating.swaps_per_term) is None:
        return None
    going = (seat for part in in_chunks(seat_ids) for seat in queries.occupied_now(family, part))
    swaps = sum(seat.member_id is not None and would_be_a_swap(seat) for seat in going)
    if swaps > (left := max(limit - term.swaps_used, 0)):
        return SwapLimit(
            _(
                "Members to remove: %(count)s. Changes of member that are left until the renewal: "
                "%(left)s. Nothing was changed.",
                count=formats.number(swaps),
                left=formats.number(left),
            )
        )
    return None


def _remove_part(family: Family, going: Sequence[Seat], by: Actor, cause: Cause) -> None:
    """Do what `release` does for each seat, in bulk where no swap or role has to be considered."""
    has_a_role = {family.owner, *family.managers}
    together: dict[tuple[Term, int], list[User]] = defaultdict(list)
    singly, invited = [], [seat for seat in going if seat.is_invited]
    for seat in going:
        if seat.member in has_a_role or seat.term.seating.swaps_per_term is not None:
            singly.append(seat)
        elif seat.member:
            together[seat.term, seat.type_id].append(seat.member)
    invitations.withdraw_all(family, invited, by=by)
    for seat in singly:
        release(seat, by=by, cause=cause, stays_manager=cause is Cause.IDLE)
    for (term, type_id), members in together.items():
        for member in members:
            history.record(family, Change.REMOVED, by=by, person=member, cause=cause)
        _tell_members(members, term, cause)
        _take_back(members, term, type_id)


def _terms_from(term: Term) -> list[Term]:
    """Return the terms in which a member loses their seat, if they lose it in this one."""
    terms = term.onwards
    if not term.subscription.has_started:
        return terms
    # The member may still have access by the grace of an earlier, stopped term. That ends too.
    return [*(e for e in term.family.valid_terms if e.is_in_grace and e not in terms), *terms]


def _held_by(members: Sequence[User], term: Term, type_id: int) -> ColumnElement[bool]:
    return and_(
        Seat.member_id.in_([member.id for member in members]),
        Seat.type_id == type_id,
        without_index(Seat.term_id).in_([each.id for each in _terms_from(term)]),
        HELD,
    )


def _take_back(
    members: Sequence[User], term: Term, type_id: int, closed_in: Term | None = None
) -> None:
    """End these members' access from this term on, and open their places again."""
    member_ids, family = [member.id for member in members], term.family
    held = Seat.id.in_(
        db.session.scalars(select(Seat.id).where(_held_by(members, term, type_id))).all()
    )
    periods.stop_all(Subscription.id.in_(select(Seat.subscription_id).where(held)))
    seats.replace(_terms_from(term), held, keep_notes=False, closed_in=closed_in)
    rescheduling.move_queued_time_earlier(member_ids)
    if family.offered_to_id in member_ids:
        family.offered_to = None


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


def _tell_members(
    members: Sequence[User], term: Term, cause: Cause | None, *, was_manager: bool = False
) -> None:
    parent = term.subscription
    told = {
        "owner": (cause and term.family.name_in_mail) or term.family.owner_in_mail,
        "from_at": None if parent.has_started else parent.start_at,
        "was_manager": was_manager,
        "cause": cause,
    }
    notify_all(Notice.MEMBER_REMOVED, (Letter(member, told) for member in members))

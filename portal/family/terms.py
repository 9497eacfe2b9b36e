"""Starting a family with its first term, and stopping, voiding or resuming a term.

Code above this package reaches these through `portal.grants`. `renewal` adds the later terms.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import and_, exists, or_, select, update
from sqlalchemy.orm import aliased

from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db
from portal.core.sql import add, without_index
from portal.family import history, rescheduling, seats
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import Family, Seat, SeatStatus, Term
from portal.family.renewing import carry_over, seat_chain
from portal.family.seating import Seating
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription


def start_family(parent: Subscription, seating: Seating, *, by: Actor) -> Term:
    """Create a family with this parent subscription as its first term, and open its seats."""
    family = add(Family(owner_id=parent.user_id, awaits_proof=parent.awaits_proof))
    term = add(Term.of(family, parent, seating))
    seats.open_the_rest(term, Counter())
    history.record(family, Change.STARTED, by=by, count=seating.sold)
    return term


def stop(term: Term, *, by: Actor, with_grace: bool = True) -> None:
    """End a term now. Its members keep access for the seating's grace, and passes run on.

    The grace never runs past the planned end. A term that has not started is voided instead.
    """
    lock_with_dependents([term.family])
    parent = term.subscription
    if parent.has_ended:
        return
    if not parent.has_started:
        void(term, Change.STOPPED, by=by)
        return
    planned_end = parent.end_at
    periods.stop_all(Subscription.id == parent.id)
    grace = term.seating.grace if with_grace else None
    term.grace_until = min(clock.add(parent.end_at, grace), planned_end) if grace else parent.end_at
    rescheduling.update_children(
        term, "stopped", end_at=term.grace_until, stopped_at=parent.stopped_at
    )
    _record_and_pull_queue_forward(term, Change.STOPPED, by)


def void(term: Term, change: Change, *, by: Actor) -> None:
    """Take back all that a term gives, passes too, at once and with no grace.

    The family goes on as if the term had not been bought: chains of seats skip it, later terms move
    up, and people whom it had no room for get open seats in them. `change` is the reason to record
    in the history.
    """
    lock_with_dependents([term.family])
    if term.voided_at:
        return
    previous = term.previous
    later = seat_chain.later_terms_that_carry_over(term)
    for earlier in term.family.valid_terms:
        if earlier.id < term.id and earlier.has_ended:
            _retire_superseded(earlier, by_terms=[term])
    left_out = carry_over.find_left_out(term) if later else []
    children = select(Seat.subscription_id).where(Seat.term_id == term.id)
    periods.stop_all((Subscription.id == term.subscription_id) | Subscription.id.in_(children))
    seat_chain.skip_void_term(term)
    if later and not term.carries_over:
        # The next term was never in step with the earlier one that it now follows.
        later[0].carries_over = False
    term.voided_at = now = clock.now()
    in_term = update(Seat).where(Seat.term_id == term.id)
    db.session.execute(in_term.where(Seat.is_closed).values(is_closed=False))
    db.session.execute(
        in_term.where(Seat.status != SeatStatus.CANCELED).values(
            status=SeatStatus.CANCELED, canceled_at=now
        )
    )
    _record_and_pull_queue_forward(term, change, by)
    if previous and not previous.has_ended:
        carry_over.restore_left_out(previous, left_out)
    seat_chain.keep_handed_out_links_working(term.family)


def resume(term: Term, start: datetime, end: datetime, *, by: Actor) -> None:
    """Undo the stop of a term, so that it and its members' subscriptions have these dates."""
    lock_with_dependents([term.family])
    _retire_superseded(term, by_terms=term.later_terms)
    rescheduling.update_children(term, None, stopped_at=None)
    if term.subscription.end_at < clock.now() - timedelta(days=1):
        term.family.counted_since = clock.now()  # Nobody could read meanwhile, so nobody was idle.
    term.grace_until = term.subscription.stopped_at = None
    rescheduling.set_dates(term.subscription, start, end, by=by)


def _retire_superseded(term: Term, *, by_terms: Sequence[Term]) -> None:
    """Replace an ended term's seats whose successors in `by_terms` were canceled or used since.

    Call this before the ended term counts again, because it is resumed or a later term is voided.
    Otherwise members who were removed since would return, and dead links would work again.
    """
    later = aliased(Seat)
    is_spent = or_(later.status == SeatStatus.CANCELED, later.status != Seat.status)
    is_there = without_index(later.term_id).in_([each.id for each in by_terms])
    superseded = and_(
        Seat.term_id == term.id, exists().where(later.predecessor_id == Seat.id, is_there, is_spent)
    )
    periods.stop_all(Subscription.id.in_(select(Seat.subscription_id).where(superseded)))
    seats.replace([term], superseded, keep_notes=False)


def _record_and_pull_queue_forward(term: Term, change: Change, by: Actor) -> None:
    db.session.flush()
    db.session.expire_all()
    history.record(term.family, change, by=by, start_at=term.subscription.start_at)
    # The owner's later terms move first, so that a member's own time cannot slip in ahead of them.
    rescheduling.move_queued_time_earlier([term.subscription.user_id])
    rescheduling.move_queued_time_earlier(rescheduling.member_ids_of(term))

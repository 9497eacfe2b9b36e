"""Suspending what an order gave, and giving back what a suspension or a mistake ended.

What comes back has the same members, and no day of it is given or paid for twice. A period is
suspended only once it runs, so a renewal keeps its seats and its place until then.
"""

from collections import Counter
from datetime import datetime, timedelta

from sqlalchemy import Select, select

from portal import grants
from portal.accounts.actors import SYSTEM, Actor
from portal.core import clock, money
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.core.extension import Extension
from portal.family import activation, queries, rescheduling
from portal.family.models import Term
from portal.gifts import scheduling
from portal.orders import deferring, paid_time, seat_orders
from portal.orders.models import Order, OrderState
from portal.orders.snapshots import Interruption
from portal.orders.taking_back import undoing
from portal.payments.models import IS_OPEN_INVOICE, Payment
from portal.plans import holding
from portal.plans.models import Credit
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription, not_ended
from portal.subscriptions.periods import Dates

_A_DAY = timedelta(days=1)


def list_periods(order: Order) -> list[Subscription]:
    """Return the periods that an order gave or added seats to, as far as they have not ended."""
    gift = scheduling.find_by_payment(order.payment)
    given = [gift.subscription] if gift else paid_time.list_parts(order)
    found = [term.subscription for term in order.adds_to] or given
    return [each for each in found if each and not each.has_ended]


def note_periods(order: Order) -> None:
    """Remember the dates of an order's periods, just before they are ended."""
    order.interruption = Interruption(periods=_spans_of(list_periods(order)))


def _spans_of(given: list[Subscription]) -> list[tuple[int, datetime, datetime]]:
    return [(each.id, each.start_at, each.end_at) for each in given]


def remove_seats(order: Order, *, by: Actor) -> None:
    order.interruption = Interruption(seats_canceled_at=seat_orders.undo(order, by=by))


def suspend(order: Order, *, by: Actor) -> None:
    """End what a delivered order gives, until `resume` is called. Its payment must be locked."""
    _lock(order, list_periods(order))
    given = list_periods(order)
    order.state = OrderState.SUSPENDED
    if order.adds_to:
        remove_seats(order, by=by)
    elif given and given[0].has_started:
        spans = _spans_of(given)
        held_back: dict[Subscription, Extension] = {}
        for period in reversed(given):
            held_back |= grants.interrupt(period, by=by)
        waiting = [(each.id, each.start_at, method) for each, method in held_back.items()]
        order.interruption = Interruption(periods=spans, held_back=waiting)
        if order.payment.written_off_amount:
            close_gap(order)
    deferring.update(order)


def list_held_back(order: Order) -> dict[Subscription, Extension]:
    """Return the later periods that still keep a gap free for a suspended order, and their methods.

    One that staff have moved since stays where they put it.
    """
    noted = order.interruption.held_back if order.interruption else []
    found = [(_get_period(key), start, method) for key, start, method in noted]
    return {
        period: method
        for period, start, method in found
        if period.start_at == start and not (period.has_started or period.stopped_at)
    }


def close_gap(order: Order) -> None:
    """Let the periods behind a suspended order move up, once its money is no longer expected."""
    if held_back := list_held_back(order):
        _lock(order, list(held_back))
        _queue_again(held_back)


def _queue_again(held_back: dict[Subscription, Extension]) -> None:
    for period, method in held_back.items():
        period.queued_by = period.queued_by or method
    rescheduling.move_queued_time_earlier([each.user_id for each in held_back])


def _select_started() -> Select[Payment]:
    """Select the suspended orders' payments, of which a period has started since."""
    now = clock.now()
    is_running = (Subscription.start_at <= now) & not_ended(now)
    # Of a period that a merge has split, the order names only the last part.
    earlier_part = select(Credit).join(Subscription).where(Credit.payment_id == Payment.id)
    return (
        select(Payment)
        .join(Order)
        .where(IS_OPEN_INVOICE, Order.state == OrderState.SUSPENDED)
        .where(
            Order.subscription.has(is_running)
            | earlier_part.where(Credit.is_own, is_running).exists()
        )
    )


def _suspend_started(payment: Payment) -> None:
    order = db.session.scalars(select(Order).filter_by(payment_id=payment.id)).one()
    if order.state is OrderState.SUSPENDED:  # Its money may have come in this moment.
        suspend(order, by=SYSTEM)


STARTED = DueRows("suspensions", Payment, _select_started, each(_suspend_started), batch=1)


def resume(order: Order, *, by: Actor) -> bool:
    """Give back what an order's interruption ended. Return whether any of it is still to come."""
    ended = order.interruption or Interruption()
    spans = [(_get_period(key), start, end) for key, start, end in ended.periods]
    displaced = {old: _list_started_since(old) for old, _start, _end in spans}
    held_back = list_held_back(order)
    reached = [*displaced, *held_back, *(each for others in displaced.values() for each in others)]
    _lock(order, [*(term.subscription for term in order.adds_to), *reached])
    order.state = OrderState.DELIVERED
    if order.adds_to:
        seat_orders.add_seats(order, by=by)
        _readmit_to_added_seats(order, by)
    else:
        order.interruption = None
    for old, start, end in spans:
        if term := queries.find_term_of_parent(old):
            _bring_term_back(order, term, start, end, by)
            _put_off_covered(displaced[old], by)
        elif not old.user.erased_at:  # An erasure lets only a term go on, for its members.
            _bring_period_back(old, start, end, by)
    _queue_again(held_back)
    deferring.update(order)
    return bool(list_periods(order))


def continue_from_before(order: Order, *, by: Actor) -> None:
    """Let an order that is delivered a second time go on with its members and its unused time."""
    ended, period = order.interruption, order.subscription
    if order.adds_to:
        _readmit_to_added_seats(order, by)
        return
    order.interruption = None
    if not (ended and ended.periods and period):
        return
    earlier = [_get_period(key) for key, _start, _end in ended.periods]
    had = sum((each.end_at - each.start_at for each in earlier), timedelta())
    if had >= _A_DAY and period.end_at - had > period.start_at and not order.end_at:
        grants.reschedule(period, Dates(end=period.end_at - had), by=by)
        _leave_only_the_rest(order, period, had)
    old_term, term = map(queries.find_term_of_parent, (earlier[0], period))
    if old_term and term:
        activation.readmit_all(old_term.family, old_term.voided_at, term, by=by)


def _bring_period_back(old: Subscription, start: datetime, end: datetime, by: Actor) -> None:
    """Resume a period without seats, behind whatever has taken its place meanwhile."""
    now = clock.now()
    plan = holding.plan_of(old)
    left = plan.periods_left if plan else []
    held = periods.held_by(old.user)
    covered_until = extension.end_of_run(extension.cover_for(old.type, held), now)
    free_from = max(covered_until, left[-1].end_at if left and left[0].has_started else now)
    with rescheduling.queue_frozen(old.user, None):
        undoing.resume(old, start, end, by)
        if not old.has_ended and free_from > max(now, start):
            paid_time.put_off(old, free_from, by=by)
        grants.line_up(plan, by=by)


def _bring_term_back(order: Order, term: Term, start: datetime, end: datetime, by: Actor) -> None:
    """Resume a term. One that is void, or that a later one has overtaken, is granted anew."""
    now = clock.now()
    old = term.subscription
    family = term.family
    is_overtaken = any(each.subscription.is_running for each in term.later_terms)
    if not (term.voided_at or is_overtaken):
        with rescheduling.queue_frozen(old.user, term):
            undoing.resume(old, start, end, by)
        holding.refresh(holding.plan_of(family))
        given = term
    elif end > now:
        undoing.grant_again(term, max(start, now) if is_overtaken else start, end, by)
        given = family.last_term
        given.subscription.length = None
        if is_overtaken:
            _leave_only_the_rest(order, given.subscription, now - start)
        activation.readmit_all(family, term.voided_at, given, by=by, held_in=term)
    else:
        return
    for addition in paid_time.list_additions(given):
        if addition.state is OrderState.DELIVERED:
            _readmit_to_added_seats(addition, by)


def _readmit_to_added_seats(order: Order, by: Actor) -> None:
    """Give added seats their members again, unless their term must first come back itself."""
    canceled_at = order.interruption.seats_canceled_at if order.interruption else None
    if canceled_at and not any(term.subscription.stopped_at for term in order.adds_to):
        order.interruption = None
        for term in order.adds_to:
            activation.readmit_all(term.family, canceled_at, term, by=by)


def _list_started_since(old: Subscription) -> list[Subscription]:
    """Return the own time of a stopped term's owner and members that has started since."""
    term = queries.find_term_of_parent(old)
    now = clock.now()
    if term is None or old.stopped_at is None:
        return []
    people = Subscription.user_id.in_(rescheduling.member_ids_of(term))
    own = select(Subscription).where(
        people | (Subscription.user_id == old.user_id),
        Subscription.kind != Kind.FAMILY,
        Subscription.start_at.between(old.stopped_at, now),
        not_ended(now),
    )
    return [each for each in db.session.scalars(own) if not queries.find_term_of_parent(each)]


def _put_off_covered(displaced: list[Subscription], by: Actor) -> None:
    """Move what is left of these periods behind the access that has come back."""
    for period in displaced:
        plan = holding.plan_of(period)
        others = [e for e in periods.held_by(period.user) if e.is_running and e is not period]
        ends = [
            each.end_at
            for each in others
            if extension.covers(each.type, period.type) or (plan and each.plan_id == plan.id)
        ]
        if ends:
            with rescheduling.queue_frozen(period.user, None):
                paid_time.put_off(period, max(ends), by=by)
                grants.line_up(plan, by=by)


def _leave_only_the_rest(order: Order, period: Subscription, had: timedelta) -> None:
    """Record that the time which was had has used up its share of the order's money."""
    payment, outcome = order.payment, order.outcome
    if had <= timedelta() or paid_time.has_credit(period, payment):
        return
    # Credit beyond the price pays for the extra days, so both are left out here.
    billed = outcome.billed_credit if outcome else 0
    credit = min(outcome.credit, billed) if outcome else 0
    extra = timedelta(days=outcome.extra_days if outcome else 0)
    left = max(period.end_at - period.start_at - extra, timedelta())
    worth = money.share(payment.revenue + billed, left, left + had)
    paid_time.carry(Counter({payment.id: min(max(worth - credit, 0), payment.revenue)}), period)


def _get_period(subscription_id: int) -> Subscription:
    options = {"even_if_reserved": True}
    return db.session.get_one(Subscription, subscription_id, execution_options=options)


def _lock(order: Order, reached: list[Subscription]) -> None:
    holding.lock_plans_of(order.payment.user, *(each.user for each in reached))
    grants.lock_around(*reached)

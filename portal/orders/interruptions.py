"""Suspending what an order gave, and giving back what a suspension or a mistaken refund ended.

What comes back has its old end and the same members. If the customer has bought other time
meanwhile, the rest follows that, so that no day is paid for twice.
"""

from datetime import datetime

from portal import grants
from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db
from portal.family import activation, queries, rescheduling
from portal.gifts import scheduling
from portal.orders import additions, deferring, paid_time, undoing
from portal.orders.models import Order, OrderState
from portal.orders.terms import Interruption
from portal.payments.models import Problem
from portal.plans import holding
from portal.subscriptions.models import Subscription


def list_periods(order: Order) -> list[Subscription]:
    """Return the periods that an order gave or added seats to, as far as they have not ended."""
    gift = scheduling.find_by_payment(order.payment)
    given = [gift.subscription] if gift else paid_time.list_parts(order)
    periods = [term.subscription for term in order.adds_to] or given
    return [each for each in periods if each and not each.has_ended]


def note_periods(order: Order) -> None:
    """Remember the dates of an order's periods, just before they are ended."""
    periods = [] if order.adds_to else list_periods(order)
    order.interruption = Interruption(periods=[(e.id, e.start_at, e.end_at) for e in periods])


def remove_seats(order: Order, *, by: Actor) -> None:
    order.interruption = Interruption(seats_canceled_at=additions.undo(order, by=by))


def suspend(order: Order, *, by: Actor) -> None:
    """End what a delivered order gives, until `resume` is called. Its payment must be locked."""
    _lock(order, list_periods(order))
    order.state = OrderState.SUSPENDED
    if order.adds_to:
        remove_seats(order, by=by)
    else:
        note_periods(order)
        for period in reversed(list_periods(order)):
            grants.interrupt(period, by=by)
    deferring.update(order)


def resume(order: Order, *, by: Actor) -> bool:
    """Give back what an order's interruption ended. Return whether any of it is still to come."""
    ended = order.interruption
    assert ended is not None
    spans = [(_get_period(key), start, end) for key, start, end in ended.periods]
    _lock(order, [term.subscription for term in order.adds_to] + [each[0] for each in spans])
    if any(term.voided_at for term in order.adds_to):
        order.state, order.payment.problem = OrderState.TAKEN_BACK, Problem.UNDELIVERED
        return False
    order.state, order.interruption = OrderState.DELIVERED, None
    if ended.seats_canceled_at:
        additions.add_seats(order, by=by)
        for term in order.adds_to:
            activation.readmit_all(term, ended.seats_canceled_at, term, by=by)
    for period, start, end in spans:
        # As at an erasure, only a term goes on, for its members.
        if not period.user.erased_at or queries.find_term_of_parent(period):
            _bring_back(period, start, end, by)
    deferring.update(order)
    return bool(list_periods(order))


def _bring_back(old: Subscription, start: datetime, end: datetime, by: Actor) -> None:
    now, term = clock.now(), queries.find_term_of_parent(old)
    plan = holding.plan_of(term.family if term else old)
    left = plan.periods_left if plan else []
    is_overtaken = any(each.has_started for each in left)
    if term and (term.voided_at or is_overtaken):
        if end > now:
            undoing.grant_again(term, max(start, now) if is_overtaken else start, end, by)
            renewed = term.family.last_term
            renewed.subscription.length = None
            if term.voided_at:
                activation.readmit_all(term, term.voided_at, renewed, by=by)
        return
    with rescheduling.queue_frozen(old.user, term):
        undoing.resume(old, start, end, by)
        if is_overtaken and not old.has_ended:
            paid_time.put_off(old, left[-1].end_at, by=by)
        grants.line_up(plan, by=by)


def _get_period(subscription_id: int) -> Subscription:
    options = {"even_if_reserved": True}
    return db.session.get_one(Subscription, subscription_id, execution_options=options)


def _lock(order: Order, periods: list[Subscription]) -> None:
    holding.lock_plans_of(order.payment.user, *(each.user for each in periods))
    grants.lock_around(*periods)

"""Grace: access that goes on while the money for a plan's next period has not come.

It is a period like any other, with a term and its members if the plan has seats, but unpaid. The
order that pays for it stretches it to its full length, so the plan goes on from its end. For
example, a month ends on 10 April and its charge fails. Seven days of grace run until 17 April, and
a payment on 14 April makes them the month until 10 May.

A debit is the same the other way round. Its period is given while the money is on its way. If that
fails, the period is cut back to grace, until the payment is made after all.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime

from sqlalchemy import select

from portal import grants
from portal.accounts.actors import SYSTEM, Actor
from portal.core import clock
from portal.core.db import db
from portal.family import rescheduling
from portal.family.models import Seat, Term
from portal.family.renewing.renewal import RenewalOptions
from portal.grants import Placement
from portal.orders import paid_time
from portal.orders.models import Order, OrderState
from portal.orders.snapshots import Interruption
from portal.payments import ledger
from portal.payments.models import IS_PAYABLE, Payment, PaymentStatus
from portal.plans import holding
from portal.plans.models import Credit, Plan
from portal.plans.packages import Package
from portal.subscriptions import periods
from portal.subscriptions.extension import queued_in_plan
from portal.subscriptions.models import Kind, Subscription, not_ended


def give(plan: Plan, until: datetime) -> None:
    """Let a locked plan's access go on until then, but for one period at most."""
    grants.lock_around(also=plan.user)
    last = plan.periods[-1] if plan.periods else None
    earlier = last if last and last.is_grace else None
    start = earlier.start_at if earlier else holding.due_from(plan)
    until = min(until, clock.add(start, plan.length))
    if until <= max(clock.now(), earlier.end_at if earlier else start):
        return
    if last and not earlier and last.start_at >= start:
        return  # A grace is the end of its plan, and this one has later time behind a gap.
    if earlier is None:
        _grant(plan, start, until)
    elif not earlier.stopped_at:
        _move(earlier, start, until, SYSTEM)


def _grant(plan: Plan, start: datetime, end: datetime) -> None:
    # A pass would outlive the grace, so those wait for the money.
    seats = None if plan.seats and plan.seats.has_passes else plan.seats
    queued_by = queued_in_plan(has_seats=bool(seats)) if start > clock.now() else None
    period = grants.give(
        plan.user,
        replace(plan.package, seats=seats),
        Placement(start, end, queued_by, plan.family if seats else None, plan),
        RenewalOptions(is_own=not plan.awaits_proof),
        by=SYSTEM,
        kind=Kind.FREE,
        is_paid=False,
    )
    period.is_grace = True
    period.length = None
    holding.refresh(plan)


def is_for(period: Subscription, package: Package) -> bool:
    """Tell whether a grace has just the type and the seats of this package."""
    return period.type is package.type and holding.package_of(period).seats == package.seats


def find_paid_by(placed: Placement, package: Package) -> Subscription | None:
    """Return the grace that an order pays for, if staff or the API leave its dates to the plan."""
    found = placed.plan.grace if placed.plan else None
    return found if found and found.end_at == placed.start and is_for(found, package) else None


def full_end(period: Subscription, package: Package) -> datetime:
    day = periods.billing_day(period.user, period.start_at)
    return clock.add(period.start_at, package.length, day_of_month=day)


def pay_for(period: Subscription, end: datetime, package: Package, *, by: Actor) -> Subscription:
    """Make a grace the paid period of this package, with the same start and the same members."""
    plan = holding.plan_of(period)
    if plan and plan.debt and _span_owed_by(plan.debt)[0] == period.id:
        holding.drop_charge(plan)
    period.length = package.length
    _mark_as_paid(period)
    _move(period, period.start_at, end, by)
    return period


def cut_back(order: Order, until: datetime) -> None:
    """Make a delivered order wait again, and end its period then. What credit paid for stays.

    The order must no longer be sold. `restore` is the way back.
    """
    period = order.subscription
    assert period is not None
    grants.lock_around(period)
    start, end = period.start_at, period.end_at
    credit = paid_time.unused([period], start).total()
    paid_until = start + (end - start) * (credit / (credit + order.payment.amount))
    new_end = min(max(until, paid_until.replace(microsecond=0), clock.now()), end)
    order.interruption = Interruption(periods=[(period.id, start, end)])
    order.state = OrderState.WAITING
    order.subscription = None
    period.is_grace = not credit
    period.is_paid = bool(credit)
    period.length = None
    if new_end > start:
        _move(period, start, new_end, SYSTEM)
    else:
        grants.give_up(period, by=SYSTEM)


def restore(order: Order, *, by: Actor) -> bool:
    """Give an order the period back that `cut_back` took. Days without access are added to it.

    Return False if the plan has gone on without that period. The order then needs a new one.
    """
    assert order.interruption is not None
    ((period_id, start, end),) = order.interruption.periods
    options = {"even_if_reserved": True}
    period = db.session.get_one(Subscription, period_id, execution_options=options)
    grants.lock_around(period)
    if paid_time.order_for(period):  # Another order has paid for it.
        order.interruption = None
        return False
    whole = end - start
    rest = whole - (period.end_at - period.start_at)
    plan = holding.plan_of(period)
    is_overtaken = period.has_ended and plan is not None and plan.last_period is not period
    if rest.total_seconds() > 0 and (period.stopped_at or is_overtaken):
        return False
    order.interruption = None
    order.subscription = period
    _mark_as_paid(period)
    if rest.total_seconds() > 0:
        new_end = max(period.end_at, clock.now()) + rest
        _move(period, new_end - whole, new_end, by)
    if period.end_at == clock.add(period.start_at, order.length):
        period.length = order.length
    holding.refresh(plan)
    return True


def stop_collecting(plan: Plan) -> None:
    """End a plan's charge under way. A debt for a period that was had in full stays payable."""
    if debt := plan.debt:
        period_id, start, end = _span_owed_by(debt)
        period = db.session.get(Subscription, period_id) if period_id else None
        if period and period.has_ended and period.end_at - period.start_at >= end - start:
            ledger.change_status(debt, PaymentStatus.FAILED)
            plan.charge = None
    holding.drop_charge(plan)


def list_living_on_credit_of(payment: Payment) -> list[Subscription]:
    """Return the periods whose own debit has failed, and which run on this payment's credit."""
    credited = select(Subscription).join(Credit).where(Credit.payment_id == payment.id)
    left = db.session.scalars(credited.where(not_ended(clock.now())))
    return [each for each in left if not paid_time.was_bought(each)]


def end_with_its_credit(period: Subscription, *, by: Actor) -> None:
    """End a period whose credit is gone too, and cancel the order that would have restored it."""
    waiting = select(Payment).join(Order).where(Order.plan_id == period.plan_id, IS_PAYABLE)
    for payment in db.session.scalars(waiting.where(Payment.failed_debits > 0)).all():
        if _span_owed_by(payment)[0] == period.id:
            ledger.change_status(payment, PaymentStatus.CANCELED)
    grants.take_back(period, by=by)


def end_passes(ended: Collection[int]) -> None:
    """End the passes of those among these periods that were cut back, and never paid."""
    unpaid = select(Subscription.id).where(Subscription.id.in_(ended), Subscription.is_grace)
    if ids := db.session.scalars(unpaid).all():
        passes = select(Seat.subscription_id).join(Seat.term).where(Seat.is_pass)
        periods.stop_all(Subscription.id.in_(passes.where(Term.subscription_id.in_(ids))))


def _span_owed_by(debt: Payment) -> tuple[int | None, datetime, datetime]:
    """Return the id and the full dates of the period that `cut_back` took from this payment."""
    cut = db.session.scalar(select(Order.interruption).filter_by(payment_id=debt.id))
    return cut.periods[0] if cut and cut.periods else (None, debt.created_at, debt.created_at)


def _mark_as_paid(period: Subscription) -> None:
    period.is_grace = False
    period.is_paid = True
    period.kind = Kind.REGULAR if period.kind is Kind.FREE else period.kind


def _move(period: Subscription, start: datetime, end: datetime, by: Actor) -> None:
    if (start, end) != (period.start_at, period.end_at):
        rescheduling.set_dates(period, start, end, by=by)
    grants.line_up(holding.plan_of(period), by=by)
    rescheduling.move_queued_time_earlier([period.user_id])
    rescheduling.move_queued_time_later([period.user_id])

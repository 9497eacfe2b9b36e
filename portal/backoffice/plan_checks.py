"""The checks of `portal check` about plans: their order, and that paid time is conserved."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from sqlalchemy import Executable, Row, func, or_, select
from sqlalchemy.orm import aliased

from portal.billing.models import AttemptState, CardAttempt
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.family.models import Family
from portal.orders.models import Order, OrderState
from portal.payments.models import Payment, PaymentStatus
from portal.plans.models import RENEWS, Credit, PaymentMethod, Plan
from portal.subscriptions.models import Subscription, not_ended

_SLACK = timedelta(days=1)


def breaches() -> Iterator[str]:
    yield from _plans_are_whole()
    yield from _periods_do_not_overlap()
    yield from _free_time_is_unpaid()
    yield from _debits_are_watched()
    yield from _money_pays_once()
    yield from _periods_last_what_was_paid()


def _rows(query: Executable) -> Iterator[Row[*tuple[Any, ...]]]:
    yield from db.session.execute(query.execution_options(yield_per=1000))


def _plans_are_whole() -> Iterator[str]:
    owner = select(Plan.user_id).where(Plan.id == Family.plan_id).scalar_subquery()
    for (family_id,) in _rows(select(Family.id).where(Family.owner_id.is_distinct_from(owner))):
        yield _("Family %(id)s: it is in no plan of its owner's.", id=family_id)
    has_no_card = RENEWS & PaymentMethod.user_id.is_distinct_from(Plan.user_id)
    is_shared = Plan.subscriptions.any(Subscription.user_id != Plan.user_id)
    plans = select(Plan.id).outerjoin(Plan.payment_method).where(has_no_card | is_shared)
    for (plan_id,) in _rows(plans):
        yield _("Plan %(id)s: its card or one of its periods is not its holder's.", id=plan_id)


def _periods_do_not_overlap() -> Iterator[str]:
    later = aliased(Subscription)
    pairs = (
        select(Subscription.plan_id, later.start_at, Subscription.end_at, later.end_at)
        .join(later, (later.plan_id == Subscription.plan_id) & (later.id != Subscription.id))
        .where(not_ended(clock.now()), later.end_at > clock.now())
        .where(later.start_at >= Subscription.start_at, later.start_at < Subscription.end_at)
    )
    for plan_id in sorted(
        {key for key, start, *ends in _rows(pairs) if min(ends) - start > _SLACK}
    ):
        yield _("Plan %(id)s: two of its periods overlap.", id=plan_id)


def _free_time_is_unpaid() -> Iterator[str]:
    """Check that no order owns a grace, and that nothing was charged for a trial."""
    is_amiss = Subscription.is_grace | (Subscription.is_trial & (Payment.amount > 0))
    orders = select(Payment.variable_symbol).select_from(Order).join(Order.payment)
    for (symbol,) in _rows(orders.join(Order.subscription).where(is_amiss)):
        yield _(
            "Payment %(symbol)s: its period is a grace or a trial, and is not free.", symbol=symbol
        )


def _debits_are_watched() -> Iterator[str]:
    is_open = select(CardAttempt.id).filter_by(state=AttemptState.OPEN)
    is_open = is_open.where(CardAttempt.payment_id == Payment.id)
    is_amiss = (Payment.status != PaymentStatus.PENDING) | ~is_open.exists()
    for (symbol,) in _rows(select(Payment.variable_symbol).where(Payment.is_debiting, is_amiss)):
        yield _("Payment %(symbol)s: it waits for a debit that is not on its way.", symbol=symbol)


def _money_pays_once() -> Iterator[str]:
    """Check that no money pays for two periods, or for one after its refund."""
    own, part = aliased(Subscription), aliased(Credit)
    # A period that a merge has split has a credit in each part, which says how much it got.
    is_split = select(part.id).where(part.subscription_id == own.id, part.payment_id == Payment.id)
    pays_its_own = (
        select(Order.id)
        .join(own, own.id == Order.subscription_id)
        .where(Order.payment_id == Payment.id, own.id != Credit.subscription_id)
        .where(own.end_at > clock.now(), own.stopped_at.is_(None))
        .where(~is_split.correlate(own, Payment).exists())
        .correlate(Payment, Credit)
    )
    is_spent = or_(
        Payment.status == PaymentStatus.REFUNDED, (Credit.amount > 0) & pays_its_own.exists()
    )
    paying = (
        select(Payment.variable_symbol)
        .select_from(Credit)
        .join(Credit.payment)
        .join(Subscription, Subscription.id == Credit.subscription_id)
        .where(not_ended(clock.now()))
    )
    by_payment = paying.group_by(Payment.variable_symbol)
    earlier_parts = select(part.subscription_id).where(part.is_own)
    twice = by_payment.where(Subscription.id.not_in(earlier_parts)).having(func.count() > 1)
    too_much = by_payment.having(func.sum(Credit.amount) > func.max(Payment.amount))
    for (symbol,) in _rows(paying.where(is_spent).union(twice, too_much)):
        yield _("Payment %(symbol)s: its money pays twice, or after its refund.", symbol=symbol)


def _periods_last_what_was_paid() -> Iterator[str]:
    """Check each order's period against its outcome, unless staff or a merge have changed it."""
    credit = select(func.sum(Credit.amount)).filter_by(subscription_id=Subscription.id)
    delivered = (
        select(Payment.variable_symbol, Order.outcome, Subscription.start_at, Subscription.end_at)
        .add_columns(credit.correlate(Subscription).scalar_subquery())
        .select_from(Order)
        .join(Order.payment)
        .join(Order.subscription)
        .where(Order.state == OrderState.DELIVERED, Order.outcome.is_not(None))
        .where(not_ended(clock.now()), Subscription.length.is_not(None))
    )
    for symbol, outcome, start, end, credited in _rows(delivered):
        # A month that has moved may be three days shorter.
        is_short = (outcome.end - outcome.start) - (end - start) > 3 * _SLACK + timedelta(hours=2)
        if is_short or (credited or 0) < outcome.credit:
            yield _("Payment %(symbol)s: some of the time that it paid for is lost.", symbol=symbol)

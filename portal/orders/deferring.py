"""Telling the books which time each sale pays for, so that it is earned over that time.

Whatever sells or gives back calls `update` as its last step. A period can also move for reasons
that no order knows of, and a gift gets its dates later: the worker's job `MOVED` is for
those.
"""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from sqlalchemy import Select, exists, func, select, union

from portal.books import deferrals
from portal.books.deferrals import Part
from portal.books.models import Deferral
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows
from portal.gifts import scheduling
from portal.gifts.models import Gift, GiftStatus
from portal.orders import paid_time
from portal.orders.models import Order, OrderState
from portal.payments.models import REVENUE, Payment
from portal.plans.models import Credit
from portal.subscriptions.models import Subscription

_WATCHED_AFTER_THE_END = timedelta(days=31)


def update(order: Order, day: date | None = None) -> None:
    """Record what an order's money pays for from a day on, and the money that it took as credit."""
    credited = select(Credit.payment_id).filter_by(subscription_id=order.subscription_id or 0)
    earlier = db.session.scalars(select(Order).where(Order.payment_id.in_(credited)))
    for each in sorted({order, *earlier}, key=lambda each: each.payment_id):
        _update_one(each, day if day and each is order else clock.today())


def _select_moved() -> Select[Payment]:
    """Select the sales whose period has changed since it was recorded."""
    recently = clock.now() - _WATCHED_AFTER_THE_END
    standing = select(Deferral.payment_id).where(Deferral.until.is_(None))
    moved = standing.join(Subscription).where(
        Deferral.end_at > recently,
        (Deferral.start_at != Subscription.start_at) | (Deferral.end_at != Subscription.end_at),
    )
    given = standing.join(Gift, Gift.payment_id == Deferral.payment_id).where(
        Deferral.start_at.is_(None), Gift.subscription_id.is_not(None)
    )
    return select(Payment).where(Payment.id.in_(union(moved, given)), REVENUE > 0)


def _select_imported() -> Select[Payment]:
    """Select the imported sales that have time left, and no deferral yet."""
    given_id = func.coalesce(Gift.subscription_id, Order.subscription_id)
    has_time_left = (Subscription.end_at > clock.now()) | (Gift.status == GiftStatus.NOT_SENT)
    imported = (
        select(Order.payment_id)
        .outerjoin(Gift, Gift.payment_id == Order.payment_id)
        .outerjoin(Subscription, Subscription.id == given_id)
        .where(Order.is_imported, Order.state == OrderState.DELIVERED, has_time_left)
        .where(~exists().where(Deferral.payment_id == Order.payment_id))
    )
    return select(Payment).where(Payment.id.in_(imported), REVENUE > 0)


def _follow_move(payments: Sequence[Payment]) -> None:
    for payment in payments:
        _update_one(_order_of(payment.id), clock.today())


def _record_import(payments: Sequence[Payment]) -> None:
    for payment in payments:
        _update_one(_order_of(payment.id), payment.sold_on or clock.today())


MOVED = DueRows("deferrals", Payment, _select_moved, _follow_move, batch=1, may_stay_due=True)
IMPORTED = DueRows(
    "imported_deferrals", Payment, _select_imported, _record_import, batch=1, may_stay_due=True
)


def _order_of(payment_id: int) -> Order:
    return db.session.scalars(select(Order).filter_by(payment_id=payment_id)).one()


def _update_one(order: Order, day: date) -> None:
    deferrals.lock(order.payment_id)
    payment = paid_time.get_payment(order.payment_id)
    is_over = order.state is OrderState.TAKEN_BACK or not payment.revenue
    deferrals.replace(payment, [] if is_over else list(_parts_of(order, payment)), day)


def _parts_of(order: Order, payment: Payment) -> Iterator[Part]:
    """Yield each stretch of time that a sale pays for, with its share of the price."""
    if order.state is OrderState.UNDELIVERABLE:
        yield Part(payment.revenue)
        return
    carried = db.session.scalars(select(Credit).filter_by(payment_id=payment.id)).all()
    for credit in carried:
        period = db.session.get_one(Subscription, credit.subscription_id)
        yield _part(order, min(payment.revenue - credit.spent, credit.amount), period)
    for term in order.adds_to:
        share = paid_time.share_of_addition(order, term)
        yield _part(order, share.amount, term.subscription)._replace(not_before=share.since)
    gift = scheduling.find_by_payment(payment)
    own = gift.subscription if gift else order.subscription
    if own and own.id not in [each.subscription_id for each in carried]:
        yield _part(order, payment.revenue, own)
    elif gift and not own:
        yield Part(payment.revenue)


def _part(order: Order, gross: int, period: Subscription) -> Part:
    """Return a share as paying for a period. One that is suspended keeps its dates."""
    for period_id, start, end in order.interruption.periods if order.interruption else []:
        if period_id == period.id:
            return Part(gross, start, end)
    return Part(gross, period.start_at, period.end_at, period.id)

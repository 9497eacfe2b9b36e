"""Moving a payment to another status, together with what that means for access."""

from typing import Any

from sqlalchemy import select

from portal import grants
from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db, lock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.orders.models import Order
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions.periods import Dates


def settle(payment: Payment, status: PaymentStatus, *, by: Actor) -> None:
    """Being told the same status again changes nothing."""
    if not ledger.move(payment, status):
        return
    if status is PaymentStatus.PAID:
        _deliver(order_of(payment), by=by)
    elif status is PaymentStatus.REFUNDED:
        _take_back(order_of(payment), by=by)


def refund(payment: Payment, total: int, *, by: Actor) -> None:
    """Record how much has been returned in all. Only the whole amount changes access."""
    lock(payment)
    if payment.paid_at is None:
        raise ledger.WrongPaymentStatus(_("Only a paid payment can be refunded."))
    if total > payment.amount:
        raise Invalid(_("That is more than is left of the payment."), field="amount")
    if total == payment.amount:
        settle(payment, PaymentStatus.REFUNDED, by=by)
    else:
        payment.refunded_amount = max(payment.refunded_amount, total)


def order_of(payment: Payment) -> Order:
    return db.session.scalars(select(Order).where(Order.payment_id == payment.id)).one()


def _deliver(order: Order, *, by: Actor) -> None:
    dates = Dates(order.start_at, order.end_at).not_before(clock.now())
    payment = order.payment
    granted = grants.grant(payment.user, order.package, dates=dates, wishes=order.wishes, by=by)
    order.subscription = granted
    seats = order.seats.total if order.seats else 0
    _tell(Notice.PAYMENT_PAID, order, start_at=granted.start_at, end_at=granted.end_at, seats=seats)


def _take_back(order: Order, *, by: Actor) -> None:
    assert order.subscription is not None
    grants.take_back(order.subscription, by=by)
    _tell(Notice.PAYMENT_REFUNDED, order)


def _tell(notice: Notice, order: Order, **variables: Any) -> None:
    payment = order.payment
    notify(
        notice,
        payment.user,
        variable_symbol=payment.variable_symbol,
        amount=payment.amount,
        currency=payment.currency,
        subscription=order.type.name,
        url=payment.url,
        **variables,
    )

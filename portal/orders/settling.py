"""Moving a payment to another status, together with what that means for access."""

from typing import Any

from sqlalchemy import select

from portal import grants
from portal.accounts import mailed_links
from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db, lock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.gifts import scheduling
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
    payment = order.payment
    if gift := scheduling.of(payment):
        tell(Notice.PAYMENT_PAID, order)
        scheduling.schedule(gift)
        return
    dates = Dates(order.start_at, order.end_at).not_before(clock.now())
    granted = grants.grant(payment.user, order.package, dates=dates, wishes=order.wishes, by=by)
    order.subscription = granted
    seats = order.seats.total if order.seats else 0
    tell(Notice.PAYMENT_PAID, order, start_at=granted.start_at, end_at=granted.end_at, seats=seats)


def _take_back(order: Order, *, by: Actor) -> None:
    if gift := scheduling.of(order.payment):
        scheduling.cancel(gift, by=by)
    elif order.subscription:
        grants.take_back(order.subscription, by=by)
    tell(Notice.PAYMENT_REFUNDED, order)


def tell(notice: Notice, order: Order, **variables: Any) -> None:
    payment = order.payment
    # Someone who bought without an account has no other way in.
    needs_way_in = notice is Notice.PAYMENT_PAID and payment.user.password_hash is None
    notify(
        notice,
        payment.user,
        about_id=payment.id,
        secret_path=mailed_links.way_in(payment.user) if needs_way_in else None,
        has_password=not needs_way_in,
        variable_symbol=payment.variable_symbol,
        amount=payment.amount,
        currency=payment.currency,
        subscription=order.type.name,
        url=payment.url,
        **variables,
    )

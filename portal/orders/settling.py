"""Moving a payment to another status, together with what that means for access."""

from sqlalchemy import select

from portal import grants
from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db
from portal.orders.models import Order
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions.periods import Dates


def settle(payment: Payment, status: PaymentStatus, *, by: Actor) -> None:
    """Being told the same status again changes nothing."""
    if ledger.move(payment, status) and status is PaymentStatus.PAID:
        _deliver(order_of(payment), by=by)


def order_of(payment: Payment) -> Order:
    return db.session.scalars(select(Order).where(Order.payment_id == payment.id)).one()


def _deliver(order: Order, *, by: Actor) -> None:
    dates = Dates(order.start_at, order.end_at).not_before(clock.now())
    order.subscription = grants.grant(order.payment.user, order.package, dates=dates, by=by)

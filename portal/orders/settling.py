"""Moving a payment to another status, together with what that means for access."""

from typing import Any

from sqlalchemy import select

from portal import grants
from portal.accounts import mailed_links
from portal.accounts.actors import Actor, ActorKind
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.gifts import scheduling
from portal.orders import additions, upgrades
from portal.orders.models import Order, OrderState
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import bank, ledger
from portal.payments.models import Gateway, Payment, PaymentStatus, Problem
from portal.subscriptions.periods import Dates


def settle(
    payment: Payment, status: PaymentStatus, *, by: Actor, on_behalf_of: Actor | None = None
) -> None:
    """Being told the same status again changes nothing. For a refund, see `refunds.record`.

    A family's history names `on_behalf_of`, if given, for what the payment delivers.
    """
    assert status is not PaymentStatus.REFUNDED
    if not ledger.move(payment, status) or status is not PaymentStatus.PAID:
        return
    if payment.gateway is Gateway.STRIPE and payment.amount and by.kind is not ActorKind.SYSTEM:
        message = _("Only Stripe can say that a card payment is paid.")
        raise ledger.WrongPaymentStatus(message, field="status")
    order = order_of(payment)
    if payment.user.erased_at or not _deliver(order, by=on_behalf_of or by):
        order.state, payment.problem = OrderState.UNDELIVERABLE, Problem.UNDELIVERED
        tell(Notice.PAYMENT_UNDELIVERED, order)
        return
    order.state = OrderState.DELIVERED
    granted, is_gift = order.subscription, not (order.subscription or order.adds_to)
    tell(
        Notice.PAYMENT_PAID,
        order,
        start_at=granted and granted.start_at,
        end_at=granted and granted.end_at,
        seats=order.seats.total if order.seats and not is_gift else 0,
    )


def order_of(payment: Payment) -> Order:
    return db.session.scalars(select(Order).where(Order.payment_id == payment.id)).one()


def _deliver(order: Order, *, by: Actor) -> bool:
    if order.upgrades:
        return upgrades.deliver(order, by=by)
    if order.adds_to:
        return additions.deliver(order, by=by)
    if gift := scheduling.of(order.payment):
        return scheduling.schedule(gift)
    dates = Dates(order.start_at, order.end_at).not_before(clock.now())
    buyer = order.payment.user
    order.subscription = grants.grant(buyer, order.bought, dates=dates, wishes=order.wishes, by=by)
    return True


def tell(notice: Notice, order: Order, **variables: Any) -> None:
    payment = order.payment
    # The buyer may have no password, or not know the one that a stranger chose for their address.
    user = payment.user
    is_locked_out = user.password_hash is None or (user.is_only_registered and not order.by_account)
    needs_way_in = notice is Notice.PAYMENT_PAID and is_locked_out
    leads_to = "/gifts" if needs_way_in and scheduling.of(payment) else None
    notify(
        notice,
        payment.user,
        about_id=payment.id,
        secret_path=mailed_links.way_in(payment.user, leads_to) if needs_way_in else None,
        has_password=not needs_way_in,
        variable_symbol=payment.variable_symbol,
        amount=payment.amount,
        currency=payment.currency,
        subscription=order.type.name,
        url=payment.url,
        **variables,
    )


def send_instructions(order: Order) -> None:
    """Mail the payer how to make their transfer."""
    # Until money has come, whoever typed the company's details may be a stranger to the reader.
    is_stranger = order.by_guest or (order.by_account and order.payment.user.is_only_registered)
    tell(Notice.PAYMENT_INSTRUCTIONS, order, iban=bank.spaced_iban(), has_billing=not is_stranger)

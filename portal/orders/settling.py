"""Marking a payment as paid, failed or canceled, and booking and delivering what is sold."""

from datetime import date

from sqlalchemy import select

from portal.accounts import postal_addresses
from portal.accounts.actors import Actor, ActorKind
from portal.books import invoices, sales
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import lock
from portal.family import queries
from portal.gifts import scheduling
from portal.orders import deferring, first_time, invoicing, payer_mail, period_orders, seat_orders
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import Order, OrderState
from portal.orders.prices import pricing
from portal.orders.taking_back import interruptions
from portal.outbox.notices import Notice
from portal.payments import ledger, movements
from portal.payments.models import MovementKind, Payment, PaymentStatus, Problem
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind


def settle(
    payment: Payment,
    status: PaymentStatus,
    *,
    by: Actor,
    on_behalf_of: Actor | None = None,
    card: SavedCard | None = None,
) -> None:
    """Give the payment a new status, and deliver its order if that status is paid.

    Being paid records a receipt for all that is still missing. An order on invoice is delivered
    already, and is only resumed if it was suspended. Being told the same status again changes
    nothing. For a part of the money see `receipts.record`, for a refund `refunds.record`, and for
    canceling what may be an invoice `on_invoice.cancel_payment`.

    A family's history names `on_behalf_of`, if given, for what the payment delivers. `card` is the
    card that paid, which is kept if the order renews automatically.
    """
    assert status is not PaymentStatus.REFUNDED
    lock(payment)
    if payment.is_canceled_invoice and status is not PaymentStatus.CANCELED:
        message = _("A credit note has canceled this invoice. Enter a new payment.")
        raise ledger.WrongPaymentStatus(message, field="status")
    assert not (payment.is_open_invoice and status is PaymentStatus.CANCELED)
    if status is PaymentStatus.PAID and (missing := payment.missing_amount):
        if payment.is_by_card and by.kind is not ActorKind.SYSTEM:
            message = _("Only the card service can say that a card payment is paid.")
            raise ledger.WrongPaymentStatus(message, field="status")
        movements.record(payment, MovementKind.RECEIPT, missing, movements.TODAY, by=by)
    if ledger.change_status(payment, status) and status is PaymentStatus.PAID:
        order = order_of(payment)
        if payment.is_on_invoice:
            _close_invoice(order, by=by)
        else:
            sales.book(payment, _tax_day(payment))
            if order.state is OrderState.DELIVERED:  # While its debit was on its way.
                _invoice_and_mail(order)
            else:
                deliver(order, by=on_behalf_of or by, card=card)
        ledger.flag_money_owed_back(payment)


def _tax_day(payment: Payment) -> date:
    """Return the day on which the money was complete, unless an earlier sale still stood then."""
    complete_on = max(movements.list_days_of_receipts(payment), default=clock.today())
    return max(complete_on, sales.find_last_day(payment) or complete_on)


def _close_invoice(order: Order, *, by: Actor) -> None:
    is_restored = order.state is OrderState.SUSPENDED and interruptions.resume(order, by=by)
    if order.payment.received_amount:
        payer_mail.notify_payer(Notice.INVOICE_PAID, order, is_restored=is_restored)


def deliver(order: Order, *, by: Actor, card: SavedCard | None) -> None:
    """Give the buyer what a sold order bought, invoice it, mail them, and update their renewal.

    `card` is the card that paid, if any. An order that can no longer be delivered stays paid: it is
    flagged for staff, and the buyer is told.
    """
    give(order, card, by=by)
    _invoice_and_mail(order)


def _invoice_and_mail(order: Order) -> None:
    payment = order.payment
    # Only now are the periods known that the invoice states. One that had an invoice gets another.
    if (settings.issues_invoices and not order.is_trial) or invoices.find_current(payment):
        invoicing.issue(order)
    deferring.update(order, payment.sold_on)
    if order.state is not OrderState.DELIVERED:
        payer_mail.notify_payer(Notice.PAYMENT_UNDELIVERED, order)
        return
    payer_mail.send_receipt(order)
    order.article_url = None


def give(order: Order, card: SavedCard | None, *, by: Actor) -> bool:
    """Give the buyer what an order bought and return True, or else flag its payment for staff."""
    payment = order.payment
    holding.lock_plans_of(payment.user)
    if payment.user.erased_at or not _give_by_kind(order, card, by=by):
        order.state, payment.problem = OrderState.UNDELIVERABLE, Problem.UNDELIVERED
        return False
    order.state = OrderState.DELIVERED
    first_time.mark_mailbox(order)
    _keep_postal_address(order)
    if order.interruption:
        interruptions.continue_from_before(order, by=by)
    return True


def _keep_postal_address(order: Order) -> None:
    """Give the buyer the order's address. A guest may be a stranger, and replaces none."""
    if order.postal and order.by_account:
        postal_addresses.save(order.payment.user, order.postal)
    else:
        postal_addresses.save_if_missing(order.payment.user, order.postal)
    # A guest may yet correct their email address, and the postal one must then go along.
    order.postal = order.postal if order.by_guest else None


def order_of(payment: Payment) -> Order:
    return db.session.scalars(select(Order).where(Order.payment_id == payment.id)).one()


def _give_by_kind(order: Order, card: SavedCard | None, *, by: Actor) -> bool:
    """Deliver added seats, a gift or a period. Return False if that failed."""
    if order.kind is OrderKind.SEATS:
        return seat_orders.deliver(order, by=by)
    if gift := scheduling.find_by_payment(order.payment):
        return scheduling.schedule(gift)
    is_delivered = period_orders.deliver(order, card, by=by)
    _name_after_the_company(order)
    return is_delivered


def _name_after_the_company(order: Order) -> None:
    """Give a team that a company has just started that company's name, for its invitations."""
    billing = order.payment.billing
    term = (
        queries.find_term_of_parent(order.subscription) if billing and order.subscription else None
    )
    if billing and term and not term.previous and pricing.is_by_the_seat(order.type):
        term.family.name = term.family.name or billing.company

"""Selling on invoice: the order is invoiced and delivered at once, and its money comes later.

If the money does not come, `overdue_invoices` reminds the payer, and staff suspend the order,
cancel it or write it off. Money that comes after a suspension or a write-off still pays it.
"""

from datetime import date, timedelta

from sqlalchemy import or_, select

from portal.accounts import addresses
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.books import sales
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import lock
from portal.orders import payer_mail, settling
from portal.orders.models import Order, OrderState
from portal.orders.taking_back import interruptions, refunds
from portal.outbox.notices import Notice
from portal.payments import ledger, movements, write_offs
from portal.payments.models import BANK_TRANSFER, CASH, IS_OPEN_INVOICE, Payment, PaymentStatus
from portal.plans.dates_and_credit import OrderKind

MOST_DAYS_TO_PAY = 365


def days_to_pay(user: User | None) -> int:
    own = user.days_to_pay if user else None
    return settings.transfer_due_days if own is None else own


def set_payment_terms(
    user: User, *, days_to_pay: int | None, invoice_email: str | None, may_order_on_invoice: bool
) -> None:
    if days_to_pay is not None and not 0 <= days_to_pay <= MOST_DAYS_TO_PAY:
        message = _("Give a number from 0 to %(max)s.", max=MOST_DAYS_TO_PAY)
        raise Invalid(message, field="days_to_pay")
    user.days_to_pay, user.invoice_email = days_to_pay, invoice_email
    user.may_order_on_invoice = may_order_on_invoice
    if days_to_pay is not None or invoice_email or may_order_on_invoice:
        addresses.rely_on(user)


def is_offered_to(user: User | None) -> bool:
    """Tell whether a customer may order on invoice in the shop, which staff must have allowed."""
    if not (user and user.may_order_on_invoice and settings.issues_invoices):
        return False
    is_in_default = or_(Order.state == OrderState.SUSPENDED, Payment.written_off_amount > 0)
    unpaid = select(Payment.id).join(Order).where(Payment.user_id == user.id, IS_OPEN_INVOICE)
    return not (user.is_only_registered or db.session.scalar(unpaid.where(is_in_default).limit(1)))


def require_possible(gateway: str) -> None:
    if not settings.issues_invoices:
        message = _("Invoices are off. Set PORTAL_SELLER and PORTAL_SELLER_COUNTRY.")
        raise Invalid(message, field="on_invoice")
    if gateway not in (BANK_TRANSFER, CASH):
        raise Invalid(_("An invoice is paid by bank transfer or in cash."), field="on_invoice")


def sell(order: Order, due_on: date | None, *, by: Actor) -> None:
    """Invoice and deliver an unpaid order. By default the customer's days to pay apply."""
    payment = order.payment
    require_possible(payment.gateway)
    if order.kind is OrderKind.GIFT:
        raise Invalid(_("A gift is never sold on invoice."), field="on_invoice")
    if movements.list_for(payment):
        message = _("Money was recorded for this payment. To sell on invoice, enter a new one.")
        raise Invalid(message, field="on_invoice")
    payment.is_on_invoice, payment.status = True, PaymentStatus.PENDING
    payment.due_on = due_on or clock.today() + timedelta(days=days_to_pay(payment.user))
    sales.book(payment, clock.today())
    settling.deliver(order, by=by, card=None)
    if order.state is not OrderState.DELIVERED:
        raise Conflict(_("The subscription has changed meanwhile. Nothing is ordered yet."))


def can_be_suspended(order: Order) -> bool:
    """Tell whether an unpaid invoice gives access, and has replaced no time that was paid for."""
    is_given = order.payment.is_open_invoice and order.state is OrderState.DELIVERED
    has_replaced = order.before is not None and bool(order.before.periods)
    return is_given and not has_replaced and bool(interruptions.list_periods(order))


def suspend(payment: Payment, *, by: Actor) -> None:
    """End the access that an unpaid invoice gives until it is paid, and tell the payer."""
    order = _lock_open(payment)
    if order.state is OrderState.SUSPENDED:
        return
    if not can_be_suspended(order):
        raise Conflict(_("This invoice gives no access that could be suspended."))
    interruptions.suspend(order, by=by)
    ledger.emit_event(payment, "changed")
    first = next(iter(interruptions.list_periods(order)), None)
    payer_mail.notify_payer(
        Notice.ACCESS_SUSPENDED,
        order,
        is_added_seats=bool(order.adds_to),
        start_at=first.start_at if first and not order.adds_to else None,
        **payer_mail.how_to_pay(payment),
    )


def lift_suspension(payment: Payment, *, by: Actor) -> None:
    """Give the access back although the invoice is still unpaid."""
    order = _lock_open(payment)
    if order.state is OrderState.SUSPENDED:
        interruptions.resume(order, by=by)
        ledger.emit_event(payment, "changed")


def write_off(payment: Payment, *, by: Actor, suspends: bool) -> None:
    """Stop expecting the rest of an invoice. The sale stays, and its payer is not reminded."""
    order = _lock_open(payment)
    if payment.expected_amount:
        write_offs.record(payment)
        ledger.change_status(payment, PaymentStatus.FAILED)
    if suspends and can_be_suspended(order):
        suspend(payment, by=by)
    interruptions.close_gap(order)


def cancel_payment(payment: Payment, *, by: Actor, tells: bool) -> None:
    """Cancel any unpaid payment. An invoice gets a credit note, and what it gave is taken back.

    `tells` mails the customer. A credit note is mailed in any case.
    """
    lock(payment)
    order = settling.order_of(payment)
    was_payable = payment.is_payable
    if payment.is_open_invoice:
        refunds.require_no_dependents(order)
        refunds.cancel_invoice(order, by=by)
        return
    settling.settle(payment, PaymentStatus.CANCELED, by=by)
    if was_payable and tells:
        payer_mail.notify_payer(
            Notice.PAYMENT_CANCELED, order, invoice_ids=[], owed_back=payment.owed_back
        )


def _lock_open(payment: Payment) -> Order:
    lock(payment)
    if not payment.is_open_invoice:
        raise ledger.WrongPaymentStatus(_("This is no unpaid invoice."), field="status")
    return settling.order_of(payment)

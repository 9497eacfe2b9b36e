"""An order's invoice: who it names, the period of each item, and putting it right afterwards."""

from datetime import datetime
from itertools import cycle

from flask_babel import force_locale
from sqlalchemy import select

from portal.accounts.models import User
from portal.books import invoices, sales
from portal.books.models import Invoice, InvoiceLine
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import lock
from portal.orders.models import Order
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import billing_details, ledger
from portal.payments.billing_details import BillingDetails
from portal.payments.models import Payment, PaymentItem, PaymentStatus


def find_last_billed(user: User) -> Payment | None:
    """Return the customer's latest payment with billing details, which a new one starts from.

    A guest's order does not count, since anyone can place one under any address.
    """
    billed = select(Payment).join(Order).where(Payment.user_id == user.id, ~Order.by_guest)
    billed = billed.where(Payment.billing.is_not(None), Payment.status != PaymentStatus.CANCELED)
    return db.session.scalar(billed.order_by(Payment.id.desc()).limit(1))


def issue(order: Order) -> Invoice:
    """Issue the invoice of a paid order, for what has not been refunded of it."""
    payment = order.payment
    with force_locale(invoices.locale_for(payment)):
        lines = _lines_of(order)
    # Whoever ordered under an address can fetch the invoice, and must not learn a name from it.
    name = payment.email if order.by_guest else payment.user.name or payment.email
    return invoices.issue(payment, lines, sales.balance_of(payment), buyer_name=name)


def issue_for_earlier_payment(order: Order) -> None:
    """Issue and mail an invoice for a payment that was paid while invoices were off."""
    lock(order.payment)
    if invoices.find_current(order.payment) is None:
        _require_invoiceable(order.payment)
        _mail(order.payment, [issue(order)])


def issue_or_replace(order: Order) -> list[Invoice]:
    """Issue the order's invoice, after a credit note that cancels any earlier one."""
    payment = order.payment
    credit_note = invoices.issue_credit_note(payment, sales.balance_of(payment), clock.today())
    return [*filter(None, [credit_note]), issue(order)]


def correct_buyer(order: Order, billing: BillingDetails | None, reference: str | None) -> None:
    """Change a payment's billing details. Its invoice, if it has one, is replaced and mailed.

    The VAT stays as it was charged, so a change that would need other VAT is refused.
    """
    payment = order.payment
    lock(payment)
    if (payment.billing, payment.buyer_reference) == (billing, reference):
        return
    if payment.reverse_charge:
        billing_details.require_reverse_charge_allowed(billing)
    if payment.tax_country and payment.tax_country != (billing and billing.country):
        message = _("The VAT was worked out for this country. For another, refund and order again.")
        raise Conflict(message, field="billing.country")
    has_invoice = invoices.find_current(payment) is not None
    if has_invoice:
        _require_invoiceable(payment)
    ledger.set_buyer(payment, billing, reference)
    if has_invoice:
        _mail(payment, issue_or_replace(order))


def _require_invoiceable(payment: Payment) -> None:
    if not settings.issues_invoices:
        raise Conflict(_("Invoices are off. Set PORTAL_SELLER and PORTAL_SELLER_COUNTRY."))
    if payment.status is not PaymentStatus.PAID or payment.user.erased_at:
        raise Conflict(_("Only a paid payment of an account that still exists gets an invoice."))


def _mail(payment: Payment, documents: list[Invoice]) -> None:
    notify(
        Notice.INVOICE_ISSUED,
        payment.user,
        about_id=payment.id,
        invoice_ids=[each.id for each in documents],
        is_correction=len(documents) > 1,
        variable_symbol=payment.variable_symbol,
        url=payment.url,
    )


def _lines_of(order: Order) -> list[InvoiceLine]:
    # A guest's dates would tell whoever typed the address when its subscription ends.
    payment, granted = order.payment, None if order.by_guest else order.subscription
    periods: list[tuple[datetime, datetime] | None] = [
        (granted.start_at, granted.end_at) if granted else None
    ]
    if order.adds_to and order.seats:  # Its items go term by term, with one for each child type.
        bought_at = payment.paid_at or payment.created_at
        parents = [term.subscription for term in order.adds_to for _type in order.seats.counts]
        periods = [(min(max(e.start_at, bought_at), e.end_at), e.end_at) for e in parents]
    pairs = zip(payment.items, cycle(periods), strict=False)
    with force_locale(invoices.locale_for(payment)):
        return [_line(order, item, period) for item, period in pairs]


def _line(order: Order, item: PaymentItem, period: tuple[datetime, datetime] | None) -> InvoiceLine:
    line = InvoiceLine(name=item.title, count=item.count, vat=item.vat, gross=item.total)
    if item.is_reduction:
        return line
    if period is None:
        return line.model_copy(update={"length": order.length})
    start, end = (clock.local(moment).date() for moment in period)
    return line.model_copy(update={"start": start, "end": end})

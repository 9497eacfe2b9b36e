"""An order's invoice: who it names, the period of each item, and putting it right afterwards."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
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
from portal.orders import deferring
from portal.orders.models import Order
from portal.orders.prices import pricing
from portal.orders.prices.pricing import PricedOrder
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import billing_details, ledger, vat
from portal.payments.billing_details import BillingDetails, BillTo
from portal.payments.models import Payment, PaymentItem, PaymentStatus
from portal.payments.vat import RateTotal


def find_last_billed(user: User) -> Payment | None:
    """Return the customer's latest payment with billing details, which a new one starts from.

    A guest's order does not count, since anyone can place one under any address.
    """
    billed = select(Payment).join(Order).where(Payment.user_id == user.id, ~Order.by_guest)
    billed = billed.where(Payment.billing.is_not(None), Payment.status != PaymentStatus.CANCELED)
    return db.session.scalar(billed.order_by(Payment.id.desc()).limit(1))


def issue(order: Order) -> Invoice:
    """Issue the invoice of a sold order, for what has not been refunded of it."""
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
        mail(order.payment, [issue(order)])


def cancel(order: Order, invoiced: Sequence[RateTotal] = ()) -> Invoice | None:
    """Cancel the order's invoice, if it has one, to make way for a corrected one.

    The sale stands, so the credit note has the sale's own tax day, as the new invoice will.
    `invoiced` is what is left of the invoice, if the sale has moved to other rates.
    """
    payment = order.payment
    assert payment.sold_on is not None
    return invoices.issue_credit_note(
        payment, invoiced or sales.balance_of(payment), payment.sold_on
    )


def correct_buyer(order: Order, billing: BillingDetails | None, reference: str | None) -> None:
    """Change a payment's billing details. Its invoice, if it has one, is replaced and mailed.

    In a country with other VAT rates the same total is booked at those, on the same tax day.
    """
    payment = order.payment
    lock(payment)
    if (payment.billing, payment.buyer_reference) == (billing, reference):
        return
    if payment.reverse_charge:
        billing_details.require_reverse_charge_allowed(billing)
    has_invoice = invoices.find_current(payment) is not None
    if has_invoice:
        _require_invoiceable(payment)
    invoiced = sales.balance_of(payment)
    _change_vat(order, replace(payment.bill_to, billing=billing))
    ledger.set_buyer(payment, billing, reference)
    if has_invoice:
        mail(payment, [*filter(None, [cancel(order, invoiced)]), issue(order)])


def _change_vat(order: Order, bill_to: BillTo) -> None:
    """Give a payment the tax country and the rates of this buyer, or refuse if that cannot be."""
    payment = order.payment
    country = PricedOrder(order.package, payment.items, bill_to=bill_to).tax_country
    if country == payment.tax_country:
        return
    pairs = {
        (item.vat, _rate_for(order, item, bill_to))
        for item in payment.items
        if not item.is_reduction
    }
    rates = dict(pairs)
    changes_total = vat.are_net(payment.items) and any(old != new for old, new in pairs)
    if changes_total or len(rates) < len(pairs):  # A discount's line has only one rate to follow.
        message = _("The VAT was worked out for this country. For another, refund and order again.")
        raise Conflict(message, field="billing.country")
    if payment.sold_on:
        sales.move(payment, rates, country)
    payment.tax_country = country
    for item in payment.items:
        item.vat = rates.get(item.vat, item.vat)
    deferring.update(order, payment.sold_on)


def _rate_for(order: Order, item: PaymentItem, bill_to: BillTo) -> Decimal:
    if item.is_vat_given or not item.vat:
        return item.vat
    return pricing.catalog_rate(order.type, item.subscription_type, bill_to.country)


def _require_invoiceable(payment: Payment) -> None:
    if not settings.issues_invoices:
        raise Conflict(_("Invoices are off. Set PORTAL_SELLER and PORTAL_SELLER_COUNTRY."))
    is_sold = payment.status is PaymentStatus.PAID or payment.is_open_invoice
    if not is_sold or payment.user.erased_at:
        raise Conflict(_("Only a paid payment of an account that still exists gets an invoice."))


def mail(payment: Payment, documents: list[Invoice]) -> None:
    """Send the customer documents that no other mail carries."""
    notify(
        Notice.INVOICE_ISSUED,
        payment.user,
        about_id=payment.id,
        invoice_ids=[each.id for each in documents],
        is_correction=len(documents) > 1,
        is_credit_note=documents[-1].is_credit_note,
        is_unpaid=payment.is_open_invoice,
        variable_symbol=payment.variable_symbol,
        url=payment.url,
    )


def _lines_of(order: Order) -> list[InvoiceLine]:
    # A guest's dates would tell whoever typed the address when its subscription ends.
    payment = order.payment
    granted = None if order.by_guest else order.subscription
    periods: list[tuple[datetime, datetime] | None] = [
        (granted.start_at, granted.end_at) if granted else None
    ]
    if granted and order.interruption and order.interruption.periods:
        periods = [order.interruption.periods[-1][1:]]
    if order.adds_to and order.seats:  # Its items go term by term, with one for each child type.
        bought_at = order.bought_at
        parents = [term.subscription for term in order.adds_to for _type in order.seats.counts]
        periods = [(min(max(e.start_at, bought_at), e.end_at), e.end_at) for e in parents]
    pairs = zip(payment.items, cycle(periods), strict=False)
    with force_locale(invoices.locale_for(payment)):
        return [_line(order, item, period) for item, period in pairs]


def _line(order: Order, item: PaymentItem, period: tuple[datetime, datetime] | None) -> InvoiceLine:
    net = vat.net_total(item)
    line = InvoiceLine(name=item.title, count=item.count, vat=item.vat, gross=item.total, net=net)
    if item.is_reduction:
        return line
    if period is None:
        return line.model_copy(update={"length": order.length})
    start, end = (clock.local(moment).date() for moment in period)
    return line.model_copy(update={"start": start, "end": end})

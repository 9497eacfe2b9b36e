"""Issuing invoices and credit notes. Each is a snapshot, which later changes never reach."""

from collections.abc import Sequence
from datetime import date
from typing import Literal

from flask_babel import force_locale
from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import joinedload

from portal.accounts.models import User
from portal.books import numbering, peppol
from portal.books.models import Invoice, InvoiceContent, InvoiceKind, InvoiceLine, Sale
from portal.core import clock, money
from portal.core.db import db
from portal.core.i18n import _
from portal.core.input import countries
from portal.core.settings import settings
from portal.core.sql import add
from portal.core.transactions import before_commit
from portal.outbox import events
from portal.outbox.events import Topic
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify
from portal.payments import bank, billing_details, vat
from portal.payments.billing_details import BillingDetails
from portal.payments.models import ItemType, Payment, Problem
from portal.payments.vat import RateTotal

_MAY_BE_CURRENT = (Invoice.kind == InvoiceKind.INVOICE) & Payment.sold_on.is_not(None)


def list_for(payment: Payment) -> Sequence[Invoice]:
    """Return the payment's invoices and credit notes, the oldest first."""
    own = select(Invoice).filter_by(payment_id=payment.id)
    return db.session.scalars(own.order_by(Invoice.id)).all()


def find_current(payment: Payment) -> Invoice | None:
    """Return a sold payment's latest invoice. Any other was canceled by a credit note."""
    if payment.sold_on is None:
        return None
    own = select(Invoice).filter_by(payment_id=payment.id, kind=InvoiceKind.INVOICE)
    return db.session.scalar(own.order_by(Invoice.id.desc()).limit(1))


# The number of a payment's current invoice, as a column for a query of payments.
CURRENT_NUMBER = (
    select(Invoice.number)
    .where(Invoice.payment_id == Payment.id, _MAY_BE_CURRENT)
    .order_by(Invoice.id.desc())
    .limit(1)
    .scalar_subquery()
)
_PAYMENTS_WITH_NUMBERS = (
    select(Payment, CURRENT_NUMBER)
    .where(Payment.user_id == bindparam("user_id"))
    .options(joinedload(Payment.items))
    .order_by(Payment.id.desc())
)


def list_payments_with_numbers(user: User) -> list[tuple[Payment, str | None]]:
    """Return the user's payments, the newest first, each with its current invoice's number."""
    rows = db.session.execute(_PAYMENTS_WITH_NUMBERS, {"user_id": user.id}).unique()
    return [(payment, number) for payment, number in rows]


def locale_for(payment: Payment) -> str:
    """Return the language of a new invoice: the customer's, whoever causes it."""
    return payment.user.locale or settings.locale


def find_invoice_address(payment: Payment) -> Address | None:
    """Return where a customer wants copies of their invoices. A gift's stays with its donor."""
    user = payment.user
    is_gift = any(item.type is ItemType.GIFT for item in payment.items)
    if is_gift or user.is_blocked or user.invoice_email in (None, user.email):
        return None
    return Address(user.invoice_email or "", user.locale, user.id)


def issue(
    payment: Payment, lines: Sequence[InvoiceLine], rates: Sequence[RateTotal], *, buyer_name: str
) -> Invoice:
    """Issue a sold payment's invoice for the revenue in `rates`.

    Where the lines come to more than that, the difference is shown as refunded. `buyer_name` stands
    in for a company's name.
    """
    assert payment.sold_on is not None
    billing = payment.billing or BillingDetails()
    is_due = payment.is_open_invoice
    earlier = None if settings.issues_invoices else find_current(payment)
    buyer = {
        "company": billing.company or buyer_name,
        "country": billing.country
        or (earlier.content.buyer.country if earlier else settings.seller_country),
    }
    with force_locale(locale_for(payment)):
        refunded = [
            InvoiceLine(name=_("Refunded earlier"), **vat.from_gross(rate.vat, gross)._asdict())
            for rate in rates
            if (gross := rate.gross - sum(line.gross for line in lines if line.vat == rate.vat))
        ]
        content = InvoiceContent(
            locale=locale_for(payment),
            currency=payment.currency,
            seller=earlier.content.seller if earlier else seller(),
            buyer=billing.model_copy(update=buyer),
            buyer_email=payment.email,
            buyer_reference=payment.buyer_reference,
            variable_symbol=payment.variable_symbol,
            paid_on=payment.sold_on,
            was_on_invoice=payment.is_on_invoice,
            amount_due=payment.missing_amount,
            due_on=payment.due_on if is_due else None,
            iban=settings.iban if bank.is_awaited(payment) else None,
            reverse_charge=payment.reverse_charge,
            zero_vat_reason=None if all(rate.vat for rate in rates) else _zero_vat_reason(payment),
            lines=_with_nets([*lines, *refunded], rates),
            rates=list(rates),
        )
    if billing_details.find_missing_on_invoice(payment.billing):
        payment.problem = payment.problem or Problem.NO_ADDRESS
    elif payment.problem is Problem.NO_ADDRESS:
        payment.problem = None
    return _add(payment, InvoiceKind.INVOICE, content, clock.today())


def issue_credit_note(payment: Payment, rates: Sequence[RateTotal], day: date) -> Invoice | None:
    """Issue a credit note against the payment's invoice, if it has one."""
    return _issue_correction(payment, InvoiceKind.CREDIT_NOTE, rates, day)


def issue_supplement(payment: Payment, rates: Sequence[RateTotal], day: date) -> Invoice | None:
    """Invoice again what a credit note had given back, if the payment has an invoice."""
    return _issue_correction(payment, InvoiceKind.SUPPLEMENT, rates, day)


def _issue_correction(
    payment: Payment, kind: InvoiceKind, rates: Sequence[RateTotal], day: date
) -> Invoice | None:
    invoice = find_current(payment)
    if invoice is None:
        return None
    original = invoice.content
    with force_locale(original.locale):
        lines = (
            original.lines
            if list(rates) == original.rates
            else [_part_of_lines(original, rate) for rate in rates]
        )
    is_due = kind is InvoiceKind.CREDIT_NOTE and payment.is_open_invoice
    changes = {
        "lines": lines,
        "rates": list(rates),
        "paid_on": day,
        "amount_due": sum(rate.gross for rate in rates) if is_due else 0,
        "due_on": None,
        "iban": None,
    }
    return _add(payment, kind, original.model_copy(update=changes), clock.today(), invoice)


def _part_of_lines(original: InvoiceContent, rate: RateTotal) -> InvoiceLine:
    """Return one line that stands for a part of all that the invoice has at this rate."""
    sold = [line for line in original.lines if line.vat == rate.vat and line.gross >= 0]
    name = _("Part of: %(items)s", items=", ".join(dict.fromkeys(line.name for line in sold)))
    period = sold[0].model_dump(include={"start", "end", "length"}) if len(sold) == 1 else {}
    return InvoiceLine(name=name, vat=rate.vat, gross=rate.gross, net=rate.net, **period)


def _add(
    payment: Payment,
    kind: InvoiceKind,
    content: InvoiceContent,
    day: date,
    corrects: Invoice | None = None,
) -> Invoice:
    content = peppol.with_route(content)
    sign = -1 if kind is InvoiceKind.CREDIT_NOTE else 1
    totals = {"net": sign * content.net, "gross": sign * content.gross}
    last_sale = select(func.max(Sale.id)).filter_by(payment_id=payment.id).scalar_subquery()
    invoice = Invoice(
        payment=payment,
        kind=kind,
        day=day,
        tax_day=content.paid_on,
        last_sale_id=last_sale,
        content=content,
        corrects=corrects,
        **totals,
    )
    numbering.number_at_commit(add(invoice))
    if events.is_wanted(Topic.INVOICE):
        before_commit(lambda: emit_event(invoice, "issued"))  # Only then has it a number.
    if accountant := find_invoice_address(payment):
        notify(
            Notice.INVOICE_COPY,
            accountant,
            about_id=payment.id,
            invoice_ids=[invoice.id],
            is_credit_note=invoice.is_credit_note,
            customer=content.buyer.company,
            variable_symbol=content.variable_symbol,
            amount=content.amount_due,
            currency=content.currency,
            due_at=content.due_on and clock.start_of(content.due_on),
            iban=content.iban and bank.spaced_iban(),
        )
    return invoice


def emit_event(invoice: Invoice, event: Literal["issued", "overdue"]) -> None:
    content, route = invoice.content, invoice.content.peppol
    events.emit(
        Topic.INVOICE,
        event,
        id=invoice.id,
        number=invoice.number,
        kind=invoice.kind,
        issued_on=invoice.day.isoformat(),
        tax_day=invoice.tax_day.isoformat(),
        due_on=content.due_on and content.due_on.isoformat(),
        missing_amount=money.plain(invoice.payment.missing_amount, content.currency),
        variable_symbol=content.variable_symbol,
        user_id=invoice.payment.user_id,
        net=money.plain(invoice.net, content.currency),
        gross=money.plain(invoice.gross, content.currency),
        currency=content.currency,
        pdf_url=invoice.url("pdf"),
        xml_url=invoice.url("xml"),
        peppol_receiver=str(route.receiver) if route else None,
    )


def _with_nets(lines: Sequence[InvoiceLine], rates: Sequence[RateTotal]) -> list[InvoiceLine]:
    """Make the lines' net amounts add up: a rate's largest line takes what rounding leaves over."""
    nets = [line.net for line in lines]
    for rate in rates:
        own = [index for index, line in enumerate(lines) if line.vat == rate.vat]
        largest = max(own, key=lambda index: lines[index].gross)
        nets[largest] += rate.net - sum(nets[index] for index in own)
    return [line.model_copy(update={"net": net}) for line, net in zip(lines, nets, strict=True)]


def seller() -> BillingDetails:
    name, *address = settings.seller_lines
    return BillingDetails(
        company=name,
        address="\n".join(address),
        country=settings.seller_country,
        company_id=settings.seller_company_id,
        tax_id=settings.seller_tax_id,
        vat_id=settings.seller_vat_id,
    )


def reverse_charge_ground() -> str:
    return _(
        "Reverse charge: the customer accounts for the VAT (Directive 2006/112/EC, Article 196)."
    )


def _zero_vat_reason(payment: Payment) -> str:
    if payment.reverse_charge:
        return reverse_charge_ground()
    if given := payment.zero_vat_reason or settings.zero_vat_reason:
        return given
    if not settings.seller_vat_id:
        return _("The seller is not registered for VAT.")
    country = payment.billing and payment.billing.country
    if country and country not in countries.EU and settings.seller_country in countries.EU:
        return _("No VAT is charged, since the customer is outside the EU.")
    return _("Exempt from VAT.")

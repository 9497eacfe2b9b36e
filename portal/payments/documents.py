"""A payment as a PDF: a request while it is unpaid, and a receipt once it is paid."""

from portal.core import formats
from portal.core.files import File
from portal.core.i18n import _
from portal.core.pdf import INK, MUTED, Sheet
from portal.core.settings import settings
from portal.payments import bank, page_layout, qr_codes, vat
from portal.payments.models import Payment
from portal.payments.page_layout import Table


def pdf(payment: Payment, *, with_billing: bool = True) -> File:
    """Return the payment's PDF: a receipt if it was paid, and otherwise a payment request.

    Without `with_billing`, the buyer is named by email address alone, with no company details.
    """
    title = _("Receipt") if payment.paid_at else _("Payment request")
    sheet = page_layout.start(f"{title} {payment.variable_symbol}")
    sheet.write(_dates(payment), colour=MUTED)
    if with_billing and payment.buyer_reference:
        sheet.write(
            _("Your reference: %(reference)s", reference=payment.buyer_reference), colour=MUTED
        )
    sheet.skip(10)
    # No name from the account: whoever ordered under an address can fetch this document.
    company = page_layout.lines_of(payment.billing) if with_billing and payment.billing else []
    page_layout.write_parties(sheet, settings.seller_lines, [*company, payment.email])
    sheet.skip(10)
    _items(sheet, payment)
    if bank.is_awaited(payment):
        sheet.skip(12)
        _transfer(sheet, payment)
    kind = "receipt" if payment.paid_at else "payment-request"
    return sheet.file(f"{kind}-{payment.variable_symbol}.pdf")


def _dates(payment: Payment) -> str:
    parts = [_("Ordered on %(day)s", day=formats.day(payment.created_at))]
    if payment.paid_at:
        parts.append(_("Paid on %(day)s", day=formats.day(payment.paid_at)))
    if payment.refunded_amount:
        refunded = formats.amount(payment.refunded_amount, payment.currency)
        parts.append(_("%(amount)s refunded", amount=refunded))
    return " · ".join(parts)


def _items(sheet: Sheet, payment: Payment) -> None:
    """Write the table of items, then the totals with one VAT line for each rate."""

    def amount(value: int) -> str:
        return formats.amount(value, payment.currency)

    table = Table(sheet, (70, 20, 30, 16, 34))
    table.heading(_("Item"), _("Count"), _("Unit price"), _("VAT"), _("Total"))
    for item in payment.items:
        sheet.rule()
        count, rate = formats.number(item.count), formats.percent(item.vat)
        table.row(item.title, count, amount(item.price), rate, amount(item.total))
    sheet.rule(INK)
    totals, rates = Table(sheet, (120, 50)), vat.totals_by_rate(payment.items)
    totals.row(_("Total without VAT"), amount(sum(each.net for each in rates)))
    for each in rates:
        totals.row(_("VAT at %(rate)s", rate=formats.percent(each.vat)), amount(each.tax))
    totals.row(_("Total"), amount(payment.amount), size=13, font="bold")


def _transfer(sheet: Sheet, payment: Payment) -> None:
    """Write the details for a bank transfer, with a QR code if one fits the payment."""
    if sheet.pdf.will_page_break(55):
        sheet.pdf.add_page()
    if code := qr_codes.for_payment(payment):
        sheet.qr_code(code, 148, sheet.pdf.y, 42)
    sheet.write(_("Pay by bank transfer"), 14, "heading", width=120)
    for name, value in {
        "IBAN": bank.spaced_iban(),
        _("Amount"): formats.amount(payment.missing_amount, payment.currency),
        _("Variable symbol (payment reference)"): payment.variable_symbol,
        **({_("Pay by this day"): formats.calendar_day(payment.due_on)} if payment.due_on else {}),
    }.items():
        sheet.skip(2.5)
        sheet.write(name, 9, colour=MUTED, width=120)
        sheet.write(value, 12, "bold", width=120)

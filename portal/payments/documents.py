"""A payment as a PDF: a request while it is unpaid, and a receipt once it is paid."""

from collections import Counter
from decimal import Decimal

from portal.core import formats
from portal.core.files import File
from portal.core.fonts import Font
from portal.core.i18n import _
from portal.core.pdf import INK, MUTED, Colour, Sheet, accent
from portal.core.settings import settings
from portal.payments import bank, qr_codes
from portal.payments.models import Payment

_MARGIN = 20
_COLUMNS = ((20, 70), (90, 20), (110, 30), (140, 16), (156, 34))  # Left edge and width.
_RIGHT_HALF = 110


def pdf(payment: Payment, *, with_billing: bool = True) -> File:
    """Return the payment's PDF: a receipt if it was paid, and otherwise a payment request.

    Without `with_billing`, the buyer is named by email address alone, with no company details.
    """
    title = _("Receipt") if payment.paid_at else _("Payment request")
    sheet = Sheet(f"{title} {payment.variable_symbol}", "A4", margin=_MARGIN)
    sheet.write(settings.site_name, 14, "heading", accent())
    sheet.skip(8)
    sheet.write(f"{title} {payment.variable_symbol}", 24, "heading")
    sheet.write(_dates(payment), colour=MUTED)
    sheet.skip(10)
    _parties(sheet, _buyer_lines(payment) if with_billing else [payment.email])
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


def _buyer_lines(payment: Payment) -> list[str]:
    # No name from the account: whoever ordered under an address can fetch this document.
    lines = [payment.email]
    if billing := payment.billing:
        numbers = {
            _("Company ID"): billing.company_id,
            _("Tax ID"): billing.tax_id,
            _("VAT ID"): billing.vat_id,
        }
        numbered = (f"{name}: {number}" for name, number in numbers.items() if number)
        return [billing.company, *filter(None, [billing.address]), *numbered, *lines]
    return lines


def _parties(sheet: Sheet, buyer_lines: list[str]) -> None:
    """Write the seller and the customer side by side, and move below the longer of the two."""
    top, bottoms = sheet.pdf.y, []
    for left, role, lines in (
        (_MARGIN, _("Seller"), settings.seller_lines),
        (_RIGHT_HALF, _("Customer"), buyer_lines),
    ):
        sheet.pdf.set_y(top)
        sheet.write(role, 9, colour=MUTED, x=left, width=80)
        for number, line in enumerate(lines):
            sheet.write(line, font="sans" if number else "bold", x=left, width=80)
        bottoms.append(sheet.pdf.y)
    sheet.pdf.set_y(max(bottoms))


def _items(sheet: Sheet, payment: Payment) -> None:
    """Write the table of items, then the totals with one VAT line for each rate."""

    def amount(value: int) -> str:
        return formats.amount(value, payment.currency)

    _row(sheet, [_("Item"), _("Count"), _("Unit price"), _("VAT"), _("Total")], 9, colour=MUTED)
    vat: Counter[Decimal] = Counter()
    for item in payment.items:
        sheet.rule()
        count, rate = formats.number(item.count), formats.percent(item.vat)
        _row(sheet, [item.title, count, amount(item.price), rate, amount(item.total)])
        vat[item.vat] += item.vat_amount
    sheet.rule(INK)
    _row(sheet, [_("Total without VAT"), "", "", "", amount(payment.amount - vat.total())])
    for vat_rate, vat_amount in vat.items():
        name = _("VAT at %(rate)s", rate=formats.percent(vat_rate))
        _row(sheet, [name, "", "", "", amount(vat_amount)])
    _row(sheet, [_("Total"), "", "", "", amount(payment.amount)], 13, "bold")


def _row(
    sheet: Sheet, cells: list[str], size: float = 10.5, font: Font = "sans", colour: Colour = INK
) -> None:
    """Write one row of the table of items, on a new page if it does not fit on this one."""
    columns = list(zip(cells, _COLUMNS, strict=True))
    height = max(sheet.height_of(text, size, font, width) for text, (_x, width) in columns) + 3
    if sheet.pdf.will_page_break(height):
        sheet.pdf.add_page()
    top = sheet.pdf.y
    for text, (left, width) in columns:
        sheet.pdf.set_y(top + 1.5)
        sheet.write(
            text, size, font, colour, align="L" if left == _MARGIN else "R", x=left, width=width
        )
    sheet.pdf.set_y(top + height)


def _transfer(sheet: Sheet, payment: Payment) -> None:
    """Write the details for a bank transfer, with a QR code if one fits the payment."""
    if sheet.pdf.will_page_break(55):
        sheet.pdf.add_page()
    if code := qr_codes.for_payment(payment):
        sheet.qr_code(code, 148, sheet.pdf.y, 42)
    sheet.write(_("Pay by bank transfer"), 14, "heading", width=120)
    for name, value in {
        "IBAN": bank.spaced_iban(),
        _("Amount"): formats.amount(payment.amount, payment.currency),
        _("Variable symbol (payment reference)"): payment.variable_symbol,
    }.items():
        sheet.skip(2.5)
        sheet.write(name, 9, colour=MUTED, width=120)
        sheet.write(value, 12, "bold", width=120)

"""The parts that quotes, payment requests, receipts and invoices share on paper."""

from collections.abc import Sequence
from datetime import date

from schwifty import IBAN

from portal.core.i18n import _
from portal.core.input import countries
from portal.core.output import formats
from portal.core.output.fonts import Font
from portal.core.output.pdf import INK, MUTED, Colour, Sheet, accent
from portal.core.settings import settings
from portal.payments import qr_codes, vat
from portal.payments.billing_details import BillingDetails
from portal.payments.models import PaymentItem

MARGIN = 20
_RIGHT_HALF = 110


def start(title: str) -> Sheet:
    """Return an A4 sheet with the site's name and the title on it."""
    sheet = Sheet(title, "A4", margin=MARGIN)
    sheet.write(settings.site_name, 14, "heading", accent())
    sheet.skip(8)
    sheet.write(title, 24, "heading")
    return sheet


def lines_of(party: BillingDetails) -> list[str]:
    """Return a party's name, address and numbers, as far as they are known."""
    numbers = {
        _("Company ID"): party.company_id,
        _("Tax ID"): party.tax_id,
        _("VAT ID"): party.vat_id,
    }
    lines = [party.company, *party.address_lines, party.country and countries.name(party.country)]
    return [*filter(None, lines), *(f"{name}: {n}" for name, n in numbers.items() if n)]


def write_parties(sheet: Sheet, seller: Sequence[str], buyer: Sequence[str]) -> None:
    """Write the seller and the customer side by side, and move below the longer of the two."""
    top, bottoms = sheet.pdf.y, []
    for left, role, lines in ((MARGIN, _("Seller"), seller), (_RIGHT_HALF, _("Customer"), buyer)):
        sheet.pdf.set_y(top)
        sheet.write(role, 9, colour=MUTED, x=left, width=80)
        for number, line in enumerate(lines):
            sheet.write(line, font="sans" if number else "bold", x=left, width=80)
        bottoms.append(sheet.pdf.y)
    sheet.pdf.set_y(max(bottoms))


def write_items(sheet: Sheet, items: Sequence[PaymentItem], currency: str) -> None:
    """Write a table of items as they were priced, and the totals with a line for each VAT rate."""

    def amount(value: int) -> str:
        return formats.amount(value, currency)

    is_net = vat.are_net(items)
    table = Table(sheet, (70, 20, 30, 16, 34))
    unit, total = (_("Net unit price"), _("Net")) if is_net else (_("Unit price"), _("Total"))
    table.heading(_("Item"), _("Count"), unit, _("VAT"), total)
    for item in items:
        sheet.rule()
        own = vat.net_total(item) if is_net else item.total
        count = formats.number(item.count)
        price = formats.unit_price(own, item.count, currency)
        table.row(item.title, count, price, formats.percent(item.vat), amount(own))
    sheet.rule(INK)
    totals = Table(sheet, (64, 44), left=82)
    rates = vat.totals_by_rate(items)
    totals.row(_("Total without VAT"), amount(sum(each.net for each in rates)))
    for each in rates:
        totals.row(_("VAT at %(rate)s", rate=formats.percent(each.vat)), amount(each.tax))
    totals.row(_("Total"), amount(sum(each.gross for each in rates)), size=13, font="bold")


def write_transfer(
    sheet: Sheet, iban: str, amount: int, currency: str, symbol: str, due_on: date | None
) -> None:
    """Write the details for a bank transfer, with a QR code if one fits."""
    if sheet.pdf.will_page_break(55):
        sheet.pdf.add_page()
    # An invoice may name an account that the site no longer has.
    if iban == settings.iban and (code := qr_codes.for_transfer(amount, currency, symbol)):
        sheet.qr_code(code, 148, sheet.pdf.y, 42)
    sheet.write(_("Pay by bank transfer"), 14, "heading", width=120)
    for name, value in {
        "IBAN": IBAN(iban).formatted,
        _("Amount"): formats.amount(amount, currency),
        _("Variable symbol (payment reference)"): symbol,
        **({_("Pay by this day"): formats.calendar_day(due_on)} if due_on else {}),
    }.items():
        sheet.skip(2.5)
        sheet.write(name, 9, colour=MUTED, width=120)
        sheet.write(value, 12, "bold", width=120)


class Table:
    """Rows whose first cell is set left, and the others right. `widths` are in millimetres."""

    def __init__(self, sheet: Sheet, widths: Sequence[float], *, left: float = MARGIN) -> None:
        self.sheet, self.widths, self.left = sheet, widths, left

    def heading(self, *cells: str) -> None:
        self.row(*cells, size=9, colour=MUTED)

    def row(
        self,
        *cells: str,
        size: float = 10.5,
        font: Font = "sans",
        colour: Colour = INK,
        note: str = "",
    ) -> None:
        """Write one row, on a new page if it does not fit. `note` goes below its first cell."""
        sheet = self.sheet
        columns = list(zip(cells, self.widths, strict=True))
        heights = [sheet.height_of(text, size, font, width) for text, width in columns]
        note_height = sheet.height_of(note, 9, "sans", self.widths[0]) if note else 0
        height = max(heights[0] + note_height, *heights) + 3
        if sheet.pdf.will_page_break(height):
            sheet.pdf.add_page()
        top, left = sheet.pdf.y, self.left
        for number, (text, width) in enumerate(columns):
            sheet.pdf.set_y(top + 1.5)
            sheet.write(text, size, font, colour, align="R" if number else "L", x=left, width=width)
            if note and not number:
                sheet.write(note, 9, colour=MUTED, x=left, width=width)
            left += width
        sheet.pdf.set_y(top + height)

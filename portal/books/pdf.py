"""An invoice or a credit note as a PDF, in the language that it was issued in."""

from flask_babel import force_locale

from portal.books.models import Invoice, InvoiceContent, InvoiceLine
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.output.files import File
from portal.core.output.pdf import INK, MUTED, Sheet
from portal.payments import page_layout
from portal.payments.page_layout import Table


def title_of(invoice: Invoice) -> str:
    if invoice.is_credit_note:
        return _("Credit note %(number)s", number=invoice.number)
    return _("Invoice %(number)s", number=invoice.number)


def pdf(invoice: Invoice) -> File:
    content = invoice.content
    with force_locale(content.locale):
        sheet = page_layout.start(title_of(invoice))
        sheet.skip(2)
        for fact in _facts(invoice):
            sheet.write(fact, colour=MUTED)
        sheet.skip(8)
        buyer = dict.fromkeys([*page_layout.lines_of(content.buyer), content.buyer_email])
        page_layout.write_parties(sheet, page_layout.lines_of(content.seller), list(buyer))
        sheet.skip(8)
        _write_lines(sheet, content)
        sheet.skip(4)
        _write_totals(sheet, invoice)
        sheet.skip(8)
        if content.zero_vat_reason and not all(rate.vat for rate in content.rates):
            sheet.write(content.zero_vat_reason)
        if not invoice.is_credit_note:
            _write_how_to_pay(sheet, content)
        return sheet.file(invoice.file_name("pdf"))


def _write_how_to_pay(sheet: Sheet, content: InvoiceContent) -> None:
    if not content.amount_due:
        sheet.write(_("This invoice is paid. There is nothing to transfer."), colour=MUTED)
    elif content.iban:
        sheet.skip(2)
        asked = (content.amount_due, content.currency, content.variable_symbol)
        page_layout.write_transfer(sheet, content.iban, *asked, content.due_on)
    else:
        amount = formats.amount(content.amount_due, content.currency)
        sheet.write(_("%(amount)s is missing", amount=amount), font="bold")


def _facts(invoice: Invoice) -> list[str]:
    content = invoice.content
    days = [_("Issued on %(day)s", day=formats.calendar_day(invoice.day))]
    supplied = formats.calendar_day(content.paid_on)
    if content.due_on:
        days.append(_("Supplied on %(day)s", day=supplied))
        days.append(_("Due on %(day)s", day=formats.calendar_day(content.due_on)))
    elif content.was_on_invoice and not invoice.is_credit_note:
        days.append(_("Supplied on %(day)s", day=supplied))
    elif not invoice.is_credit_note:
        days.append(_("Paid and supplied on %(day)s", day=supplied))
    references = [f"{_('Variable symbol')}: {content.variable_symbol}"]
    if content.buyer_reference:
        references.append(_("Your reference: %(reference)s", reference=content.buyer_reference))
    facts = [" · ".join(days), " · ".join(references)]
    if earlier := invoice.corrects:
        day = formats.calendar_day(earlier.day)
        facts.append(
            _("It corrects invoice %(number)s of %(day)s.", number=earlier.number, day=day)
        )
    return facts


def _write_lines(sheet: Sheet, content: InvoiceContent) -> None:
    table = Table(sheet, (60, 14, 28, 26, 16, 26))
    table.heading(_("Item"), _("Count"), _("Net unit price"), _("Net"), _("VAT"), _("With VAT"))
    for line in content.lines:
        sheet.rule()
        table.row(
            line.name,
            formats.number(line.count),
            formats.unit_price(line.net, line.count, content.currency),
            formats.amount(line.net, content.currency),
            formats.percent(line.vat),
            formats.amount(line.gross, content.currency),
            size=10,
            note=_period(line),
        )
    sheet.rule(INK)


def _period(line: InvoiceLine) -> str:
    if line.start and line.end:
        start, end = map(formats.short_day, (line.start, line.end))
        return _("%(start)s to %(end)s", start=start, end=end)
    return formats.duration(line.length) if line.length else ""


def _write_totals(sheet: Sheet, invoice: Invoice) -> None:
    content = invoice.content

    def amounts(*values: int) -> list[str]:
        return [formats.amount(value, content.currency) for value in values]

    if sheet.pdf.will_page_break(30 + 8 * len(content.rates)):
        sheet.pdf.add_page()
    table = Table(sheet, (24, 28, 28, 28), left=82)
    table.heading(_("VAT rate"), _("Net"), _("VAT"), _("With VAT"))
    for rate in content.rates:
        table.row(formats.percent(rate.vat), *amounts(rate.net, rate.tax, rate.gross), size=10)
    if len(content.rates) > 1:
        totals = amounts(content.net, content.gross - content.net, content.gross)
        table.row("", *totals, size=10)
    name = _("Credited to you") if invoice.is_credit_note else _("Total")
    Table(sheet, (64, 44), left=82).row(name, *amounts(content.gross), size=14, font="bold")

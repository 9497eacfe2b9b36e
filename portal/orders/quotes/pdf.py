"""A quote as a PDF, in its customer's language."""

import segno
from flask_babel import force_locale

from portal.books import invoices
from portal.core import clock
from portal.core.i18n import _, ngettext
from portal.core.output import formats
from portal.core.output.files import File
from portal.core.output.pdf import MUTED, Sheet, accent
from portal.core.settings import settings
from portal.orders.quotes.models import Quote
from portal.payments import page_layout
from portal.subscriptions.periods import Dates


def pdf(quote: Quote) -> File:
    with force_locale(quote.user.locale or settings.locale):
        sheet = page_layout.start(_("Quote %(number)s", number=quote.number))
        sheet.skip(2)
        sheet.write(" · ".join(_facts(quote)), colour=MUTED)
        sheet.skip(8)
        billing = quote.bill_to.billing
        buyer = [*(page_layout.lines_of(billing) if billing else []), quote.user.shown_address]
        page_layout.write_parties(sheet, page_layout.lines_of(invoices.seller()), buyer)
        sheet.skip(8)
        page_layout.write_items(sheet, quote.items, settings.currency)
        sheet.skip(8)
        for sentence in conditions_of(quote):
            sheet.write(sentence)
        _write_link(sheet, quote)
        return sheet.file(f"{quote.number}.pdf")


def conditions_of(quote: Quote) -> list[str]:
    """Return what a quote says besides its prices: when it runs, its VAT, and how it is paid."""
    bill_to, days = quote.bill_to, quote.days_to_pay
    if quote.deal.on_invoice:
        paying = ngettext(
            "When you accept, it is yours, and we send an invoice that is due in %(num)d day.",
            "When you accept, it is yours, and we send an invoice that is due in %(num)d days.",
            days,
        )
    else:
        paying = _("When you accept, we tell you how to pay. You get it when the money arrives.")
    vat = bill_to.zero_vat_reason if bill_to.no_vat else None
    if bill_to.reverse_charge:
        vat = invoices.reverse_charge_ground()
    return [_period(quote), *filter(None, [vat]), paying]


def _period(quote: Quote) -> str:
    deal = quote.deal
    now = clock.now()
    earliest = max(now, quote.follows.subscription.end_at) if quote.follows else now
    dates = Dates(deal.start_at, deal.end_at)
    if quote.is_open:  # Accepted late, it starts late.
        dates = dates.not_before(earliest)
    about = {"name": quote.type.title, "length": formats.duration(quote.length)}
    if dates.start and dates.end:
        start, end = formats.day(dates.start), formats.day(dates.end)
        return _("It runs from %(start)s to %(end)s.", start=start, end=end)
    start_at = dates.start or (earliest if quote.is_open else deal.follows_until)
    if start_at and start_at != now:
        return _("“%(name)s” for %(length)s, from %(day)s.", **about, day=formats.day(start_at))
    return _("“%(name)s” for %(length)s.", **about)


def _facts(quote: Quote) -> list[str]:
    facts = [
        _("Issued on %(day)s", day=formats.day(quote.sent_at or quote.created_at)),
        _("Valid until %(day)s", day=formats.calendar_day(quote.valid_until)),
    ]
    if reference := quote.bill_to.reference:
        facts.append(_("Your reference: %(reference)s", reference=reference))
    return facts


def _write_link(sheet: Sheet, quote: Quote) -> None:
    if sheet.pdf.will_page_break(45):
        sheet.pdf.add_page()
    sheet.skip(10)
    top = sheet.pdf.y
    sheet.qr_code(segno.make_qr(quote.url, error="m"), 160, top, 30)
    sheet.write(_("Accept this quote"), 14, "heading", width=130)
    sheet.skip(2)
    sheet.write(quote.url, 9, colour=accent(), width=130)
    sheet.pdf.link(page_layout.MARGIN, top, 170, 30, quote.url)
    sheet.skip(2)
    hint = _("You can give your order number there. This is no invoice, so do not pay it.")
    sheet.write(hint, colour=MUTED, width=130)

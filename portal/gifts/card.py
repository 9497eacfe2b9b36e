"""Drawing the gift card: the A5 PDF that a donor prints and puts in an envelope."""

from zoneinfo import ZoneInfo

import segno
from flask_babel import force_locale

from portal.core import files, formats
from portal.core.files import File
from portal.core.fonts import Font
from portal.core.i18n import _
from portal.core.pdf import INK, MUTED, Colour, Sheet, accent
from portal.core.settings import settings
from portal.gifts.models import Gift

UPLOAD_KEY = "gift_subscription_coupon_attachment"

_TOP, _FOOT, _FOOT_WITH_CODE = 42, 166, 146  # Millimetres from the top of an A5 page.
_GAP = 5
_NAME_ON_ONE_LINE = 18


def attachment(gift: Gift) -> File:
    """Return the file to mail to the donor: the one that staff uploaded, or else the card.

    A gift with a code always gets the card, since an uploaded file cannot carry its link.
    """
    return (None if gift.code else files.uploaded(UPLOAD_KEY)) or pdf(gift)


def pdf(gift: Gift) -> File:
    """Draw the gift's card, in the gift's language."""
    with force_locale(gift.locale):
        sheet = Sheet(_("A gift for you"), "A5", margin=20)
        sheet.pdf.set_auto_page_break(auto=False)
        _frame(sheet)
        _greeting(sheet, gift, bottom=_FOOT_WITH_CODE if gift.code else _FOOT)
        _foot(sheet, gift)
    return sheet.file("gift-card.pdf")


def _frame(sheet: Sheet) -> None:
    page = sheet.pdf
    page.set_draw_color(accent())
    for inset, line_width in ((8, 0.7), (10, 0.2)):
        page.set_line_width(line_width)
        page.rect(inset, inset, page.w - 2 * inset, page.h - 2 * inset)
    page.set_y(23)
    sheet.write(settings.site_name[:60], 16, "heading", accent(), align="C")


def _greeting(sheet: Sheet, gift: Gift, *, bottom: float) -> None:
    """Write the names, the subscription and the message, shrunk to fit above `bottom`."""
    name = gift.recipient_name or ""
    if len(name) <= _NAME_ON_ONE_LINE:
        name = name.replace(" ", "\u00a0")
    blocks: list[tuple[str | None, float, Font, Colour]] = [
        (_("A gift for %(name)s", name=name) if name else _("A gift for you"), 27, "heading", INK),
        (f"{gift.type.name} · {formats.duration(gift.length)}", 12, "bold", MUTED),
        (gift.message, 14, "serif", INK),
        (_("from %(name)s", name=gift.donor_name), 15, "heading", accent()),
    ]

    def height(scale: float) -> float:
        return sum(sheet.height_of(t, s * scale, f) + _GAP * scale for t, s, f, _c in blocks if t)

    room = bottom - _TOP
    if gift.message and height(0.7) > room:  # Many short lines fit once they run on.
        blocks[2] = (gift.message.replace("\n", " · "), *blocks[2][1:])
    scale = next((each / 20 for each in range(20, 8, -1) if height(each / 20) <= room), 0.4)
    sheet.pdf.set_y(_TOP + (room - height(scale)) / 2)
    for text, size, font, colour in blocks:
        if text:
            sheet.write(text, size * scale, font, colour, align="C")
            sheet.skip(_GAP * scale)


def _foot(sheet: Sheet, gift: Gift) -> None:
    """Write the day of delivery, or the QR code and link of a gift to hand over in person."""
    if gift.starts_at:
        sheet.pdf.set_y(_FOOT + 4)
        sheet.rule()
        sheet.skip(4)
        sheet.write(formats.day(gift.starts_at, ZoneInfo(gift.timezone)), 13, "bold", align="C")
        arrival = _("On that day it arrives at %(email)s.", email=gift.recipient_email)
        sheet.write(arrival, 9.5, colour=MUTED, align="C")
        return
    sheet.qr_code(segno.make_qr(gift.url, error="m"), sheet.pdf.w / 2 - 15, _FOOT_WITH_CODE + 2, 30)
    sheet.pdf.set_y(_FOOT_WITH_CODE + 36)
    sheet.write(_("Scan the code, or open this address, to start reading."), 10, "bold", align="C")
    sheet.write(gift.url, 8, colour=MUTED, align="C")

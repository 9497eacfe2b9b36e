"""Drawing the gift card: the A5 PDF that a donor prints and puts in an envelope."""

from io import BytesIO
from zoneinfo import ZoneInfo

import segno
from flask_babel import force_locale

from portal.catalog import lookup
from portal.core import urls
from portal.core.i18n import _, ngettext
from portal.core.output import files, formats
from portal.core.output.files import File
from portal.core.output.fonts import Font
from portal.core.output.pdf import INK, MUTED, Colour, Sheet, accent
from portal.core.paths import STATIC
from portal.core.settings import settings
from portal.gifts import codes
from portal.gifts.models import Design, Gift
from portal.plans.packages import Package

UPLOAD_KEY = "gift_subscription_coupon_attachment"

_FOOT, _FOOT_WITH_CODE = 166, 146  # Millimetres from the top of an A5 page.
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
        _decorate(sheet, gift.design)
        _greeting(sheet, gift, bottom=_FOOT_WITH_CODE if gift.code else _FOOT)
        _foot(sheet, gift)
    return sheet.file("gift-card.pdf")


def describe(package: Package) -> list[str]:
    """Return the lines in which a card says what is given, in a recipient's words."""
    site = settings.site_name
    length = formats.duration(package.length)
    lines = [_("%(site)s for %(length)s", site=site, length=length)]
    descriptions = lookup.access_descriptions()
    benefits = [descriptions[code] for code in package.type.access]
    if package.seats and package.seats.has_passes:
        count = package.seats.total
        benefits.append(ngettext("%(num)d pass to give away", "%(num)d passes to give away", count))
    elif package.seats and package.seats.sold:
        count = package.seats.total
        benefits.append(ngettext("%(num)d place to share", "%(num)d places to share", count))
    return [*lines, " · ".join(benefits)] if benefits else lines


def _decorate(sheet: Sheet, design: Design) -> None:
    """Draw the design in the brand's colour, and move below it."""
    page = sheet.pdf
    page.set_draw_color(accent())
    if design is Design.CLASSIC:
        for inset, line_width in ((8, 0.7), (10, 0.2)):
            page.set_line_width(line_width)
            page.rect(inset, inset, page.w - 2 * inset, page.h - 2 * inset)
        page.set_y(24)
        return
    # Home printers leave the paper's edge blank, so nothing reaches it.
    picture = (STATIC / "cards" / f"{design}.svg").read_text().replace("#000", settings.brand_color)
    page.image(BytesIO(picture.encode()), x=8, y=8, w=page.w - 16)
    page.set_fill_color(accent())
    page.rect(8, page.h - 11, page.w - 16, 3, style="F")
    page.set_y(42)


def _greeting(sheet: Sheet, gift: Gift, *, bottom: float) -> None:
    """Write the names, the subscription and the message, shrunk to fit above `bottom`."""
    name = gift.recipient_name or ""
    if len(name) <= _NAME_ON_ONE_LINE:
        name = name.replace(" ", "\u00a0")
    top = sheet.pdf.y
    (what, *benefits) = describe(gift.package)
    blocks: list[tuple[str | None, float, Font, Colour]] = [
        (_("A gift for %(name)s", name=name) if name else _("A gift for you"), 27, "heading", INK),
        (what, 16, "heading", accent()),
        ("".join(benefits), 10.5, "sans", MUTED),
        (gift.message, 14, "serif", INK),
        (_("With best wishes, %(name)s", name=gift.donor_name), 13, "heading", INK),
    ]

    def height(scale: float) -> float:
        return sum(sheet.height_of(t, s * scale, f) + _GAP * scale for t, s, f, _c in blocks if t)

    room = bottom - top
    if gift.message and height(0.7) > room:  # Many short lines fit once they run on.
        blocks[3] = (gift.message.replace("\n", " · "), *blocks[3][1:])
    scale = next((each / 20 for each in range(20, 8, -1) if height(each / 20) <= room), 0.4)
    sheet.pdf.set_y(top + (room - height(scale)) / 2)
    for text, size, font, colour in blocks:
        if text:
            sheet.write(text, size * scale, font, colour, align="C")
            sheet.skip(_GAP * scale)


def _foot(sheet: Sheet, gift: Gift) -> None:
    """Write the day of delivery, or the QR code and the code of a gift to hand over in person."""
    if gift.starts_at:
        sheet.pdf.set_y(_FOOT + 4)
        sheet.rule()
        sheet.skip(4)
        sheet.write(formats.day(gift.starts_at, ZoneInfo(gift.timezone)), 13, "bold", align="C")
        arrival = _("On that day it arrives at %(email)s.", email=gift.recipient_email)
        sheet.write(arrival, 9.5, colour=MUTED, align="C")
        return
    sheet.qr_code(segno.make_qr(gift.url, error="m"), sheet.pdf.w / 2 - 13, _FOOT_WITH_CODE + 2, 26)
    sheet.pdf.set_y(_FOOT_WITH_CODE + 31)
    page = urls.absolute("/redeem").partition("://")[2]
    sheet.write(_("Scan this, or enter the code at %(url)s", url=page), 9.5, align="C")
    sheet.skip(1)
    code = codes.printed(gift.code or "")
    sheet.write(code, 20 if len(code) < 20 else 11, "bold", align="C")

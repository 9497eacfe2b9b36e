"""Parsing, converting and dividing money.

An amount is always an integer of minor units, such as cents, in the site's one currency. To show
one to people, use `formats.amount`.
"""

import re
from datetime import timedelta
from decimal import ROUND_HALF_UP, Decimal

from babel.numbers import get_currency_symbol

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.paths import LANGUAGES
from portal.core.settings import settings

MAX_PRICE = 100_000_000  # In major units. Times 100,000 seats, it still fits 64 bits.

# Fixed here, and as card networks count them. Babel's figures follow usage and change between its
# versions, which would change what a stored amount means.
_PLACES = {
    **dict.fromkeys("BIF CLP DJF GNF JPY KMF KRW MGA PYG RWF VND VUV XAF XOF XPF".split(), 0),
    **dict.fromkeys("BHD JOD KWD OMR TND".split(), 3),
}

# These are counted in hundredths that cannot be paid.
_SMALLEST_COIN = {"ISK": 100, "UGX": 100}
# Stripe's smallest charge in minor units, where it is not 50.
_SMALLEST_CHARGE = {
    "GBP": 30,
    "DKK": 250,
    "HKD": 400,
    "CZK": 1500,
    "HUF": 17500,
    **dict.fromkeys(["AED", "MYR", "PLN", "RON"], 200),
    **dict.fromkeys(["NOK", "SEK"], 300),
    **dict.fromkeys(["MXN", "THB"], 1000),
}

_AMOUNT = re.compile(
    r"""
    (?P<whole> [0-9]+ | [1-9][0-9]{0,2} (?P<group>[ .,']) [0-9]{3} (?: (?P=group) [0-9]{3} )* )
    (?: (?!(?P=group)) [.,] (?P<fraction>[0-9]+) )?
    """,
    re.VERBOSE,
)
_AMBIGUOUS = re.compile(r"([1-9][0-9]{0,2})[.,]([0-9]{3})")


def parse(text: str) -> int:
    """Parse an amount as people type it into minor units, or raise `Invalid`.

    49.9, 49,90, 1 200,50, 1,200.50 and 49,90 € all work.
    """
    number = _without_currency(" ".join(text.split()))
    places = _places()
    if places < 3 and (doubt := _AMBIGUOUS.fullmatch(number)):
        raise Invalid(
            _(
                "“%(text)s” is ambiguous: the mark may separate thousands or decimals. "
                "Write %(whole)s, or use two decimal places.",
                text=number,
                whole=doubt[1] + doubt[2],
            )
        )
    if number.startswith("-"):
        raise Invalid(_("An amount cannot be negative."))
    match = _AMOUNT.fullmatch(number) if len(number) < 30 else None
    if not match:
        raise Invalid(_("This is not an amount. Write it like 49.90."))
    fraction = (match["fraction"] or "").rstrip("0")
    if len(fraction) > places:
        raise Invalid(_("Use at most %(places)s decimal places.", places=places))
    whole = re.sub(r"\D", "", match["whole"])
    if int(whole) > MAX_PRICE:
        raise Invalid(_("This must be at most %(max)s.", max=MAX_PRICE))
    return int(whole + fraction.ljust(places, "0"))


def major(amount: int, currency: str | None = None) -> Decimal:
    """Convert minor units to major ones: 4990 cents are Decimal("49.90")."""
    return Decimal(amount).scaleb(-_places(currency))


def from_major(amount: Decimal, currency: str | None = None) -> int:
    """Return a number of major units, such as a bank's 49.90, in minor units."""
    minor = amount.scaleb(_places(currency))
    if minor != minor.to_integral_value() or abs(amount) >= 10**15:
        raise Invalid(_("%(amount)s is not an amount of this currency.", amount=amount))
    return int(minor)


def plain(amount: int, currency: str | None = None) -> str:
    """Return the amount as text for programs, files and form fields, such as "49.90"."""
    return str(major(amount, currency))


def share(amount: int, part: timedelta, whole: timedelta) -> int:
    """Return the share of an amount that `part` is of `whole`, counted by the second."""
    return fraction(amount, int(part.total_seconds()), int(whole.total_seconds()))


def fraction(amount: int, part: int, whole: int) -> int:
    """Return `part / whole` of an amount, rounded half up to the smallest coin."""
    coin = smallest_coin()
    return (2 * amount * part + whole * coin) // (2 * whole * coin) * coin


def smallest_coin(currency: str | None = None) -> int:
    """Return the least amount that can be paid, in minor units.

    Every amount that the portal works out is a multiple of it.
    """
    return _SMALLEST_COIN.get(currency or settings.currency, 1)


def smallest_card_charge(currency: str) -> int:
    return _SMALLEST_CHARGE.get(currency, 50)


def without_vat(amount: int, vat: Decimal) -> int:
    """Return the net part of an amount that includes `vat` percent, rounded half up."""
    coin = smallest_coin() if vat else 1
    return int((amount * 100 / (100 + vat) / coin).quantize(Decimal(1), ROUND_HALF_UP)) * coin


def with_vat(net: int, vat: Decimal) -> int:
    """Return a net amount with `vat` percent added, rounded half up."""
    coin = smallest_coin() if vat else 1
    return int((net * (100 + vat) / 100 / coin).quantize(Decimal(1), ROUND_HALF_UP)) * coin


def _places(currency: str | None = None) -> int:
    return _PLACES.get(currency or settings.currency, 2)


def _without_currency(text: str) -> str:
    code = settings.currency
    marks = {code, code.lower(), *(get_currency_symbol(code, language) for language in LANGUAGES)}
    for mark in sorted(marks, key=len, reverse=True):
        text = text.removeprefix(mark).removesuffix(mark)
    return text.strip()

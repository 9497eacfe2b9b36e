"""Countries: their two-letter codes, and their names for people."""

from babel import Locale
from flask_babel import get_locale

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import fold

EU = frozenset(
    "AT BE BG CY CZ DE DK EE ES FI FR GR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK".split()
)
# Babel also names regions, and places that ISO 3166 gives no code of their own.
_NOT_COUNTRIES = frozenset("AC CP CQ DG EA EU EZ IC QO TA UN XA XB XK ZZ".split())
CODES = frozenset(filter(str.isalpha, map(str, Locale("en").territories))) - _NOT_COUNTRIES


def parse(text: str) -> str:
    """Return the code of a country, from that code in any letter case."""
    code = text.strip().upper()
    if code not in CODES:
        raise Invalid(_("Give a country's code of two letters, such as SK or DE."))
    return code


def name(code: str) -> str:
    return str((get_locale() or Locale("en")).territories.get(code, code))


def choices() -> list[tuple[str, str]]:
    """Return every country's code and name, sorted by name in the current language."""
    names = (get_locale() or Locale("en")).territories
    return sorted(((code, names[code]) for code in CODES), key=lambda each: fold(each[1]))

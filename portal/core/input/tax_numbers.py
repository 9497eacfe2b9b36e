"""VAT numbers. Only their form and check digits are tested: no register is asked."""

import re

from stdnum.eu import vat as eu_vat

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import countries


def parse_vat_id(text: str, country: str | None = None) -> str:
    """Return a VAT number without spaces and with its country's prefix, or raise `Invalid`.

    `country` supplies the prefix, where that was left out. A number from outside the EU needs only
    to have a prefix.
    """
    number = re.sub(r"[\s.-]", "", text).upper()
    if country and _find_country(number) is None:
        number = country + number
    if _find_country(number) is None:
        raise Invalid(_("Start a VAT number with its country's two letters, as in SK2020000004."))
    if find_eu_country(number) and not eu_vat.is_valid(number):
        raise Invalid(_("This is not a valid VAT number. Check it for a typing mistake."))
    return f"EL{number[2:]}" if number.startswith("GR") else number


def find_eu_country(vat_id: str) -> str | None:
    country = _find_country(vat_id)
    return country if country in countries.EU else None


def _find_country(vat_id: str) -> str | None:
    # VAT numbers have their own prefixes for Greece and Northern Ireland.
    prefix = {"EL": "GR", "XI": "GB"}.get(vat_id[:2], vat_id[:2])
    return prefix if prefix in countries.CODES and len(vat_id) > 2 else None

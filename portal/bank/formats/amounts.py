"""Reads the amount in a table's cell, with its sign, thousands marks and currency."""

import re
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from babel.numbers import list_currencies

from portal.core.text import fold

_CURRENCY_SIGNS = {"€": "EUR", "euro": "EUR", "kc": "CZK", "£": "GBP", "$": "USD", "zł": "PLN"}
_SIGNS = {"": 1, "+": 1, "cr": 1, "c": 1, "h": 1, "-": -1, "()": -1, "dr": -1, "d": -1, "s": -1}
_PUNCTUATION = str.maketrans("\u2212\u2013\u2014\u2019\u00a0\u202f", "---'  ")
_CELL = re.compile(r"([^\d.,]{0,8})(\d[\d.,' ]*(?<![ '])|[.,]\d+)([^\d]{0,8})")
_NUMBERS = {
    mark: re.compile(rf"(\d{{0,15}}|[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}}){{1,4}})(?:[{mark}](\d*))?")
    for mark, other in (".,", ",.")
}
_CENT = Decimal("0.01")
_ROUNDING_ERROR = Decimal("0.000001")


class Amount(NamedTuple):
    """What a cell means with each decimal mark that fits it. "1,200" fits both, differently."""

    by_mark: dict[str, Decimal]
    currency: str | None


def parse(cell: str) -> Amount | None:
    """Return the amount in a cell, or None if it holds anything else."""
    text = cell.translate(_PUNCTUATION).lstrip("'")
    text = re.sub(r"(?<=\d[.,])--?(?!\d)", "00", text)  # "12,-" is a whole amount, not a debit.
    if len(text) > 50 or not (found := _CELL.fullmatch(text)):
        return None
    around = re.findall(r"[^\W\d]+|\S", fold(f"{found[1]} {found[3]}"))
    currencies = [code for word in around if (code := find_currency(word))]
    sign = _SIGNS.get("".join(word for word in around if not find_currency(word)))
    if sign is None or len(currencies) > 1:
        return None
    by_mark = {
        mark: sign * number
        for mark in _NUMBERS
        if (number := _find_number(found[2], mark)) is not None
    }
    return Amount(by_mark, currencies[0] if currencies else None) if by_mark else None


def _find_number(text: str, mark: str) -> Decimal | None:
    if not (found := _NUMBERS[mark].fullmatch(text)):
        return None
    whole = re.sub(r"\D", "", found[1]) or "0"
    fraction = found[2]
    number = Decimal(f"{whole}.{fraction}" if fraction else whole)
    # A spreadsheet's formula can leave 12.299999999999999.
    rounded = number.quantize(_CENT)
    return rounded if abs(number - rounded) < _ROUNDING_ERROR else number


def find_currency(text: str) -> str | None:
    """Return the ISO code for a currency's code or sign, or None if the text is neither."""
    word = fold(text[:50])
    return word.upper() if word.upper() in _codes() else _CURRENCY_SIGNS.get(word)


@cache
def _codes() -> set[str]:
    return list_currencies()

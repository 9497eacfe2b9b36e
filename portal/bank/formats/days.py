"""Reads the day in a table's cell, in the spellings of banks and spreadsheets."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import cache, lru_cache

from babel.dates import get_month_names

from portal.core.text import fold

_TIME = r"(?:,?[ t]\s*(?:at |um |o |v )?\d{1,2}:\d\d.{0,25})?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})[-/.] ?(\d\d?)[-/.] ?(\d\d?)\.?(?:z|[+-]\d\d:?\d\d)?{_TIME}")
_DIGITS_ONLY = re.compile(r"(20\d\d)(\d\d)(\d\d)(?:t?\d{6}z?)?")
_YEAR_LAST = re.compile(rf"(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{{4}}|\d\d)\.?{_TIME}")
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,10})"
_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-/., ]{0,3}"
_WITH_MONTH_NAME = [
    re.compile(rf"{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}{_TIME}"),
    re.compile(rf"{_MONTH}{_GAP}{_DAY}[-/., ]{{1,3}}{_YEAR}{_TIME}"),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}{_TIME}"),
]
_WITHOUT_YEAR = re.compile(r"(\d\d?)\. ?(\d\d?)\.?")
_FROM_VALUE_DAY = timedelta(days=31)  # The furthest that a booking day is taken to lie.
_WEEKDAY = re.compile(r"[a-z]{2,10}\.?,? ")
_EXCEL_NUMBER = re.compile(r"([3-6]\d{4})(?:[.,]\d+)?")
_EXCEL_EPOCH = date(1899, 12, 30)


def readings(cell: str) -> dict[str, date]:
    """Return the day that the cell means in each order, "dmy" and "mdy", in which it is one.

    "2027-04-03" and "3 April 2027" give the same day for both, "03/04/2027" two days, "13/04/2027"
    only the one for "dmy", and other text none.
    """
    return _readings(cell[:80])


@lru_cache(maxsize=4096)
def _readings(cell: str) -> dict[str, date]:
    text = fold(cell).lstrip("'")
    if (found := _parse(text)) or not (weekday := _WEEKDAY.match(text)):
        return found
    return _parse(text[weekday.end() :])


def find_year(cell: str, *, beside: Iterable[str]) -> date | None:
    """Return the day that a cell such as "09.03" means, by a full date in the same row."""
    if not (found := _WITHOUT_YEAR.fullmatch(cell)):
        return None
    for other in beside:
        near = readings(other).get("dmy") if other.count(".") == 2 else None
        for year in (near.year, near.year - 1, near.year + 1) if near else ():
            day = _find_day(str(year), found[2], found[1])
            if day and near and abs(day - near) <= _FROM_VALUE_DAY:
                return day
    return None


def _parse(text: str) -> dict[str, date]:
    if found := _YEAR_FIRST.fullmatch(text) or _DIGITS_ONLY.fullmatch(text):
        return _in_any_order(_find_day(found[1], found[2], found[3]))
    if found := _YEAR_LAST.fullmatch(text):
        first, _mark, second, year = found.groups()
        if len(year) == 2 and int(year) < 20 <= int(first):  # "27-03-04" may start with its year.
            return {}
        both = {"dmy": _find_day(year, second, first), "mdy": _find_day(year, first, second)}
        return {order: day for order, day in both.items() if day}
    if found := _EXCEL_NUMBER.fullmatch(text):
        return _in_any_order(_EXCEL_EPOCH + timedelta(days=int(found[1])))
    for pattern in _WITH_MONTH_NAME:
        if (found := pattern.fullmatch(text)) and (month := _months().get(found["month"])):
            return _in_any_order(_find_day(found["year"], str(month), found["day"]))
    return {}


def _in_any_order(day: date | None) -> dict[str, date]:
    return {"dmy": day, "mdy": day} if day else {}


def _find_day(year: str, month: str, day: str) -> date | None:
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except ValueError:
        return None
    return found if 1970 <= found.year < 2100 else None


@cache
def _months() -> dict[str, int]:
    names = {"sept": 9, "mrz": 3}
    for language in ("en", "sk", "cs", "de", "de_AT"):
        for by_number in (
            get_month_names("wide", "format", language),
            get_month_names("wide", "stand-alone", language),
            get_month_names("abbreviated", "format", language),
        ):
            names |= {fold(name).rstrip("."): number for number, name in by_number.items()}
    return names

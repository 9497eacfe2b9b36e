"""Turns CSV text or a workbook into sheets, and finds each sheet's header."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import IO

from portal.bank.formats import amounts, days, headings, limits
from portal.bank.formats.headings import Column
from portal.core.text import fold
from portal.tables import delimited, sheets, tables, zips
from portal.tables.cells import Rows, tidy_rows
from portal.tables.limits import MAX_COLUMNS, MAX_ROWS
from portal.tables.sheets import Sheet, Start
from portal.tables.text_files import Text

_MONEY_COLUMNS = {Column.AMOUNT, Column.CREDIT, Column.DEBIT}


@dataclass(frozen=True)
class BankSheet(Sheet):
    name: str
    widths: Sequence[int]  # Only for text: how many cells each row had, with its empty last ones.

    @property
    def fingerprint(self) -> str:
        """Return a key for the headings, or for the table's shape if it has none."""
        shape = [" ".join(re.findall(r"\w+", fold(heading))) for heading in self.header]
        if not shape:
            number, cells = self.rows[0]
            first_day = next(index for index, cell in enumerate(cells) if is_day(cell))
            shape = [str(self.widths[number - 1] if self.widths else len(cells)), str(first_day)]
        return hashlib.sha256("|".join(shape).encode()).hexdigest()


def from_text(text: Text) -> list[BankSheet]:
    """Return the one sheet of a CSV file, or none if the text is no table of transfers."""
    if text.count("\n") > 2 * MAX_ROWS:
        raise limits.too_many_entries()
    widths: list[int] = []

    def measured() -> Iterator[list[str]]:
        for cells in _split(text):
            widths.append(len(cells))
            yield cells[:MAX_COLUMNS]

    rows = tidy_rows(measured())
    return [sheet] if (sheet := _find_table("", rows, widths)) else []


def from_workbook(file: IO[bytes], allowance: zips.Allowance) -> list[BankSheet]:
    """Return the visible sheets of a workbook that hold a table of transfers."""
    named = tables.read_workbook(file, allowance)
    return [sheet for name, rows in named.items() if (sheet := _find_table(name, rows, ()))]


def is_known_header(cells: list[str]) -> bool:
    """Return whether a row has headings for both a day and money."""
    found = {meaning.column for cell in cells if (meaning := headings.find_meaning(cell))}
    return Column.DAY in found and bool(found & _MONEY_COLUMNS)


def looks_like_transfer(cells: list[str]) -> bool:
    """Return whether a row has a day, and a number in another cell."""
    day = next((index for index, cell in enumerate(cells) if is_day(cell)), None)
    return day is not None and any(map(amounts.parse, cells[:day] + cells[day + 1 :]))


def is_day(cell: str) -> bool:
    return bool(days.readings(cell))


def _split(text: Text) -> Iterator[list[str]]:
    return delimited.split(
        text, is_expected=lambda cell: is_day(cell) or bool(headings.find_meaning(cell))
    )


def _find_table(name: str, rows: Rows, widths: Sequence[int]) -> BankSheet | None:
    found = sheets.split(rows, _find_start)
    if found is None:
        return None
    return BankSheet(found.titles, found.header, found.header_number, found.rows, name, widths)


def _find_start(top: Rows) -> Start | None:
    lengths = [len(cells) for _number, cells in top]
    known = [index for index, (_number, cells) in enumerate(top) if is_known_header(cells)]
    if known:  # A summary above the table may have such headings too, but fewer.
        return Start(max(known, key=lambda index: lengths[index]), is_header=True)
    transfers = [i for i, (_number, cells) in enumerate(top) if looks_like_transfer(cells)]
    if not transfers:
        return None
    # A title can hold a day and a balance, but is much narrower than the table.
    widest = max(lengths[index] for index in transfers)
    first = next(index for index in transfers if 2 * lengths[index] > widest)
    above = top[first - 1][1] if first else []
    if 2 * len(above) <= widest or any(is_day(c) or amounts.parse(c) for c in above):
        return Start(first, is_header=False)
    return Start(first - 1, is_header=True)

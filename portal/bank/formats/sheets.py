"""Turns CSV text or a workbook into sheets, and finds each sheet's header."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import IO

from portal.bank.formats import amounts, days, headings, limits
from portal.bank.formats.headings import Column
from portal.core.i18n import _
from portal.core.text import fold
from portal.tables import delimited, tables
from portal.tables.cells import Rows, cell_at, tidy_rows
from portal.tables.limits import MAX_COLUMNS, MAX_ROWS, TooManyRows
from portal.tables.text_files import Text

_ROWS_ABOVE_A_HEADER = 50
_SAMPLE_ROWS = 200
_LABEL_LENGTH = 40
_HEADING_LENGTH = 1_000
_MONEY_COLUMNS = {Column.AMOUNT, Column.CREDIT, Column.DEBIT}


@dataclass(frozen=True)
class Sheet:
    name: str
    titles: Rows  # The rows above the header.
    header: list[str]  # Empty if the table has none.
    rows: Rows
    header_number: int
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

    @cached_property
    def column_count(self) -> int:
        return min(MAX_COLUMNS, max([len(self.header), *(len(row[1]) for row in self.rows)]))

    def name_column(self, index: int) -> str:
        heading = cell_at(self.header, index)[:_LABEL_LENGTH]
        return heading or _("Column %(number)s", number=index + 1)

    def describe_columns(self) -> list[str]:
        """Return a label with a heading and a sample value for each column."""
        labels = []
        for index in range(self.column_count):
            values = self.rows[:_SAMPLE_ROWS].column(index)
            sample = next(filter(None, values), "")[:_LABEL_LENGTH]
            labels.append(self.name_column(index) + (f" ({sample})" if sample else ""))
        return labels


def from_text(text: Text) -> list[Sheet]:
    """Return the one sheet of a CSV file, or none if the text is no table of transfers."""
    if text.count("\n") > 2 * MAX_ROWS:
        raise limits.too_many_entries()
    widths: list[int] = []

    def measured() -> Iterator[list[str]]:
        for cells in _split(text):
            widths.append(len(cells))
            yield cells[:MAX_COLUMNS]

    try:
        rows = tidy_rows(measured())
    except TooManyRows as error:
        raise limits.too_many_entries() from error
    return [sheet] if (sheet := _find_table("", rows, widths)) else []


def from_workbook(file: IO[bytes]) -> list[Sheet]:
    """Return the visible sheets of a workbook that hold a table of transfers."""
    named = tables.read_workbook(file)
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


def _find_table(name: str, rows: Rows, widths: Sequence[int]) -> Sheet | None:
    top = rows[:_ROWS_ABOVE_A_HEADER]
    lengths = [len(cells) for _number, cells in top]
    known = [index for index, (_number, cells) in enumerate(top) if is_known_header(cells)]
    if known:  # A summary above the table may have such headings too, but fewer.
        at = max(known, key=lambda index: lengths[index])
    else:
        transfers = [i for i, (_number, cells) in enumerate(top) if looks_like_transfer(cells)]
        if not transfers:
            return None
        # A title can hold a day and a balance, but is much narrower than the table.
        widest = max(lengths[index] for index in transfers)
        first = next(index for index in transfers if 2 * lengths[index] > widest)
        above = top[first - 1][1] if first else []
        if 2 * len(above) <= widest or any(is_day(c) or amounts.parse(c) for c in above):
            return Sheet(name, rows[:first], [], rows[first:], 0, widths)
        at = first - 1
    number, header = rows[at]
    return Sheet(
        name, rows[:at], [cell[:_HEADING_LENGTH] for cell in header], rows[at + 1 :], number, widths
    )

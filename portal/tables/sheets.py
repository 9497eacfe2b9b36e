"""`Sheet`, a table's rows parted at its header, and the labels by which people choose columns."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from portal.core.i18n import _
from portal.core.text import fold
from portal.tables.cells import Rows, cell_at
from portal.tables.limits import MAX_COLUMNS

_ROWS_ABOVE_A_HEADER = 50
_HEADING_LENGTH = 1_000
_LABEL_LENGTH = 40


@dataclass(frozen=True)
class Sheet:
    titles: Rows  # The rows above the table.
    header: list[str]  # Empty if the table has none.
    header_number: int
    rows: Rows

    @cached_property
    def samples(self) -> dict[int, str]:
        """Return the first value of each column that has one, by its index."""
        found: dict[int, str] = {}
        for _number, cells in self.rows:
            for index, cell in enumerate(cells[:MAX_COLUMNS]):
                if cell and index not in found:
                    found[index] = cell[:_LABEL_LENGTH]
        return found

    @property
    def column_count(self) -> int:
        return min(MAX_COLUMNS, max(len(self.header), max(self.samples, default=-1) + 1))

    def name_column(self, index: int) -> str:
        heading = cell_at(self.header, index)[:_LABEL_LENGTH]
        return heading or _("Column %(number)s", number=index + 1)

    @property
    def choices(self) -> dict[int, str]:
        """The columns that a person can choose, by index: each one's heading and a sample value."""
        return {
            index: self.name_column(index) + (f" ({sample})" if sample else "")
            for index in range(self.column_count)
            if (sample := self.samples.get(index)) or cell_at(self.header, index)
        }


def plain(text: str) -> str:
    """Return only the letters and digits of a heading or a label, without case or accents."""
    return re.sub("[^a-z0-9]", "", fold(text[:100]))


def without_remarks(heading: str) -> str:
    """Return a heading without what it has in brackets, such as "(work)" or "[Required]"."""
    return re.sub(r"\(.*?\)|\[.*?\]", "", unicodedata.normalize("NFKC", heading[:100]))


class Start(NamedTuple):
    """The index of the row at which a table starts."""

    row: int
    is_header: bool


def split(rows: Rows, find_start: Callable[[Rows], Start | None]) -> Sheet | None:
    """Part the rows into titles, a header and the rest, or return None if they hold no table.

    `find_start` is given the top rows, and knows what the headings and the cells look like.
    """
    start = find_start(rows[:_ROWS_ABOVE_A_HEADER])
    if start is None:
        return None
    titles = rows[: start.row]
    if not start.is_header:
        return Sheet(titles, [], 0, rows[start.row :])
    number, cells = rows[start.row]
    header = [cell[:_HEADING_LENGTH] for cell in cells]
    return Sheet(titles, header, number, rows[start.row + 1 :])

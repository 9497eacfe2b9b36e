"""`Rows`, the numbered rows of cleaned text that every file format is read into."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import overload

from portal.core.text import one_line
from portal.tables.limits import Budget

# The number that a spreadsheet or an editor shows beside the row, and its cells.
Row = tuple[int, list[str]]

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_BETWEEN_CELLS = "\t"  # A cleaned cell has none.


class Rows(Sequence[Row]):
    """The rows of a sheet that are not empty, each cell as one line of text.

    As objects, millions of cells would take ten times the size of their text. So the rows lie end
    to end in UTF-8, and one is split whenever it is read. To keep many rows, use `where` or a
    slice, which share that text, and never a list.
    """

    def __init__(self) -> None:
        self._text = bytearray()
        # Of each row: its number, and where it starts and ends in the text.
        self._numbers, self._starts, self._ends = array("Q"), array("I"), array("I")

    def add(self, number: int, values: Iterable[str], budget: Budget, *, times: int = 1) -> None:
        """Clean a row and append it, with `times` under the following numbers too."""
        line = _BETWEEN_CELLS.join(value and tidy_cell(value) for value in values)
        encoded = line.rstrip(_BETWEEN_CELLS).encode()
        if not encoded:
            return
        gaps = encoded.count(_BETWEEN_CELLS.encode())
        budget.add(rows=times, cells=times * (gaps + 1), text_bytes=times * (len(encoded) - gaps))
        start = len(self._text)
        self._text += encoded
        for each in range(number, number + times):
            self._append(each, start, len(self._text))

    def where(self, is_wanted: Callable[[int, list[str]], object]) -> "Rows":
        """Return the rows whose number and cells pass the test."""
        return self._only(index for index, row in enumerate(self) if is_wanted(*row))

    def column(self, index: int) -> Iterator[str]:
        """Yield each row's cell at the index, which is quicker than reading whole rows."""
        for start, end in zip(self._starts, self._ends, strict=True):
            yield cell_at(self._text[start:end].decode().split(_BETWEEN_CELLS, index + 1), index)

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Row]:
        return map(self._row, self._numbers, self._starts, self._ends)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Rows": ...
    def __getitem__(self, index: int | slice) -> "Row | Rows":
        if isinstance(index, slice):
            return self._only(range(len(self))[index])
        return self._row(self._numbers[index], self._starts[index], self._ends[index])

    def _row(self, number: int, start: int, end: int) -> Row:
        return number, self._text[start:end].decode().split(_BETWEEN_CELLS)

    def _append(self, number: int, start: int, end: int) -> None:
        self._numbers.append(number)
        self._starts.append(start)
        self._ends.append(end)

    def _only(self, indexes: Iterable[int]) -> "Rows":
        chosen = Rows()
        chosen._text = self._text
        for index in indexes:
            chosen._append(self._numbers[index], self._starts[index], self._ends[index])
        return chosen


def tidy_rows(lines: Iterable[Iterable[str]]) -> Rows:
    """Return the rows of a text file, numbered from 1."""
    rows = Rows()
    budget = Budget()
    for number, values in enumerate(lines, start=1):
        rows.add(number, values, budget)
    return rows


def tidy_cell(text: str) -> str:
    """Return the text as one line, without invisible characters or a formula's escape."""
    # Most cells are clean already, and a file has millions.
    if text.isascii() and text.isprintable() and "  " not in text and "'" not in text:
        return text.strip()
    plain = one_line(_INVISIBLE.sub("", text))
    # Exports, ours too, put an apostrophe before what could be taken for a formula.
    return plain[1:] if re.match("'[=+@-]", plain) else plain


def cell_at(cells: Sequence[str], index: int | None) -> str:
    """Return the cell at the index, or an empty string if the row has no such cell."""
    return cells[index] if index is not None and index < len(cells) else ""

"""`Row`, the numbered row of cleaned text that every file format is read into."""

import re
from collections.abc import Iterable, Sequence

from portal.core.text import one_line
from portal.spreadsheets.limits import MAX_CELLS, MAX_ROWS, too_many_rows

# The number that a spreadsheet or an editor shows beside the row, and its cells.
Row = tuple[int, list[str]]

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


def tidy_rows(raw: Iterable[tuple[int, Iterable[object]]]) -> list[Row]:
    """Return the rows that are not empty, each cell as one line of text."""
    kept: list[Row] = []
    cell_count = 0
    for number, values in raw:
        cells = ["" if value in (None, "") else tidy_cell(str(value)) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((number, cells))
            cell_count += len(cells)
        if len(kept) > MAX_ROWS or cell_count > MAX_CELLS:
            raise too_many_rows()
    return kept


def tidy_cell(text: str) -> str:
    """Return the text as one line, without invisible characters or a formula's escape."""
    plain = one_line(_INVISIBLE.sub("", text))
    # Exports, ours too, put an apostrophe before what could be taken for a formula.
    return plain[1:] if re.match("'[=+@-]", plain) else plain


def cell_at(cells: Sequence[str], index: int | None) -> str:
    """Return the cell at the index, or an empty string if the row has no such cell."""
    return cells[index] if index is not None and index < len(cells) else ""

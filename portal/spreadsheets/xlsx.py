"""Reads the sheets of an Excel workbook."""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing

from portal.core.i18n import _
from portal.spreadsheets import limits
from portal.spreadsheets.cells import Row, tidy_rows
from portal.spreadsheets.errors import ListTooLarge

# How many cells the reader may step over in one workbook, counting empty rows and the gaps before
# cells.
_MAX_STEPS = limits.MAX_CELLS + 2**21
_STEPS_OF_AN_EMPTY_ROW = 4


class _Budget:
    """A limit on the work for one workbook, whose few bytes can name a cell a million rows down."""

    def __init__(self) -> None:
        self.steps = 0

    def filled(self, rows: Iterable[Sequence[object]]) -> Iterator[tuple[int, Sequence[object]]]:
        """Yield a sheet's numbered rows that have cells. Raise once the budget is spent."""
        for number, row in enumerate(rows, start=1):
            self.steps += len(row) or _STEPS_OF_AN_EMPTY_ROW
            if self.steps > _MAX_STEPS:
                raise ListTooLarge(
                    _("This workbook has cells far outside its list. Copy the list to a new one.")
                )
            if row:
                yield number, row[: limits.MAX_COLUMNS]


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """Return the rows of each visible sheet, by its name."""
    # openpyxl takes 20 MB to import, and most processes never need it.
    from openpyxl import load_workbook  # noqa: PLC0415

    limits.refuse_huge_workbook(data, end_of_row=b"</c></row>")
    sheets, budget = {}, _Budget()
    with (
        warnings.catch_warnings(action="ignore"),
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
    ):
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # The dimensions that a file states are often wrong.
                sheets[sheet.title] = tidy_rows(budget.filled(sheet.iter_rows(values_only=True)))
    return sheets

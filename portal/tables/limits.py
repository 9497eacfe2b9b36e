"""The limits of a list or a table, which keep the memory that it takes to read one small."""

from portal.core.i18n import _
from portal.core.output import formats
from portal.tables.errors import ListTooLarge

MAX_MEGABYTES = 32
MAX_UNPACKED_MEGABYTES = 160
MAX_ZIP_MEMBERS = 1_000
MAX_SHEETS = 1_000
MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 4_000_000
MAX_TEXT_MEGABYTES = 40  # Of all cells together, in UTF-8.
MAX_FOUND_MEGABYTES = 16  # Of the addresses and names that a list gives, by `size_in_memory`.
MAX_ROW_CHARACTERS = 1_000_000
MAX_ROW_CELLS = 50_000  # Far more than columns, since addresses may be typed in one line.
LONGEST_WORKBOOK_CELL = 32_767  # As in Excel. The rest is cut off.
LONGEST_SHEET_NAME = 100


class TooManyRows(ListTooLarge):
    """A table has too many rows or cells. A reader of statements has its own words for that."""

    def __init__(self) -> None:
        super().__init__(_("A list can have %(max)s rows at most.", max=formats.number(MAX_ROWS)))


class Budget:
    """Counts what all the sheets of one file hold so far, and raises past a limit."""

    def __init__(self) -> None:
        self.sheets = self.rows = self.cells = self.text_bytes = 0

    def add_sheet(self) -> None:
        self.sheets += 1
        if self.sheets > MAX_SHEETS:
            raise ListTooLarge(
                _("A workbook can have %(max)s sheets at most.", max=formats.number(MAX_SHEETS))
            )

    def add(self, *, rows: int = 0, cells: int, text_bytes: int) -> None:
        self.rows += rows
        self.cells += cells
        self.text_bytes += text_bytes
        if self.rows > MAX_ROWS or self.cells > MAX_CELLS:
            raise TooManyRows
        if self.text_bytes > MAX_TEXT_MEGABYTES * 2**20:
            raise ListTooLarge(
                _(
                    "The cells of a file can hold %(max)s MB of text at most.",
                    max=MAX_TEXT_MEGABYTES,
                )
            )


def refuse_long_row(number: int, *, characters: int = 0, cells: int = 0) -> None:
    if characters > MAX_ROW_CHARACTERS or cells > MAX_ROW_CELLS:
        raise ListTooLarge(
            _(
                "Row %(row)s is too long. A row can have %(characters)s characters and %(cells)s "
                "cells at most.",
                row=number,
                characters=formats.number(MAX_ROW_CHARACTERS),
                cells=formats.number(MAX_ROW_CELLS),
            )
        )


def size_in_memory(text: str | None) -> int:
    """Return the bytes that a text's characters take. Python stores all as wide as the widest."""
    if not text or text.isascii():
        return len(text or "")
    widest = max(text)
    return len(text) * (1 if widest <= "\xff" else 2 if widest <= "\uffff" else 4)

"""Writes tables as CSV or XLSX for Excel, in such a way that no cell can run as a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import chain
from string import ascii_uppercase
from typing import Any

from portal.core import clock, formats, money
from portal.core.files import File
from portal.core.text import one_line

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


Cell = str | int | Decimal | date


@dataclass(frozen=True)
class Money:
    """An amount that a page shows with its currency, and that a spreadsheet gets as a number."""

    amount: int
    currency: str | None = None

    def __str__(self) -> str:
        return formats.amount(self.amount, self.currency)


def file(name: str, kind: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> File:
    """Return the table as a file to download. `kind` is "csv" or "xlsx"."""
    table = ([_cell(value) for value in row] for row in chain([header], rows))
    if kind == "xlsx":
        return File(f"{name}.xlsx", _XLSX, _xlsx(table, len(header)))
    return File(f"{name}.csv", "text/csv", _csv(table))


def _cell(value: object) -> Cell:
    """Keep numbers and dates what they are, and make one line of text of anything else."""
    match value:
        case Money():
            return money.major(value.amount, value.currency)
        case datetime():
            return clock.local(value).replace(tzinfo=None)  # A spreadsheet knows no time zones.
        case int() | Decimal() | date():
            return value
    return "" if value is None else one_line(str(value))


def without_formula(text: str) -> str:
    """Return a CSV cell's text in a form that a spreadsheet does not run."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def _as_text(cell: Cell, decimal_mark: str) -> str:
    if isinstance(cell, str):
        return without_formula(cell)
    return str(cell).replace(".", decimal_mark)


def _csv(table: Iterable[list[Cell]]) -> bytes:
    text = io.StringIO()
    # Excel splits on semicolons wherever the decimal mark is a comma.
    delimiter = "," if "." in formats.number(Decimal("0.5")) else ";"
    # All quoted, so that the other delimiter inside a cell starts no new one.
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    writer.writerows(
        [_as_text(cell, "." if delimiter == "," else ",") for cell in row] for row in table
    )
    # Without the byte order mark, Excel would read the file in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def _xlsx(table: Iterable[list[Any]], width: int) -> bytes:
    # openpyxl takes 20 MB to import, and most processes never need it.
    from openpyxl import Workbook  # noqa: PLC0415
    from openpyxl.cell import WriteOnlyCell  # noqa: PLC0415

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.freeze_panes = "A2"
    for letter in ascii_uppercase[:width]:
        sheet.column_dimensions[letter].width = 30
    for row in table:
        cells = [WriteOnlyCell(sheet, None if value == "" else value) for value in row]
        for cell, value in zip(cells, row, strict=True):
            if isinstance(value, str):
                cell.data_type = "s"  # openpyxl would write "=1+1" as a formula.
            elif isinstance(value, Decimal) and (fraction := str(value).partition(".")[2]):
                cell.number_format = f"#,##0.{'0' * len(fraction)}"
        sheet.append(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()

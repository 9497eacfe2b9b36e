"""Writes tables as CSV or XLSX for Excel, in such a way that no cell can run as a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from string import ascii_uppercase

from portal.core import formats
from portal.core.files import File
from portal.core.text import one_line

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def file(name: str, kind: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> File:
    """Return the table as a file to download. `kind` is "csv" or "xlsx"."""
    table = (
        ["" if value is None else one_line(str(value)) for value in row]
        for row in chain([header], rows)
    )
    if kind == "xlsx":
        return File(f"{name}.xlsx", _XLSX, _xlsx(table, len(header)))
    return File(f"{name}.csv", "text/csv", _csv(table))


def _csv(table: Iterable[list[str]]) -> bytes:
    text = io.StringIO()
    # Excel splits on semicolons wherever the decimal mark is a comma.
    delimiter = "," if "." in formats.number(Decimal("0.5")) else ";"
    # All quoted, so that the other delimiter inside a cell starts no new one.
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL)
    writer.writerows(
        [f"'{cell}" if cell.startswith(("=", "+", "-", "@")) else cell for cell in row]
        for row in table
    )
    # Without the byte order mark, Excel would read the file in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def _xlsx(table: Iterable[list[str]], width: int) -> bytes:
    # openpyxl takes 20 MB to import, and most processes never need it.
    from openpyxl import Workbook  # noqa: PLC0415
    from openpyxl.cell import WriteOnlyCell  # noqa: PLC0415

    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.freeze_panes = "A2"
    for letter in ascii_uppercase[:width]:
        sheet.column_dimensions[letter].width = 30
    for row in table:
        cells = [WriteOnlyCell(sheet, text or None) for text in row]
        for cell in cells:
            cell.data_type = "s"  # openpyxl would write "=1+1" as a formula.
        sheet.append(cells)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()

"""Writes tables as CSV or XLSX for Excel, in such a way that no cell can run as a formula.

A file is made a batch of rows at a time, so its size does not count towards memory.
"""

import csv
import io
from codecs import BOM_UTF8
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache, lru_cache, partial
from itertools import islice
from types import NoneType
from typing import Any

from portal.core import money
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.output.files import StreamedFile
from portal.core.settings import settings
from portal.core.text import one_line
from portal.tables import xlsx_writing
from portal.tables.xlsx_writing import Batch, Cell

_ROWS_IN_A_BATCH = 200  # Larger batches live long enough to set off full garbage collections.

# Makes cells of the values of one type. It is chosen once for a type, since cells are many.
Maker = Callable[[Any], Cell]


@dataclass(frozen=True)
class Money:
    """An amount that a page shows with its currency, and that a spreadsheet gets as a number."""

    amount: int
    currency: str | None = None

    def __str__(self) -> str:
        return formats.amount(self.amount, self.currency)


def file(
    name: str, kind: str, header: Sequence[object], rows: Generator[Sequence[object], None, None]
) -> StreamedFile:
    """Return the table as a file to download. `kind` is "csv" or "xlsx"."""

    def pieces() -> Generator[bytes, None, None]:
        with closing(rows):  # Lets go of their query at once if the download is given up.
            if kind == "xlsx":
                yield from xlsx_writing.write(_batches(header, rows, _cell_maker))
            else:
                yield from _write_csv(header, rows)

    media_type = xlsx_writing.MEDIA_TYPE if kind == "xlsx" else "text/csv"
    return StreamedFile(f"{name}.{kind}", media_type, pieces())


def without_formula(text: str) -> str:
    """Return a CSV cell's text in a form that a spreadsheet does not run."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def _batches(
    header: Sequence[object], rows: Iterator[Sequence[object]], maker_for: Callable[[type], Maker]
) -> Iterator[Batch]:
    """Yield the header as a batch of its own, which waits for no query, and then the rows."""
    kept_maker_for: Callable[[type], Maker] = cache(maker_for)
    batch = [header]
    while batch:
        yield [[kept_maker_for(type(value))(value) for value in row] for row in batch]
        batch = list(islice(rows, _ROWS_IN_A_BATCH))


def _cell_maker(kind: type) -> Maker:
    """Keep numbers and dates what they are, and make one line of text of anything else."""
    if kind is NoneType:
        return lambda _nothing: ""
    if issubclass(kind, Money):
        currency = settings.currency
        return lambda value: money.major(value.amount, value.currency or currency)
    if issubclass(kind, datetime):
        zone = settings.timezone  # A spreadsheet knows no time zones.
        return lambda value: value.astimezone(zone).replace(tzinfo=None)
    if issubclass(kind, int | Decimal | date):
        return lambda value: value
    return lambda value: one_line(str(value))


def _text_maker(decimal_mark: str, kind: type) -> Maker:
    """Write the cells of `_cell_maker` as text for CSV."""
    if kind is NoneType:
        return lambda _nothing: ""
    if issubclass(kind, datetime):
        zone = settings.timezone
        return lambda value: value.astimezone(zone).isoformat(" ")[: len("2027-03-10 10:00:00")]
    if issubclass(kind, Money | int | Decimal | date):
        cell_of = _cell_maker(kind)
        return lambda value: str(cell_of(value)).replace(".", decimal_mark)

    def text_of(value: object) -> str:
        return without_formula(one_line(str(value)))

    # Most columns repeat a few words.
    return lru_cache(maxsize=1024)(text_of) if kind is str else text_of


def _write_csv(header: Sequence[object], rows: Iterator[Sequence[object]]) -> Iterator[bytes]:
    # Excel splits on semicolons wherever the decimal mark is a comma.
    decimal_mark = "." if "." in formats.number(Decimal("0.5")) else ","
    delimiter = "," if decimal_mark == "." else ";"
    yield BOM_UTF8  # Without it, Excel would read the file in a legacy code page.
    try:
        for batch in _batches(header, rows, partial(_text_maker, decimal_mark)):
            yield _csv_lines(batch, delimiter)
    except Exception:
        # Half a CSV file opens like a whole one, and a proxy may hide that a transfer broke off.
        yield _csv_lines([[_("This file is incomplete. Please download it again.")]], delimiter)
        raise


def _csv_lines(batch: Batch, delimiter: str) -> bytes:
    text = io.StringIO()
    # All quoted, so that the other delimiter inside a cell starts no new one.
    csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows(batch)
    return text.getvalue().encode()

"""From a file's bytes to numbered rows of text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice

from portal.core import decoding, formats
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import one_line
from portal.spreadsheets import code_pages, headers

MAX_MEGABYTES = 32
MAX_ROWS = 200_000
_MAX_UNPACKED_MEGABYTES = 160
_MAX_COLUMNS = 200
_MAX_CELLS = 4_000_000
# What a workbook may make its reader step over in all: empty rows, and the gaps before cells.
_MAX_STEPS = _MAX_CELLS + 2**21
_STEPS_OF_AN_EMPTY_ROW = 4
_END_OF_A_FILLED_ROW = b"</c></row>"

Row = tuple[int, list[str]]

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_WHOLE_ADDRESS = re.compile(r"[^\s@,;|]+@[^\s@,;|]+")


class ListTooLarge(Invalid):
    code = "list_too_large"
    status = 413


def rows(data: bytes) -> list[Row]:
    """The rows that are not empty, numbered as a spreadsheet or an editor shows them."""
    if data.startswith(b"PK\x03\x04"):
        return _workbook_rows(data)
    if data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf", b"\x89PNG", b"\x1f\x8b")):
        raise _unreadable()
    return _tidy(enumerate(_text_rows(_text(data)), start=1))


def _unreadable() -> Invalid:
    return Invalid(_("This file cannot be read. Save it as XLSX with no password, or as CSV."))


def too_many_rows() -> ListTooLarge:
    return ListTooLarge(_("A list can have %(max)s rows at most.", max=formats.number(MAX_ROWS)))


def _tidy(raw: Iterable[tuple[int, Iterable[object]]]) -> list[Row]:
    kept: list[Row] = []
    cell_count = 0
    for number, values in raw:
        cells = ["" if value in (None, "") else _cell(str(value)) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append((number, cells))
            cell_count += len(cells)
        if len(kept) > MAX_ROWS or cell_count > _MAX_CELLS:
            raise too_many_rows()
    return kept


def _cell(text: str) -> str:
    plain = one_line(_INVISIBLE.sub("", text))
    # Exports, ours too, put an apostrophe before what could be taken for a formula.
    return plain[1:] if re.match("'[=+@-]", plain) else plain


def _text(data: bytes) -> str:
    try:
        text = decoding.decode(data)
    except Invalid:
        readable = data.decode(errors="replace")
        damaged = readable.count("\ufffd")
        # UTF-8 with a stray byte or two is no code page, and is best refused with its line.
        if (
            b"\0" in data[:1000]
            or len(readable) - len(readable.encode("ascii", "ignore")) >= 2 * damaged
        ):
            raise
        text = code_pages.decode(data, is_central_european=headers.is_central_european)
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise _unreadable()
    if text.count("@") > 5 * MAX_ROWS or text.count("\n") > 6 * MAX_ROWS:
        raise too_many_rows()
    return text


def _text_rows(text: str) -> Iterable[list[str]]:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return _split("\n" + text[declared.end() :], declared[1])
    sample = text[:100_000]

    def fit(delimiter: str) -> tuple[int, int]:
        parsed = list(islice(_split(sample, delimiter), 300))
        cells = [cell.strip() for row in parsed for cell in row[:_MAX_COLUMNS]]
        known = sum(bool(_WHOLE_ADDRESS.fullmatch(cell) or headers.meaning(cell)) for cell in cells)
        return known, sum(len(row) > 1 for row in parsed)

    # People pasted from a mail program are separated by these marks, but are no table.
    is_pasted_mail = re.search(r"@[^\s<>@]+>\s*([,;]|$)", sample, re.MULTILINE) and not any(
        headers.meaning(cell) for cell in re.split("[\t;,|]", sample.lstrip().partition("\n")[0])
    )
    if is_pasted_mail:
        return ([line] for line in text.split("\n"))
    return _split(text, max("\t;,|", key=fit))


def _split(text: str, delimiter: str) -> Iterator[list[str]]:
    """Rows by the rules of CSV, until a quote is unbalanced: from there, each line is a row."""
    lines, done = text.split("\n"), 0
    reader = csv.reader(
        (f"{line}\n" for line in lines), delimiter=delimiter, strict=True, skipinitialspace=True
    )
    try:
        for row in reader:
            done = reader.line_num
            yield row
    except csv.Error:
        for line in lines[done:]:
            fits = len(line) < csv.field_size_limit()
            yield (
                next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
                if fits
                else line.split(delimiter)
            )


class _Budget:
    """Bounds the work for a whole workbook, whose few bytes can name a cell a million rows down."""

    def __init__(self) -> None:
        self.steps = 0

    def filled(self, rows: Iterable[Sequence[object]]) -> Iterator[tuple[int, Sequence[object]]]:
        """The numbered rows of one sheet that hold any cell."""
        for number, row in enumerate(rows, start=1):
            self.steps += len(row) or _STEPS_OF_AN_EMPTY_ROW
            if self.steps > _MAX_STEPS:
                raise ListTooLarge(
                    _("This workbook has cells far outside its list. Copy the list to a new one.")
                )
            if row:
                yield number, row[:_MAX_COLUMNS]


def _workbook_rows(data: bytes) -> list[Row]:
    # openpyxl takes 20 MB to import, and most processes never need it.
    from openpyxl import load_workbook  # noqa: PLC0415

    try:
        _refuse_huge_workbook(data)
        with (
            warnings.catch_warnings(action="ignore"),
            closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
        ):
            sheets, budget = {}, _Budget()
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # They are often wrong.
                    sheets[sheet.title] = _tidy(budget.filled(sheet.iter_rows(values_only=True)))
    except Invalid:
        raise
    except Exception as error:  # A damaged workbook can make openpyxl raise nearly anything.
        raise _unreadable() from error
    with_people = [
        name for name, found in sheets.items() if any("@" in c for _n, row in found for c in row)
    ]
    if len(with_people) > 1:
        raise Invalid(
            _(
                "Several sheets hold addresses (%(names)s). Keep just one.",
                names=", ".join(with_people),
            )
        )
    return sheets[with_people[0]] if with_people else []


def _refuse_huge_workbook(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member's stated size, so the sizes can be trusted.
        if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED_MEGABYTES * 2**20:
            raise ListTooLarge(
                _("A workbook can unpack to %(max)s MB at most.", max=_MAX_UNPACKED_MEGABYTES)
            )
        filled_rows = elements = 0
        for member in archive.infolist():
            tail = b""
            with archive.open(member) as part:
                while chunk := part.read(2**20):
                    filled_rows += (tail + chunk).count(_END_OF_A_FILLED_ROW)
                    tail = chunk[1 - len(_END_OF_A_FILLED_ROW) :]
                    elements += chunk.count(b"<")
    if filled_rows > MAX_ROWS or elements > 3 * _MAX_CELLS:
        raise too_many_rows()

"""Turns a file's bytes into sheets of numbered rows, without interpreting the rows."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from portal.core import decoding
from portal.core.errors import Invalid
from portal.spreadsheets import code_pages, file_kinds, headers, limits, ods, xlsx
from portal.spreadsheets.cells import Row, tidy_rows
from portal.spreadsheets.errors import not_offered, unreadable
from portal.spreadsheets.file_kinds import Kind


class Tables(NamedTuple):
    sheets: dict[str, list[Row]]  # A text file is one sheet, whose name is empty.
    code_page: str | None = None  # Only for text that is not Unicode.


def read(
    data: bytes, *, split_text: Callable[[str], Iterable[list[str]]], encoding: str | None = None
) -> Tables:
    """Read a workbook or a text file.

    `split_text` turns text into rows, usually with `delimited.split`. `encoding` is the code page
    to use if the text is not Unicode.
    """
    if encoding is not None and encoding not in code_pages.NAMES:
        raise not_offered("encoding", list(code_pages.NAMES))
    try:
        kind = file_kinds.identify(data)
        if kind is not Kind.TEXT:
            return Tables(ods.read_sheets(data) if kind is Kind.ODS else xlsx.read_sheets(data))
    except Invalid:
        raise
    except Exception as error:  # A damaged workbook can make its parser raise nearly anything.
        raise unreadable() from error
    text, code_page = decode(data, encoding)
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise unreadable()
    file_kinds.refuse_other_text_formats(text)
    if text.count("\n") > 6 * limits.MAX_ROWS:
        raise limits.too_many_rows()
    return Tables({"": tidy_rows(enumerate(split_text(text), start=1))}, code_page)


def decode(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """Return the text, and the code page that it was read in if it is not Unicode."""
    try:
        return decoding.decode(data), None
    except Invalid:
        if b"\0" in data[:1000] or (encoding is None and is_damaged_utf8(data)):
            raise
    page = encoding or code_pages.guess(data, is_central_european=headers.is_central_european)
    return data.decode(page, "replace").replace("\r\n", "\n").replace("\r", "\n"), page


def is_damaged_utf8(data: bytes) -> bool:
    """Return whether the data is UTF-8 with a stray byte or two, and so in no code page.

    Such a file is best refused with the error that names the damaged line.
    """
    readable = data.decode(errors="replace")
    beyond_ascii = len(readable) - len(readable.encode("ascii", "ignore"))
    return beyond_ascii >= 2 * readable.count("\ufffd")

"""Turns a file's bytes into sheets of numbered rows, without interpreting the rows."""

import io
from collections.abc import Callable, Iterable
from typing import IO, NamedTuple

from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.input import decoding
from portal.tables import code_pages, file_kinds, limits, ods, xlsx, zips
from portal.tables.cells import Rows, tidy_rows
from portal.tables.errors import ListTooLarge, not_offered, unreadable
from portal.tables.file_kinds import Kind
from portal.tables.lists import headings
from portal.tables.text_files import Text


class Tables(NamedTuple):
    sheets: dict[str, Rows]  # A text file is one sheet, whose name is empty.
    code_page: str | None = None  # Only for text that is not Unicode.


def read(
    file: IO[bytes],
    *,
    split_text: Callable[[Text], Iterable[list[str]]],
    encoding: str | None = None,
) -> Tables:
    """Read a workbook or a text file.

    `split_text` turns text into rows, usually with `delimited.split`. `encoding` is the code page
    to use if the text is not Unicode.
    """
    if encoding is not None and encoding not in code_pages.NAMES:
        raise not_offered("encoding", list(code_pages.NAMES))
    if file.seek(0, io.SEEK_END) > limits.MAX_MEGABYTES * 2**20:
        raise ListTooLarge(_("A list can have %(max)s MB at most.", max=limits.MAX_MEGABYTES))
    if file_kinds.is_zip(file):
        return Tables(read_workbook(file))
    file_kinds.refuse_other_binary_formats(file)
    name = find_encoding(file, encoding)
    text = Text(file, name)
    file_kinds.refuse_other_text_formats(text.start)
    if text.count("\n") > 6 * limits.MAX_ROWS:
        raise limits.TooManyRows
    return Tables({"": tidy_rows(split_text(text))}, name if name in code_pages.NAMES else None)


def read_workbook(file: IO[bytes]) -> dict[str, Rows]:
    """Return the rows of each visible sheet of an XLSX or an ODS, by its name."""
    try:
        with zips.open_zip(file) as archive:
            is_ods = file_kinds.identify_workbook(archive) is Kind.ODS
            return ods.read_sheets(archive) if is_ods else xlsx.read_sheets(archive)
    except PortalError:
        raise
    except Exception as error:  # A damaged workbook can make its parser raise nearly anything.
        raise unreadable() from error


def find_encoding(file: IO[bytes], code_page: str | None) -> str:
    """Return the text's Unicode encoding, or else the given code page, or else a guessed one."""
    try:
        return decoding.check_unicode(file)
    except Invalid:
        if b"\0" in decoding.start_of(file, 1000) or (code_page is None and is_damaged_utf8(file)):
            raise
    return code_page or code_pages.guess(file, is_central_european=headings.is_central_european)


def is_damaged_utf8(file: IO[bytes]) -> bool:
    """Return whether the file is UTF-8 with a stray byte or two, and so in no code page.

    Such a file is best refused with the error that names the damaged line.
    """
    beyond_ascii = damaged = 0
    for piece in decoding.pieces_of(file, "utf-8"):
        beyond_ascii += len(piece) - len(piece.encode("ascii", "ignore"))
        damaged += piece.count("\ufffd")
    return beyond_ascii >= 2 * damaged

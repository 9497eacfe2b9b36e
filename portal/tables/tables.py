"""Turns a file's bytes into sheets of numbered rows, without interpreting the rows."""

import io
from collections.abc import Callable, Iterable
from typing import IO, NamedTuple

from portal.core.i18n import _
from portal.tables import code_pages, file_kinds, limits, ods, xlsx, zips
from portal.tables.cells import Rows, tidy_rows
from portal.tables.errors import ListTooLarge, unreadable
from portal.tables.file_kinds import Kind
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
    if file.seek(0, io.SEEK_END) > limits.MAX_MEGABYTES * 2**20:
        raise ListTooLarge(_("A list can have %(max)s MB at most.", max=limits.MAX_MEGABYTES))
    if file_kinds.is_zip(file):
        return Tables(read_workbook(file, zips.Allowance(limits.MAX_UNPACKED_MEGABYTES)))
    file_kinds.refuse_other_binary_formats(file)
    name = code_pages.find_encoding(file, encoding)
    text = Text(file, name)
    file_kinds.refuse_other_text_formats(text.start)
    if text.count("\n") > 6 * limits.MAX_ROWS:
        raise limits.TooManyRows
    return Tables({"": tidy_rows(split_text(text))}, name if name in code_pages.NAMES else None)


def read_workbook(file: IO[bytes], allowance: zips.Allowance) -> dict[str, Rows]:
    """Return the rows of each visible sheet of an XLSX or an ODS, by its name."""
    with zips.opened(file, if_damaged=unreadable()) as archive:
        is_ods = file_kinds.identify_workbook(archive) is Kind.ODS
        allowance.spend_on(archive)
        return ods.read_sheets(archive) if is_ods else xlsx.read_sheets(archive)

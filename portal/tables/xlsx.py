"""Reads the sheets of an Excel workbook.

Each part is read as a stream, and only what a cell's text depends on is kept. openpyxl builds an
object for every style, string and cell of a row, even in its read-only mode, so a file of a few
kilobytes could take gigabytes.
"""

import posixpath
import zipfile
from array import array
from collections.abc import Container
from typing import IO

from portal.core.input import spooling
from portal.tables import limits, workbooks, zips
from portal.tables.cells import Rows
from portal.tables.errors import unreadable
from portal.tables.xlsx_values import Styles
from portal.tables.xml_stream import XmlReader, local_name

_LONGEST_REFERENCE = 300
_SINGLE_PARTS = ("officeDocument", "sharedStrings", "styles")


def read_sheets(archive: zipfile.ZipFile) -> dict[str, Rows]:
    """Return the rows of each visible sheet, by its name."""
    workbooks.refuse_huge(archive, end_of_row=b"</c></row>")
    budget = limits.Budget()
    book_path = _Links.of(archive, "").parts.get("officeDocument", "xl/workbook.xml")
    book = _Book(budget)
    book.read(zips.chunks_of(archive, book_path))
    links = _Links.of(archive, book_path, sheet_ids=book.visible_sheets)
    # A part that stood for many sheets would be unpacked many times, past the limit.
    if len(set(links.sheets.values())) < len(links.sheets):
        raise unreadable()
    present = set(archive.namelist())
    sheets = {}
    with spooling.new_file() as store:
        strings = _SharedStrings(store)
        styles = Styles(counts_from_1904=book.counts_from_1904)
        for kind, reader in (("sharedStrings", strings), ("styles", styles)):
            if (path := links.parts.get(kind, f"xl/{kind}.xml")) in present:
                reader.read(zips.chunks_of(archive, path))
        for sheet_id, name in book.visible_sheets.items():
            if links.sheets.get(sheet_id) in present:
                sheet = _Sheet(strings, styles, budget)
                sheet.read(zips.chunks_of(archive, links.sheets[sheet_id]))
                sheets[name] = sheet.rows
    return sheets


class _Book(XmlReader):
    """The workbook's main part, which lists its sheets."""

    def __init__(self, budget: limits.Budget) -> None:
        super().__init__()
        self.budget = budget
        self.visible_sheets: dict[str, str] = {}  # The name of each, by the id of its link.
        self.counts_from_1904 = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = local_name(tag)
        if name == "workbookPr" and self.depth == 2:
            self.counts_from_1904 = attributes.get("date1904") in ("1", "true")
        elif name == "sheet":
            self.budget.add_sheet()
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            if attributes.get("state", "visible") == "visible":
                title = attributes["name"][: limits.LONGEST_SHEET_NAME]
                self.visible_sheets[link[:_LONGEST_REFERENCE]] = title


class _Links(XmlReader):
    """The paths of the parts that one part refers to."""

    def __init__(self, folder: str, sheet_ids: Container[str]) -> None:
        super().__init__()
        self.folder, self.sheet_ids = folder, sheet_ids
        self.parts: dict[str, str] = {}  # By their kind.
        self.sheets: dict[str, str] = {}  # By their id.

    @classmethod
    def of(cls, archive: zipfile.ZipFile, part: str, sheet_ids: Container[str] = ()) -> "_Links":
        folder, name = posixpath.split(part)
        links = cls(folder, sheet_ids)
        path = posixpath.join(folder, "_rels", f"{name}.rels")
        if part or path in archive.namelist():  # Only the package itself can do without.
            links.read(zips.chunks_of(archive, path))
        return links

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if local_name(tag) != "Relationship":
            return
        kind = attributes.get("Type", "").rpartition("/")[2]
        target = attributes.get("Target", "")[:_LONGEST_REFERENCE].replace("\\", "/")
        path = posixpath.normpath(posixpath.join(self.folder, target)).lstrip("/")
        if kind in _SINGLE_PARTS:
            self.parts[kind] = path
        elif attributes.get("Id", "") in self.sheet_ids:
            self.sheets[attributes["Id"]] = path


class _TextReader(XmlReader):
    """Collects the text of a cell or of a string, which formatting may split into many runs."""

    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.is_in_text = False
        self.is_in_pronunciation = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = local_name(tag)
        if name in ("t", "v"):
            self.is_in_text = not self.is_in_pronunciation
        elif name == "rPh":
            self.is_in_pronunciation = True
        else:
            self.start_other(name, attributes)

    def add_text(self, text: str) -> None:
        if self.is_in_text:
            self.text = workbooks.extended(self.text, text)

    def end(self, tag: str) -> None:
        name = local_name(tag)
        self.is_in_text = False
        if name == "rPh":
            self.is_in_pronunciation = False
        else:
            self.end_other(name)

    def start_other(self, name: str, attributes: dict[str, str]) -> None:
        """Take note of the start of an element that holds no text of its own."""

    def end_other(self, name: str) -> None:
        """Take note of an element's end."""


class _SharedStrings(_TextReader):
    """The texts that cells refer to by number, end to end in a temporary file."""

    def __init__(self, store: IO[bytes]) -> None:
        super().__init__()
        self.budget = limits.Budget()  # Its own, since the cells that use a text count it again.
        self.store = store
        self.offsets = array("I", [0])

    def end_other(self, name: str) -> None:
        if name == "si":
            encoded = self.text.replace("_x005F_", "_").encode()  # An escaped underscore.
            self.budget.add(cells=1, text_bytes=len(encoded))
            self.offsets.append(self.offsets[-1] + self.store.write(encoded))
            self.text = ""

    def get(self, number: int) -> str:
        if number < 0:
            raise unreadable()
        start = self.offsets[number]
        end = self.offsets[number + 1]
        self.store.seek(start)
        return self.store.read(end - start).decode()


class _Sheet(_TextReader):
    """One sheet. A row or a cell that does not say where it is follows the one before it."""

    def __init__(self, strings: _SharedStrings, styles: Styles, budget: limits.Budget) -> None:
        super().__init__()
        self.strings, self.styles, self.budget = strings, styles, budget
        self.rows = Rows()
        self.row = workbooks.OpenRow(0)
        self.column = -1
        self.cell: dict[str, str] = {}  # The attributes of the open cell.

    def start_other(self, name: str, attributes: dict[str, str]) -> None:
        if name == "c":
            self.cell, self.text = attributes, ""
            self.column = _column_of(attributes["r"]) if "r" in attributes else self.column + 1
        elif name == "is":  # Some programs write an inline text as the value too.
            self.text = ""
        elif name == "row" and self.depth == 3:
            self.row = workbooks.OpenRow(int(float(attributes.get("r", self.row.number + 1))))
            self.column = -1

    def end_other(self, name: str) -> None:
        if name == "c":
            self.row.put(self.column, self.text and self._value())
        elif name == "row" and self.depth == 3:
            self.rows.add(self.row.number, self.row.cells, self.budget)

    def _value(self) -> str:
        kind = self.cell.get("t", "n")
        if kind == "s":
            return self.strings.get(int(self.text))
        return self.styles.show(self.text, kind, style=int(self.cell.get("s") or 0))


def _column_of(reference: str) -> int:
    """Return the index of the column in a reference such as "AB12", counted from 0."""
    letters = reference.rstrip("0123456789").upper()
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise unreadable()
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1

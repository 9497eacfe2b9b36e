"""Reads the sheets of an OpenDocument workbook, as LibreOffice saves it.

The XML is read as a stream. A sheet often ends in one empty row "repeated" a million times, so a
repetition is checked against the limits before it is expanded, and an empty one is never expanded.
"""

import re
import zipfile

from portal.tables import limits, workbooks, zips
from portal.tables.cells import Rows
from portal.tables.xml_stream import XmlReader

_NAMESPACE = re.compile(r"urn:oasis:names:tc:opendocument:xmlns:(table|text|style):1\.0")
_CELLS = {"table:table-cell", "table:covered-table-cell"}
_SPACES = {"text:p", "text:s", "text:tab", "text:line-break"}
_LONGEST_STYLE_NAME = 200
_MOST_REPEATS = 2**31


def read_sheets(archive: zipfile.ZipFile) -> dict[str, Rows]:
    """Return the rows of each visible sheet, by its name."""
    workbooks.refuse_huge(archive, end_of_row=b"</table:table-row>")
    reader = _Reader()
    reader.read(zips.chunks_of(archive, "content.xml"))
    return reader.sheets


def _repeats(attributes: dict[str, str], kind: str) -> int:
    stated = int(attributes.get(f"table:number-{kind}-repeated", 1))
    return min(max(stated, 1), _MOST_REPEATS)


class _Reader(XmlReader):
    """Collects rows while the parser reports where elements start and end."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: dict[str, Rows] = {}
        self.budget = limits.Budget()
        self.odd_prefixes: dict[str, str] = {}  # The usual prefix for each that the file uses.
        self.style = ""
        self.hidden_styles: set[str] = set()
        self.ignored_depth = 0  # The depth of the element that is being skipped, or 0.
        self.rows = Rows()
        self.row = workbooks.OpenRow(1)
        self.column = 0
        self.row_repeats = self.cell_repeats = 1
        self.text: str | None = None  # None outside a cell.

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.depth == 1:
            self._note_prefixes(attributes)
        if self.ignored_depth:
            return
        if self.odd_prefixes:
            tag = self._as_usual(tag)
            attributes = {self._as_usual(name): value for name, value in attributes.items()}
        if self.text is not None:
            self._start_inside_cell(tag)
        elif tag in _CELLS:
            self.text = ""
            self.cell_repeats = _repeats(attributes, "columns")
        elif tag == "table:table-row":
            self.column = 0
            self.row_repeats = _repeats(attributes, "rows")
        elif tag == "table:table":
            self._start_sheet(attributes)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")[:_LONGEST_STYLE_NAME]
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.budget.add_sheet()  # Hidden sheets are counted by their styles.
            self.hidden_styles.add(self.style)

    def add_text(self, text: str) -> None:
        if self.text is not None and not self.ignored_depth:
            self.text = workbooks.extended(self.text, text)

    def end(self, tag: str) -> None:
        if self.odd_prefixes:
            tag = self._as_usual(tag)
        if self.ignored_depth:
            if self.depth == self.ignored_depth:
                self.ignored_depth = 0
        elif tag in _CELLS:
            self.row.put(self.column, (self.text or "").strip(), times=self.cell_repeats)
            self.column += self.cell_repeats
            self.text = None
        elif tag == "table:table-row":
            self.rows.add(self.row.number, self.row.cells, self.budget, times=self.row_repeats)
            self.row = workbooks.OpenRow(self.row.number + self.row_repeats)

    def _note_prefixes(self, attributes: dict[str, str]) -> None:
        for name, value in attributes.items():
            keyword, _colon, prefix = name.partition(":")
            if keyword == "xmlns" and (usual := _NAMESPACE.fullmatch(value)) and usual[1] != prefix:
                self.odd_prefixes[prefix] = usual[1]

    def _as_usual(self, name: str) -> str:
        prefix, _colon, rest = name.rpartition(":")
        return f"{self.odd_prefixes.get(prefix, prefix)}:{rest}"

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        if attributes.get("table:style-name") in self.hidden_styles:
            self.ignored_depth = self.depth
            return
        self.budget.add_sheet()
        name = attributes["table:name"][: limits.LONGEST_SHEET_NAME]
        self.rows = self.sheets[name] = Rows()
        self.row = workbooks.OpenRow(1)

    def _start_inside_cell(self, tag: str) -> None:
        if tag in _SPACES:
            self.add_text(" ")
        elif not tag.startswith("text:"):  # A comment or a drawing is not the cell's value.
            self.ignored_depth = self.depth

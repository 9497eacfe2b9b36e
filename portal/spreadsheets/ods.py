"""Reads the sheets of an OpenDocument workbook, as LibreOffice saves it.

The XML is read as a stream. A sheet often ends in one empty row "repeated" a million times, so a
repetition is checked against the limits before it is expanded, and an empty one is never expanded.
"""

import io
import zipfile
from xml.parsers import expat

from portal.spreadsheets import limits
from portal.spreadsheets.cells import Row, tidy_cell
from portal.spreadsheets.errors import unreadable

_TABLE = "urn:oasis:names:tc:opendocument:xmlns:table:1.0 "
_TEXT = "urn:oasis:names:tc:opendocument:xmlns:text:1.0 "
_STYLE = "urn:oasis:names:tc:opendocument:xmlns:style:1.0 "
_SHEET, _ROW, _PARAGRAPH = _TABLE + "table", _TABLE + "table-row", _TEXT + "p"
_CELLS = {_TABLE + "table-cell", _TABLE + "covered-table-cell"}
_SPACES = {_PARAGRAPH, _TEXT + "s", _TEXT + "tab", _TEXT + "line-break"}
_LONGEST_CELL = 32_767  # As in Excel.
_DEEPEST_ELEMENT = 100


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """Return the rows of each visible sheet, by its name."""
    limits.refuse_huge_workbook(data, end_of_row=b"</table:table-row>")
    reader = _Reader()
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_doctype
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.add_text
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("content.xml") as content:
        while chunk := content.read(2**20):
            parser.Parse(chunk)
    parser.Parse(b"", True)
    return reader.sheets


def _refuse_doctype(*_declaration: object) -> None:
    """Refuse a document type declaration, the only place where XML entities can be declared."""
    raise unreadable()


def _repeats(attributes: dict[str, str], kind: str) -> int:
    return max(1, int(attributes.get(f"{_TABLE}number-{kind}-repeated", 1)))


class _Reader:
    """Collects rows while the parser reports where elements start and end."""

    def __init__(self) -> None:
        self.sheets: dict[str, list[Row]] = {}
        self.style = ""
        self.hidden_styles: set[str] = set()
        self.depth = 0
        self.ignored_depth = 0  # The depth of the element that is being skipped, or 0.
        self.rows: list[Row] = []
        self.row_number = self.row_repeats = self.cell_repeats = 1
        self.cells: list[str] = []
        self.gap = 0  # Empty cells since the last filled one.
        self.text: str | None = None  # None outside a cell.
        self.row_count = self.cell_count = self.character_count = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > _DEEPEST_ELEMENT:
            raise unreadable()
        if self.ignored_depth:
            return
        if self.text is not None:
            self._start_inside_cell(tag)
        elif tag in _CELLS:
            self.text, self.cell_repeats = "", _repeats(attributes, "columns")
        elif tag == _ROW:
            self.cells, self.gap, self.row_repeats = [], 0, _repeats(attributes, "rows")
        elif tag == _SHEET:
            self._start_sheet(attributes)
        elif tag == _STYLE + "style":
            self.style = attributes.get(_STYLE + "name", "")
        elif tag == _STYLE + "table-properties" and attributes.get(_TABLE + "display") == "false":
            self.hidden_styles.add(self.style)

    def add_text(self, text: str) -> None:
        if self.text is not None and not self.ignored_depth and len(self.text) < _LONGEST_CELL:
            self.text += text[:_LONGEST_CELL]

    def end(self, tag: str) -> None:
        if self.ignored_depth:
            if self.depth == self.ignored_depth:
                self.ignored_depth = 0
        elif tag in _CELLS:
            self._end_cell()
        elif tag == _ROW:
            self._end_row()
        self.depth -= 1

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        if attributes.get(_TABLE + "style-name") in self.hidden_styles:
            self.ignored_depth = self.depth
        else:
            self.rows = self.sheets[attributes[_TABLE + "name"]] = []
            self.row_number = 1

    def _start_inside_cell(self, tag: str) -> None:
        if tag in _SPACES:
            self.add_text(" ")
        elif not tag.startswith(_TEXT):  # A comment or a drawing is not the cell's value.
            self.ignored_depth = self.depth

    def _end_cell(self) -> None:
        room = limits.MAX_COLUMNS - len(self.cells) - self.gap
        if self.text and room > 0 and (value := tidy_cell(self.text)):
            self.cells += [""] * self.gap + [value] * min(self.cell_repeats, room)
            self.gap = 0
        else:
            self.gap += self.cell_repeats
        self.text = None

    def _end_row(self) -> None:
        numbers = range(self.row_number, self.row_number + self.row_repeats)
        self.row_number = numbers.stop
        if not self.cells:
            return
        self.row_count += self.row_repeats
        self.cell_count += self.row_repeats * len(self.cells)
        self.character_count += self.row_repeats * sum(map(len, self.cells))
        if self.row_count > limits.MAX_ROWS or self.cell_count > limits.MAX_CELLS:
            raise limits.too_many_rows()
        if self.character_count > limits.MAX_UNPACKED_MEGABYTES * 2**20:
            raise limits.unpacks_too_large()
        self.rows += [(number, self.cells) for number in numbers]

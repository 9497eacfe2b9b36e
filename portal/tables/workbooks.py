"""What the readers of XLSX and ODS share: the check of a workbook's size, and building a row."""

import zipfile

from portal.tables import limits, zips


def refuse_huge(archive: zipfile.ZipFile, *, end_of_row: bytes) -> None:
    """Refuse a workbook by counting its tags, which is far quicker than parsing them."""
    filled_rows = elements = 0
    for member in archive.infolist():
        tail = b""
        for chunk in zips.chunks_of(archive, member):
            filled_rows += (tail + chunk).count(end_of_row)
            tail = chunk[1 - len(end_of_row) :]
            elements += chunk.count(b"<")
    if filled_rows > limits.MAX_ROWS or elements > 3 * limits.MAX_CELLS:
        raise limits.TooManyRows


def extended(cell: str, text: str) -> str:
    """Return a cell's text with more of it, up to the length that a cell can have."""
    return cell + text[: limits.LONGEST_WORKBOOK_CELL - len(cell)]


class OpenRow:
    """The row that a reader is in. Its columns past the limit are left out."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.cells: list[str] = []
        self._written_cells = self._characters = 0

    def put(self, index: int, text: str, *, times: int = 1) -> None:
        """Fill the cell at the index, and with `times` those after it too."""
        end = min(index + times, limits.MAX_COLUMNS)
        self._written_cells += 1
        if text and index < end:
            self._characters += len(text) * (end - index)
            self.cells += [""] * (index - len(self.cells))
            self.cells[index:end] = [text] * (end - index)
        limits.refuse_long_row(self.number, characters=self._characters, cells=self._written_cells)

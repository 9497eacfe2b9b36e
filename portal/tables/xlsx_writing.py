"""Writes an XLSX workbook of one sheet while its rows arrive.

openpyxl gives nothing before the last row, and takes a minute over a large export.
"""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from html import escape
from string import ascii_uppercase

from portal.core.output.zips import GrowingZip

Cell = str | int | Decimal | date
Batch = Sequence[Sequence[Cell]]

_SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
MEDIA_TYPE = f"{_SPREADSHEET}.sheet"

_MOST_CHARACTERS = 32_767  # Excel refuses a workbook that has a longer cell.
_DAY_ZERO = datetime.combine(date(1899, 12, 30), time())
_ONE_DAY = timedelta(days=1)

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_FIXED_PARTS = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_SPREADSHEET}.sheet.main+xml"/>'
        f'<Override PartName="/xl/styles.xml" ContentType="{_SPREADSHEET}.styles+xml"/>'
        '<Override PartName="/xl/worksheets/sheet1.xml" '
        f'ContentType="{_SPREADSHEET}.worksheet+xml"/>'
        "</Types>"
    ),
    "_rels/.rels": (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_RELATION}/officeDocument" Target="xl/workbook.xml"/>'
        "</Relationships>"
    ),
    "xl/workbook.xml": (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATION}">'
        "<bookViews><workbookView/></bookViews>"
        '<sheets><sheet name="Sheet" sheetId="1" r:id="rId1"/></sheets>'
        "</workbook>"
    ),
    "xl/_rels/workbook.xml.rels": (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_RELATION}/worksheet" Target="worksheets/sheet1.xml"/>'
        f'<Relationship Id="rId2" Type="{_RELATION}/styles" Target="styles.xml"/>'
        "</Relationships>"
    ),
}


def write(batches: Iterator[Batch]) -> Iterator[bytes]:
    """Yield the workbook in pieces. The first batch is the header, which stays in view."""
    sheet = _Sheet()
    header = next(batches)
    with GrowingZip() as archive:
        for name, content in _FIXED_PARTS.items():
            archive.writestr(name, content)
        with archive.open("xl/worksheets/sheet1.xml", "w") as part:
            part.write(_start_of_sheet(width=len(header[0])))
            part.write(sheet.rows(header))
            yield archive.take()
            for batch in batches:
                part.write(sheet.rows(batch))
                yield archive.take()
            part.write(b"</sheetData></worksheet>")
        archive.writestr("xl/styles.xml", sheet.styles())
    yield archive.take()


def _start_of_sheet(width: int) -> bytes:
    columns = "".join(
        f'<col min="{number}" max="{number}" width="30" customWidth="1"/>'
        for number in range(1, width + 1)
    )
    return (
        f'<worksheet xmlns="{_MAIN}"><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        '<selection pane="bottomLeft" activeCell="A1" sqref="A1"/>'
        f"</sheetView></sheetViews><cols>{columns}</cols><sheetData>"
    ).encode()


class _Sheet:
    """Turns rows of up to 26 cells into XML, and collects the number formats that they use."""

    def __init__(self) -> None:
        self._row_number = 0
        self._style_by_format: dict[str, int] = {}

    def rows(self, batch: Batch) -> bytes:
        parts = []
        for row in batch:
            self._row_number += 1
            parts.append(f'<row r="{self._row_number}">')
            for letter, cell in zip(ascii_uppercase[: len(row)], row, strict=True):
                if cell != "":
                    parts.append(f'<c r="{letter}{self._row_number}"{self._content(cell)}</c>')
            parts.append("</row>")
        return "".join(parts).encode()

    def _content(self, cell: Cell) -> str:
        """Return the rest of a cell's opening tag, and its value."""
        if isinstance(cell, str):
            # Typed as text, so that "=1+1" is no formula.
            text = escape(cell[:_MOST_CHARACTERS], quote=False)
            return f' t="inlineStr"><is><t>{text}</t></is>'
        if isinstance(cell, datetime):
            return self._number((cell - _DAY_ZERO) / _ONE_DAY, "yyyy-mm-dd h:mm:ss")
        if isinstance(cell, date):
            return self._number((cell - _DAY_ZERO.date()).days, "yyyy-mm-dd")
        if fraction := str(cell).partition(".")[2]:
            return self._number(cell, f"#,##0.{'0' * len(fraction)}")
        return f"><v>{int(cell)}</v>"

    def _number(self, value: float | Decimal, number_format: str) -> str:
        style = self._style_by_format.setdefault(number_format, len(self._style_by_format) + 1)
        return f' s="{style}"><v>{value}</v>'

    def styles(self) -> str:
        """Return the plain style, and after it one for each number format that was used."""
        plain = 'fontId="0" fillId="0" borderId="0"'
        codes = styles = ""
        for code, style in self._style_by_format.items():
            format_id = 163 + style  # The lower ids are Excel's own.
            codes += f'<numFmt numFmtId="{format_id}" formatCode="{code}"/>'
            styles += f'<xf numFmtId="{format_id}" {plain} xfId="0" applyNumberFormat="1"/>'
        return (
            f'<styleSheet xmlns="{_MAIN}">'
            + (f"<numFmts>{codes}</numFmts>" if codes else "")
            + '<fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>'
            '<fills><fill><patternFill patternType="none"/></fill>'
            '<fill><patternFill patternType="gray125"/></fill></fills>'
            "<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>"
            f'<cellStyleXfs><xf numFmtId="0" {plain}/></cellStyleXfs>'
            f'<cellXfs><xf numFmtId="0" {plain} xfId="0"/>{styles}</cellXfs>'
            '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
            "</styleSheet>"
        )

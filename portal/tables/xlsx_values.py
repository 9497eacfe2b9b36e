"""Turns what an XLSX cell stores into text. Only its style tells a date from a number."""

from enum import IntEnum

from portal.tables.errors import unreadable
from portal.tables.xml_stream import XmlReader, local_name

# Both are several times what Excel allows.
_MAX_FORMATS = 10_000
_LONGEST_FORMAT = 1_000


class _Shown(IntEnum):
    NUMBER = 0
    DATE = 1
    DURATION = 2


class Styles(XmlReader):
    """A workbook's styles, of which one byte each is kept: how it shows a number."""

    def __init__(self, *, counts_from_1904: bool) -> None:
        # openpyxl takes 20 MB to import, and most processes never need it.
        from openpyxl.styles import numbers  # noqa: PLC0415
        from openpyxl.utils import datetime as dates  # noqa: PLC0415

        super().__init__()
        self._numbers, self._dates = numbers, dates
        self._epoch = dates.MAC_EPOCH if counts_from_1904 else dates.WINDOWS_EPOCH
        self._by_format = {
            key: self._shown_by(code) for key, code in numbers.BUILTIN_FORMATS.items()
        }
        self._by_style = bytearray()
        self._section = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = local_name(tag)
        if self.depth == 2:
            self._section = name
        elif (self._section, name) == ("numFmts", "numFmt"):
            shown = self._shown_by(attributes.get("formatCode", "")[:_LONGEST_FORMAT])
            self._by_format[int(attributes["numFmtId"])] = shown
            if len(self._by_format) > _MAX_FORMATS:
                raise unreadable()
        elif (self._section, name) == ("cellXfs", "xf"):
            format_id = int(attributes.get("numFmtId", 0))
            self._by_style.append(self._by_format.get(format_id, _Shown.NUMBER))

    def show(self, stored: str, kind: str, *, style: int) -> str:
        """Return the text of a cell that is no shared string. `kind` is its attribute "t"."""
        if kind == "b":
            return str(bool(int(stored)))
        if kind == "d":
            return str(self._dates.from_ISO8601(stored))
        if kind != "n":
            return stored
        number = float(stored) if "." in stored or "e" in stored.lower() else int(stored)
        shown = self._by_style[style] if style < len(self._by_style) else _Shown.NUMBER
        if shown == _Shown.NUMBER:
            return str(number)
        try:
            is_duration = shown == _Shown.DURATION
            return str(self._dates.from_excel(number, self._epoch, timedelta=is_duration))
        except (OverflowError, ValueError):
            return "#VALUE!"

    def _shown_by(self, code: str) -> _Shown:
        if not self._numbers.is_date_format(code):
            return _Shown.NUMBER
        return _Shown.DURATION if self._numbers.is_timedelta_format(code) else _Shown.DATE

"""Streams a camt document as flat records, so that no tree of it is ever held in memory.

Namespaces are ignored, since the versions differ only in where a few elements are.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from portal.bank.formats import fields, limits
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.tables.errors import KindNotRead
from portal.tables.xml_stream import BadXml, Fault, XmlReader, local_name

_STATEMENTS = ("Stmt", "Rpt", "Ntfctn")
# The elements that start a record, by the kind of the record around them and their path in it.
_INNER_RECORDS = {("Stmt", "Bal"), ("Stmt", "Ntry"), ("Ntry", "NtryDtls/TxDtls")}
_MAX_PATHS = 2_000
_MAX_REPEATS = 50
_LONGEST_VALUE = 2_000
_LARGEST_RECORD = 1_000_000  # In characters, with its paths.


class Record(NamedTuple):
    """A statement, a balance, an entry or a transfer's details, with its texts by their paths.

    An amount's currency is under its path followed by "@Ccy".
    """

    kind: str  # "Stmt", "Bal", "Ntry" or "TxDtls".
    line: int
    values: dict[str, list[str]]
    parent: "Record | None"

    def first(self, *paths: str) -> str:
        """Return the text at the first of the paths that has one, or an empty string."""
        for path in paths:
            if path in self.values:
                return self.values[path][0]
        return ""

    def every(self, *paths: str) -> list[str]:
        return [text for path in paths for text in self.values.get(path, ())]


def read_records(pieces: Iterable[str]) -> Iterator[Record]:
    """Yield each record when it ends, so details come before their entry."""
    collector = _Collector()
    try:
        for index, piece in enumerate(pieces):
            collector.feed((piece if index else piece.lstrip()).rstrip("\0\x1a").encode())
            yield from collector.finished
            collector.finished.clear()
        collector.finish()
    except BadXml as error:
        raise _explained(error) from error
    yield from collector.finished
    if not collector.has_statement:
        raise KindNotRead(collector.format_name)


def _explained(error: BadXml) -> Invalid:
    if error.fault is Fault.DOCTYPE:
        return Invalid(
            _("An XML file with a DTD or entities is not read. A bank statement has none.")
        )
    if error.fault is Fault.TOO_DEEP:
        return limits.TooLarge(
            _("XML can be nested %(max)s levels deep at most.", max=limits.MAX_XML_DEPTH)
        )
    return fields.damaged("XML", error.line)


class _Collector(XmlReader):
    """Fills records while the parser reports where elements start and end."""

    max_depth = limits.MAX_XML_DEPTH

    def __init__(self) -> None:
        super().__init__("utf-8")  # Whatever the file declares, since it is decoded already.
        self.sizes: list[int] = []  # Of the open records.
        self.finished: list[Record] = []
        self.record: Record | None = None
        self.paths = [""]  # Of the open elements. It is empty for one that starts a record.
        self.text = ""
        self.has_statement = False
        self.format_name = "XML"

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.text = ""
        name = local_name(tag)
        outer = self.paths[-1]
        if self.record is None:
            self._start_outside(name, outer, attributes)
            return
        path = f"{outer}/{name}" if outer else name
        if (self.record.kind, path) in _INNER_RECORDS:
            self._open(name)
            return
        self.paths.append(path)
        if "Ccy" in attributes:
            self._keep(f"{path}@Ccy", attributes["Ccy"].strip())

    def add_text(self, text: str) -> None:
        if len(self.text) < _LONGEST_VALUE:
            self.text += text

    def end(self, tag: str) -> None:
        path = self.paths.pop()
        if self.record and not path:
            self.finished.append(self.record)
            self.record = self.record.parent
            self.sizes.pop()
        elif text := self.text.strip():
            self._keep(path, text)
        self.text = ""

    def _start_outside(self, name: str, outer: str, attributes: dict[str, str]) -> None:
        if name in _STATEMENTS and outer.startswith("BkToCstmr"):
            self.has_statement = True
            self._open("Stmt")
            return
        self.paths.append(name or "?")
        if found := re.search(r"xsd:([a-z]{4}\.\d{3})", " ".join(attributes.values())):
            self.format_name = f"XML ({found[1]})"

    def _open(self, kind: str) -> None:
        self.record = Record(kind, self.line, {}, self.record)
        self.sizes.append(0)
        self.paths.append("")

    def _keep(self, path: str, text: str) -> None:
        if self.record:
            texts = self.record.values.setdefault(path, [])
            if len(texts) < _MAX_REPEATS:
                texts.append(text[:_LONGEST_VALUE])
                self.sizes[-1] += len(path) + len(texts[-1])
            if len(self.record.values) > _MAX_PATHS or self.sizes[-1] > _LARGEST_RECORD:
                raise BadXml(Fault.DAMAGED, self.line)

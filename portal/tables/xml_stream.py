"""Reads XML as a stream, in little memory whatever its shape. Workbooks and camt both use it."""

from collections.abc import Iterable
from enum import Enum, auto
from xml.parsers import expat

# The parser holds a whole tag or comment until it ends, and every name until the document ends.
_LONGEST_TAG = 1_000_000
_MAX_NAMES = 5_000
_LONGEST_NAME = 200


class Fault(Enum):
    DAMAGED = auto()
    DOCTYPE = auto()
    TOO_DEEP = auto()


class BadXml(Exception):
    """A document is not read. Each format has its own words for why."""

    def __init__(self, fault: Fault, line: int) -> None:
        self.fault = fault
        self.line = line


class XmlReader:
    """The base of a reader, which overrides `start`, `add_text` and `end`.

    Names come as they are written, with their prefixes. The parser is not asked to resolve those,
    since it would copy a namespace of any length into every name that uses it.
    """

    max_depth = 100

    def __init__(self, encoding: str | None = None) -> None:
        self.depth = 0  # Of the open element. The root's is 1.
        self._bytes_fed = self._bytes_parsed = 0
        self._parser = expat.ParserCreate(encoding)
        self._parser.buffer_text = True
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._parser.StartElementHandler = self._enter
        self._parser.EndElementHandler = self._leave
        self._parser.CharacterDataHandler = self.add_text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """Take note of an element's start."""

    def add_text(self, text: str) -> None:
        """Take note of some text. A long one comes in several parts."""

    def end(self, tag: str) -> None:
        """Take note of an element's end."""

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def read(self, chunks: Iterable[bytes]) -> None:
        """Parse a whole document."""
        for chunk in chunks:
            self.feed(chunk)
        self.finish()

    def feed(self, chunk: bytes) -> None:
        """Parse the next small part of the document."""
        self._parse(chunk, is_last=False)
        self._bytes_fed += len(chunk)
        self._bytes_parsed = max(self._bytes_parsed, self._parser.CurrentByteIndex)
        names = self._parser.intern
        if (
            self._bytes_fed - self._bytes_parsed > _LONGEST_TAG
            or len(names) > _MAX_NAMES
            or max(map(len, names), default=0) > _LONGEST_NAME
        ):
            raise BadXml(Fault.DAMAGED, self.line)

    def finish(self) -> None:
        self._parse(b"", is_last=True)
        del self._parser  # It refers back to the reader, which would keep all that it collected.

    def _parse(self, chunk: bytes, *, is_last: bool) -> None:
        try:
            self._parser.Parse(chunk, is_last)
        except expat.ExpatError as error:
            raise BadXml(Fault.DAMAGED, error.lineno) from error

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > self.max_depth:
            raise BadXml(Fault.TOO_DEEP, self.line)
        self.start(tag, attributes)

    def _leave(self, tag: str) -> None:
        self.end(tag)
        self.depth -= 1

    def _refuse_doctype(self, *_declaration: object) -> None:
        """Refuse a document type declaration, the only place where entities can be declared."""
        raise BadXml(Fault.DOCTYPE, self.line)


def local_name(tag: str) -> str:
    """Return a name without its namespace's prefix."""
    return tag.rpartition(":")[2]

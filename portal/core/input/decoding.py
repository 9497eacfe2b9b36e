"""Turning a user's text file into text, however their editor saved it."""

import codecs
import io
from collections.abc import Iterator
from typing import IO

from portal.core.errors import Invalid
from portal.core.i18n import _

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CHUNK_BYTES = 2**16


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16 or UTF-32, with all line ends made line feeds.

    A legacy code page is not guessed at: such a file raises `Invalid`.
    """
    return data.decode(check_unicode(io.BytesIO(data))).replace("\r\n", "\n").replace("\r", "\n")


def check_unicode(file: IO[bytes]) -> str:
    """Return a file's Unicode encoding, or raise `Invalid` with the first line that breaks it."""
    encoding = detect_encoding(start_of(file, 4))
    line = find_broken_line(file, encoding)
    if line is not None:
        raise Invalid(_("Line %(line)s is not UTF-8. Save the file as UTF-8.", line=line))
    return encoding


def find_broken_line(file: IO[bytes], encoding: str) -> int | None:
    """Return the number of the first line that is not in the encoding, or None if all are."""
    line = 1
    try:
        for piece in pieces_of(file, encoding, errors="strict"):
            line += piece.count("\n")
    except UnicodeDecodeError as error:
        return line + error.object.count(b"\n", 0, error.start)
    return None


def pieces_of(file: IO[bytes], encoding: str, errors: str = "replace") -> Iterator[str]:
    """Yield a file's text from its start, bit by bit, so that it is never held whole."""
    return codecs.iterdecode(chunks_of(file), encoding, errors)


def chunks_of(file: IO[bytes]) -> Iterator[bytes]:
    """Yield a file's bytes bit by bit, from its start unless it is a stream."""
    if file.seekable():
        file.seek(0)
    while chunk := file.read(_CHUNK_BYTES):
        yield chunk


def start_of(file: IO[bytes], size: int) -> bytes:
    """Return a file's first bytes."""
    file.seek(0)
    return file.read(size)


def detect_encoding(data: bytes) -> str:
    """Return the Unicode encoding that a file's first bytes show. The default is UTF-8."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a byte-order mark, UTF-16 shows in the zero byte of an ASCII first character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0), "utf-8-sig")

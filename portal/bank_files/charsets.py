"""Finds the encoding of a statement, and decodes it piece by piece."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from portal.core import decoding
from portal.core.i18n import _
from portal.spreadsheets import code_pages, tables
from portal.spreadsheets.errors import ChoiceNeeded

_PIECE_BYTES = 2**19
_SAMPLE_WORDS = 500
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_CZECH_OR_SLOVAK = re.compile(rb"\A\s*074|CZK|\b(CZ|SK)\d\d|\bVS|(?i:variabiln|\bsuma\b|\bmena\b)")


class Charset(NamedTuple):
    name: str
    is_certain: bool = True

    def warnings(self) -> list[str]:
        if self.is_certain:
            return []
        return [_("The file's encoding is unclear, so accented letters in names may be wrong.")]


def detect(data: bytes) -> Charset:
    """Return the file's encoding.

    A doubt does not stop the reading, because amounts, days and symbols are the same in every code
    page. What is valid UTF-8 is read as such, since editors convert a file and keep its
    declaration.
    """
    unicode = decoding.detect_encoding(data)
    with suppress(UnicodeError):
        for _piece in pieces(data, unicode, errors="strict"):
            pass
        return Charset(unicode)
    if unicode != "utf-8-sig":
        return Charset(unicode, is_certain=False)
    if declared := _DECLARATION.match(data[:200]):
        with suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name
            if name in code_pages.NAMES or name.startswith("iso8859"):
                return Charset(name)
    sample = _sample_words(data)
    if data.startswith(codecs.BOM_UTF8) or tables.is_damaged_utf8(sample):
        return Charset(unicode, is_certain=False)
    is_central_european = bool(_CZECH_OR_SLOVAK.search(data[:5000]))
    try:
        return Charset(code_pages.guess(sample, is_central_european=lambda _: is_central_european))
    except ChoiceNeeded:
        return Charset("cp1250", is_certain=False)  # It has the German letters too.


def pieces(data: bytes, encoding: str, errors: str = "replace") -> Iterator[str]:
    """Yield the text in pieces, so that a large file is not held twice."""
    chunks = (data[at : at + _PIECE_BYTES] for at in range(0, len(data), _PIECE_BYTES))
    return codecs.iterdecode(chunks, encoding, errors)


def _sample_words(data: bytes) -> bytes:
    """Return the first words that are not ASCII, one to a line."""
    words = []
    for found in islice(re.finditer(rb"[\x80-\xff][A-Za-z\x80-\xff]{0,40}", data), _SAMPLE_WORDS):
        before = data[max(0, found.start() - 30) : found.start()]
        words.append(re.split(rb"[^A-Za-z]", before)[-1] + found[0])
    return b"\n".join(words)

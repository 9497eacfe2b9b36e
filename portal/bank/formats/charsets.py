"""Finds the encoding of a statement."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import IO, NamedTuple

from portal.core.i18n import _
from portal.core.input import decoding
from portal.tables import code_pages, tables
from portal.tables.errors import ChoiceNeeded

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


def detect(file: IO[bytes]) -> Charset:
    """Return the file's encoding.

    A doubt does not stop the reading, because amounts, days and symbols are the same in every code
    page. What is valid UTF-8 is read as such, since editors convert a file and keep its
    declaration.
    """
    start = decoding.start_of(file, 5000)
    unicode = decoding.detect_encoding(start)
    if decoding.find_broken_line(file, unicode) is None:
        return Charset(unicode)
    if unicode != "utf-8-sig":
        return Charset(unicode, is_certain=False)
    if declared := _DECLARATION.match(start[:200]):
        with suppress(LookupError):
            name = codecs.lookup(declared[1].decode()).name
            if name in code_pages.NAMES or name.startswith("iso8859"):
                return Charset(name)
    sample = io.BytesIO(b"\n".join(islice(_words_beyond_ascii(file), _SAMPLE_WORDS)))
    if start.startswith(codecs.BOM_UTF8) or tables.is_damaged_utf8(sample):
        return Charset(unicode, is_certain=False)
    is_central_european = bool(_CZECH_OR_SLOVAK.search(start))
    try:
        return Charset(code_pages.guess(sample, is_central_european=lambda _: is_central_european))
    except ChoiceNeeded:
        return Charset("cp1250", is_certain=False)  # It has the German letters too.


def _words_beyond_ascii(file: IO[bytes]) -> Iterator[bytes]:
    for chunk in decoding.chunks_of(file):
        for found in re.finditer(rb"[\x80-\xff][A-Za-z\x80-\xff]{0,40}", chunk):
            before = chunk[max(0, found.start() - 30) : found.start()]
            yield re.split(rb"[^A-Za-z]", before)[-1] + found[0]

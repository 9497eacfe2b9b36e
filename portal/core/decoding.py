"""Turning a user's text file into text, however their editor saved it."""

import codecs

from portal.core.errors import Invalid
from portal.core.i18n import _

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(data: bytes) -> str:
    """Return the text of a file in UTF-8, UTF-16 or UTF-32, with all line ends made line feeds.

    A legacy code page is not guessed at: such a file raises `Invalid`.
    """
    try:
        text = data.decode(detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise Invalid(_("Line %(line)s is not UTF-8. Save the file as UTF-8.", line=line)) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def detect_encoding(data: bytes) -> str:
    """Return the Unicode encoding that a file's first bytes show. The default is UTF-8."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a byte-order mark, UTF-16 shows in the zero byte of an ASCII first character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0), "utf-8-sig")

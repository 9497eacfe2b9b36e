"""`Text`, a text file that is decoded bit by bit whenever it is read.

Decoded at once, a file with a single emoji would take four times its size, and so would each copy.
"""

import re
from collections.abc import Iterator
from typing import IO

from portal.core.input import decoding
from portal.tables import limits
from portal.tables.errors import unreadable

_START_LENGTH = 100_000
_PADDING = "\0\x1a"  # Old programs end a file with these.


class Text:
    """A file's text, with line feeds for line ends and without padding or byte-order marks.

    `line_end` is the pattern of the other line ends. Binary content raises `Invalid`. All readings
    share the file's position, so only one can go on at a time.
    """

    def __init__(self, file: IO[bytes], encoding: str, *, line_end: str = r"\r\n?") -> None:
        self._file, self._encoding, self._line_end = file, encoding, line_end
        self._length = self._measure()
        self.start = ""  # Enough to tell the format by.
        for piece in self._pieces():
            self.start += piece[: _START_LENGTH - len(self.start)]
            if len(self.start) == _START_LENGTH:
                break

    def count(self, part: str) -> int:
        """Return how often the part occurs. One of several characters may be missed at times."""
        return sum(piece.count(part) for piece in self._pieces())

    def lines(self, *, cut_at: int | None = None) -> Iterator[str]:
        """Yield the lines. One that is too long for a row is refused, unless lines are cut."""
        number, unfinished = 1, ""
        for piece in self._pieces():
            *finished, unfinished = (unfinished + piece).split("\n")
            if finished:  # Only the first can be longer than a piece.
                limits.refuse_long_row(number, characters=len(finished[0]))
            yield from (line[:cut_at] for line in finished)
            number += len(finished)
            unfinished = unfinished[:cut_at]
            limits.refuse_long_row(number, characters=len(unfinished))
        yield unfinished

    def _measure(self) -> int:
        """Return the length of the text without its padding."""
        length = seen = 0
        has_zero = False
        for piece in self._padded_pieces():
            if content := piece.rstrip(_PADDING):
                if has_zero or "\0" in content:
                    raise unreadable()
                length = seen + len(content)
            has_zero = has_zero or "\0" in piece
            seen += len(piece)
        return length

    def _pieces(self) -> Iterator[str]:
        left = self._length
        for piece in self._padded_pieces():
            yield piece[:left]
            left = max(left - len(piece), 0)

    def _padded_pieces(self) -> Iterator[str]:
        held = ""  # The possible start of a line end that the next piece completes.
        for decoded in decoding.pieces_of(self._file, self._encoding):
            piece = held + decoded
            held = "\r" * min(len(piece) - len(piece.rstrip("\r")), 2)
            # Files that were joined into one keep their byte-order marks.
            yield re.sub(self._line_end, "\n", piece.removesuffix(held)).replace("\ufeff", "")
        yield "\n" * len(held)

"""Holding an upload in a temporary file, so that its size does not count against memory."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from typing import IO

_KEPT_IN_MEMORY = 2**19


def new_file() -> IO[bytes]:
    """Return an empty file that moves to the disk once it grows. Closing it deletes it."""
    return SpooledTemporaryFile(max_size=_KEPT_IN_MEMORY)


def spooled(chunks: Iterable[bytes]) -> IO[bytes]:
    """Return a temporary file with these bytes, ready to be read from its start."""
    file = new_file()
    try:
        for chunk in chunks:
            file.write(chunk)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    return file

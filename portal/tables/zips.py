"""Opens a zip, such as a workbook, so that neither its directory nor a file in it fills memory."""

import io
import zipfile
from collections.abc import Iterator
from typing import IO

from portal.core import lanes
from portal.core.input import decoding

_LARGEST_DIRECTORY = 2**20  # Enough for some 10,000 files.


class TooManyFiles(zipfile.BadZipFile):
    """A zip's directory is too large to be read."""


def open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    """Return the archive. Raise `BadZipFile` if it has a password or an unusual packing."""
    lanes.UPLOADS.enter()  # However small it is, it may unpack to much.
    archive = zipfile.ZipFile(_SmallReads(file))
    for member in archive.infolist():
        # zipfile unpacks the other methods with no bound on memory.
        is_usual = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if member.flag_bits & 1 or not is_usual:
            raise zipfile.BadZipFile(member.filename)
    return archive


def chunks_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo | str) -> Iterator[bytes]:
    """Yield a file's content bit by bit. It never exceeds the size that the zip states for it."""
    with archive.open(member) as file:
        yield from decoding.chunks_of(file)


class _SmallReads(io.RawIOBase):
    """A file that refuses a large read.

    zipfile reads the directory in one go and builds an object for each entry, before anyone can
    count them. The size of that read is the only warning.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file

    def read(self, size: int = -1) -> bytes:
        if size > _LARGEST_DIRECTORY:
            raise TooManyFiles
        return self.file.read(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self.file.seek(offset, whence)

    def seekable(self) -> bool:
        return True

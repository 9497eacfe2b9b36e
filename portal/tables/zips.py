"""Opens a zip, such as a workbook, so that neither its directory nor a file in it fills memory."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from portal.core import lanes
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _
from portal.core.input import decoding, spooling
from portal.core.output import formats
from portal.core.text import one_line
from portal.tables import limits
from portal.tables.errors import ListTooLarge

_LARGEST_DIRECTORY = 2**20  # Enough for some 10,000 files.
_DOCUMENT_PARTS = ("[Content_Types].xml", "mimetype", "xl/", "word/", "Index/", "Index.zip")
_SYSTEM_FILES = (".", "Thumbs.db", "desktop.ini")


class Allowance:
    """How much the zips and workbooks of one upload may unpack to, together."""

    def __init__(self, megabytes: int) -> None:
        self.megabytes = megabytes
        self.spent = 0

    def spend_on(self, archive: zipfile.ZipFile) -> None:
        self.spent += sum(member.file_size for member in archive.infolist())
        if self.spent > self.megabytes * 2**20:
            raise ListTooLarge(
                _(
                    "A ZIP archive or a workbook can unpack to %(max)s MB at most.",
                    max=self.megabytes,
                )
            )


@contextmanager
def opened(file: IO[bytes], *, if_damaged: Invalid) -> Iterator[zipfile.ZipFile]:
    """Yield the archive. A password or an unusual packing counts as damage."""
    lanes.UPLOADS.enter()  # However small it is, it may unpack to much.
    try:
        with zipfile.ZipFile(_SmallReads(file)) as archive:
            for member in archive.infolist():
                # zipfile unpacks the other methods with no bound on memory.
                is_usual = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
                if member.flag_bits & 1 or not is_usual:
                    raise if_damaged
            yield archive
    except PortalError:
        raise
    except Exception as error:  # Damage can make zipfile or a parser raise nearly anything.
        raise if_damaged from error


def is_document(file: IO[bytes]) -> bool:
    """Return whether a zip holds the parts of one office document, such as a workbook."""
    with opened(file, if_damaged=_cannot_unpack()) as archive:
        return any(member.filename.startswith(_DOCUMENT_PARTS) for member in _files_in(archive))


def unpack(file: IO[bytes], allowance: Allowance) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield each file's name and content, leaving out what an operating system added.

    A file can be read only until the next one is asked for.
    """
    with opened(file, if_damaged=_cannot_unpack()) as archive:
        members = _files_in(archive)
        if len(members) > limits.MAX_ZIP_MEMBERS:
            raise _too_many_files()
        allowance.spend_on(archive)
        for member in members:
            name = member.filename.rpartition("/")[2]
            if not name.startswith(_SYSTEM_FILES):
                with spooling.spooled(chunks_of(archive, member)) as content:
                    yield one_line(name[:100]), content


def chunks_of(archive: zipfile.ZipFile, member: zipfile.ZipInfo | str) -> Iterator[bytes]:
    """Yield a file's content bit by bit. It never exceeds the size that the zip states for it."""
    with archive.open(member) as file:
        yield from decoding.chunks_of(file)


def _files_in(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    return [member for member in archive.infolist() if not member.filename.endswith("/")]


def _cannot_unpack() -> Invalid:
    return Invalid(
        _(
            "This ZIP archive is damaged, has a password or is packed in an unusual way. Unpack "
            "it, and choose the statement that is inside."
        )
    )


def _too_many_files() -> Invalid:
    most = formats.number(limits.MAX_ZIP_MEMBERS)
    return ListTooLarge(_("A ZIP archive can have %(max)s files at most.", max=most))


class _SmallReads(io.RawIOBase):
    """A file that refuses a large read.

    zipfile reads the directory in one go and builds an object for each entry, before anyone can
    count them. The size of that read is the only warning.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file

    def read(self, size: int = -1) -> bytes:
        if size > _LARGEST_DIRECTORY:
            raise _too_many_files()
        return self.file.read(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self.file.seek(offset, whence)

    def seekable(self) -> bool:
        return True

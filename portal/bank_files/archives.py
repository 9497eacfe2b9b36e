"""Unpacks a zip of statements, within the limits."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from portal.bank_files import limits
from portal.core import formats
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.text import one_line

_DOCUMENT_PARTS = ("[Content_Types].xml", "mimetype", "xl/", "word/", "Index/", "Index.zip")
_SYSTEM_FILES = (".", "Thumbs.db", "desktop.ini")
_MEMBER_MARK = b"PK\x01\x02"
_MAX_MEMBER_MARKS = 30 * limits.MAX_ZIP_MEMBERS  # A packed workbook's own members show through.


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def list_members(data: bytes, budget: limits.Budget) -> list[zipfile.ZipInfo]:
    """Return the files of a zip or a workbook, after charging their sizes to the budget."""
    # Opening a zip builds an object for each member, so they are roughly counted first.
    if data.count(_MEMBER_MARK) > _MAX_MEMBER_MARKS:
        raise _too_many_members()
    with _opened(data) as archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    if len(members) > limits.MAX_ZIP_MEMBERS:
        raise _too_many_members()
    budget.add_unpacked(sum(member.file_size for member in members))
    for member in members:
        # zipfile unpacks the other methods with no bound on memory.
        is_usual = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if member.flag_bits & 1 or not is_usual:
            raise _cannot_unpack()
    return members


def is_document(members: list[zipfile.ZipInfo]) -> bool:
    """Return whether the members are the parts of one office document, such as a workbook."""
    return any(member.filename.startswith(_DOCUMENT_PARTS) for member in members)


def unpack(data: bytes, members: list[zipfile.ZipInfo]) -> Iterator[tuple[str, bytes]]:
    """Yield each file's name and content, leaving out what an operating system added."""
    with _opened(data) as archive:
        for member in members:
            name = member.filename.rpartition("/")[2]
            if not name.startswith(_SYSTEM_FILES):
                with archive.open(member) as file:
                    # Reading with a size keeps a member that understates its own from unpacking.
                    yield one_line(name[:100]), file.read(member.file_size + 1)


@contextmanager
def _opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except Exception as error:  # A damaged archive can make zipfile raise nearly anything.
        raise _cannot_unpack() from error


def _cannot_unpack() -> Invalid:
    return Invalid(
        _(
            "This ZIP archive is damaged, has a password or is packed in an unusual way. Unpack "
            "it, and choose the statement that is inside."
        )
    )


def _too_many_members() -> Invalid:
    return limits.TooLarge(
        _(
            "A ZIP archive can have %(max)s files at most.",
            max=formats.number(limits.MAX_ZIP_MEMBERS),
        )
    )

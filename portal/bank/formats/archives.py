"""Unpacks a zip of statements, within the limits."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from portal.bank.formats import limits
from portal.core import formats
from portal.core.errors import Busy, Invalid
from portal.core.i18n import _
from portal.core.input import spooling
from portal.core.text import one_line
from portal.tables import zips

_DOCUMENT_PARTS = ("[Content_Types].xml", "mimetype", "xl/", "word/", "Index/", "Index.zip")
_SYSTEM_FILES = (".", "Thumbs.db", "desktop.ini")


def list_members(file: IO[bytes], budget: limits.Budget) -> list[zipfile.ZipInfo]:
    """Return the files of a zip or a workbook, after charging their sizes to the budget."""
    with _opened(file) as archive:
        members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    if len(members) > limits.MAX_ZIP_MEMBERS:
        raise _too_many_members()
    budget.add_unpacked(sum(member.file_size for member in members))
    return members


def is_document(members: list[zipfile.ZipInfo]) -> bool:
    """Return whether the members are the parts of one office document, such as a workbook."""
    return any(member.filename.startswith(_DOCUMENT_PARTS) for member in members)


def unpack(file: IO[bytes], members: list[zipfile.ZipInfo]) -> Iterator[tuple[str, IO[bytes]]]:
    """Yield each file's name and content, leaving out what an operating system added.

    A file can be read only until the next one is asked for.
    """
    with _opened(file) as archive:
        for member in members:
            name = member.filename.rpartition("/")[2]
            if not name.startswith(_SYSTEM_FILES):
                with spooling.spooled(zips.chunks_of(archive, member)) as content:
                    yield one_line(name[:100]), content


@contextmanager
def _opened(file: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    try:
        with zips.open_zip(file) as archive:
            yield archive
    except Busy:
        raise
    except zips.TooManyFiles:
        raise _too_many_members() from None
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

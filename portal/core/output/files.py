"""Files that leave the portal, and those that staff upload to it."""

from collections.abc import Generator
from dataclasses import dataclass

from sqlalchemy import LargeBinary, String, delete, select
from sqlalchemy.orm import Mapped, mapped_column

from portal.core.db import Record, db
from portal.core.sql import add_unless_taken


@dataclass(frozen=True)
class File:
    """A file in memory, such as a download or a mail's attachment."""

    name: str
    media_type: str
    content: bytes


@dataclass(frozen=True)
class StreamedFile:
    """A file that is made while it is sent, since it may be too large or too slow to make first."""

    name: str
    media_type: str
    pieces: Generator[bytes, None, None]


class Upload(Record):
    """A file that staff uploaded.

    It is kept in the database, so that every machine and every backup has it.
    """

    __tablename__ = "uploads"

    key: Mapped[str] = mapped_column(String(64), unique=True)
    name: Mapped[str] = mapped_column(String(200))
    media_type: Mapped[str] = mapped_column(String(100))
    content: Mapped[bytes] = mapped_column(LargeBinary)


def uploaded(key: str) -> File | None:
    """Return the file that was uploaded under this key, or None."""
    found = db.session.scalar(select(Upload).where(Upload.key == key))
    return File(found.name, found.media_type, found.content) if found else None


def replace_upload(key: str, file: File | None) -> None:
    """Store the file under this key in place of any earlier one. None only deletes that one."""
    db.session.execute(delete(Upload).where(Upload.key == key))
    if file:
        add_unless_taken(Upload(key=key, **vars(file)))

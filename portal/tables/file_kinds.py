"""Identifies a file's format by its content, and refuses unsupported formats by their name."""

import re
import zipfile
from enum import Enum, auto
from typing import IO

from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.input import decoding
from portal.tables.errors import KindNotRead


class Kind(Enum):
    XLSX = auto()
    ODS = auto()


_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
_BY_FIRST_BYTES = {
    rb"%PDF": "PDF",
    rb"\{\\rtf": "Rich Text (.rtf)",
    rb"!BDN": "Outlook (.pst, .olm)",
    rb"SQLite format 3\0": "SQLite",
    rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf": lazy("a packed archive (.gz, .rar, .7z)"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|BM....\0\0\0\0"
    rb"|\0...ftyp(hei|mif|avif)": lazy("a picture"),
}
_BY_OLD_OFFICE_STREAM = {
    "__substg1": "Outlook (.msg)",
    "WordDocument": "Word (.doc)",
    "PowerPoint Document": "PowerPoint (.ppt)",
    "Workbook": "Excel 97-2003 (.xls)",
}
_BY_ZIP_MEMBER = {
    "xl/workbook.bin": "Excel (.xlsb)",
    "word/": "Word (.docx)",
    "ppt/": "PowerPoint (.pptx)",
    "Index/Document.iwa": "Apple Numbers, Pages (.numbers, .pages)",
    "Index.zip": "Apple Numbers, Pages (.numbers, .pages)",
    "Accounts/": "Outlook (.pst, .olm)",
}
_BY_FIRST_TEXT = {
    r"(#.*\n\s*)*(version: 1\s+)?(#.*\n\s*)*dn::? ": "LDIF",
    r"<(!doctype html|html|table|meta)[\s>]": "HTML",
    r"<\?xml\s": "XML",
    r'\{\s*"|\[\s*[{"]': "JSON",
    r"BEGIN:VCALENDAR": "iCalendar (.ics)",
    r"(Return-Path|Received|Delivered-To|MIME-Version): ": lazy("a mail message (.eml)"),
}


def is_zip(file: IO[bytes]) -> bool:
    return decoding.start_of(file, 4).startswith((b"PK\x03\x04", b"PK\x05\x06"))


def refuse_other_binary_formats(file: IO[bytes]) -> None:
    """Refuse a file in a known binary format other than a zip, by the format's name."""
    start = decoding.start_of(file, 2**16)
    if start.startswith(_OLD_OFFICE):
        # A workbook with a password is wrapped in the old container, whatever its own format.
        if _has_stream(file, "EncryptedPackage"):
            raise _has_password()
        names = (name for key, name in _BY_OLD_OFFICE_STREAM.items() if _has_stream(file, key))
        raise KindNotRead(next(names, "Office 97-2003 (.xls, .doc)"))
    for pattern, name in _BY_FIRST_BYTES.items():
        if re.match(pattern, start, re.DOTALL):
            raise KindNotRead(name)


def _has_stream(file: IO[bytes], name: str) -> bool:
    """Return whether an old Office file names a stream. A name never spans two of its sectors."""
    return any(name.encode("utf-16-le") in chunk for chunk in decoding.chunks_of(file))


def refuse_other_text_formats(text: str) -> None:
    """Refuse text that is no table, since the addresses found in it could be anyone's."""
    start = text[:2000].lstrip()
    for pattern, name in _BY_FIRST_TEXT.items():
        if re.match(pattern, start, re.IGNORECASE):
            raise KindNotRead(name)


def identify_workbook(archive: zipfile.ZipFile) -> Kind:
    """Return a workbook's format. For any other zip, raise an `Invalid` that names what it is."""
    members = archive.namelist()
    media_type = _start_of(archive, "mimetype")
    if media_type.startswith(_OPEN_DOCUMENT):
        if b"encryption-data" in _start_of(archive, "META-INF/manifest.xml"):
            raise _has_password()
        if media_type.startswith(_OPEN_DOCUMENT + b"spreadsheet"):
            return Kind.ODS
        raise KindNotRead("OpenDocument (.odt, .odp, .odg)")
    for start, name in _BY_ZIP_MEMBER.items():
        if any(member.startswith(start) for member in members):
            raise KindNotRead(name)
    if "[Content_Types].xml" in members or any(member.startswith("xl/") for member in members):
        return Kind.XLSX
    raise Invalid(_("A ZIP archive cannot be read. Unpack it, and choose the list that is inside."))


def _start_of(archive: zipfile.ZipFile, name: str) -> bytes:
    if name not in archive.namelist():
        return b""
    with archive.open(name) as member:
        return member.read(2**16)


def _has_password() -> Invalid:
    return Invalid(_("A file protected by a password cannot be read. Save a copy without one."))

"""The size limits of a list, and the checks that stop a small file from causing much work."""

import io
import zipfile

from portal.core import formats
from portal.core.i18n import _
from portal.spreadsheets.errors import ListTooLarge

MAX_MEGABYTES = 32
MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 4_000_000
MAX_UNPACKED_MEGABYTES = 160


def too_many_rows() -> ListTooLarge:
    return ListTooLarge(_("A list can have %(max)s rows at most.", max=formats.number(MAX_ROWS)))


def unpacks_too_large() -> ListTooLarge:
    return ListTooLarge(
        _("A workbook can unpack to %(max)s MB at most.", max=MAX_UNPACKED_MEGABYTES)
    )


def refuse_huge_workbook(data: bytes, *, end_of_row: bytes) -> None:
    """Refuse a workbook by counting its bytes and tags, which is far quicker than parsing them."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member's stated size, so the sizes can be trusted.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 2**20:
            raise unpacks_too_large()
        filled_rows = elements = 0
        for member in archive.infolist():
            tail = b""
            with archive.open(member) as part:
                while chunk := part.read(2**20):
                    filled_rows += (tail + chunk).count(end_of_row)
                    tail = chunk[1 - len(end_of_row) :]
                    elements += chunk.count(b"<")
    if filled_rows > MAX_ROWS or elements > 3 * MAX_CELLS:
        raise too_many_rows()

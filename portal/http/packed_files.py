"""Carrying an uploaded file to the next page in a hidden field, so that it is never stored."""

import base64
import zlib

from flask import abort

from portal.http.protection import MEGABYTE


def form_megabytes(file_megabytes: int) -> int:
    """Return the size of a form with such a file. Base64 makes it a third longer at worst."""
    return file_megabytes * 4 // 3 + 2


def pack(data: bytes) -> str:
    """Return a file as text. It needs no signature: its sender could as well upload another."""
    return base64.urlsafe_b64encode(zlib.compress(data)).decode()


def unpack(packed: str, megabytes: int) -> bytes:
    """Return the file that `pack` encoded. Answer 400 if it is damaged or unpacks too large."""
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.urlsafe_b64decode(packed), megabytes * MEGABYTE)
    except (ValueError, zlib.error):
        abort(400)
    if not unpacker.eof:
        abort(400)
    return data

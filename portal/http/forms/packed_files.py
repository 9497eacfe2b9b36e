"""Carrying an uploaded file to the next page in a hidden field, so that it is never stored.

The field needs no signature, since its sender could as well upload another file. It can be larger
than the file, so it is written and read bit by bit.
"""

import base64
import io
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import IO

from flask import Response, abort, request
from werkzeug.wsgi import wrap_file

from portal.core import lanes
from portal.core.input import decoding, spooling
from portal.core.text import new_code
from portal.http.forms import uploads
from portal.http.protection import MEGABYTE


def form_megabytes(file_megabytes: int) -> int:
    """Return the size of a form with such a file. Base64 makes it a third longer at worst."""
    return file_megabytes * 4 // 3 + 2


def page_carrying(file: IO[bytes], render: Callable[[str], str]) -> Response:
    """Return a page with the file in it. `render` is given the value for the field `packed`."""
    marker = new_code()
    before, is_carried, after = render(marker).encode().partition(marker.encode())
    page = spooling.spooled(chain([before], pack(file) if is_carried else (), [after]))
    response = Response(wrap_file(request.environ, page), mimetype="text/html")
    response.content_length = page.seek(0, io.SEEK_END)
    page.seek(0)
    return response


def pack(file: IO[bytes]) -> Iterator[bytes]:
    """Yield a file as text that is safe in a page."""
    packer = zlib.compressobj()
    waiting = b""
    for chunk in decoding.chunks_of(file):
        waiting += packer.compress(chunk)
        whole_groups = len(waiting) // 3 * 3  # Base64 pads any other length.
        yield base64.urlsafe_b64encode(waiting[:whole_groups])
        waiting = waiting[whole_groups:]
    yield base64.urlsafe_b64encode(waiting + packer.flush())


def carried(megabytes: int) -> IO[bytes] | None:
    """Return the file that the request's form carries, for the caller to close, or None.

    Answer 400 if it is damaged or unpacks too large.
    """
    packed = uploads.long_field("packed")
    try:
        return None if packed is None else spooling.spooled(_unpack(packed, megabytes * MEGABYTE))
    except (ValueError, zlib.error):
        abort(400)


def _unpack(packed: IO[bytes], largest: int) -> Iterator[bytes]:
    unpacker = zlib.decompressobj()
    size = 0
    while not unpacker.eof:
        # 4 KB unpack to 3 MB at most.
        if not (text := packed.read(4096)):
            abort(400)
        chunk = unpacker.decompress(base64.urlsafe_b64decode(text))
        size += len(chunk)
        if size > largest:
            abort(400)
        if size > MEGABYTE:
            lanes.UPLOADS.enter()
        yield chunk

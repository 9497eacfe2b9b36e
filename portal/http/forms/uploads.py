"""Parses the form of a view that takes a file, keeping whatever is large out of memory.

Werkzeug moves only files to the disk. Here the fields that stand in for a file go there too, and
all the others must fit into the usual size of a body.
"""

import io
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import IO, Any

from flask import request
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.formparser import FormDataParser
from werkzeug.sansio import multipart

from portal.core import lanes
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import spooling

# A pasted list, the file that a page carries along, and the signed list of a preview.
_LONG_FIELDS = ("pasted", "packed", "list")
# Where a long field is among the request's files, so that no form takes it for its own input.
_SET_ASIDE = "long:"
_MAX_TEXT_BYTES = 2**20
_MAX_HEADER_BYTES = 2**18
_MAX_FILES = 20
_BYTES_OF_A_PART = 20  # So that parts with nothing in them count too.

_Part = multipart.Field | multipart.File


class FormTooLarge(Invalid):
    code = "body_too_large"
    status = 413

    def __init__(self) -> None:
        super().__init__(
            _(
                "Besides a list or a statement, a form can have 1 MB of text and %(max)s files.",
                max=_MAX_FILES,
            )
        )


def long_field(name: str) -> IO[bytes] | None:
    """Return a field that may be too long for `request.form`, or None if it was not sent."""
    if set_aside := request.files.get(_SET_ASIDE + name):
        set_aside.stream.seek(0)
        return set_aside.stream
    return io.BytesIO(request.form[name].encode()) if name in request.form else None


def bound(*files: IO[bytes]) -> None:
    """Have the request wait for its turn if these files, which it is about to read, are large."""
    for file in files:
        size = file.seek(0, io.SEEK_END)
        file.seek(0)
        if size > _MAX_TEXT_BYTES // 2:
            lanes.UPLOADS.enter()


class UploadParser(FormDataParser):
    """Parses a multipart form. Any other body is no form, since it could not be read bit by bit."""

    def parse(
        self,
        stream: IO[bytes],
        mimetype: str,
        content_length: int | None,
        options: dict[str, str] | None = None,
    ) -> tuple[IO[bytes], MultiDict[str, str], MultiDict[str, FileStorage]]:
        form = _Form()
        if mimetype == "multipart/form-data":
            try:
                for part, content in _parts_of(stream, (options or {}).get("boundary", "")):
                    form.add(part, content)
            except BaseException as error:
                form.close()
                if isinstance(error, FormTooLarge) or not isinstance(error, ValueError):
                    raise
                form = _Form()  # Like Werkzeug, take a damaged form for an empty one.
        return stream, self.cls(form.fields), self.cls(form.files)


class _Form:
    """The fields and files that have been read so far."""

    def __init__(self) -> None:
        self.fields: list[tuple[str, str]] = []
        self.files: list[tuple[str, Any]] = []
        self.text_bytes = 0

    def add(self, part: _Part, content: IO[bytes]) -> None:
        name = part.name or ""
        size = content.tell()
        content.seek(0)
        self.text_bytes += len(name) + _BYTES_OF_A_PART
        if isinstance(part, multipart.File):
            self.files.append(
                (name, FileStorage(content, part.filename, name, headers=part.headers))
            )
        elif name in _LONG_FIELDS and size > _MAX_TEXT_BYTES // 2:
            self.files.append((_SET_ASIDE + name, FileStorage(content, name)))
        else:
            self.text_bytes += size
            with content:
                self.fields.append((name, content.read(_MAX_TEXT_BYTES).decode(errors="replace")))
        if self.text_bytes > _MAX_TEXT_BYTES or len(self.files) > _MAX_FILES:
            raise FormTooLarge

    def close(self) -> None:
        for _name, file in self.files:
            file.close()


def _parts_of(stream: IO[bytes], boundary: str) -> Iterator[tuple[_Part, IO[bytes]]]:
    """Yield each part with its content, which the caller has to close."""
    part: _Part | None = None
    content = spooling.new_file()
    try:
        for event in _events_of(stream, boundary):
            if isinstance(event, multipart.Field | multipart.File):
                part = event
            elif isinstance(event, multipart.Data) and part:
                content.write(event.data)
                if not event.more_data:
                    finished = content
                    content = spooling.new_file()
                    yield part, finished
    finally:
        content.close()


def _events_of(stream: IO[bytes], boundary: str) -> Iterator[multipart.Event]:
    decoder = multipart.MultipartDecoder(boundary.encode("ascii"), _MAX_HEADER_BYTES)
    for chunk in chain(iter(partial(stream.read, _MAX_HEADER_BYTES // 4), b""), [None]):
        try:
            decoder.receive_data(chunk)
        except RequestEntityTooLarge:
            raise FormTooLarge from None
        while not isinstance(
            event := decoder.next_event(), multipart.NeedData | multipart.Epilogue
        ):
            yield event

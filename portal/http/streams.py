"""Sends a file while it is being made. Every download of many rows goes through `download`."""

import time
from collections.abc import Generator, Iterable, Sequence
from contextvars import Context

from flask import Response, current_app, request
from flask.ctx import RequestContext
from flask_babel import force_locale

from portal.accounts.models import User
from portal.core import lanes
from portal.core.db import db
from portal.core.output import formats
from portal.core.output.files import StreamedFile
from portal.core.transactions import snapshot
from portal.http import sessions
from portal.privacy import reserved_rows
from portal.tables import export

Pieces = Generator[bytes, None, None]

_SECONDS_TO_SEND_THE_REST = 1


def download(file: StreamedFile) -> Response:
    """Return a response that sends each piece of the file as soon as it is made.

    The pieces are made after the view has returned, in a database session of their own. So a view
    refuses bad input first, and hands over queries and plain values but no loaded row.

    If making a piece fails, the server breaks off the transfer, and the browser reports that.
    """
    lanes.DOWNLOADS.enter()
    visitor = sessions.visitor()
    pieces = _as_the_visitor(
        file.pieces,
        current_app.request_context(request.environ),
        visitor_id=visitor.id if visitor else None,
        language=formats.language(),
    )
    stream = _stream(pieces)
    next(stream)  # Starts it here, where an error still becomes an ordinary page.
    response = Response(stream, mimetype=file.media_type)
    response.headers.set("Content-Disposition", "attachment", filename=file.name)
    return response


def download_table(
    name: str, kind: str, header: Sequence[object], rows: Iterable[Sequence[object]]
) -> Response:
    """Send rows as "csv" or "xlsx". They are read as of one moment, while others go on writing."""

    def rows_of_one_moment() -> Generator[Sequence[object], None, None]:
        with snapshot():
            yield from rows

    return download(export.file(name, kind, header, rows_of_one_moment()))


def _stream(pieces: Pieces) -> Pieces:
    """Span a whole download: from its view until it is sent, fails, or the client hangs up."""
    # Flask's contexts are entered in here, so the thread has none left over between two pieces.
    own_context = Context()
    try:
        yield b""  # `download` takes this one.
        while (piece := own_context.run(next, pieces, None)) is not None:
            yield piece
    except Exception:
        # Granian drops what it has not sent yet, and the last piece may say that the file failed.
        time.sleep(_SECONDS_TO_SEND_THE_REST)
        raise
    finally:
        own_context.run(pieces.close)


def _as_the_visitor(
    pieces: Pieces, context: RequestContext, *, visitor_id: int | None, language: str
) -> Pieces:
    """Make the pieces in the visitor's language, and without the rows that they may not see."""
    with context, force_locale(language):
        reserved_rows.hide_from(db.session.get(User, visitor_id) if visitor_id else None)
        yield from pieces

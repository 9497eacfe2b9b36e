"""Sending what is due. A message goes out at least once; a repeat has the same Message-ID."""

from collections.abc import Callable, Iterator, Sequence

from flask import current_app
from sqlalchemy import select

from portal.core import clock
from portal.core.db import db, transaction
from portal.core.files import File
from portal.outbox import attempts, rendering
from portal.outbox.models import Mail
from portal.outbox.smtp import Connect, Refused, ServerUnavailable

# Small, so that a sign-in link queued meanwhile is among the next to go.
_BATCH = 20


def send_due(connect: Connect, attachments_of: Callable[[Mail], Sequence[File]]) -> Iterator[None]:
    """Send until nothing is due, yielding after each batch."""
    if not db.session.scalar(select(Mail.id).where(attempts.is_due(Mail)).limit(1)):
        return
    # Connecting comes first, so that a server that is down costs no message an attempt.
    with connect() as send:
        while batch := _claim():
            _send_batch(batch, lambda mail: send(rendering.message(mail, attachments_of(mail))))
            yield


def _claim() -> Sequence[Mail]:
    with transaction():
        return attempts.claim(Mail, first=[Mail.priority], limit=_BATCH)


def _send_batch(batch: Sequence[Mail], send: Callable[[Mail], None]) -> None:
    waiting = list(batch)
    deadline = clock.now() + attempts.LEASE / 2
    try:
        while waiting and clock.now() < deadline:
            _send_one(waiting.pop(0), send)
    finally:
        with transaction():
            attempts.give_back(waiting)


def _send_one(mail: Mail, send: Callable[[Mail], None]) -> None:
    try:
        send(mail)
    except Exception as error:
        with transaction():
            attempts.failed(
                mail, str(error), is_final=isinstance(error, Refused) and error.is_final
            )
        if isinstance(error, ServerUnavailable):
            raise
        if not isinstance(error, Refused):  # A broken template must not hold up the other mail.
            current_app.logger.exception("Mail %s could not be made", mail.id)
    else:
        with transaction():
            attempts.succeeded(mail)

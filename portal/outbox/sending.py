"""Sending the mail that is due.

A message goes out at least once. If it has to be repeated, it has the same Message-ID.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from flask import current_app
from sqlalchemy import ColumnElement, inspect, select

from portal import signals
from portal.core import clock, urls
from portal.core.db import db
from portal.core.files import File
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.outbox import attempts, lease, rendering, sign_in_codes
from portal.outbox.models import Fault, Mail
from portal.outbox.refusals import Refused
from portal.outbox.smtp import Connect, ServerUnavailable, Unconfirmed

# Small, so that a sign-in link queued meanwhile is among the next to go.
_BATCH = 20


def send_due(connect: Connect, attachments_of: Callable[[Mail], Sequence[File]]) -> Iterator[None]:
    """Send mail over one SMTP connection until none is due, yielding after each batch."""
    is_ours = Mail.notice.not_in(settings.mail_off)
    if not _is_any_due(is_ours):
        return
    # Connecting comes first, so that a server that is down costs no message an attempt.
    with connect() as send:
        while batch := _claim(is_ours):
            _send_batch(batch, lambda mail: send(rendering.message(mail, attachments_of(mail))))
            yield


def hand_over_due(attachments_of: Callable[[Mail], Sequence[File]]) -> Iterator[None]:
    """Pass the due mail of notices in `PORTAL_MAIL_OFF` to the operator's code, instead of SMTP.

    That code receives `portal.signals.notification`. This yields after each batch.
    """

    def signal(mail: Mail) -> None:
        if signals.notification.receivers:
            signals.notification.send(
                mail.notice.value,
                message_id=mail.message_id,
                recipient=mail.recipient,
                locale=mail.locale,
                variables=mail.variables
                | sign_in_codes.variables_of(mail.notice, mail.secret_path),
                link=mail.secret_path and urls.signed(mail.secret_path),
                attachments=[(f.name, f.media_type, f.content) for f in attachments_of(mail)],
            )

    is_theirs = Mail.notice.in_(settings.mail_off)
    while _is_any_due(is_theirs) and (batch := _claim(is_theirs)):
        _send_batch(batch, signal)
        yield


def _is_any_due(condition: ColumnElement[bool]) -> bool:
    return bool(db.session.scalar(select(Mail.id).where(attempts.is_due(Mail), condition).limit(1)))


def _claim(condition: ColumnElement[bool]) -> Sequence[Mail]:
    """Claim a batch. Held mail goes last and takes turns, so that none can block the rest."""
    is_not_held = Mail.fault.is_distinct_from(Fault.SENDER)
    with transaction():
        batch = attempts.claim(Mail, condition, is_not_held, first=[Mail.priority], limit=_BATCH)
        return batch or attempts.claim(Mail, condition, limit=_BATCH)


def _send_batch(batch: Sequence[Mail], send: Callable[[Mail], None]) -> None:
    """Send claimed mail for up to half of its lease, and release whatever was not tried."""
    waiting = list(batch)
    deadline = clock.now() + attempts.LEASE / 2
    try:
        while waiting and clock.now() < deadline:
            # Reading `id` would load each row again, and fail on one that was erased.
            claimed_ids = [key[0] for mail in waiting if (key := inspect(mail).identity)]
            with suppress(*attempts.VANISHED):
                _send_one(waiting.pop(0), send, claimed_ids)
    finally:
        with transaction():
            attempts.give_back(waiting)


def _send_one(mail: Mail, send: Callable[[Mail], None], claimed_ids: Sequence[int]) -> None:
    """Send one mail and record how it went. `ServerUnavailable` is re-raised, to end the batch."""
    try:
        with lease.kept_alive(claimed_ids):
            send(mail)
    except Exception as error:
        with transaction():
            _record_failure(mail, error)
        if isinstance(error, ServerUnavailable):
            raise
        if not isinstance(error, Refused):  # A broken template must not hold up the other mail.
            current_app.logger.exception("Mail %s could not be made", mail.id)
    else:
        with transaction():
            attempts.record_success(mail)
            mail.fault, mail.is_dismissed = None, False


def _record_failure(mail: Mail, error: Exception) -> None:
    """Record whose fault the error is, and whether and when the mail is tried again."""
    match error:
        case Unconfirmed():  # Each repeat may be another copy, so they are spaced and limited.
            attempts.record_failure(mail, error.cause)
            mail.fault = Fault.SENDER
        case ServerUnavailable():
            attempts.postpone(mail, error.cause)
            mail.fault = Fault.SENDER
        case Refused():
            attempts.record_failure(mail, str(error), is_final=error.is_final)
            mail.fault = error.fault
        case _:
            attempts.record_failure(mail, str(error))
            mail.fault = Fault.MESSAGE

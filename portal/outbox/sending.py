"""Sending the mail that is due.

A message goes out at least once. If it has to be repeated, it has the same Message-ID.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from threading import get_ident
from time import monotonic

from flask import current_app
from sqlalchemy import ColumnElement, select

from portal import signals
from portal.core import urls
from portal.core.db import db, release_connection
from portal.core.errors import describe
from portal.core.output.files import File
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.outbox import attempts, lease, rendering, sign_in_codes
from portal.outbox.models import Fault, Mail
from portal.outbox.notices import AWAITED
from portal.outbox.refusals import Refused
from portal.outbox.smtp import Connect, ServerUnavailable, Unconfirmed

CONNECTIONS = 4  # To the mail server, of one process. All but one are for when the others hang.
_HANGS_AFTER_SECONDS = 1.0

# For each thread of this process that is sending: when it began its present message.
_senders: dict[int, float] = {}


def send_due(connect: Connect, attachments_of: Callable[[Mail], Sequence[File]]) -> Iterator[None]:
    """Send mail over one SMTP connection until none is due, yielding after each message.

    A run that overlaps others works only while they all hang. The last that may overlap is kept
    for the mail that someone is waiting for.
    """

    def render_and_send(mail: Mail) -> None:
        message = rendering.message(mail, attachments_of(mail))
        release_connection()
        send(message)

    if _is_another_moving():
        return
    is_ours: ColumnElement[bool] = Mail.notice.not_in(settings.mail_off)
    if len(_senders) >= CONNECTIONS - 1:
        is_ours &= Mail.priority == AWAITED
    if not _is_any_due(is_ours):
        return
    _senders[get_ident()] = monotonic()
    release_connection()
    try:
        # Connecting comes first, so that a server that is down costs no message an attempt.
        with connect() as send:
            while mail := _claim(is_ours):
                _senders[get_ident()] = monotonic()
                with suppress(*attempts.VANISHED):
                    _send(mail, render_and_send)
                del _senders[get_ident()]  # First, so that two never both leave it to the other.
                yield
                if _is_another_moving():
                    return
                _senders[get_ident()] = monotonic()
    finally:
        _senders.pop(get_ident(), None)


def _is_another_moving() -> bool:
    return any(monotonic() - began < _HANGS_AFTER_SECONDS for began in list(_senders.values()))


def hand_over_due(attachments_of: Callable[[Mail], Sequence[File]]) -> Iterator[None]:
    """Pass the due mail of notices in `PORTAL_MAIL_OFF` to the operator's code, instead of SMTP.

    That code receives `portal.signals.notification`. This yields after each mail.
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
    while _is_any_due(is_theirs) and (mail := _claim(is_theirs)):
        with suppress(*attempts.VANISHED):
            _send(mail, signal)
        yield


def _is_any_due(condition: ColumnElement[bool]) -> bool:
    return bool(db.session.scalar(select(Mail.id).where(attempts.is_due(Mail), condition).limit(1)))


def _claim(condition: ColumnElement[bool]) -> Mail | None:
    """Claim the next mail. Held mail goes last and takes turns, so that none can block the rest."""
    is_not_held = Mail.fault.is_distinct_from(Fault.SENDER)
    with transaction():
        mail = attempts.claim(Mail, condition, is_not_held, first=[Mail.priority])
        return mail or attempts.claim(Mail, condition)


def _send(mail: Mail, send: Callable[[Mail], None]) -> None:
    """Send one mail and record how it went. `ServerUnavailable` is re-raised, to end the run."""
    try:
        with lease.kept_alive(mail.id):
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
            attempts.record_failure(mail, describe(error))
            mail.fault = Fault.MESSAGE

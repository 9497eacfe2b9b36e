"""One connection to the mail server, for many messages."""

import smtplib
import ssl
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from email.message import EmailMessage
from functools import partial
from urllib.parse import unquote, urlsplit

from portal.core.errors import PortalError
from portal.core.i18n import _
from portal.core.settings import SMTP_PORTS

Send = Callable[[EmailMessage], None]
Connect = Callable[[], AbstractContextManager[Send]]

TIMEOUT_SECONDS = 20
_AUTHENTICATION_REQUIRED = 530


class ServerUnavailable(PortalError):
    """No message can go out now, through no fault of its own."""

    def __init__(self, cause: object) -> None:
        super().__init__(_("The mail server cannot be used: %(cause)s", cause=cause))


class Refused(Exception):
    """The server works, and did not take this message."""

    def __init__(self, code: int, reply: bytes | str) -> None:
        super().__init__(
            f"{code} {reply.decode(errors='replace') if isinstance(reply, bytes) else reply}"
        )
        self.is_final = code >= 500


@contextmanager
def connect(url: str) -> Iterator[Send]:
    try:
        connection = _open(url)
    except OSError as error:  # smtplib's and ssl's errors are OSErrors too.
        raise ServerUnavailable(error) from error
    try:
        yield partial(_send, connection)
    finally:
        with suppress(OSError):
            connection.quit()
        connection.close()


def _open(url: str) -> smtplib.SMTP:
    parts = urlsplit(url)
    host, port = parts.hostname or "", parts.port or SMTP_PORTS[parts.scheme]
    connection = (
        smtplib.SMTP_SSL(host, port, timeout=TIMEOUT_SECONDS, context=ssl.create_default_context())
        if parts.scheme == "smtps"
        else smtplib.SMTP(host, port, timeout=TIMEOUT_SECONDS)
    )
    if parts.scheme == "smtp+starttls":
        connection.starttls(context=ssl.create_default_context())
    if parts.username:
        connection.login(unquote(parts.username), unquote(parts.password or ""))
    return connection


def _send(connection: smtplib.SMTP, message: EmailMessage) -> None:
    try:
        connection.send_message(message)
    except smtplib.SMTPRecipientsRefused as error:
        ((code, reply),) = error.recipients.values()
        if code == _AUTHENTICATION_REQUIRED:
            raise ServerUnavailable(Refused(code, reply)) from error
        raise Refused(code, reply) from error
    except smtplib.SMTPDataError as error:
        raise Refused(error.smtp_code, error.smtp_error) from error
    except smtplib.SMTPNotSupportedError as error:
        raise Refused(553, str(error)) from error  # An address with letters beyond ASCII.
    except OSError as error:
        raise ServerUnavailable(error) from error

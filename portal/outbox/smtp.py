"""Handing messages to the mail server, many over one connection."""

import smtplib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from email.message import EmailMessage

from portal.core.errors import PortalError
from portal.core.i18n import _
from portal.outbox import smtp_login
from portal.outbox.models import Fault
from portal.outbox.refusals import Refused, Step

Send = Callable[[EmailMessage], None]
Connect = Callable[[], AbstractContextManager[Send]]

# RFC 5321, 4.5.3.2.6. A server that has the message delivers it even if we stop waiting.
DATA_TIMEOUT_SECONDS = 600


class ServerUnavailable(PortalError):
    """The mail server is down or refuses the site, so no message can go out now."""

    def __init__(self, cause: object) -> None:
        super().__init__(_("The mail server cannot be used: %(cause)s", cause=cause))
        self.cause = str(cause)


class Unconfirmed(ServerUnavailable):
    """The mail server fell silent while taking a message, which it may deliver all the same."""


@contextmanager
def connect(url: str) -> Iterator[Send]:
    """Yield a function that sends a message, or raises `Refused` or `ServerUnavailable`."""
    with closing(_Session(url)) as session:
        yield session.send


class _Session:
    """An SMTP connection that is opened anew when the server takes no more messages on it."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._is_new = True
        self._open()

    def send(self, message: EmailMessage) -> None:
        is_first, self._is_new = self._is_new, False
        try:
            _transmit(self._connection, message)
        except ServerUnavailable as error:
            if is_first or isinstance(error, Unconfirmed):
                raise
            # Servers limit the messages of one connection, and each says so in its own way.
            # Only trouble that a new connection also has is an outage.
            self.close()
            self._open()
            self.send(message)

    def close(self) -> None:
        with suppress(OSError):
            self._connection.quit()
        self._connection.close()

    def _open(self) -> None:
        try:
            self._connection = smtp_login.open_connection(self._url)
        except OSError as error:  # smtplib's and ssl's errors are OSErrors too.
            raise ServerUnavailable(error) from error
        self._is_new = True


def _transmit(connection: smtplib.SMTP, message: EmailMessage) -> None:
    """Send one message command by command, so that a refusal says which command it was for."""
    sender, recipient = (message[name].addresses[0].addr_spec for name in ("From", "To"))
    is_ascii = (sender + recipient).isascii()
    if not is_ascii and not connection.has_extn("smtputf8"):
        raise Refused(553, "5.6.7 The mail server takes only addresses in ASCII")
    policy = message.policy.clone(linesep="\r\n", utf8=not is_ascii)  # type: ignore[call-arg]
    content = message.as_bytes(policy=policy)
    options = [] if is_ascii else ["SMTPUTF8", "BODY=8BITMIME"]
    if connection.has_extn("size"):
        options.append(f"SIZE={len(content)}")
    try:
        _check(Step.MAIL, *connection.mail(sender, options))
        _check(Step.RCPT, *connection.rcpt(recipient))
        _check(Step.DATA, *_hand_over(connection, content))
    except Refused as refusal:
        with suppress(OSError):  # If the server has hung up, the next message finds that out.
            connection.rset()
        if refusal.fault is Fault.SENDER:
            raise ServerUnavailable(refusal) from refusal
        raise
    except OSError as error:
        raise ServerUnavailable(error) from error


def _check(step: Step, code: int, reply: bytes | str) -> None:
    if not 200 <= code < 300:
        raise Refused(code, reply, step)


def _hand_over(connection: smtplib.SMTP, content: bytes) -> tuple[int, bytes | str]:
    """Send the message's content with DATA, and return the reply. Silence raises `Unconfirmed`."""
    _set_timeout(connection, DATA_TIMEOUT_SECONDS)
    try:
        return connection.data(content)
    except smtplib.SMTPDataError as error:  # It refused before it saw the message.
        return error.smtp_code, error.smtp_error
    except OSError as error:
        raise Unconfirmed(error) from error
    finally:
        _set_timeout(connection, smtp_login.TIMEOUT_SECONDS)


def _set_timeout(connection: smtplib.SMTP, seconds: float) -> None:
    if connection.sock:
        connection.sock.settimeout(seconds)

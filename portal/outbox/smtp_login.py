"""Opening a connection to the mail server: encryption first, then the password."""

import smtplib
import ssl
from base64 import b64encode
from ipaddress import ip_address
from urllib.parse import SplitResult, unquote_to_bytes, urlsplit

from portal.core.i18n import _
from portal.core.settings import SMTP_PORTS

TIMEOUT_SECONDS = 20
_SIGNED_IN, _GO_ON = 235, 334


def open_connection(url: str) -> smtplib.SMTP:
    """Return a connection that is ready for a message, or raise an OSError."""
    parts = urlsplit(url)
    connection = _dial(parts)
    try:
        connection.ehlo_or_helo_if_needed()
        if parts.scheme == "smtp+starttls":
            connection.starttls(context=ssl.create_default_context())
        elif parts.scheme == "smtp" and parts.username and not _encrypt_if_offered(connection):
            connection.close()
            connection = _dial(parts)
        connection.ehlo_or_helo_if_needed()  # STARTTLS forgets what the server offered.
        if parts.username:
            password = unquote_to_bytes(parts.password or "")
            _sign_in(connection, unquote_to_bytes(parts.username), password)
    except BaseException:
        connection.close()
        raise
    return connection


def find_password_warning(url: str | None) -> str | None:
    """Return a warning if this URL lets the password cross a network unprotected."""
    parts = urlsplit(url or "")
    if parts.scheme != "smtp" or not parts.username or _is_this_machine(parts.hostname or ""):
        return None
    return _(
        "The mail server's password may travel unencrypted. "
        "Start PORTAL_SMTP_URL with smtp+starttls:// or smtps://."
    )


def _is_this_machine(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _dial(parts: SplitResult) -> smtplib.SMTP:
    host, port = parts.hostname or "", parts.port or SMTP_PORTS[parts.scheme]
    if parts.scheme == "smtps":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, port, timeout=TIMEOUT_SECONDS, context=context)
    return smtplib.SMTP(host, port, timeout=TIMEOUT_SECONDS)


def _encrypt_if_offered(connection: smtplib.SMTP) -> bool:
    """Try STARTTLS if the server offers it, and return whether the connection still works.

    This hides the password from eavesdroppers where possible. smtp:// asks for no encryption, so a
    self-signed certificate or broken TLS must not stop mail.
    """
    if connection.has_extn("starttls"):
        context = ssl.create_default_context()
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        try:
            connection.starttls(context=context)
        except OSError:
            return False
    return True


def _sign_in(connection: smtplib.SMTP, user: bytes, password: bytes) -> None:
    if (user + password).isascii():
        connection.login(user.decode(), password.decode())
        return
    # smtplib can only send ASCII, although RFC 4616 has passwords in UTF-8.
    if "PLAIN" in connection.esmtp_features.get("auth", "").upper().split():
        mechanism = "PLAIN"
        answers = [b"\0" + user + b"\0" + password]
    else:
        mechanism, answers = "LOGIN", [user, password]
    code, reply = connection.docmd("AUTH", mechanism)
    for answer in answers:
        if code == _GO_ON:
            code, reply = connection.docmd(b64encode(answer).decode())
    if code != _SIGNED_IN:
        raise smtplib.SMTPAuthenticationError(code, reply)

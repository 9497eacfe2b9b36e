"""Making an HTTP request safely, to a URL that somebody typed: a webhook's, or a company's issuer.

It follows no redirect, and reads no more than it is asked to. It refuses private addresses, unless
`PORTAL_WEBHOOKS_ALLOW_PRIVATE` is set.
"""

import socket
import ssl
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime
from http.client import HTTPConnection, HTTPException, HTTPResponse
from ipaddress import ip_address
from threading import Timer
from urllib.parse import urlsplit

from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings

TIMEOUT_SECONDS = 10
_LONGEST_WAIT = timedelta(days=1)  # A mistaken Retry-After must not silence an endpoint for good.


class NoAnswer(Exception):
    """The request got no HTTP response, or was not allowed to be made."""


@dataclass(frozen=True)
class Answer:
    status: int
    retry_after: timedelta  # Zero unless the receiver asked for a wait.


def check_url(url: str) -> None:
    """Refuse a URL that is not plain ASCII http or https, or that has a user name in it."""
    try:
        parts = urlsplit(url)
        is_web = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_web = False
    if not (is_web and url.isascii()) or " " in url or parts.username:
        raise Invalid(_("Give an address that starts with http:// or https://."), field="url")


def is_public(address: str) -> bool:
    """Tell whether an IP address is on the public internet, also if it is IPv4 wrapped in IPv6."""
    parsed = ip_address(address.partition("%")[0])
    inner = getattr(parsed, "ipv4_mapped", None) or getattr(parsed, "sixtofour", None) or parsed
    return inner.is_global and not (inner.is_multicast or inner.is_reserved)


def post(url: str, body: bytes, headers: Mapping[str, str]) -> Answer:
    """Post the body to the URL, and return the answer whatever its status, or raise `NoAnswer`."""
    with _exchange("POST", url, body, headers) as response:
        return Answer(response.status, _parse_wait(response.getheader("Retry-After", "")))


def fetch(url: str, body: bytes | None, headers: Mapping[str, str], most: int) -> tuple[int, bytes]:
    """GET the URL, or POST a body. Return the status and `most` bytes, or raise `NoAnswer`."""
    with _exchange("POST" if body else "GET", url, body, headers) as response:
        return response.status, response.read(most)


@contextmanager
def _exchange(
    method: str, url: str, body: bytes | None, headers: Mapping[str, str]
) -> Iterator[HTTPResponse]:
    parts = urlsplit(url)
    host = parts.hostname or ""
    is_https = parts.scheme == "https"
    port = parts.port or (443 if is_https else 80)
    try:
        with closing(HTTPConnection(host, port)) as connection:
            connection.sock = _connect(host, port)
            with _cut_off_in_time(connection.sock):
                if is_https:
                    connection.sock = ssl.create_default_context().wrap_socket(
                        connection.sock, server_hostname=host
                    )
                target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
                connection.request(method, target, body, {**headers, "Host": parts.netloc})
                with connection.getresponse() as response:
                    yield response
    except (OSError, HTTPException, UnicodeError) as error:
        raise NoAnswer(str(error) or type(error).__name__) from error


@contextmanager
def _cut_off_in_time(connected: socket.socket) -> Iterator[None]:
    """Close the connection on a server that sends a byte at a time, and so never times out."""
    with connected.dup() as same:  # TLS takes the original over.

        def cut_off() -> None:
            with suppress(OSError):
                same.shutdown(socket.SHUT_RDWR)

        timer = Timer(2 * TIMEOUT_SECONDS, cut_off)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()


def _parse_wait(header: str) -> timedelta:
    """Read a Retry-After header, which is seconds or an HTTP date. Anything else is no wait."""
    text = header.strip()
    try:
        if text.isdecimal():
            seconds = float(text)
        else:
            moment = parsedate_to_datetime(text)
            seconds = (moment.replace(tzinfo=moment.tzinfo or UTC) - clock.now()).total_seconds()
    except (ValueError, OverflowError):
        return timedelta()
    return timedelta(seconds=min(max(seconds, 0), _LONGEST_WAIT.total_seconds()))


def _connect(host: str, port: int) -> socket.socket:
    """Resolve the host, refuse it if it is private, and try up to three of its addresses."""
    # The address that was checked is the one connected to: a second look-up could differ.
    addresses = [
        str(each[4][0]) for each in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    ]
    if not settings.webhooks_allow_private and not all(map(is_public, addresses)):
        raise NoAnswer(_("This is a private address. PORTAL_WEBHOOKS_ALLOW_PRIVATE allows those."))
    for address in addresses[:-1][:2]:
        with suppress(OSError):
            return socket.create_connection((address, port), TIMEOUT_SECONDS)
    return socket.create_connection((addresses[-1], port), TIMEOUT_SECONDS)

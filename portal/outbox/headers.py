"""Encoding and folding a mail's headers, ready for `EmailMessage.set_raw`.

EmailMessage's own folding is faulty: it drops the quotes around a name with a comma and an accent,
and the space between two encoded words. The older `Header` encodes the text as a whole.
"""

from email.header import Header, decode_header, make_header
from email.utils import formataddr, parseaddr

import idna

from portal.core.text import one_line

_LINE_LENGTH = 76  # RFC 2047, for a line with an encoded word.


def subject(text: str) -> str:
    """Return the text encoded and folded as the value of a Subject header."""
    return _encode("Subject", _defuse(text))


def sender(name: str, address: str) -> str:
    """Return the name and address encoded as the value of a From header."""
    name = _defuse(name)
    address = with_ascii_domain(address)
    if name.isascii():
        return formataddr((name, address))
    return f"{_encode('From', name)}\n <{address}>"


def split_sender(text: str) -> tuple[str, str]:
    """Return the readable name and the address of a sender such as PORTAL_MAIL_FROM."""
    name, address = parseaddr(text)
    return str(make_header(decode_header(name))), address


def with_ascii_domain(address: str) -> str:
    """Return the address with an international domain in its ASCII (IDNA) form."""
    local, _at, domain = address.rpartition("@")
    return address if domain.isascii() else f"{local}@{idna.encode(domain).decode()}"


def _defuse(text: str) -> str:
    """Keep a name that looks like an encoded word from being decoded, perhaps to a line break."""
    return one_line(text).replace("=?", "= ?")


def _encode(header_name: str, text: str) -> str:
    charset = "us-ascii" if text.isascii() else "utf-8"
    return Header(text, charset, _LINE_LENGTH, header_name).encode()

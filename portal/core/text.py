"""Cleaning up text and addresses that people type, and making random codes."""

import re
import secrets
import string
import unicodedata
from functools import lru_cache

from email_validator import EmailNotValidError, validate_email

from portal.core.errors import Invalid
from portal.core.i18n import _

NAME_LENGTH = 100
NOTE_LENGTH = 500
EMAIL_LENGTH = 254
CODE_LENGTH = 32

_PLAIN_LOCAL_PART = re.compile(r"(?=.{1,64}$)[a-z0-9_+-]+(\.[a-z0-9_+-]+)*")
_CODE_ALPHABET = (string.ascii_lowercase + string.digits).encode()
# Bytes past the last whole multiple of the alphabet are dropped: they would favour some letters.
_UNEVEN_BYTES = bytes(range(256 - 256 % len(_CODE_ALPHABET), 256))
# Ends the address of an account that has none. The domain is reserved, so nobody can register it.
NOWHERE = ".invalid"
NOBODY = f"@erased{NOWHERE}"
_STAND_IN = re.compile(rf"\d+{re.escape(NOBODY)}")
_STRAY_ENDINGS = ".,;:!?)]}>*'\"\u2018\u2019\u201c\u201d\u00ab\u00bb\u2026 \u00a0\u202f\t\r\n"
_BYTE_TO_LETTER = (_CODE_ALPHABET * 8)[:256]


def new_code() -> str:
    """Return 32 random lower-case letters and digits, which is 165 bits."""
    letters = b""
    while len(letters) < CODE_LENGTH:
        letters += secrets.token_bytes(CODE_LENGTH + 8).translate(_BYTE_TO_LETTER, _UNEVEN_BYTES)
    return letters[:CODE_LENGTH].decode()


def without_stand_ins(text: str | None) -> str | None:
    """Return the text with words in place of the addresses that erased accounts are left with."""
    return text and _STAND_IN.sub(lambda _found: _("An erased account"), text)


def one_line(text: str) -> str:
    """Return the text trimmed, with each run of white space and control characters as one space."""
    if text.isprintable() and "  " not in text:  # As with most of an export's many cells.
        return unicodedata.normalize("NFC", text).strip()
    text = re.sub("[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", text)
    return " ".join(unicodedata.normalize("NFC", text).split())


def few_lines(text: str) -> str:
    """Return the text with each line cleaned by `one_line`, and with no empty lines."""
    return "\n".join(filter(None, map(one_line, text.splitlines())))


def as_short_note(text: str, limit: int = NOTE_LENGTH) -> str:
    """Return another system's words as one line that can be stored, cut to a length."""
    return one_line(text.encode(errors="ignore").decode())[:limit]


def is_storable(text: str) -> bool:
    """Return whether the database can store the text.

    PostgreSQL's text cannot hold NUL, and UTF-8 cannot hold half a surrogate pair.
    """
    return "\0" not in text and text.encode(errors="ignore").decode() == text


def require_length(text: str, limit: int) -> str:
    """Return the text, or raise `Invalid` if it is too long. Cleaning can lengthen a text."""
    if len(text) > limit:
        raise Invalid(_("Use at most %(max)s characters.", max=limit))
    return text


def without_stray_ending(link: str) -> str:
    """Return a pasted link or code without invisible characters or punctuation stuck to its end."""
    visible = "".join(char for char in link if unicodedata.category(char) != "Cf")
    return visible.rstrip(_STRAY_ENDINGS)


def fold(text: str) -> str:
    """Return the text in lower case and without accents, for searching."""
    if text.isascii():
        return text.lower()
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(char for char in decomposed if not unicodedata.combining(char))


def parse_email(text: str) -> str:
    """Return the one spelling under which an address is stored and compared, or raise `Invalid`."""
    address = text.strip().lower()
    local, _at, domain = address.rpartition("@")
    # Mail software would decode "=?...?=" into another address.
    if len(address) <= EMAIL_LENGTH and "=?" not in address:
        # Checking a domain is slow, and a long list has few different ones. So for a plain local
        # part only the domain is checked, and that result is cached.
        if _PLAIN_LOCAL_PART.fullmatch(local) and (known := _checked(f"a@{domain}")):
            checked: str | None = local + known[1:]
        else:
            checked = _checked(address)
        if checked and len(checked) <= EMAIL_LENGTH:  # Normalising can lengthen it.
            return checked
    raise Invalid(_("Enter an email address such as name@example.com."))


@lru_cache(maxsize=1024)
def _checked(address: str) -> str | None:
    try:
        return validate_email(address, check_deliverability=False, test_environment=True).normalized
    except EmailNotValidError:
        return None


def with_plus(email: str, name: str | None = None) -> str:
    """Return a second address for the same mailbox, such as eva+anna@example.com."""
    local, _at, domain = email.rpartition("@")
    tag = re.match("[a-z]{1,20}", fold(name or ""))
    return f"{local}+{tag[0] if tag else 1}@{domain}"

"""Password hashing. It is slow on purpose, so call it before a transaction opens."""

import re
import unicodedata
from typing import NewType

import bcrypt
from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from portal.core import lanes
from portal.core.errors import Invalid
from portal.core.i18n import _

MIN_LENGTH = 8
MAX_LENGTH = 200

PasswordHash = NewType("PasswordHash", str)

hasher = PasswordHasher()

# PHP's, as REMP CRM stores them. Each step of the cost doubles the time, so 16 takes seconds.
_BCRYPT = re.compile(r"\$2[aby]\$(0[4-9]|1[0-6])\$[./A-Za-z0-9]{53}")
_ARGON2 = re.compile(r"\$argon2i?d?\$[\w$=,+/]{1,180}", re.ASCII)
_BCRYPT_READS = 72  # Bytes. PHP ignores the rest.


def hash_new(password: str) -> PasswordHash:
    """Check the length of a new password, and return its hash."""
    if len(password) < MIN_LENGTH:
        raise Invalid(_("Use at least %(min)s characters.", min=MIN_LENGTH), field="password")
    if len(password) > MAX_LENGTH:
        raise Invalid(_("Use at most %(max)s characters.", max=MAX_LENGTH), field="password")
    return hash_again(password)


def hash_again(password: str) -> PasswordHash:
    """Return the hash of a password that is in use, and so may be of any length."""
    with lanes.PASSWORDS.visit():
        return PasswordHash(hasher.hash(_normalized(password)))


def is_known_hash(stored: str) -> bool:
    return bool(_BCRYPT.fullmatch(stored) or _ARGON2.fullmatch(stored))


def is_outdated(stored: str) -> bool:
    return _BCRYPT.fullmatch(stored) is not None


def matches(password: str, stored: str | None) -> bool:
    """Tell whether the password fits the stored hash. With no hash it never does."""
    with lanes.PASSWORDS.visit():
        if stored is None:
            hasher.hash(password)  # Takes as long as a check, so that timing reveals no account.
            return False
        # PHP hashed an imported password as it was typed.
        spellings = dict.fromkeys([_normalized(password), password])
        return any(_verify(each, stored) for each in spellings)


def _verify(password: str, stored: str) -> bool:
    try:
        if is_outdated(stored):
            return bcrypt.checkpw(password.encode()[:_BCRYPT_READS], stored.encode())
        return hasher.verify(stored, password)
    except (VerificationError, InvalidHashError, ValueError):
        return False


def _normalized(password: str) -> str:
    # Keyboards differ in whether "š" is one character or two.
    return unicodedata.normalize("NFKC", password)

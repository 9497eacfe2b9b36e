"""Password hashing. It is slow on purpose, so call it before a transaction opens."""

import unicodedata
from typing import NewType

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError

from portal.core.errors import Invalid
from portal.core.i18n import _

MIN_LENGTH = 8
MAX_LENGTH = 200

PasswordHash = NewType("PasswordHash", str)

hasher = PasswordHasher()


def hash_new(password: str) -> PasswordHash:
    """Check the length of a new password, and return its hash."""
    if len(password) < MIN_LENGTH:
        raise Invalid(_("Use at least %(min)s characters.", min=MIN_LENGTH), field="password")
    if len(password) > MAX_LENGTH:
        raise Invalid(_("Use at most %(max)s characters.", max=MAX_LENGTH), field="password")
    return PasswordHash(hasher.hash(_normalized(password)))


def matches(password: str, stored: str | None) -> bool:
    """Tell whether the password fits the stored hash. With no hash it never does."""
    if stored is None:
        hasher.hash(password)  # Takes as long as a check, so that timing reveals no account.
        return False
    try:
        return hasher.verify(stored, _normalized(password))
    except VerificationError:
        return False


def _normalized(password: str) -> str:
    # Keyboards differ in whether "š" is one character or two.
    return unicodedata.normalize("NFKC", password)

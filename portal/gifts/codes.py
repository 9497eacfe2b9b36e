"""The code on a gift card that is handed over in person, short enough to type from paper.

It has 12 characters of Crockford's base 32, which is 60 bits. Wrong codes are throttled, but even a
million guesses a day against 100,000 waiting cards would find one in about 30,000 years.
"""

import re
import secrets
import unicodedata

_ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz"  # Without i, l, o and u.
_LOOKALIKES = str.maketrans("ilo", "110")
_LENGTH = 12


def new() -> str:
    return "".join(secrets.choice(_ALPHABET) for _ in range(_LENGTH))


def printed(code: str) -> str:
    """Return the code in groups of four, such as 7KQ2-M9XD-4TWB."""
    return "-".join(re.findall(".{1,4}", code.upper()))


def parse(typed: str) -> str:
    """Return the stored form of a code, or of a card's whole link, however it was typed.

    Cards from release 0.1 have 32 characters, among which every letter occurs.
    """
    last_part = typed.partition("?")[0].strip().rstrip("/").rpartition("/")[2]
    code = re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKC", last_part).lower())
    return code.translate(_LOOKALIKES) if len(code) == _LENGTH else code

"""What a column's heading means, in English, Slovak, Czech and German."""

import re
from enum import Enum, auto

from portal.core.text import fold


class Column(Enum):
    EMAIL = auto()
    NAME = auto()  # Also the first name, or the last, where the other has a column of its own.
    FIRST_NAME = auto()
    LAST_NAME = auto()


_HEADINGS = {
    Column.EMAIL: """email mail emails emailaddress mailaddress emailadresse mailadresse
        emailovaadresa mailovaadresa emailadresa email1value""",
    Column.NAME: """name fullname displayname employee employeename person meno celemeno jmeno
        celejmeno menoapriezvisko jmenoaprijmeni priezviskoameno prijmeniajmeno zamestnanec
        vollstandigername vorundnachname mitarbeiter""",
    Column.FIRST_NAME: "firstname givenname forename first krstnemeno krestnijmeno vorname",
    Column.LAST_NAME: "lastname surname familyname last priezvisko prijmeni nachname familienname",
}
_BY_WORD = {word: column for column, words in _HEADINGS.items() for word in words.split()}
_CENTRAL_EUROPEAN = re.compile(r"\b(j?meno|priezvisko|prijmeni|e-?mailova)\b")


def meaning(heading: str) -> Column | None:
    plain = re.sub(r"\(.*?\)", "", fold(heading[:100]))
    return None if "@" in plain else _BY_WORD.get(re.sub("[^a-z0-9]", "", plain))


def mentions_email(heading: str) -> bool:
    """For headings such as "Work email"."""
    return "@" not in heading and bool(re.search(r"(\b|e)mail", fold(heading[:100])))


def is_central_european(text: str) -> bool:
    return bool(_CENTRAL_EUROPEAN.search(fold(text)))

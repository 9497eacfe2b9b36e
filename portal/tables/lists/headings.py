"""Recognises what a column's heading means, in English, Slovak, Czech and German."""

import re
from enum import Enum, auto

from portal.core.text import fold


class Column(Enum):
    EMAIL = auto()
    LOGIN = auto()  # Often an address, and in Microsoft 365's exports the only main one.
    NAME = auto()  # Also the first name, or the last, where the other has a column of its own.
    FULL_NAME = auto()
    FIRST_NAME = auto()
    LAST_NAME = auto()


_HEADINGS = {
    Column.EMAIL: """email mail emails emailaddress mailaddress emailadresse mailadresse
        emailovaadresa mailovaadresa emailadresa email1value email1 primaryemail
        primaryemailaddress primarysmtpaddress primareemailadresse""",
    Column.LOGIN: """username userprincipalname upn login benutzername benutzerprinzipalname
        anmeldename uzivatelskejmeno hlavninazevuzivatele pouzivatelskemeno menopouzivatela
        hlavnemenopouzivatela""",
    Column.NAME: "name meno jmeno",
    Column.FULL_NAME: """fullname displayname employee employeename person celemeno celejmeno
        menoapriezvisko jmenoaprijmeni priezviskoameno prijmeniajmeno zamestnanec
        vollstandigername vorundnachname mitarbeiter anzeigename zobrazovanejmeno zobrazovanemeno
        zobrazovanynazev""",
    Column.FIRST_NAME: "firstname givenname forename first krstnemeno krestnijmeno vorname",
    Column.LAST_NAME: "lastname surname familyname last priezvisko prijmeni nachname familienname",
}
_BY_WORD = {word: column for column, words in _HEADINGS.items() for word in words.split()}
_CENTRAL_EUROPEAN = re.compile(r"\b(j?meno|priezvisko|prijmeni|e-?mailova)\b")
# These are stems, since Slovak and Czech inflect them and German joins them to other words.
_SOMEONE_ELSE = re.compile(
    r"manager|supervisor|\bboss|reports? ?to|approver|assist[ae]nt|sponsor|emergency|spouse"
    r"|\bparent|guardian|(created|modified|invited) ?by|vorgesetzt|leiter|notfall|manazer"
    r"|nadriaden|nadrizen|veduc|vedouc|asistent"
)
_SECOND_ADDRESS = re.compile(
    r"alternat|secondary|recovery|backup|proxy|alias|\bother|\bnew primary|sekundar|weitere"
    r"|zusatzlich|wiederherstell|zalozn|nahradn|\bdalsi"
    r"|(mailu?|address|adres+[ae])\W*[2-9]\b|mail\W*(display|angezeigt)|zobrazovane j?meno e-?mail"
)


def meaning(heading: str) -> Column | None:
    """Return what a column holds, or None if it is unknown or not the person's main address."""
    # Remarks such as "(work)", and Google's "[Required]", are not part of the heading.
    plain = re.sub(r"\(.*?\)|\[.*?\]", "", fold(heading[:100]))
    column = None if "@" in plain else _BY_WORD.get(re.sub("[^a-z0-9]", "", plain))
    return None if column and is_not_main_address(heading) else column


def is_not_main_address(heading: str) -> bool:
    """Return whether a heading names another person, such as a manager, or a spare address."""
    plain = fold(heading[:100]).replace("_", " ")
    return bool(_SOMEONE_ELSE.search(plain) or _SECOND_ADDRESS.search(plain))


def mentions_email(heading: str) -> bool:
    """Return whether a heading has a word for mail in it, as "Work email" does."""
    return "@" not in heading and bool(re.search(r"(\b|e)mail", fold(heading[:100])))


def is_central_european(text: str) -> bool:
    """Return whether the text has a Slovak or Czech heading in it."""
    return bool(_CENTRAL_EUROPEAN.search(fold(text)))

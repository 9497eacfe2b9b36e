"""Recognises what a column's heading means, in English, Slovak, Czech and German."""

import re
from enum import Enum, auto

from portal.core.text import fold
from portal.tables.sheets import plain, without_remarks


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
    bare = without_remarks(heading)
    column = None if "@" in bare else _BY_WORD.get(plain(bare))
    return None if column and is_not_main_address(heading) else column


def is_not_main_address(heading: str) -> bool:
    """Return whether a heading names another person, such as a manager, or a spare address."""
    words = fold(heading[:100]).replace("_", " ")
    return bool(_SOMEONE_ELSE.search(words) or _SECOND_ADDRESS.search(words))


def mentions_email(heading: str) -> bool:
    """Return whether a heading has a word for mail in it, as "Work email" does."""
    return "@" not in heading and bool(re.search(r"(\b|e)mail", fold(heading[:100])))

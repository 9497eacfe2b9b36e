"""Recognises the words in a table's cells that give a direction, a status or a total."""

import re

from portal.tables.sheets import plain

_CREDIT = """c cr crdt credit in incoming income deposit k kredit prijem prichadzajuca prichozi
    prichoziplatba prichadzajucaplatba h haben eingang gutschrift"""
_DEBIT = """d dr db dbit debit out outgoing expense withdrawal debet vydaj vydej vydavok
odchadzajuca odchozi odchoziplatba odchadzajucaplatba s soll ausgang lastschrift belastung"""
_SIGNS = dict.fromkeys(_CREDIT.split(), 1) | dict.fromkeys(_DEBIT.split(), -1)
_BOOKED = re.compile(
    r"book(ed)?|completed?|posted|cleared|settled|executed|processed|done|ok"
    r"|(zauctovan|z?realizovan|proveden|vykonan|dokoncen|[sz]pracovan)[aeoy]"
    r"|(umsatz)?gebucht|abgeschlossen|ausgefuhrt"
)
_NOT_BOOKED = re.compile(
    r"pending|pdng|processing|reserved|authori[sz]ed|declined|failed|rejected|reverted|cancell?ed"
    r"|(nezauctovan|nez?realizovan|neproveden|blokovan|zamietnut|zamitnut|zrusen)[aeoy]|cakajuc[ae]"
    r"|cekajici|blokace|blokacia|rezervace|rezervacia"
    r"|(umsatz)?vorgemerkt|offen|ausstehend|abgelehnt|storniert"
)
_REVERSAL = re.compile(r"reversal|storno|ruckbuchung|rucklastschrift")
_BALANCE = re.compile(
    r"(opening|closing|starting|ending|final)balance|(anfangs|end|schluss)saldo"
    r"|(alter|neuer)(kontostand|saldo)|(pociatocny|pocatecni|konecny)z[ou]stat[oe]k"
)
_TOTAL = re.compile(
    r"(sub|grand)?totals?|sum|balance|spolu|celko[mv]|celkem|sucet|soucet|z[ou]stat[oe]k|summe"
    r"|gesamt(summe|betrag)?|saldo|kontostand"
)


def find_sign(cell: str) -> int | None:
    """Return 1 for a word that means money in, -1 for money out, and otherwise None."""
    return {"+": 1, "-": -1}.get(cell) or _SIGNS.get(plain(cell))


def find_is_booked(cell: str) -> bool | None:
    """Return whether a status means that the money has moved, or None for an unknown word."""
    word = plain(cell)
    return True if _BOOKED.fullmatch(word) else False if _NOT_BOOKED.fullmatch(word) else None


def is_reversal(cell: str) -> bool:
    return bool(_REVERSAL.search(plain(cell)))


def is_balance(cell: str) -> bool:
    """Return whether a cell is the label of an opening or a closing balance."""
    return bool(_BALANCE.fullmatch(plain(cell)))


def is_total(cell: str) -> bool:
    """Return whether a cell is the label of a sum or of any balance."""
    return bool(_TOTAL.fullmatch(plain(cell))) or is_balance(cell)

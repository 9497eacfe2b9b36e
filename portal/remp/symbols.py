"""Giving imported payments their variable symbols."""

import hashlib

from portal.payments import ledger
from portal.payments.models import Payment
from portal.remp import steps
from portal.remp.remarks import Remark
from portal.remp.steps import Item


def choose(items: list[Item]) -> dict[int, str]:
    """Give each payment REMP's symbol, unless a bank could not tell it from an earlier one's."""
    present = steps.find_rows(Payment.id, [e.target_id for e in items], Payment.variable_symbol)
    given = {item.id: (item.row["variable_symbol"] or "").strip() for item in items}
    spellings = [each for symbol in given.values() for each in ledger.spellings_of(symbol)]
    taken = {each.lstrip("0") for each in steps.find_rows(Payment.variable_symbol, spellings)}
    chosen = {}
    for item in items:
        symbol = given[item.id]
        is_usable = (
            symbol.isascii() and symbol.isdecimal() and len(symbol) <= 10 and int(symbol) > 0
        )
        if item.target_id:
            symbol = present[item.target_id].variable_symbol
        elif not is_usable or symbol.lstrip("0") in taken:
            symbol = spare(f"payments {item.id}", taken)
        if symbol != given[item.id]:
            item.note(Remark.OTHER_SYMBOL, symbol)
        taken.add(symbol.lstrip("0"))
        chosen[item.id] = symbol
    return chosen


def spare(seed: str, taken: set[str]) -> str:
    """Return a free symbol that depends on the seed, so that every run would choose the same."""
    while True:
        seed = hashlib.sha256(seed.encode()).hexdigest()
        symbol = str(10**9 + int(seed, 16) % (9 * 10**9))
        if symbol not in taken and not steps.find_rows(Payment.variable_symbol, [symbol]):
            return symbol

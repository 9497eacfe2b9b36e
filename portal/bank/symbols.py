"""Finding the payments whose variable symbol a transfer names."""

import re
from collections.abc import Sequence

from sqlalchemy import select

from portal.core.db import db
from portal.payments import ledger
from portal.payments.models import Payment

_LENGTH = 10
_NUMBER = re.compile(r"[0-9]+(?:[ .-][0-9]+)*")


def find_payments(variable_symbol: str | None, text: str) -> Sequence[Payment]:
    """Return the payment that the symbol's own field names, else all that the text names."""
    for symbols in ({variable_symbol} if variable_symbol else set(), candidates_in(text)):
        named = select(Payment).where(ledger.has_symbol(*symbols)).order_by(Payment.id)
        if symbols and (payments := db.session.scalars(named).all()):
            return payments
    return []


def find_all(variable_symbol: str | None, text: str) -> Sequence[Payment]:
    """Return every payment that the symbol's own field or the text names."""
    symbols = candidates_in(text) | ({variable_symbol} if variable_symbol else set())
    named = select(Payment).where(ledger.has_symbol(*symbols)).order_by(Payment.id)
    return db.session.scalars(named).all() if symbols else []


def candidates_in(text: str) -> set[str]:
    """Return the numbers in a text that could be a variable symbol.

    People type one as 1234567890, VS001234567890 or 12345 67890, and may put an order number
    right beside it. So every run of neighbouring groups of digits counts, but never part of a
    group, or a symbol could be found by chance inside an account number.
    """
    found = set()
    for number in _NUMBER.findall(text):
        groups = re.findall("[0-9]+", number)
        # A symbol from REMP CRM may start with a zero.
        found |= {group for group in groups if len(group) == _LENGTH}
        for start in range(len(groups)):
            digits = ""
            for group in groups[start : start + _LENGTH]:
                digits = (digits + group).lstrip("0")
                if len(digits) == _LENGTH:
                    found.add(digits)
    return found

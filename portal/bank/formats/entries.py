"""`Statement` and `Entry`, which every format is read into."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from portal.bank.formats.account_numbers import is_same_account

__all__ = ["Entry", "Statement", "is_same_account"]


@dataclass(frozen=True, slots=True)
class Entry:
    """One transfer. A batch that the bank books as one sum gives an entry for each transfer."""

    day: date  # The booking day.
    amount: Decimal  # In major units. Money out is negative, and so is a reversed credit.
    currency: str | None  # None if the file does not say.
    is_booked: bool  # False for a pending transfer.
    is_reversal: bool
    variable_symbol: str | None  # Only from the format's proper field, without leading zeros.
    text: str  # All remittance text and references, in one line.
    payer_name: str | None  # The other party, whichever way the money went.
    payer_account: str | None  # An IBAN without spaces, where possible.
    bank_id: str | None  # The bank's id, only if it identifies this one transfer.
    other_days: tuple[date, ...] = ()  # A table's day of value or of processing.


@dataclass(frozen=True)
class Statement:
    """The entries of one account, in the file's order. A file can hold several statements."""

    format: str  # "camt", "mt940", "gpc" or "table".
    account: str | None  # As the file names it.
    entries: list[Entry]
    warnings: list[str]  # Translated.
    file_number: int  # Which file of a zip it came from, counted from 1. Otherwise 0.
    # Of a table: the heading of each column that was used, by its name in `Layout`.
    columns: dict[str, str] = field(default_factory=dict)

"""Knowing money that has been imported before, from the same file, another one or another format.

Within one format a transfer has a key: the bank's id, or else its fields and how often they have
occurred in the file. Two identical lines are thus the first and the second such transfer, in
whichever export they appear.

Formats do not share keys. Say that Monday's camt has 150.00 with the symbol 123, and the week's
MT940 has two such credits on Monday. The first is taken for the one that is stored, since day,
amount and symbol agree, and uses it up. The second is new. Where the fields only nearly agree, as
when the day differs or a symbol is missing, staff are asked.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from enum import Enum, auto
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import ColumnElement, String, bindparam, exists, select

from portal.bank.formats.entries import Entry, Statement
from portal.bank.models import Transfer, Unsaved, allocations
from portal.core.db import db
from portal.core.text import fold
from portal.payments import movements
from portal.payments.models import BANK_TRANSFER, Movement, Payment

FORMATS = ("camt", "mt940", "gpc", "table")
# One format gives the day of booking where another gives the day of value.
_NEAR = timedelta(days=3)
_REFUND_RECORDED_AHEAD = timedelta(days=14)
_MOST_COMPARED = 500


def keys_of(statements: Sequence[Statement]) -> Iterator[tuple[Statement, Entry, str]]:
    """Yield every entry with its statement and its key."""
    seen: Counter[tuple[int, bytes]] = Counter()
    for statement in statements:
        for entry in statement.entries:
            # Some banks start their ids again each day, so an id alone would not do.
            known_by = entry.bank_id or (entry.variable_symbol, entry.text, entry.payer_account)
            fields = (
                statement.format,
                entry.day,
                entry.amount.normalize(),
                entry.is_booked,
                known_by,
            )
            digest = sha256(repr(fields).encode()).digest()
            seen[statement.file_number, digest] += 1
            occurrence = seen[statement.file_number, digest]
            yield statement, entry, sha256(digest + str(occurrence).encode()).hexdigest()


class Verdict(Enum):
    SAME = auto()
    MAYBE = auto()
    OTHER = auto()


class Likeness(NamedTuple):
    earlier: Transfer | Unsaved
    is_certain: bool


class Duplicates:
    """The search for earlier transfers, through one import."""

    def __init__(self, keys_by_file: dict[int, set[str]]) -> None:
        # By file: the stored transfers that one of its entries already stands for.
        self._used = keys_by_file
        # What a dry run would have stored, by format and amount.
        self._unsaved: defaultdict[tuple[str, int], list[Unsaved]] = defaultdict(list)
        self._unsaved_keys: set[str] = set()
        self._formats: list[str] = []

    def look_at_stored_formats(self) -> None:
        """Note which formats are stored. Most sites have one, and then need no search at all."""
        has = [exists().where(Transfer.format == each) for each in FORMATS]
        stored = db.session.execute(select(*has)).one()
        self._formats = [each for each, is_there in zip(FORMATS, stored, strict=True) if is_there]

    def note_new(self, transfer: Transfer | Unsaved) -> None:
        if transfer.format not in self._formats:
            self._formats.append(transfer.format)
        # Only a zip's other files could repeat it.
        if isinstance(transfer, Unsaved) and len(self._used) > 1:
            self._unsaved[transfer.format, transfer.amount].append(transfer)
            self._unsaved_keys.add(transfer.key)

    def known_keys(self, keys: Iterable[str]) -> set[str]:
        wanted = set(keys)
        # PostgreSQL hashes a list of constants, but compares each row with every parameter.
        constants = bindparam("keys", list(wanted), String(), expanding=True, literal_execute=True)
        stored = db.session.scalars(select(Transfer.key).where(Transfer.key.in_(constants)))
        return {*stored, *(wanted & self._unsaved_keys)}

    def find_like(
        self, new: Transfer, file_number: int, other_days: Sequence[date]
    ) -> Likeness | None:
        """Return an earlier transfer under another key that is, or may be, the same money.

        `other_days` are those in its row by which another choice of columns would have stored it.
        """
        used, doubtful = self._used[file_number], None
        candidates = self._candidates(new, other_days)
        for earlier in candidates:
            verdict = Verdict.OTHER if earlier.key in used else _judge(new, earlier, other_days)
            if verdict is Verdict.SAME:
                used.add(earlier.key)
                return Likeness(earlier, is_certain=True)
            if verdict is Verdict.MAYBE:
                doubtful = doubtful or earlier
        if doubtful:  # It is not used up: a later entry may be certain of it.
            return Likeness(doubtful, is_certain=False)
        return Likeness(candidates[0], False) if len(candidates) >= _MOST_COMPARED else None

    def _candidates(self, new: Transfer, other_days: Sequence[date]) -> list[Transfer | Unsaved]:
        def stored(*conditions: ColumnElement[bool]) -> Sequence[Transfer]:
            days = [new.day, *other_days]
            near = Transfer.day.between(min(days) - _NEAR, max(days) + _NEAR)
            alike = select(Transfer).where(Transfer.amount == new.amount, near, *conditions)
            return db.session.scalars(alike.limit(_MOST_COMPARED)).all()

        others = [each for each in self._formats if each != new.format]
        found: list[Transfer | Unsaved] = [
            e for each in FORMATS for e in self._unsaved.get((each, new.amount), ())
        ]
        if symbol := new.variable_symbol:
            found += stored(Transfer.format.in_(FORMATS), Transfer.variable_symbol == symbol)
        elif not new.bank_id:
            on_its_day = Transfer.day.in_([new.day, *other_days])
            if new.payer_account:
                found += stored(Transfer.payer_account == new.payer_account, on_its_day)
            if new.format == "table":  # One export may show the payer's column, and another not.
                account = Transfer.payer_account
                differs = account.is_(None) if new.payer_account else account.is_not(None)
                unnamed = (Transfer.format == new.format, Transfer.variable_symbol.is_(None))
                found += stored(*unnamed, differs, on_its_day)
        if others:
            lacks_symbol = [Transfer.variable_symbol.is_(None)] if symbol else []
            found += stored(Transfer.format.in_(others), *lacks_symbol)
        return found


def _judge(new: Transfer, earlier: Transfer | Unsaved, other_days: Sequence[date]) -> Verdict:
    """Say whether two transfers of one amount, with different keys, are the same money."""
    same_day = new.day == earlier.day
    same_id = _compare(new.bank_id, earlier.bank_id)
    same_symbol = _compare(new.variable_symbol, earlier.variable_symbol)
    same_account = _compare(_iban(new.payer_account), _iban(earlier.payer_account))
    may_be_same_day = same_day or earlier.day in other_days
    is_near = may_be_same_day or abs(new.day - earlier.day) <= _NEAR
    if new.currency != earlier.currency or not is_near or False in (same_symbol, same_account):
        return Verdict.OTHER
    if same_id and same_day:
        return Verdict.SAME
    if new.format == earlier.format:
        # One bank may have two layouts of table, or word its texts anew in a later export.
        lacks_a_column = bool(new.payer_account) != bool(earlier.payer_account)
        is_alike = same_symbol or same_account or lacks_a_column
        is_reworded = same_id is None and may_be_same_day and is_alike
        return Verdict.MAYBE if same_id or is_reworded else Verdict.OTHER
    same_text = _compare(fold(new.text or ""), fold(earlier.text or ""))
    return (
        Verdict.SAME if same_day and (same_symbol or same_account or same_text) else Verdict.MAYBE
    )


def _compare(one: str | None, other: str | None) -> bool | None:
    """Tell whether two values are equal, or return None if one is missing."""
    return one == other if one and other else None


def _iban(account: str | None) -> str | None:
    """Only IBANs are compared, since each format spells a domestic number in its own way."""
    return account if account and account[:2].isalpha() else None


def list_recorded_by_hand(
    payment: Payment, transfer: Transfer, amount: int | None
) -> list[Movement]:
    """Return the receipts or refunds that staff or the API may have recorded for this transfer.

    `amount` is the part of the transfer that they must equal, or None for any.
    """
    if not payment.received_amount:
        return []
    is_credit = transfer.amount > 0
    own = movements.list_for(payment)
    allocated = select(allocations.c.movement_id).where(
        allocations.c.movement_id.in_([each.id for each in own])
    )
    taken = set(db.session.scalars(allocated))
    standing = movements.list_standing(payment)
    # A refund is often recorded some days before anyone sends the money.
    since = transfer.day - (_NEAR if is_credit else _REFUND_RECORDED_AHEAD)
    return [
        each
        for each in own
        if each.gateway == BANK_TRANSFER and each.day >= since and each.id not in taken
        if (each.amount > 0) == is_credit and amount in (None, each.amount)
        if each in standing or each.reverses_id in taken  # Version 0.2.0 left those allocated.
    ]

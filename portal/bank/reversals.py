"""Telling a debit that undoes a credit from the site's other spending, which is never stored.

A debit *mirrors* a credit if it has its amount, follows it, and has its symbol or goes to its
payer. Where the bank calls the debit a reversal, the amount is enough to ask staff. It is never
enough to name the credit, since many customers pay the same price.
"""

from collections.abc import Sequence
from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import aliased

from portal.bank import symbols
from portal.bank.duplicates import FORMATS, list_recorded_by_hand
from portal.bank.models import Doubt, Transfer, Unsaved
from portal.core.db import db
from portal.payments.models import Movement, Payment

_REVERSED_WITHIN = timedelta(days=90)
_MOST_COMPARED = 20


class Mirror(NamedTuple):
    doubt: Doubt
    credit: Transfer | Unsaved | None  # None if the statement does not show which one it is.
    by_hand: Sequence[Movement] = ()  # Refunds that staff have recorded, which it may be.


def find_mirror(debit: Transfer, unsaved: Sequence[Unsaved], *, is_reversal: bool) -> Mirror | None:
    """Return why staff must see a debit, or None. `unsaved` are a dry run's credits."""

    def credits_with(column: str) -> list[Transfer | Unsaved]:
        value = getattr(debit, column)
        if value is None:
            return []
        stored = _stored_credits(debit, getattr(Transfer, column) == value)
        own: list[Transfer | Unsaved] = [each for each in unsaved if getattr(each, column) == value]
        return [each for each in (*own, *stored) if _comes_before(each, debit)]

    doubt = Doubt.REVERSAL if is_reversal else Doubt.MIRRORED
    by_symbol = credits_with("variable_symbol")
    # Asked first, since PostgreSQL may otherwise go through every credit of this amount.
    of_account = select(Transfer.id).where(Transfer.payer_account == (debit.payer_account or ""))
    has_paid = unsaved or db.session.scalar(of_account.limit(1))
    found = by_symbol or (credits_with("payer_account") if has_paid else [])
    if not found:
        return Mirror(doubt, None) if is_reversal and credits_with("currency") else None
    payments = dict.fromkeys(payment for each in found for payment in _paid_by(each))
    by_hand = [
        each for payment in payments for each in list_recorded_by_hand(payment, debit, debit.amount)
    ]
    return Mirror(doubt, found[0] if by_symbol or len(found) == 1 else None, by_hand)


def _paid_by(credit: Transfer | Unsaved) -> Sequence[Payment]:
    """Return the payments that a credit is allocated to, or would be if a dry run were real."""
    if isinstance(credit, Unsaved):
        return [] if credit.doubt else symbols.find_payments(credit.variable_symbol, "")
    return credit.payments


def _stored_credits(debit: Transfer, condition: ColumnElement[bool]) -> Sequence[Transfer]:
    """Return credits of the debit's amount: the latest first, and any that have a debit last."""
    other = aliased(Transfer)
    has_debit = select(other).where(other.earlier_id == Transfer.id, other.amount < 0).exists()
    alike = select(Transfer).where(
        Transfer.format.in_(FORMATS),
        Transfer.amount == -debit.amount,
        Transfer.day.between(debit.day - _REVERSED_WITHIN, debit.day),
        condition,
    )
    ordered = alike.order_by(has_debit, Transfer.id.desc())
    return db.session.scalars(ordered.limit(_MOST_COMPARED)).all()


def _comes_before(credit: Transfer | Unsaved, debit: Transfer) -> bool:
    is_in_time = debit.day - _REVERSED_WITHIN <= credit.day <= debit.day
    return is_in_time and credit.currency == debit.currency and credit.doubt is not Doubt.RETURNED

"""The transfers that wait for staff: suggesting payments, and dismissing them."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Select, func, or_, select, update

from portal.accounts import search
from portal.accounts.models import User
from portal.bank import symbols
from portal.bank.models import Doubt, Transfer
from portal.core.db import db
from portal.core.i18n import _
from portal.core.text import fold
from portal.core.transactions import lock_by_name
from portal.payments import bank, ledger
from portal.payments.models import (
    MISSING_AMOUNT,
    Movement,
    Payment,
)

# Whatever records transfers takes this lock first, so that two imports see each other's work.
LOCK = "transfers"
IS_WAITING = Transfer.doubt.in_(Doubt)
_MOST_SUGGESTIONS = 3
_FORGOTTEN = {"text": None, "payer_name": None, "payer_account": None}


class Suggestion(NamedTuple):
    payment: Payment
    reasons: list[str]


def select_all() -> Select[Transfer]:
    latest_first = (Transfer.day.desc(), Transfer.amount.desc(), Transfer.id.desc())
    return select(Transfer).where(IS_WAITING).order_by(*latest_first)


def suggest(transfer: Transfer) -> list[Suggestion]:
    """Return the payments that a credit may be for, the likeliest first."""
    if transfer.amount < 0:
        return []
    paid_before = (
        select(Payment.user_id)
        .select_from(Transfer)
        .join(Transfer.movements)
        .join(Movement.payment)
        .where(Transfer.payer_account == (transfer.payer_account or ""))
    )
    signs: dict[str, ColumnElement[bool]] = {
        _("the same amount"): MISSING_AMOUNT == transfer.rest,  # noqa: SIM300
        _("has paid from this account before"): Payment.user_id.in_(paid_before),
    }
    named = symbols.find_all(transfer.variable_symbol, transfer.text or "")
    if named:
        signs[_("the same customer")] = Payment.user_id.in_([each.user_id for each in named])
    # Banks shorten and reorder names, so the longest word stands for the whole.
    if len(word := max(fold(transfer.payer_name or "").split(), key=len, default="")) > 3:
        signs[_("a similar name")] = Payment.user.has(
            search.matching(word)
        ) | ledger.has_billing_words(word)
    if typed := transfer.variable_symbol:
        one_digit_off = [f"{typed[:n]}_{typed[n + 1 :]}" for n in range(len(typed))]
        signs[_("a similar symbol")] = or_(*map(Payment.variable_symbol.like, one_digit_off))
    columns = [
        func.coalesce(sign, False).label(f"sign{n}") for n, sign in enumerate(signs.values())
    ]
    unpaid = select(Payment, *columns).where(bank.may_be_meant(), or_(*signs.values()))
    likeliest = unpaid.order_by(*(each.desc() for each in reversed(columns)), Payment.id.desc())
    found = {
        payment: [reason for reason, holds in zip(signs, flags, strict=True) if holds]
        for payment, *flags in db.session.execute(likeliest.limit(_MOST_SUGGESTIONS))
    }
    reasons = found | {each: [_("its symbol is named")] for each in named}
    # A payment that needs no money comes last, even if it is named.
    ordered = sorted(reasons, key=lambda each: (not each.missing_amount, each not in named))
    return [Suggestion(each, reasons[each]) for each in ordered]


def dismiss(transfer_ids: Sequence[int]) -> None:
    """Take transfers off the list. Who sent one is forgotten, unless some of it paid an order."""
    lock_by_name(LOCK)
    chosen = select(Transfer).where(Transfer.id.in_(transfer_ids), IS_WAITING)
    for transfer in db.session.scalars(chosen).all():
        transfer.dismissed_amount += transfer.rest
        transfer.doubt = transfer.text = None
        if not transfer.movements:
            transfer.payer_name = transfer.payer_account = None


def by_movement_id(payment: Payment) -> dict[int, Transfer]:
    own = select(Movement.id, Transfer).select_from(Transfer).join(Transfer.movements)
    return dict(db.session.execute(own.where(Movement.payment_id == payment.id)).all())


def list_paid_by(user: User) -> Sequence[Transfer]:
    own = (
        select(Transfer).join(Transfer.movements).join(Movement.payment).filter_by(user_id=user.id)
    )
    return db.session.scalars(own.order_by(Transfer.id)).unique().all()


def forget_payer(user: User) -> None:
    """Take the name and the account off a user's transfers, and off waiting ones from them."""
    own = list_paid_by(user)
    accounts = [each.payer_account for each in own if each.payer_account]
    own_symbols = select(Payment.variable_symbol).filter_by(user_id=user.id)
    is_theirs = Transfer.payer_account.in_(accounts) | Transfer.variable_symbol.in_(own_symbols)
    theirs = Transfer.id.in_([each.id for each in own]) | (IS_WAITING & is_theirs)
    db.session.execute(update(Transfer).where(theirs).values(_FORGOTTEN))

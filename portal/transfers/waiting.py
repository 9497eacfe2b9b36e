"""The transfers that wait for staff: suggesting payments, and assigning or dismissing them."""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, Select, func, or_, select, update

from portal.accounts import search
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.text import fold
from portal.core.transactions import lock, lock_by_name
from portal.orders import receipts, refunds
from portal.payments import ledger
from portal.payments.models import BANK_TRANSFER, Movement, Payment, PaymentStatus
from portal.payments.movements import Origin
from portal.transfers import duplicates, symbols
from portal.transfers.models import Doubt, Transfer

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
    missing = Payment.amount - Payment.received_amount + Payment.refunded_amount
    paid_before = (
        select(Payment.user_id)
        .join(Movement)
        .join(Transfer)
        .where(Transfer.payer_account == (transfer.payer_account or ""))
    )
    signs: dict[str, ColumnElement[bool]] = {
        _("the same amount"): missing == transfer.amount,
        _("has paid from this account before"): Payment.user_id.in_(paid_before),
    }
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
    unpaid = select(Payment, *columns).where(
        Payment.status.in_([PaymentStatus.PENDING, PaymentStatus.FAILED]), or_(*signs.values())
    )
    likeliest = unpaid.order_by(*(each.desc() for each in reversed(columns)), Payment.id.desc())
    found = {
        payment: [reason for reason, holds in zip(signs, flags, strict=True) if holds]
        for payment, *flags in db.session.execute(likeliest.limit(_MOST_SUGGESTIONS))
    }
    named = symbols.find_payments(transfer.variable_symbol, transfer.text or "")
    reasons = {each: [_("its symbol is named")] for each in named} | {
        e: found[e] for e in found if e not in named
    }
    return [Suggestion(*each) for each in reasons.items()]


def record(transfer: Transfer, payment: Payment, by_hand: Movement | None, *, by: Actor) -> None:
    """Give a transfer to a locked payment. `by_hand` is its movement, if staff have recorded it."""
    origin = Origin(min(transfer.day, clock.today()), BANK_TRANSFER, transfer.bank_id)
    transfer.movement = by_hand or receipts.record(payment, transfer.amount, origin, by=by)
    transfer.doubt = transfer.text = None
    if payment.user.erased_at:
        transfer.payer_name = transfer.payer_account = None


def assign(transfer: Transfer, payment: Payment, *, by: Actor) -> None:
    """Record a waiting credit as money for this payment."""
    lock_by_name(LOCK)
    lock(payment)
    if transfer.payment is payment:
        return  # A second click.
    if transfer.doubt is None or transfer.amount < 0:
        raise Conflict(_("This transfer has been dealt with already."))
    if transfer.currency != payment.currency:
        message = _(
            "This is in another currency. Record what it is worth on the payment's page, and "
            "dismiss it here."
        )
        raise Invalid(message, field="variable_symbol")
    record(
        transfer,
        payment,
        next(iter(duplicates.list_recorded_by_hand(payment, transfer)), None),
        by=by,
    )


def take_back(reversal: Transfer, *, by: Actor) -> None:
    """Take the credit that the bank has reversed off its payment."""
    lock_by_name(LOCK)
    receipt = reversal.earlier.movement if reversal.earlier else None
    if reversal.doubt is None or reversal.amount > 0 or receipt is None:
        raise Conflict(_("This transfer has been dealt with already."))
    lock(receipt.payment)
    if refund := next(iter(duplicates.list_recorded_by_hand(receipt.payment, reversal)), None):
        record(reversal, receipt.payment, refund, by=by)  # The money is off the payment already.
        return
    refunds.reverse(receipt, by=by, day=min(reversal.day, clock.today()))
    reversal.movement = db.session.scalars(select(Movement).filter_by(reverses_id=receipt.id)).one()
    reversal.doubt = reversal.text = None


def dismiss(transfer_ids: Sequence[int]) -> None:
    """Take transfers off the list, and forget who sent them and why."""
    lock_by_name(LOCK)
    chosen = update(Transfer).where(Transfer.id.in_(transfer_ids), IS_WAITING)
    db.session.execute(chosen.values(doubt=None, **_FORGOTTEN))


def by_movement_id(payment: Payment) -> dict[int | None, Transfer]:
    own = select(Transfer).join(Transfer.movement).filter_by(payment_id=payment.id)
    return {each.movement_id: each for each in db.session.scalars(own)}


def list_paid_by(user: User) -> Sequence[Transfer]:
    own = select(Transfer).join(Transfer.movement).join(Movement.payment).filter_by(user_id=user.id)
    return db.session.scalars(own.order_by(Transfer.id)).all()


def forget_payer(user: User) -> None:
    """Take the name and the account off a user's transfers, and off waiting ones from them."""
    own = list_paid_by(user)
    accounts = [each.payer_account for each in own if each.payer_account]
    own_symbols = select(Payment.variable_symbol).filter_by(user_id=user.id)
    is_theirs = Transfer.payer_account.in_(accounts) | Transfer.variable_symbol.in_(own_symbols)
    theirs = Transfer.id.in_([each.id for each in own]) | (IS_WAITING & is_theirs)
    db.session.execute(update(Transfer).where(theirs).values(_FORGOTTEN))

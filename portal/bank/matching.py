"""Deciding what each entry of a statement means, and recording it on the payment that it names."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from enum import StrEnum

from sqlalchemy import select

from portal.accounts.actors import Actor
from portal.bank import allocating, duplicates, reversals, symbols, waiting
from portal.bank.allocating import DealtWith
from portal.bank.duplicates import Duplicates
from portal.bank.formats.entries import Entry, Statement
from portal.bank.models import Doubt, Transfer, Unsaved
from portal.billing import cards
from portal.core import money
from portal.core.db import db
from portal.core.errors import PortalError
from portal.core.settings import settings
from portal.core.transactions import lock, lock_by_name, transaction
from portal.payments import bank
from portal.payments.models import Payment


class Result(StrEnum):
    PAID = "paid"
    SHORT = "short"
    OVER = "over"
    UNMATCHED = "unmatched"
    REVERSED = "reversed"
    ALREADY_IMPORTED = "already_imported"
    PENDING = "pending"
    IGNORED = "ignored"


@dataclass(frozen=True, slots=True)
class Outcome:
    """What one entry did, or would do."""

    entry: Entry
    result: Result
    variable_symbol: str | None = None
    payment_id: int | None = None
    difference: int = 0  # What is still missing, or what is too much.
    doubt: Doubt | None = None
    shared_by: Sequence[Payment] = ()  # The payments that it pays together.


class Matcher:
    def __init__(self, earlier: Duplicates, by: Actor, dry_run: bool) -> None:
        self.earlier, self.by, self.dry_run = earlier, by, dry_run
        # What a dry run would have recorded, which its later entries must take into account.
        self.would_receive: Counter[int] = Counter()
        self.would_link: set[int] = set()
        self.would_store: defaultdict[int, list[Unsaved]] = defaultdict(list)

    def take_some(self, keyed: Sequence[tuple[Statement, Entry, str]]) -> list[Outcome]:
        """Decide entries in one transaction, up to and including the first that moves money.

        Delivering an order locks a family and a user, and no payment may be locked after those.
        """
        outcomes: list[Outcome] = []
        paid: Sequence[Payment] = ()
        with nullcontext() if self.dry_run else transaction():
            if not self.dry_run:
                lock_by_name(waiting.LOCK)
            self.earlier.look_at_stored_formats()
            known = self.earlier.known_keys(key for _statement, _entry, key in keyed)
            for statement, entry, key in keyed:
                outcomes.append(outcome := self._decide(statement, entry, key, key in known))
                if (outcome.payment_id or outcome.shared_by) and not self.dry_run:
                    paid = outcome.shared_by or [db.session.get_one(Payment, outcome.payment_id)]
                    break
        for payment in paid:
            if outcome.shared_by:
                # The transfer waits until its last part is allocated, so a crash loses none.
                with suppress(DealtWith), transaction():
                    transfer = db.session.scalars(select(Transfer).filter_by(key=key)).one()
                    allocating.assign(transfer, payment, by=self.by)
            with suppress(PortalError):  # If the card pays all the same, that is owed back.
                cards.close_open_checkout(payment)
        return outcomes

    def _decide(self, statement: Statement, entry: Entry, key: str, is_known: bool) -> Outcome:
        if not entry.is_booked:
            return Outcome(entry, Result.PENDING, entry.variable_symbol)
        if entry.amount == 0 or (entry.amount < 0 and not self._has_credit_like(entry)):
            return Outcome(entry, Result.IGNORED, entry.variable_symbol)
        named = symbols.find_payments(entry.variable_symbol, entry.text)
        payment = named[0] if len(named) == 1 else None
        transfer = _as_transfer(entry, key, statement.format, payment)
        symbol = transfer.variable_symbol
        file_number, days = statement.file_number, entry.other_days
        like = None if is_known else self.earlier.find_like(transfer, file_number, days)
        if is_known or (like and like.is_certain):
            return Outcome(entry, Result.ALREADY_IMPORTED, symbol)
        if transfer.amount < 0:
            return self._debit(entry, transfer)
        if like:
            transfer.earlier_id = like.earlier.id
        transfer.doubt = _find_doubt(entry, transfer, named, may_be_imported=like is not None)
        if shared_by := self._list_paid_together(entry, transfer, payment):
            transfer.doubt = Doubt.SEVERAL_PAYMENTS
            self._keep(transfer)
            if self.dry_run:
                self.would_receive.update({each.id: self._missing(each) for each in shared_by})
            return Outcome(entry, Result.PAID, symbol, shared_by=shared_by)
        if payment and not transfer.doubt:
            return self._pay(entry, transfer, payment)
        self._keep(transfer)
        return Outcome(entry, Result.UNMATCHED, symbol, doubt=transfer.doubt)

    def _missing(self, payment: Payment) -> int:
        return max(payment.missing_amount - self.would_receive[payment.id], 0)

    def _list_paid_together(
        self, entry: Entry, transfer: Transfer, payment: Payment | None
    ) -> Sequence[Payment]:
        """Return the payments that a credit names, if it is exactly their shares together."""
        is_too_much = payment and not transfer.doubt and transfer.amount > self._missing(payment)
        if not (is_too_much or transfer.doubt is Doubt.SEVERAL_PAYMENTS):
            return []
        named = symbols.find_all(entry.variable_symbol, entry.text)
        shares = [self._share_of(each, transfer) for each in named] if len(named) > 1 else [0]
        return named if all(shares) and sum(shares) == transfer.amount else []

    def _share_of(self, payment: Payment, transfer: Transfer) -> int:
        """Return what a payment lacks, or else what staff have recorded for it by hand."""
        by_hand = duplicates.list_recorded_by_hand(payment, transfer, None)
        recorded = max((e.amount for e in by_hand if e.id not in self.would_link), default=0)
        return (self._missing(payment) or recorded) if payment.currency == transfer.currency else 0

    def _pay(self, entry: Entry, transfer: Transfer, payment: Payment) -> Outcome:
        if not self.dry_run:
            lock(payment)
        by_hand = duplicates.list_recorded_by_hand(payment, transfer, transfer.amount)
        receipt = next((each for each in by_hand if each.id not in self.would_link), None)
        symbol = transfer.variable_symbol
        missing = self._missing(payment)
        amount = transfer.amount
        excess = transfer.amount - missing
        if excess > 0 and not receipt and self._has_another_unpaid(payment):
            amount, transfer.doubt = missing, Doubt.FOR_ANOTHER
        doubt = transfer.doubt
        self._keep(transfer)
        if not amount:
            return Outcome(entry, Result.UNMATCHED, symbol, doubt=doubt)
        if self.dry_run and receipt:
            self.would_link.add(receipt.id)
        elif self.dry_run:
            self.would_receive[payment.id] += amount
        elif receipt:
            allocating.link(transfer, receipt)
        else:
            allocating.record(transfer, payment, amount, by=self.by)
        result = Result.OVER if excess > 0 else Result.SHORT if excess < 0 else Result.PAID
        result = Result.ALREADY_IMPORTED if receipt else result
        return Outcome(entry, result, symbol, payment.id, abs(excess), doubt)

    def _has_another_unpaid(self, payment: Payment) -> bool:
        """Tell whether the customer has another order that a transfer's excess may be meant for."""
        own = select(Payment).where(Payment.user_id == payment.user_id, Payment.id != payment.id)
        others = db.session.scalars(own.where(bank.may_be_meant()))
        return any(map(self._missing, others.all()))

    def _has_credit_like(self, debit: Entry) -> bool:
        """Tell whether any credit had this amount. Most debits need no closer look than that."""
        amount = -money.from_major(debit.amount, debit.currency)
        alike = select(Transfer.id).where(Transfer.format.in_(duplicates.FORMATS))
        stored = db.session.scalar(alike.filter_by(amount=amount).limit(1))
        return bool(stored or self.would_store.get(amount))

    def _debit(self, entry: Entry, transfer: Transfer) -> Outcome:
        """Put a debit before staff if it may undo a credit that was imported."""
        unsaved, symbol = self.would_store[-transfer.amount], transfer.variable_symbol
        mirror = reversals.find_mirror(transfer, unsaved, is_reversal=entry.is_reversal)
        if mirror is None:
            return Outcome(entry, Result.IGNORED, symbol)
        transfer.earlier_id = mirror.credit.id if mirror.credit else None
        self._keep(transfer)
        if refund := next((e for e in mirror.by_hand if e.id not in self.would_link), None):
            self.would_link.add(refund.id)
            if not self.dry_run:
                allocating.link(transfer, refund)
            return Outcome(entry, Result.ALREADY_IMPORTED, symbol, refund.payment_id)
        transfer.doubt = mirror.doubt
        return Outcome(entry, Result.REVERSED, symbol, doubt=mirror.doubt)

    def _keep(self, transfer: Transfer) -> None:
        if self.dry_run:
            unsaved = Unsaved.of(transfer)
            self.earlier.note_new(unsaved)
            self.would_store[transfer.amount].append(unsaved)
        else:
            self.earlier.note_new(transfer)
            db.session.add(transfer)


def _as_transfer(entry: Entry, key: str, file_format: str, payment: Payment | None) -> Transfer:
    currency = entry.currency or settings.currency
    symbol = payment.variable_symbol if payment else entry.variable_symbol
    return Transfer(
        key=key,
        format=file_format,
        bank_id=entry.bank_id,
        day=entry.day,
        amount=money.from_major(entry.amount, currency),
        currency=currency,
        variable_symbol=symbol if symbol and len(symbol) <= 10 else None,
        text=entry.text or None,
        payer_name=entry.payer_name,
        payer_account=entry.payer_account,
    )


def _find_doubt(
    entry: Entry, transfer: Transfer, named: Sequence[Payment], *, may_be_imported: bool
) -> Doubt | None:
    doubts = {
        Doubt.MAYBE_IMPORTED: may_be_imported,
        Doubt.RETURNED: entry.is_reversal,
        Doubt.OTHER_CURRENCY: transfer.currency
        != (named[0].currency if named else settings.currency),
        Doubt.SEVERAL_PAYMENTS: len(named) > 1,
        Doubt.NO_PAYMENT: not named,
    }
    return next((doubt for doubt, holds in doubts.items() if holds), None)

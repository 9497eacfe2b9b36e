"""Allocating transfers to payments, in parts if need be, and taking allocations back.

Each function deals with one payment, since delivering an order locks a family and a user, and no
payment may be locked after those.
"""

from collections import Counter

from sqlalchemy import select

from portal.accounts.actors import Actor
from portal.bank import waiting
from portal.bank.duplicates import list_recorded_by_hand
from portal.bank.models import Doubt, Transfer
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.transactions import lock, lock_by_name
from portal.orders import receipts
from portal.orders.taking_back.reversals import reverse
from portal.payments.models import BANK_TRANSFER, Movement, Payment
from portal.payments.movements import Origin


class DealtWith(Conflict):
    def explain(self) -> str:
        return _("This transfer has been dealt with already.")


def record(transfer: Transfer, payment: Payment, amount: int, *, by: Actor) -> None:
    """Record a part of a credit as money for a locked payment."""
    origin = Origin(min(transfer.day, clock.today()), BANK_TRANSFER, transfer.bank_id)
    link(transfer, receipts.record(payment, amount, origin, by=by))


def link(transfer: Transfer, movement: Movement) -> None:
    """Count a movement as a part of a transfer, which stops waiting if that was its last."""
    transfer.movements.append(movement)
    if not transfer.rest:
        transfer.doubt = transfer.text = None
    if movement.payment.user.erased_at:
        transfer.payer_name = transfer.payer_account = None


def assign(
    transfer: Transfer,
    payment: Payment,
    *,
    by: Actor,
    amount: int | None = None,
    rest_seen: int | None = None,
) -> None:
    """Allocate a waiting credit to a payment: this amount, or else as much as the payment lacks.

    `rest_seen` is what waited when staff looked, so that a second click allocates nothing twice.
    """
    lock_by_name(waiting.LOCK)
    lock(payment)
    last = transfer.movements[-1] if transfer.movements else None
    is_alike = last is not None and last.payment is payment and amount in (None, last.amount)
    if last and is_alike and rest_seen in (None, transfer.rest + last.amount):
        return
    if transfer.doubt is None or transfer.amount < 0:
        raise DealtWith
    if transfer.currency != payment.currency:
        message = _(
            "This is in another currency. Record what it is worth on the payment's page, and "
            "dismiss it here."
        )
        raise Invalid(message, field="variable_symbol")
    if amount is not None and not 0 < amount <= transfer.rest:
        most = formats.amount(transfer.rest, transfer.currency)
        raise Invalid(_("Give an amount up to %(amount)s.", amount=most), field="amount")
    amount = amount or _usual_part(transfer, payment)
    # A receipt that only equals what the payment still lacks is other money, which came before.
    may_be_recorded = amount == transfer.amount or not payment.missing_amount
    if may_be_recorded and (by_hand := list_recorded_by_hand(payment, transfer, amount)):
        link(transfer, by_hand[0])
    else:
        record(transfer, payment, amount, by=by)
    transfer.doubt = transfer.doubt and Doubt.REST


def _usual_part(transfer: Transfer, payment: Payment) -> int:
    by_hand = [each.amount for each in list_recorded_by_hand(payment, transfer, None)]
    if transfer.rest == transfer.amount and transfer.amount in by_hand:
        return transfer.rest
    fitting = [each for each in by_hand if each <= transfer.rest]
    return min(payment.missing_amount or max(fitting, default=transfer.rest), transfer.rest)


def find_transfer(movement: Movement) -> Transfer | None:
    return db.session.scalar(select(Transfer).where(Transfer.movements.contains(movement)))


def take_back(movement: Movement, *, by: Actor) -> None:
    """Reverse a movement. If it came from a statement, that money waits again.

    The bank's entry is a fact, so the opposite movement then has its day, as the next one will.
    """
    lock_by_name(waiting.LOCK)
    transfer = find_transfer(movement)
    reverse(movement, by=by, day=movement.day if transfer else None)
    if transfer:
        transfer.movements.remove(movement)
        transfer.doubt = Doubt.TAKEN_BACK


def list_to_take_off(debit: Transfer) -> list[Movement]:
    """Return the parts of the credit that a waiting debit undoes, which are still on payments."""
    done = Counter((each.payment_id, -each.amount) for each in debit.movements)
    left = []
    for receipt in debit.earlier.movements if debit.earlier and debit.rest < 0 else []:
        done[receipt.payment_id, receipt.amount] -= 1
        if done[receipt.payment_id, receipt.amount] < 0:
            left.append(receipt)
    return left


def take_off_next(debit: Transfer, *, by: Actor) -> bool:
    """Take one part of a reversed credit off its payment, and tell whether more are left."""
    lock_by_name(waiting.LOCK)
    if not (left := list_to_take_off(debit)):
        raise DealtWith
    receipt = left[0]
    lock(receipt.payment)
    by_hand = list_recorded_by_hand(receipt.payment, debit, -receipt.amount)
    day = min(debit.day, clock.today())
    link(debit, by_hand[0] if by_hand else reverse(receipt, by=by, day=day))
    if len(left) == 1:  # What was never allocated of the credit has gone back as well.
        waiting.dismiss([debit.id, debit.earlier_id or 0])
    return len(left) > 1

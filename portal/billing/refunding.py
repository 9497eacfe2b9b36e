"""Returning money at the request of staff or an API token.

A card's refund is sent to its gateway first. `orders.refunds` then records it, and takes back what
the payment bought.
"""

from sqlalchemy import select

from portal.accounts.actors import Actor
from portal.billing import cards, gateways
from portal.billing.gateway import Rejected
from portal.billing.models import CardAttempt
from portal.core import formats
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.transactions import lock, transaction
from portal.orders import refunds
from portal.payments.models import Payment


class RefundedMeanwhile(Conflict):
    code = "payment_refunded_meanwhile"


def refund(payment: Payment, amount: int, *, refunded_before: int, by: Actor) -> None:
    """Refund `amount` on top of any earlier refunds, and record it.

    Only a card's money is moved here. Staff return a transfer or cash themselves.

    `refunded_before` is the refunded total that the caller saw. It makes a repeated request
    harmless, and keeps a decision that was made on old figures from being carried out.
    """
    total = refunded_before + amount
    refunds.require_refundable(payment, total)
    if payment.is_by_card and payment.amount:
        _refund_card(payment, amount, refunded_before, by)
        return
    with transaction():
        lock(payment)
        if _is_still_to_do(payment, amount, refunded_before) or not payment.amount:
            refunds.record(payment, total, by=by)


def refund_the_rest(payment: Payment, *, by: Actor) -> None:
    """Refund all of the payment that has not been refunded yet."""
    if attempt := _find_paying_attempt(payment):
        cards.sync(attempt)
    before = payment.refunded_amount
    refund(payment, payment.amount - before, refunded_before=before, by=by)


def _refund_card(payment: Payment, amount: int, refunded_before: int, by: Actor) -> None:
    attempt = _find_paying_attempt(payment)
    if attempt is None:
        raise Rejected(_("The card service has no record of this payment."))
    gateways.require_whole_steps(attempt.gateway, amount, field="amount")
    # The key is read before the look-up. Two concurrent requests that both find nothing refunded
    # then send the same key, and the service refunds only once.
    key = attempt.request_key
    cards.sync(attempt)  # An earlier request may have gone through without an answer.
    if not _is_still_to_do(payment, amount, refunded_before):
        return
    refunded = attempt.refunded + amount
    with cards.calling(attempt) as gateway:
        gateway.refund(attempt, amount, key=key)
    with transaction():
        lock(payment)
        cards.use_next_key(attempt)
        attempt.refunded = max(attempt.refunded, refunded)
        refunds.record(payment, refunded_before + amount, by=by)


def _find_paying_attempt(payment: Payment) -> CardAttempt | None:
    return db.session.scalar(select(CardAttempt).filter_by(payment_id=payment.id, is_accepted=True))


def _is_still_to_do(payment: Payment, amount: int, refunded_before: int) -> bool:
    """Tell whether the refund has yet to be made. Raise if a different one was made meanwhile."""
    if payment.refunded_amount == refunded_before + amount:
        return False
    if payment.refunded_amount != refunded_before:
        raise RefundedMeanwhile(
            _(
                "The refunded total has changed to %(amount)s since you opened this. "
                "Nothing more was refunded.",
                amount=formats.amount(payment.refunded_amount, payment.currency),
            )
        )
    return True

"""Returning money at the request of staff or an API token."""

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
    """Return this much more, and record it.

    `refunded_before` is what the caller saw as returned. It makes a repeat harmless, and keeps a
    decision that was made on old figures from being carried out.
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
    if attempt := _find_paying_attempt(payment):
        cards.sync(attempt)
    before = payment.refunded_amount
    refund(payment, payment.amount - before, refunded_before=before, by=by)


def _refund_card(payment: Payment, amount: int, refunded_before: int, by: Actor) -> None:
    attempt = _find_paying_attempt(payment)
    if attempt is None:
        raise Rejected(_("The card service has no record of this payment."))
    gateways.require_whole_steps(attempt.gateway, amount, field="amount")
    # Read before the look-up: two requests that both find nothing returned then share one key.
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

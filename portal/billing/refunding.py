"""Returning money at the request of staff or an API token.

A card's refund is sent to its gateway first. `orders.taking_back.refunds` then records it, and
takes back what the payment bought.
"""

from dataclasses import replace
from datetime import timedelta
from hashlib import sha256
from typing import NamedTuple

from sqlalchemy import select

from portal.accounts.actors import Actor
from portal.billing import cards, gateways, returned_money
from portal.billing.gateway import Unreachable
from portal.billing.models import CardAttempt, RefundRequest
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Busy, Conflict, Invalid, PortalError
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.sql import add
from portal.core.transactions import lock, transaction
from portal.orders.taking_back import refunds
from portal.payments import ledger, movements
from portal.payments.models import Payment, PaymentStatus
from portal.payments.movements import TODAY, Origin


class RefundedMeanwhile(Conflict):
    code = "payment_refunded_meanwhile"


class Source(NamedTuple):
    """Some of a payment's money, by the way that it came. It goes back the same way."""

    attempt: CardAttempt | None  # None for transfers and cash, which staff return themselves.
    gateway: str
    amount: int


def list_sources(payment: Payment) -> list[Source]:
    """Return where the payment's money came from, with the money that came on top first."""
    paid = select(CardAttempt).filter_by(payment_id=payment.id).where(CardAttempt.received > 0)
    attempts = db.session.scalars(paid.order_by(CardAttempt.id.desc())).all()
    by_hand = [each.gateway for each in movements.list_for(payment) if not each.is_by_card]
    other = payment.held_amount - sum(each.held for each in attempts)
    sources = [
        *(Source(each, each.gateway, each.held) for each in attempts if not each.is_accepted),
        Source(None, by_hand[-1] if by_hand else payment.gateway, other),
        *(Source(each, each.gateway, each.held) for each in attempts if each.is_accepted),
    ]
    return [source for source in sources if source.amount > 0]


def refund(
    payment: Payment, amount: int, *, refunded_before: int, by: Actor, origin: Origin = TODAY
) -> None:
    """Refund `amount` on top of any earlier refunds, and record it.

    Only a card's money is moved here. Staff return a transfer or cash themselves, and may give its
    day and reference in `origin`.

    `refunded_before` is the refunded total that the caller saw. It makes a repeated request
    harmless, and keeps a decision that was made on old figures from being carried out.
    """
    if amount and not _is_still_to_do(payment, amount, refunded_before):
        return
    refunds.require_refundable(payment, amount)
    source = next(iter(list_sources(payment)), Source(None, payment.gateway, 0))
    if amount > source.amount:
        most = formats.amount(source.amount, payment.currency)
        message = _(
            "This was paid in several ways. Refund %(amount)s first, and then the rest.",
            amount=most,
        )
        raise Invalid(message, field="amount")
    if source.attempt:
        _refund_card(source.attempt, amount, refunded_before, by)
        return
    with transaction():
        lock(payment)
        if not amount or _is_still_to_do(payment, amount, refunded_before):
            refunds.require_refundable(payment, amount)
            refunds.record(payment, amount, by=by, origin=replace(origin, gateway=source.gateway))


def refund_the_rest(payment: Payment, *, by: Actor) -> None:
    """Refund all of a paid payment that has not been refunded yet, whichever ways it came."""
    if payment.paid_at is None:
        raise ledger.WrongPaymentStatus(_("Only a paid payment can be refunded."), field="status")
    for source in list_sources(payment):
        if source.attempt:
            cards.sync(source.attempt)
    refunds.require_refundable(payment, payment.held_amount)
    for amount in [source.amount for source in list_sources(payment)]:
        refund(payment, amount, refunded_before=payment.refunded_amount, by=by)
    if payment.status is PaymentStatus.PAID:  # It cost nothing, or nothing was left of its price.
        refund(payment, 0, refunded_before=payment.refunded_amount, by=by)


def return_what_is_owed(payment: Payment, *, by: Actor, cards_only: bool) -> None:
    """Refund the money that a payment owes back. With `cards_only`, staff are left the rest."""
    for source in list_sources(payment):
        if source.attempt is None and cards_only:
            return
        if amount := min(payment.owed_back, source.amount):
            refund(payment, amount, refunded_before=payment.refunded_amount, by=by)


def refund_once(payment: Payment, amount: int, *, key: str, by: Actor) -> None:
    """Refund an amount, unless a request with the same key has already."""
    request = _find_or_start_request(payment, amount, sha256(key.encode()).hexdigest())
    if request.is_done:
        return
    try:
        refund(payment, amount, refunded_before=request.refunded_before, by=by)
    except (Unreachable, Busy):
        raise  # The money may have moved, so a repeat must find this request.
    except PortalError:
        with transaction():
            db.session.delete(request)
        raise
    with transaction():
        request.is_done = True


def _find_or_start_request(payment: Payment, amount: int, key: str) -> RefundRequest:
    with transaction():
        lock(payment)
        if request := db.session.scalar(select(RefundRequest).filter_by(key=key)):
            if (request.payment_id, request.amount) != (payment.id, amount):
                raise Conflict(_("This Idempotency-Key was used for another refund."))
            return request
        # Two requests that start from the same total would take each other for a repeat.
        unfinished = select(RefundRequest.id).filter_by(payment_id=payment.id, is_done=False)
        if db.session.scalar(
            unfinished.where(RefundRequest.created_at > clock.now() - timedelta(minutes=2))
        ):
            raise Busy(seconds=5)
        before = payment.refunded_amount
        return add(
            RefundRequest(key=key, payment_id=payment.id, amount=amount, refunded_before=before)
        )


def _refund_card(attempt: CardAttempt, amount: int, refunded_before: int, by: Actor) -> None:
    payment = attempt.payment
    assert payment is not None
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
        # The gateway's event may have recorded it already.
        refunded = max(attempt.refunded, refunded)
        returned_money.record_totals(attempt, refunded, attempt.charged_back, by=by)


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

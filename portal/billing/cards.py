"""Card payments.

A webhook, the return page and a job all end in `sync`, which asks Stripe how things stand now. So
it does not matter how often, how late or in what order they come.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import or_, select

from portal.accounts.actors import SYSTEM, Actor
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.billing.processor import processor
from portal.billing.stripe_api import Outcome, Rejected, Result, Unreachable
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.statements import add
from portal.core.transactions import lock, transaction
from portal.orders import auto_renewal, refunds, renewal_changes, renewal_schedule, settling
from portal.orders.models import AutoRenewal
from portal.payments.models import Gateway, Payment, PaymentStatus, Problem

LOOK_UP_AFTER = timedelta(minutes=5)
_LONGEST_PAUSE = timedelta(hours=6)


def begin_checkout(payment: Payment) -> str | None:
    """The page at Stripe where the payment is paid; None if that is done or under way."""
    earlier = open_attempt(payment)
    if earlier and sync(earlier) not in (Result.WAITING, Result.FAILED):
        return None
    with transaction():
        lock(payment)
        if not payment.is_payable:
            return None
        attempt = open_attempt(payment) or new_attempt(AttemptKind.CHECKOUT, payment=payment)
    if attempt.kind is not AttemptKind.CHECKOUT:
        return None
    order = settling.order_of(payment)
    # Asked even if the card will not be kept, or Stripe's page would tell a guest of the account.
    saves_card = order.auto_renews
    return attempt.session_url or _open(
        attempt,
        lambda: processor().open_checkout(
            attempt, payment, name=order.type.name, saves_card=saves_card
        ),
    )


def begin_card_change(renewal: AutoRenewal) -> str:
    with transaction():
        attempt = new_attempt(AttemptKind.NEW_CARD, renewal=renewal)
    return _open(attempt, lambda: processor().open_card_form(attempt, renewal))


def abandon(payment: Payment) -> None:
    """Close the page on which the payment could still be paid by card, if one is open."""
    attempt = open_attempt(payment)
    if attempt is None:
        return
    if attempt.session_ref:
        with suppress(Rejected):  # It has just been paid, or has expired. The look-up tells which.
            processor().close_checkout(attempt)
        if processor().look_up(attempt).result is not Result.FAILED:
            sync(attempt)
            raise Conflict(_("This has just been paid by card, or the payment is under way."))
    _close_unused(attempt)


def refresh_expiry(renewal: AutoRenewal) -> None:
    """Ask when a card expires that seems to do so soon. Its bank may have reissued it."""
    known, soon = renewal.card_expires_on, clock.now() + auto_renewal.GIVE_UP_AFTER
    if known and known > soon.date():
        return
    card_ref = renewal.card_ref
    with suppress(Rejected, Unreachable):  # The notice must go out all the same.
        expires_on = processor().look_up_expiry(renewal)
        with transaction():
            lock(renewal)
            if renewal.card_ref == card_ref:
                renewal.card_expires_on = expires_on


def return_money(payment: Payment, total: int) -> None:
    paid = select(CardAttempt).filter_by(payment_id=payment.id, is_accepted=True)
    attempt = db.session.scalar(paid)
    if attempt is None:
        raise Rejected(_("Stripe has no record of this payment."))
    # An earlier request may have gone through without the portal hearing of it.
    returned = processor().look_up(attempt).refunded
    if returned < total:
        processor().refund(attempt, total - returned, key=f"{returned}-{total}")


def open_attempt(payment: Payment) -> CardAttempt | None:
    return db.session.scalar(
        select(CardAttempt).filter_by(payment_id=payment.id, state=AttemptState.OPEN)
    )


def new_attempt(
    kind: AttemptKind, *, payment: Payment | None = None, renewal: AutoRenewal | None = None
) -> CardAttempt:
    check_at = clock.now() + LOOK_UP_AFTER
    return add(CardAttempt(kind=kind, payment=payment, renewal=renewal, check_at=check_at))


def attempt_with(key: str) -> CardAttempt | None:
    return db.session.scalar(select(CardAttempt).filter_by(key=key))


def attempts_about(refs: Sequence[str]) -> Sequence[CardAttempt]:
    columns = (CardAttempt.key, CardAttempt.session_ref, CardAttempt.intent_ref)
    return db.session.scalars(select(CardAttempt).where(or_(*(c.in_(refs) for c in columns)))).all()


def look_up_open_attempts() -> Iterator[None]:
    """Settle what no webhook reported, and finish charges that a worker left half done."""
    while True:
        with transaction():
            now = clock.now()
            due = select(CardAttempt).where(
                CardAttempt.state == AttemptState.OPEN, CardAttempt.check_at <= now
            )
            attempt = db.session.scalar(due.limit(1).with_for_update(skip_locked=True))
            if attempt is None:
                return
            attempt.check_at = now + min(
                max((now - attempt.created_at) / 4, LOOK_UP_AFTER), _LONGEST_PAUSE
            )
        if attempt.kind is AttemptKind.OFF_SESSION:
            charge(attempt)
        else:
            sync(attempt)
        yield


def charge(attempt: CardAttempt) -> None:
    """Take a renewal's money, going on from wherever an earlier try got to."""
    payment, renewal = attempt.payment, attempt.renewal
    assert payment and renewal  # noqa: PT018
    if attempt.intent_ref and sync(attempt) is not Result.UNCONFIRMED:
        return
    if not renewal_schedule.is_still_owed(renewal, payment):
        _close_unused(attempt)
        return
    try:
        if not attempt.intent_ref:
            intent_ref = processor().create_intent(attempt, payment, renewal)
            with transaction():
                lock(attempt)
                attempt.intent_ref = attempt.intent_ref or intent_ref
        processor().confirm_intent(attempt)
    except Rejected:  # The card is gone, or another worker has just confirmed.
        if not attempt.intent_ref or sync(attempt) is Result.UNCONFIRMED:
            _record(attempt, Outcome(Result.FAILED))
    else:
        sync(attempt)


def sync(attempt: CardAttempt) -> Result:
    if not (attempt.session_ref or attempt.intent_ref):
        # Nobody was given a page to pay on, so nothing can have been paid.
        if (
            attempt.kind is not AttemptKind.OFF_SESSION
            and clock.now() >= attempt.created_at + LOOK_UP_AFTER
        ):
            _close_unused(attempt)
        return Result.WAITING
    known_refund = attempt.payment.refunded_amount if attempt.payment else 0
    outcome = processor().look_up(attempt)
    if attempt.kind is AttemptKind.OFF_SESSION and outcome.needs_cardholder:
        outcome = Outcome(Result.FAILED, outcome.intent_ref, needs_cardholder=True)
    _record(attempt, outcome, known_refund)
    return outcome.result


def _open(attempt: CardAttempt, open_session: Callable[[], tuple[str, str]]) -> str:
    session_ref, url = open_session()
    with transaction():
        attempt.session_ref, attempt.session_url = session_ref, url
    return url


def _close_unused(attempt: CardAttempt) -> None:
    with transaction():
        lock(attempt)
        if attempt.state is AttemptState.OPEN:
            attempt.state = AttemptState.FAILED


def _record(attempt: CardAttempt, outcome: Outcome, known_refund: int = 0) -> None:
    with transaction():
        lock(attempt.payment or attempt)
        attempt.intent_ref = attempt.intent_ref or outcome.intent_ref
        payment = attempt.payment
        if outcome.result is Result.FAILED and attempt.state is AttemptState.OPEN:
            attempt.state = AttemptState.FAILED
            if payment and payment.is_payable:
                _failed(attempt, payment, outcome)
        elif outcome.result is Result.SUCCEEDED:
            if attempt.state is not AttemptState.SUCCEEDED:
                attempt.state = AttemptState.SUCCEEDED
                _succeeded(attempt, outcome)
            if payment and attempt.is_accepted:
                _follow_refunds(attempt, payment, outcome, known_refund)


def _failed(attempt: CardAttempt, payment: Payment, outcome: Outcome) -> None:
    renewal = auto_renewal.find_charging(payment)
    if renewal is None:
        settling.settle(payment, PaymentStatus.FAILED, by=SYSTEM)
    elif attempt.kind is AttemptKind.OFF_SESSION:  # The payment stays pending while it is retried.
        renewal_schedule.declined(renewal, payment, needs_cardholder=outcome.needs_cardholder)


def _succeeded(attempt: CardAttempt, outcome: Outcome) -> None:
    payment = attempt.payment
    if payment is None:
        if attempt.renewal and outcome.card and not attempt.renewal.user.erased_at:
            renewal_changes.use_new_card(attempt.renewal, outcome.card)
    elif (outcome.amount, outcome.currency) != (payment.amount, payment.currency):
        payment.problem = Problem.WRONG_AMOUNT
    elif payment.paid_at:
        payment.problem = Problem.PAID_TWICE
    else:
        attempt.is_accepted = True
        order = settling.order_of(payment)
        is_own_doing = attempt.kind is AttemptKind.CHECKOUT and not order.by_guest
        buyer = Actor.customer(payment.user) if is_own_doing else None
        payment.gateway = Gateway.STRIPE  # Its buyer may have turned to a transfer meanwhile.
        settling.settle(
            payment, PaymentStatus.PAID, by=SYSTEM, on_behalf_of=buyer, card=outcome.card
        )


def _follow_refunds(
    attempt: CardAttempt, payment: Payment, outcome: Outcome, known_refund: int
) -> None:
    returned = payment.amount if outcome.is_dispute_lost else outcome.refunded
    if returned < known_refund:
        payment.problem = Problem.REFUND_FAILED
    elif outcome.is_disputed and not attempt.is_disputed:
        payment.problem = Problem.DISPUTED
    attempt.is_disputed = outcome.is_disputed
    if returned:
        refunds.record(payment, returned, by=SYSTEM)

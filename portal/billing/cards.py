"""Card payments, from opening the card service's page to asking how they went.

Each try is a `CardAttempt` row. A webhook, the page that the buyer returns to and the jobs in
`catching_up` all end in `sync`, which asks the gateway how the attempt stands now. So it does not
matter how often, how late or in what order they come. `outcomes` then records the answer.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import timedelta

from flask import current_app
from sqlalchemy import or_, select, update

from portal.billing import card_first, gateways, outcomes
from portal.billing.gateway import (
    CardGateway,
    Outcome,
    Page,
    Rejected,
    Result,
    ServiceError,
)
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.billing.outcomes import FAILURES
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.transactions import lock, transaction
from portal.orders import settling
from portal.orders.models import Order
from portal.payments.models import Payment, Problem
from portal.plans.models import Plan

LOOK_UP_AFTER = timedelta(minutes=5)
# A charge that the service does not know may have been made under the site's previous API keys.
# Its attempt stays open this long, so that the card is not charged again meanwhile.
_WAIT_FOR_THE_RIGHT_KEYS = timedelta(days=7)


def begin_checkout(payment: Payment) -> str | None:
    """Return the URL of the gateway's page on which the customer can pay this payment.

    A page that is still open is reused. Return None if the payment can no longer be paid, or if a
    charge for it is already under way.
    """
    earlier = find_open_attempt(payment)
    if earlier and sync(earlier) not in (Result.WAITING, *FAILURES):
        return None
    order = settling.order_of(payment)
    with transaction():
        lock(payment)
        if not payment.is_payable:
            return None
        attempt = find_open_attempt(payment) or _new_checkout(order)
    if attempt.kind is AttemptKind.OFF_SESSION:
        return None
    if attempt.session_url:
        return attempt.session_url
    if stand_in := attempt.for_payment and attempt.renewal:
        return _open(attempt, lambda gateway: gateway.open_card_form(attempt, stand_in))
    return _open(
        attempt,
        lambda gateway: gateway.open_checkout(
            attempt, payment, name=order.type.title, saves_card=order.auto_renews
        ),
    )


def _new_checkout(order: Order) -> CardAttempt:
    payment = order.payment
    if not card_first.is_needed(order):
        return new_attempt(AttemptKind.CHECKOUT, payment.gateway, payment=payment)
    attempt = new_attempt(AttemptKind.NEW_CARD, payment.gateway)
    attempt.for_payment = payment
    return attempt


def begin_card_change(plan: Plan) -> str:
    """Return the URL of a gateway's page on which the renewal's holder can enter a new card."""
    codes = [gateway.code for gateway in gateways.for_cards()]
    code = plan.gateway if plan.gateway in codes else next(iter(codes), "")
    with transaction():
        attempt = new_attempt(AttemptKind.NEW_CARD, code, plan=plan)
    return _open(attempt, lambda gateway: gateway.open_card_form(attempt, plan))


def close_open_checkout(payment: Payment) -> None:
    """Close the page on which the payment could still be paid by card, if one is open.

    Raise `Conflict` if it turns out that the payment has just been paid, or is being processed.
    """
    attempt = find_open_attempt(payment)
    if attempt is None:
        return
    with suppress(Rejected):  # A page that the service does not know takes no money either.
        gateway = gateways.get_for_cards(attempt.gateway)
        if attempt.session_ref:
            with suppress(
                Rejected
            ):  # It has just been paid, or has expired. The look-up says which.
                gateway.close_checkout(attempt)
            if gateway.look_up(attempt).result not in FAILURES:
                sync(attempt)
                raise Conflict(_("This has just been paid by card, or the payment is under way."))
    close_unused(attempt)


def find_open_attempt(payment: Payment) -> CardAttempt | None:
    """Return the one attempt that may still take this payment's money, or None."""
    is_its = (CardAttempt.payment_id == payment.id) | (CardAttempt.for_payment_id == payment.id)
    return db.session.scalar(select(CardAttempt).filter_by(state=AttemptState.OPEN).where(is_its))


def new_attempt(
    kind: AttemptKind,
    gateway: str,
    *,
    payment: Payment | None = None,
    plan: Plan | None = None,
) -> CardAttempt:
    """Insert an open attempt. The caller commits it before calling the gateway."""
    check_at = clock.now() + LOOK_UP_AFTER
    return add(
        CardAttempt(kind=kind, gateway=gateway, payment=payment, plan=plan, check_at=check_at)
    )


def find_attempt(key: str) -> CardAttempt | None:
    return db.session.scalar(select(CardAttempt).filter_by(key=key))


def find_by_refs(gateway: CardGateway, refs: Sequence[str]) -> Sequence[CardAttempt]:
    """Return the gateway's attempts that these references name.

    A reference is an attempt's `key`, `session_ref` or `intent_ref`. One that matches no attempt is
    about something that the portal did not start, and is ignored.
    """
    columns = (CardAttempt.key, CardAttempt.session_ref, CardAttempt.intent_ref)
    named = select(CardAttempt).where(or_(*(column.in_(refs) for column in columns)))
    return db.session.scalars(named.filter_by(gateway=gateway.code)).all()


def sync_by_refs(gateway: CardGateway, refs: Sequence[str]) -> None:
    for attempt in find_by_refs(gateway, refs):
        sync(attempt)


def sync(attempt: CardAttempt) -> Result:
    """Ask the gateway how the attempt stands, record what follows, and return the result.

    This is what settles a card payment as paid or failed, saves a new card, and picks up refunds
    and disputes. It is safe to call any number of times.
    """
    if not (attempt.session_ref or attempt.intent_ref):
        # Nobody was given a page to pay on, so nothing can have been paid.
        is_old = clock.now() >= attempt.created_at + LOOK_UP_AFTER
        if attempt.kind is not AttemptKind.OFF_SESSION and is_old:
            close_unused(attempt)
        return Result.WAITING
    known = attempt.returned
    try:
        outcome = gateways.get_for_cards(attempt.gateway).look_up(attempt)
    except Rejected as error:
        return _give_up_on_unknown(attempt, error)
    if attempt.kind is AttemptKind.OFF_SESSION and outcome.needs_cardholder:
        outcome = replace(outcome, result=Result.DECLINED)
    outcomes.record(attempt, outcome, known)
    return outcome.result


@contextmanager
def calling(attempt: CardAttempt) -> Iterator[CardGateway]:
    """Yield the attempt's gateway for a call that changes something, and mind its idempotency key.

    A service replays its first answer to a key, even if that was an error. So after an error the
    attempt gets a new key. After no answer at all it keeps the old one, since the call may still be
    running.
    """
    try:
        yield gateways.get_for_cards(attempt.gateway)
    except (Rejected, ServiceError):
        with transaction():
            use_next_key(attempt)
        raise


def use_next_key(attempt: CardAttempt) -> None:
    """Give the attempt a new idempotency key, so that the service takes its next call as new."""
    spent = update(CardAttempt).filter_by(id=attempt.id)
    db.session.execute(spent.values(keys_used=CardAttempt.keys_used + 1))


def close_unused(attempt: CardAttempt) -> None:
    """Mark an attempt that took no money as failed, so that another can start.

    The payment's status does not change.
    """
    with transaction():
        lock(attempt)
        if attempt.state is AttemptState.OPEN:
            attempt.state = AttemptState.FAILED


def flag_for_staff(attempt: CardAttempt, problem: Problem, cause: object) -> None:
    """Log the cause, and mark the attempt's payment with a problem for staff to look into."""
    current_app.logger.error("Card attempt %s: %s", attempt.id, cause)
    if attempt.payment:
        with transaction():
            attempt.payment.problem = problem


def _give_up_on_unknown(attempt: CardAttempt, error: Rejected) -> Result:
    """Handle an attempt that the gateway refuses to look up: tell staff, and close it.

    A charge of a saved card may have taken money, so it counts as processing for a week first.
    """
    if attempt.state is not AttemptState.OPEN:
        raise error
    flag_for_staff(attempt, Problem.UNKNOWN_AT_GATEWAY, error)
    is_debiting = attempt.payment is not None and attempt.payment.is_debiting
    may_have_charged = attempt.kind is AttemptKind.OFF_SESSION or is_debiting
    if may_have_charged and clock.now() < attempt.created_at + _WAIT_FOR_THE_RIGHT_KEYS:
        return Result.PROCESSING
    # If it was paid after all, its webhook still settles it.
    if is_debiting:
        outcomes.record(attempt, Outcome(Result.FAILED), attempt.returned)
    close_unused(attempt)
    return Result.FAILED


def _open(attempt: CardAttempt, open_page: Callable[[CardGateway], Page]) -> str:
    """Have the gateway open a page, store it on the attempt, and return its URL."""
    with calling(attempt) as gateway:
        page = open_page(gateway)
    with transaction():
        attempt.session_ref, attempt.session_url = page.ref, page.url
    return page.url

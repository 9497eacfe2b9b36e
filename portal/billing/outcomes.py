"""What a gateway's answer about an attempt means for its payment, its order and its plan."""

from flask import current_app

from portal.accounts.actors import SYSTEM, Actor
from portal.billing import card_first, returned_money
from portal.billing.gateway import Outcome, Result
from portal.billing.models import AttemptKind, AttemptState, CardAttempt
from portal.core.transactions import lock, transaction
from portal.orders import auto_renewal, debits, first_time, settling
from portal.orders.models import Order
from portal.payments import ledger, movements
from portal.payments.models import MovementKind, Payment, PaymentStatus, Problem
from portal.plans import holding
from portal.renewals import declines

FAILURES = (Result.DECLINED, Result.FAILED)


def record(attempt: CardAttempt, outcome: Outcome, known: tuple[int, int]) -> None:
    """Apply the gateway's answer to the attempt and its payment, in one transaction.

    `known` is `attempt.returned` as it was before the gateway was asked.
    """
    with transaction():
        lock(attempt.subject or attempt)
        attempt.intent_ref = attempt.intent_ref or outcome.intent_ref
        payment = attempt.payment
        is_open = attempt.state is AttemptState.OPEN
        if outcome.result in FAILURES and is_open:
            attempt.state = AttemptState.FAILED
            if payment and payment.is_payable:
                _failed(attempt, payment, outcome)
        elif outcome.result is Result.DEBITING:
            if is_open and payment and payment.is_payable and not payment.is_debiting:
                order = _note_how_it_is_paid(attempt, payment, outcome)
                debits.begin(order, outcome.card, by=_buyer(attempt, order) or SYSTEM)
        elif outcome.result is Result.SUCCEEDED:
            if attempt.state is not AttemptState.SUCCEEDED:
                attempt.state = AttemptState.SUCCEEDED
                _succeeded(attempt, outcome)
            if attempt.received:
                returned_money.record_changes(attempt, outcome, known)


def _failed(attempt: CardAttempt, payment: Payment, outcome: Outcome) -> None:
    """Record a failed attempt on its payment. A renewal's payment is retried; any other fails."""
    plan = auto_renewal.find_charging(payment)
    if payment.is_debiting or (outcome.is_debit and plan is None):
        declines.record_failed_debit(payment)
    elif plan is None:
        if not outcome.needs_cardholder:  # Or it could never be confirmed on the gateway's page.
            card_first.forget_card(payment)
        settling.settle(payment, PaymentStatus.FAILED, by=SYSTEM)
    elif attempt.kind is not AttemptKind.OFF_SESSION and not outcome.is_debit:
        return  # The payment stays pending while it is retried.
    elif outcome.result is Result.DECLINED:
        declines.record_decline(plan, payment, needs_cardholder=outcome.needs_cardholder)
    else:
        current_app.logger.error("Card attempt %s failed, and not by a decline", attempt.id)
        payment.problem = Problem.CHARGE_BLOCKED


def _succeeded(attempt: CardAttempt, outcome: Outcome) -> None:
    """Record a successful attempt: settle its payment, or save the card if it was only for that.

    Too little, another currency, or money for a payment that was paid already delivers nothing and
    goes to staff.
    """
    payment = attempt.payment
    if payment is None:
        if attempt.for_payment:
            card_first.go_on(attempt, outcome)
        elif attempt.plan and outcome.card and not attempt.plan.user.erased_at:
            auto_renewal.use_new_card(attempt.plan, outcome.card)
        return
    if outcome.currency == payment.currency and outcome.amount:
        attempt.received = outcome.amount
        movements.record(payment, MovementKind.RECEIPT, outcome.amount, attempt.origin, by=SYSTEM)
    if payment.paid_at or payment.is_canceled_invoice:
        payment.problem = Problem.PAID_TWICE
        ledger.emit_event(payment, "changed")
    elif payment.missing_amount:
        payment.problem = Problem.WRONG_AMOUNT
    else:
        attempt.is_accepted, payment.problem = True, None
        is_unwanted = _was_stopped(attempt, payment)
        order = _note_how_it_is_paid(attempt, payment, outcome)
        buyer = _buyer(attempt, order)
        settling.settle(
            payment, PaymentStatus.PAID, by=SYSTEM, on_behalf_of=buyer, card=outcome.card
        )
        if is_unwanted:
            payment.problem = payment.problem or Problem.CHARGED_WHILE_STOPPED


def _note_how_it_is_paid(attempt: CardAttempt, payment: Payment, outcome: Outcome) -> Order:
    payment.gateway = attempt.gateway  # Its buyer may have turned to a transfer meanwhile.
    payment.method = outcome.method
    order = settling.order_of(payment)
    first_time.mark_card(order, attempt.gateway, outcome.fingerprint)
    return order


def _buyer(attempt: CardAttempt, order: Order) -> Actor | None:
    """Return the customer, if they are signed in and paying now. A family's history names them."""
    is_own_doing = attempt.plan is None and not order.by_guest
    return Actor.customer(order.payment.user) if is_own_doing else None


def _was_stopped(attempt: CardAttempt, payment: Payment) -> bool:
    """Tell whether a renewal was stopped while its card was being charged, too late to hold it.

    A debit was wanted when it began, whatever has happened in the days since.
    """
    if attempt.kind is not AttemptKind.OFF_SESSION or payment.is_debiting:
        return False
    holding.lock_plans_of(payment.user)
    plan = attempt.plan
    return not (payment.is_payable and (not plan or auto_renewal.next_charge(plan).is_due_at_all))

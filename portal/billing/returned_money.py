"""Bringing a paid card payment in line with the refunds and disputes that its gateway reports."""

from portal.accounts.actors import SYSTEM, Actor
from portal.billing.gateway import Outcome
from portal.billing.models import CardAttempt
from portal.orders import debits, receipts, settling
from portal.orders.taking_back import refunds
from portal.payments.models import MovementKind, PaymentStatus, Problem
from portal.plans import holding
from portal.renewals import declines


def record_changes(attempt: CardAttempt, outcome: Outcome, known: tuple[int, int]) -> None:
    """Record the refunds and disputes that are new in the outcome, and flag any for staff.

    `known` is `attempt.returned` as it was before the gateway was asked. If that has changed since,
    another look-up has finished first, so this outcome may raise the totals but not lower them.
    """
    payment = attempt.payment
    assert payment is not None
    refunded, charged_back = outcome.refunded, outcome.charged_back
    # A bank can take back money that was refunded too. The books go only by what the card paid.
    charged_back = min(charged_back, attempt.received - refunded)
    if attempt.returned != known:  # A later answer got here first, and this one may be stale.
        refunded = max(refunded, attempt.refunded)
        charged_back = max(charged_back, attempt.charged_back)
    taken = charged_back - attempt.charged_back
    if outcome.is_debit and taken > 0 and debits.can_be_owed_again(payment, taken):
        attempt.charged_back = charged_back
        holding.lock_plans_of(payment.user)
        note = debits.take_back(payment, attempt.origin)
        declines.record_failed_debit(payment, is_returned=True, credit_note=note)
        return

    problems = {
        Problem.REFUND_FAILED: refunded < attempt.refunded,
        Problem.DISPUTE_WON_LATE: charged_back < attempt.charged_back,
        Problem.DISPUTE_LOST: charged_back > attempt.charged_back,
        Problem.DISPUTED: outcome.is_disputed and not attempt.is_disputed,
    }
    if attempt.is_disputed and not outcome.is_disputed and payment.problem is Problem.DISPUTED:
        payment.problem = None
    attempt.is_disputed = outcome.is_disputed
    record_totals(attempt, refunded, charged_back, by=SYSTEM)
    if receipts.is_covered(payment) and payment.is_payable:  # A returned debit has come after all.
        settling.settle(payment, PaymentStatus.PAID, by=SYSTEM)
    payment.problem = next((each for each, is_new in problems.items() if is_new), payment.problem)


def record_totals(attempt: CardAttempt, refunded: int, charged_back: int, *, by: Actor) -> None:
    """Write a movement for each total of the attempt that differs from what was known."""
    payment = attempt.payment
    assert payment is not None
    changes = {
        MovementKind.REFUND: refunded - attempt.refunded,
        MovementKind.CHARGEBACK: charged_back - attempt.charged_back,
    }
    attempt.refunded, attempt.charged_back = refunded, charged_back
    for kind, change in sorted(changes.items(), key=lambda each: each[1]):
        if change > 0:
            refunds.record(payment, change, by=by, kind=kind, origin=attempt.origin)
        elif change < 0:
            refunds.record_money_back(payment, -change, by=by, kind=kind, origin=attempt.origin)

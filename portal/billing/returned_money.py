"""Bringing a paid card payment in line with the refunds and disputes that its gateway reports."""

from portal.accounts.actors import SYSTEM
from portal.billing.gateway import Outcome
from portal.billing.models import CardAttempt
from portal.orders import refunds
from portal.payments.models import Problem


def record_changes(attempt: CardAttempt, outcome: Outcome, known: tuple[int, int]) -> None:
    """Record the refunds and disputes that are new in the outcome, and flag any for staff.

    `known` is `attempt.returned` as it was before the gateway was asked. If that has changed since,
    another look-up has finished first, so this outcome may raise the totals but not lower them.
    """
    payment = attempt.payment
    assert payment is not None
    refunded, charged_back = outcome.refunded, outcome.charged_back
    if attempt.returned != known:  # A later answer got here first, and this one may be stale.
        refunded = max(refunded, attempt.refunded)
        charged_back = max(charged_back, attempt.charged_back)

    problems = {
        Problem.REFUND_FAILED: refunded < attempt.refunded,
        Problem.DISPUTE_WON_LATE: charged_back < attempt.charged_back,
        Problem.DISPUTE_LOST: charged_back > attempt.charged_back,
        Problem.DISPUTED: outcome.is_disputed and not attempt.is_disputed,
    }
    is_chargeback = problems[Problem.DISPUTE_LOST]
    if attempt.is_disputed and not outcome.is_disputed and payment.problem is Problem.DISPUTED:
        payment.problem = None
    attempt.refunded, attempt.charged_back = refunded, charged_back
    attempt.is_disputed = outcome.is_disputed

    total = min(refunded + charged_back, payment.amount)
    if total > payment.refunded_amount:
        refunds.record(payment, total, by=SYSTEM, is_chargeback=is_chargeback)
    elif total < payment.refunded_amount:
        refunds.record_reversal(payment, total)
    payment.problem = next((each for each, is_new in problems.items() if is_new), payment.problem)

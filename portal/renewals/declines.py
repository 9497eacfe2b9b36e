"""A charge that fails: a declined card, or a debit that is refused or taken back.

The payer is mailed each time. A renewal is tried again on `PORTAL_RETRY_DAYS`, and its access goes
on for `PORTAL_PAYMENT_GRACE`. After the last retry the payment fails, and the renewal is off.
"""

from datetime import timedelta
from typing import Any

from portal.books.models import Invoice
from portal.core import clock
from portal.core.settings import settings
from portal.orders import auto_renewal, grace, payer_mail, settling
from portal.orders.models import Order, OrderState
from portal.outbox.notices import Notice
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.plans import holding
from portal.plans.models import Plan, PlanState
from portal.renewals.renewal_steps import LOOK_AGAIN


def record_decline(plan: Plan, payment: Payment, *, needs_cardholder: bool) -> None:
    """Record that a renewal's charge was declined at once."""
    holding.lock_plans_of(plan.user)
    if plan.is_on and not plan.debt:
        grace.give(plan, clock.add(holding.due_from(plan), settings.payment_grace))
    _retry_or_give_up(plan, payment)
    _mail(settling.order_of(payment), plan, needs_cardholder=needs_cardholder)


def record_failed_debit(
    payment: Payment, *, is_returned: bool = False, credit_note: Invoice | None = None
) -> None:
    """Record that a locked payment's debit has failed, or that its money was taken back."""
    holding.lock_plans_of(payment.user)
    order = settling.order_of(payment)
    payment.is_debiting = False
    plan = None
    if order.subscription and not payment.is_on_invoice:
        plan = _find_retrying(order)
        _owe_period(order, has_grace=plan is not None)
    if plan:
        _make_debt(plan, payment)
        _retry_or_give_up(plan, payment)
    else:
        ledger.change_status(payment, PaymentStatus.FAILED)
    invoice_ids = [credit_note.id] if credit_note else []
    _mail(order, plan, is_debit=True, is_returned=is_returned, invoice_ids=invoice_ids)


def _find_retrying(order: Order) -> Plan | None:
    """Return the plan that may collect a delivered order again. It collects one debt at a time."""
    plan = order.plan
    is_its_period = plan and order.subscription and order.subscription.plan_id == plan.id
    is_collecting = plan and plan.is_on and not plan.debt
    return plan if is_its_period and is_collecting and order.auto_renews else None


def _owe_period(order: Order, *, has_grace: bool) -> None:
    """Cut the order's period back. Its grace counts from when a debit first failed."""
    payment = order.payment
    period = order.subscription
    assert period and order.state is OrderState.DELIVERED  # noqa: PT018
    payment.failed_debits += 1
    payment.debit_failed_at = payment.debit_failed_at or clock.now()
    since = max(payment.debit_failed_at, period.start_at)
    grace.cut_back(order, clock.add(since, settings.payment_grace) if has_grace else clock.now())


def _make_debt(plan: Plan, payment: Payment) -> None:
    holding.drop_charge(plan)
    plan.charge = payment
    plan.declines = payment.failed_debits - 1
    # The answer took days, so the retries keep their gaps and not their days.
    this_try = [0, *settings.retry_days][: payment.failed_debits][-1]
    plan.not_before = clock.now() - timedelta(days=this_try)


def _retry_or_give_up(plan: Plan, payment: Payment) -> None:
    if plan.is_on and plan.declines < len(settings.retry_days):
        plan.declines += 1
        holding.set_state(plan, PlanState.PAST_DUE)
        plan.check_at = max(auto_renewal.next_charge(plan).at, clock.now() + LOOK_AGAIN)
    else:
        plan.declines = 0
        holding.switch_off(plan, notice=None)
        ledger.change_status(payment, PaymentStatus.FAILED)


def _mail(order: Order, plan: Plan | None, **variables: Any) -> None:
    """Tell the payer. `plan` is the one that was collecting the payment, if any."""
    left = order.plan.periods_left if order.plan else []
    payer_mail.notify_payer(
        Notice.CHARGE_DECLINED,
        order,
        card=plan.card_label if plan else None,
        retry_at=plan.check_at if plan and plan.is_on else None,
        end_at=left[-1].end_at if left else None,
        **{"needs_cardholder": False} | variables,
    )

"""The worker's part of a renewal: doing what `renewal_schedule.next_step` says.

Start at `take_step`. `billing.charging` calls it, and then does the charging.
"""

from collections.abc import Callable
from datetime import datetime, timedelta

from sqlalchemy import Select, select

from portal.accounts.actors import SYSTEM
from portal.core import clock
from portal.orders import auto_renewal, grace, placing
from portal.orders.auto_renewal import NextCharge
from portal.orders.prices import pricing
from portal.orders.prices.pricing import PricedOrder
from portal.outbox.notices import Notice
from portal.payments.models import Payment
from portal.plans import holding, renewal_schedule
from portal.plans.models import RENEWS, Plan, PlanState
from portal.plans.renewal_schedule import (
    ANNOUNCE_AHEAD,
    BRIDGE,
    CHARGE_AHEAD,
    Action,
)
from portal.renewals import price_changes

LOOK_AGAIN = timedelta(hours=6)


def select_due() -> Select[Plan]:
    """Select the plans that are due for the worker's look, the longest waiting first."""
    due = select(Plan).where(RENEWS, Plan.check_at <= clock.now(), ~Plan.is_on_hold)
    # What covers a plan may be a family that is renewed in the same minute, and must go first.
    return due.order_by(Plan.state == PlanState.COVERED, Plan.check_at)


def is_about_to_be_announced(plan: Plan) -> bool:
    is_near = clock.now() >= holding.due_from(plan) - CHARGE_AHEAD - ANNOUNCE_AHEAD
    return is_near and not plan.is_reminded


def take_step(plan: Plan, *, is_busy: Callable[[Payment], object], smallest: int) -> Payment | None:
    """Take the next step of a plan that is due, and return the payment to charge now, or None.

    One period has one payment, however often its charge is tried. `is_busy` tells whether an
    attempt to pay a payment is still open. What a credit leaves below `smallest` is not charged.
    """
    holding.lock_plans_of(plan.user)
    now = clock.now()
    if not (plan.is_on and plan.check_at and plan.check_at <= now):
        return None  # Another worker was here first.
    plan.check_at = now + LOOK_AGAIN
    if plan.charge and is_busy(plan.charge):
        return None
    if plan.charge and not plan.charge.is_payable:  # Staff canceled it.
        holding.switch_off(plan)
        holding.drop_charge(plan)
        return None
    auto_renewal.drop_stale_charge(plan)
    if plan.told_for and not plan.debt and holding.due_from(plan) < plan.told_for:
        plan.not_before = None  # It was for a later end. The new day will be announced.
    price_changes.tell_holder_if_due(plan)
    charge = auto_renewal.next_charge(plan)
    if charge.action is not Action.CHARGE:
        _tell_or_stop(charge)
        if plan.is_on and charge.action in (Action.ANNOUNCE, Action.REMIND):
            _bridge_if_late(plan)
        plan.check_at = _next_look(plan) if plan.is_on else None
        return None
    is_too_small = 0 < charge.amount < min(smallest, charge.priced.renewal_total)
    priced = pricing.waived(charge.priced) if is_too_small else charge.priced
    return plan.charge or place_charge(plan, priced)


def place_charge(plan: Plan, priced: PricedOrder) -> Payment | None:
    """Make out the payment for a locked plan's next period. Return it, unless a credit paid it."""
    payment = placing.place(
        plan.user, priced, placing.Paying(gateway=plan.gateway, auto_renews=True), by=SYSTEM
    )
    plan.charge = payment if payment.is_payable else None
    return plan.charge


def _tell_or_stop(charge: NextCharge) -> None:
    plan = charge.plan
    match charge.action:
        case Action.STOP:
            holding.switch_off(plan, notice=None)
        case Action.ASK:
            holding.switch_off(plan, Notice.RENEWAL_QUESTION, amount=charge.amount)
        case Action.SAY_IT_WAITS:
            holding.set_state(plan, PlanState.COVERED)
            auto_renewal.announce(Notice.RENEWAL_WAITING, plan)
        case Action.ANNOUNCE | Action.REMIND:
            if charge.action is Action.ANNOUNCE or charge.facts.needs_week_of_notice:
                earliest = renewal_schedule.earliest_after_mail(charge.facts, clock.now())
                plan.not_before = max(earliest, plan.not_before or earliest)
            auto_renewal.announce(Notice.CHARGE_AHEAD, plan)
        case Action.BRIDGE:
            grace.give(plan, charge.at + BRIDGE)
    if plan.state is PlanState.COVERED and not charge.facts.is_covered and plan.is_reminded:
        holding.set_state(plan, PlanState.RENEWING)


def _bridge_if_late(plan: Plan) -> None:
    """Keep the access open if the mail that has just gone out puts the charge beyond its end."""
    charge = auto_renewal.next_charge(plan)
    if charge.action is Action.BRIDGE:
        _tell_or_stop(charge)


def _next_look(plan: Plan) -> datetime:
    """Return when to look again. If anything changes before that, `plans.watching` says so."""
    charge = auto_renewal.next_charge(plan)
    now = clock.now()
    if now < charge.at - ANNOUNCE_AHEAD:
        return charge.at - ANNOUNCE_AHEAD
    if charge.waits_for:  # That plan can be switched off at any moment.
        return now + LOOK_AGAIN
    bridge_at = charge.facts.due_from - BRIDGE
    is_bridge_ahead = charge.facts.is_first_full and now < bridge_at
    return min(now + LOOK_AGAIN, charge.at, bridge_at if is_bridge_ahead else charge.at)

"""A plan's automatic renewal: what its card is charged next, and switching it on and off.

`renewal_steps` is the worker's part, and `billing.charging` makes the charge.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from typing import Any

from sqlalchemy import select

from portal.accounts.mailboxes import Blocked
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.settings import settings
from portal.core.sql import add
from portal.orders.prices import buyer_facts, plan_prices
from portal.orders.prices.pricing import PricedOrder
from portal.outbox.notices import Notice
from portal.payments.models import Payment, PaymentStatus
from portal.plans import holding, renewal_schedule
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import CARD, PaymentMethod, Plan, PlanState
from portal.plans.packages import Package
from portal.plans.renewal_schedule import ANNOUNCE_AHEAD, GIVE_UP_AFTER, Action, Renewal
from portal.subscriptions import extension
from portal.subscriptions.models import Subscription


@dataclass(frozen=True)
class SavedCard:
    """A card that a gateway keeps for later charges: its ids there, and a label for people."""

    gateway: str
    customer_ref: str
    card_ref: str
    label: str
    expires_on: date | None = None
    kind: str = CARD  # Or the gateway's name for another kind of payment method.


@dataclass(frozen=True)
class NextCharge:
    """A plan's next charge, and what its renewal does about it now."""

    plan: Plan
    priced: PricedOrder
    facts: Renewal
    waits_for: Plan | None  # Another plan that renews, and gives all that this one would.
    action: Action
    at: datetime
    card_expires_first: bool

    @property
    def amount(self) -> int:
        return self.priced.total

    @property
    def is_due_at_all(self) -> bool:
        """Whether the card will be charged, unless something changes."""
        return self.plan.is_on and not (self.waits_for or self.facts.is_over)


def next_charge(plan: Plan) -> NextCharge:
    due_from = holding.due_from(plan)
    expiry = plan.card_expires_on
    row = plan_prices.in_force(
        plan, plan.package, renewal_schedule.usual_charge_time(due_from, plan.length)
    )
    priced = plan_prices.with_intro(plan_prices.price_order(plan, plan.package, row), plan)
    priced = replace(priced, kind=OrderKind.AUTOMATIC, plan=plan)
    is_first_full = plan.intro is not None and priced.intro is None
    # A credit keeps its worth while a declined charge is tried again.
    priced = buyer_facts.with_outcome(plan.user, priced, min(clock.now(), due_from))
    waits_for = next((e for e in holding.held_by(plan.user) if _gives_all(e, plan)), None)
    if debt := plan.debt:
        priced = replace(priced, items=debt.items)
        waits_for = None
    facts = Renewal(
        plan.length,
        priced.total,
        due_from,
        plan.told_amount,
        plan.told_for,
        is_reminded=plan.is_reminded,
        is_covered=bool(waits_for) or due_from > plan.paid_until,
        was_covered=plan.state is PlanState.COVERED,
        waits_for_another=bool(waits_for),
        not_before=plan.not_before,
        stop_at=plan.stop_at,
        first_try=plan.charge.created_at if plan.charge else None,
        declines=plan.declines,
        retry_days=settings.retry_days,
        card_ends_at=clock.start_of(expiry + timedelta(days=1)) if expiry else None,
        trial_end=plan.trial_end,
        is_first_full=is_first_full and not debt,
        grace_end=plan.grace.end_at if plan.grace else None,
        is_debt=debt is not None,
    )
    return NextCharge(
        plan, priced, facts, waits_for, *renewal_schedule.next_step(facts, clock.now())
    )


def _gives_all(other: Plan, plan: Plan) -> bool:
    """Tell whether `other` renews all that `plan` would, so that `plan` should wait for it.

    A family never waits. Of two equal plans the older waits, so that they do not wait for each
    other.
    """
    if plan.seats or not other.is_on or not extension.covers(other.type, plan.type):
        return False
    are_equal = not other.seats and extension.covers(plan.type, other.type)
    return not are_equal or other.id > plan.id


def list_shown_to(user: User) -> list[Plan]:
    """Return the plans whose renewal the user can switch: those with a card, unless long over."""
    since = clock.now() - GIVE_UP_AFTER
    with_card = [each for each in holding.held_by(user) if each.payment_method]
    return [
        each
        for each in with_card
        if each.is_on or (_ran_to_its_end(each) and holding.due_from(each) > since)
    ]


def _ran_to_its_end(plan: Plan) -> bool:
    return bool(plan.periods) and not plan.periods[-1].stopped_at


def find_charging(payment: Payment) -> Plan | None:
    """Return the plan whose renewal is trying to collect this payment, or None."""
    return db.session.scalar(select(Plan).filter_by(charge_id=payment.id))


def drop_stale_charge(plan: Plan) -> None:
    """Cancel the charge under way if the plan now needs another amount, or needs it later."""
    if plan.charge and not is_still_owed(plan, plan.charge):
        holding.drop_charge(plan)


def is_still_owed(plan: Plan, payment: Payment) -> bool:
    """Tell whether a payment that was made out earlier is still the plan's one to charge."""
    if plan.charge is not payment or not payment.is_payable:
        return False
    charge = next_charge(plan)
    is_as_told = (charge.facts.due_from, charge.amount) == (plan.told_for, plan.told_amount)
    return charge.is_due_at_all and (is_as_told or charge.facts.is_debt)


def announce(notice: Notice, plan: Plan, **variables: Any) -> None:
    """Mail the holder the amount and day of the next charge. Any other needs a new mail."""
    charge = note_as_told(plan)
    holding.notify_holder(
        notice,
        plan,
        amount=charge.amount,
        charge_at=charge.at,
        waits_for=charge.waits_for and charge.waits_for.type.title,
        card_has_expired=charge.card_expires_first,
        is_first_full=charge.facts.is_first_full,
        **variables,
    )


def note_as_told(plan: Plan) -> NextCharge:
    """Return the next charge for a mail to the holder, and remember that they know it."""
    drop_stale_charge(plan)
    charge = next_charge(plan)
    plan.told_amount, plan.told_for = charge.amount, charge.facts.due_from
    plan.is_reminded = charge.at <= clock.now() + ANNOUNCE_AHEAD and not charge.waits_for
    return charge


def switch(plan: Plan, *, on: bool) -> None:
    """Switch a plan's renewal on or off, and tell its holder. All time that is paid for stays."""
    holding.lock_plans_of(plan.user)
    if not on:
        holding.switch_off(plan)
    elif plan.payment_method and (plan.stop_at or not plan.is_on):
        plan.stop_at = None
        plan.switches = plan.switches + 1
        turn_on(plan)
        announce(Notice.RENEWAL_ON, plan)


def turn_on(plan: Plan) -> None:
    """Make the card of a locked plan renew it, and fix its price if it has none. Send no mail."""
    if plan.user.is_blocked:  # The link in an earlier mail needs no sign-in.
        raise Blocked
    if not plan_prices.rows_for(plan, plan.type):
        plan.prices.append(plan_prices.from_catalog(plan.package))
    if not plan.is_on:
        holding.set_state(plan, PlanState.RENEWING)
    _try_afresh(plan)
    for other in holding.held_by(plan.user):  # It may now have to wait for this one.
        if other.is_on and _gives_all(plan, other):
            other.check_at = clock.now()


def find_overlapping(period: Subscription) -> Plan | None:
    """Return the period's own plan if a card renews it, or else an overlapping one that does."""
    on = [each for each in holding.held_by(period.user) if each.is_on]
    alike = [e for e in on if e.id == period.plan_id or holding.overlap(e.type, period.type)]
    return max(alike, key=lambda plan: plan.id == period.plan_id, default=None)


def package_to_repeat(period: Subscription) -> Package:
    """Return what a card would buy to go on with this period."""
    plan = holding.plan_of(period)
    package = holding.package_of(period)
    return replace(package, length=plan.length) if plan and plan.type is period.type else package


def price_repeat(period: Subscription) -> PricedOrder:
    """Price what `renew_by_card` would have a card pay."""
    plan = holding.plan_of(period) or Plan()
    package = package_to_repeat(period)
    row = plan_prices.in_force(plan, package, period.end_at)
    return plan_prices.with_intro(plan_prices.price_order(plan, package, row), plan)


def renew_by_card(period: Subscription, *, beside: bool) -> Plan:
    """Make a card go on with this period, and return its plan. Without a card, that stays off.

    If the card now renews something that overlaps, this takes its place, or with `beside` is
    renewed as well.
    """
    holding.lock_plans_of(period.user)
    present = find_overlapping(period)
    package = package_to_repeat(period)
    plan = holding.plan_of(period) or holding.start(period, package)
    if plan.is_on and plan.package == package:
        return plan  # A second click.
    previous = present.type.title if present and (present is plan or not beside) else None
    holding.choose(plan, package)
    plan.stop_at = None
    plan.switches = plan.switches + 1
    plan.billed_like = plan.billed_like or (present.billed_like if present else None)
    if present:
        holding.set_method(plan, present.payment_method)
    if plan.payment_method:
        turn_on(plan)
        if present and present is not plan and not beside:
            holding.switch_off(present, notice=None)
        announce(Notice.RENEWAL_CHANGED if previous else Notice.RENEWAL_ON, plan, previous=previous)
    return plan


def use_new_card(plan: Plan, card: SavedCard) -> None:
    """Replace the plan's card. A charge that failed with the old card is retried at once.

    A plan that had no card, or whose last retry had failed, is also switched on, unless its holder
    has been blocked since they opened the card's page. An erased account gets no card.
    """
    holding.lock_plans_of(plan.user)
    if plan.user.erased_at:
        return
    has_failed = plan.charge and plan.charge.status is PaymentStatus.FAILED
    was_waiting_for_one = has_failed or not plan.payment_method
    keep_card(plan, card)
    _try_afresh(plan)
    if was_waiting_for_one and not plan.is_on and not plan.user.is_blocked:
        turn_on(plan)
        announce(Notice.RENEWAL_ON, plan)


def keep_card(plan: Plan, card: SavedCard) -> None:
    names = {"user_id": plan.user_id, "gateway": card.gateway, "card_ref": card.card_ref}
    method = db.session.scalar(select(PaymentMethod).filter_by(**names)) or PaymentMethod(**names)
    method.customer_ref, method.label = card.customer_ref, card.label
    method.expires_on = card.expires_on
    method.kind = card.kind
    holding.set_method(plan, add(method))


def list_card_labels(user: User) -> Sequence[str]:
    """Return what the user's saved cards are known by, also those of plans that have ended."""
    saved = select(PaymentMethod.label).filter_by(user_id=user.id)
    return db.session.scalars(saved.distinct().order_by(PaymentMethod.label)).all()


def forget_cards(user: User, *, label: str | None = None) -> None:
    """Remove the user's cards, or the one with this label, and switch off what they renewed."""
    holding.lock_plans_of(user)
    for plan in holding.held_by(user):
        if plan.payment_method and label in (None, plan.card_label):
            holding.switch_off(plan)
            holding.set_method(plan, None)


def _try_afresh(plan: Plan) -> None:
    """Have the worker look at the plan now, and start a declined charge's retries over."""
    if plan.charge:
        plan.declines = 0
        plan.not_before = clock.now()
    plan.check_at = clock.now()

"""The ways in which a new order can meet what a customer already has.

Ordering in the shop is a change of plan, unless they ask for both. `holdings_of` lists what they
have, `options` the ways in which a type can join it, and `price_order` and `preview` the result.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from portal.accounts import addresses
from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.family import queries
from portal.family.models import Family
from portal.family.renewing import renewal
from portal.family.renewing.renewal import Room
from portal.family.seating import Line
from portal.orders import paid_time
from portal.orders.prices import buyer_facts, plan_prices, pricing
from portal.orders.prices.pricing import PricedOrder
from portal.payments.billing_details import CONSUMER, BillTo
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import Plan
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription


class CannotUpgrade(Conflict):
    code = "subscription_not_upgradable"

    def explain(self) -> str:
        return _("Only a subscription that has time left can be upgraded.")


@dataclass(frozen=True)
class Holding:
    """What an order can replace or follow: a plan, or a gift or a seat, which has none."""

    plan: Plan | None
    period: Subscription  # The last one.
    running: Subscription | None  # What an upgrade is asked for. None if no time is left.

    @property
    def type(self) -> SubscriptionType:
        return self.plan.type if self.plan else self.period.type

    @property
    def family(self) -> Family | None:
        return self.plan.family if self.plan else None

    @property
    def renewal(self) -> Plan | None:
        """The plan, if a card renews it."""
        return self.plan if self.plan and self.plan.is_on else None

    @property
    def goes_on(self) -> bool:
        return bool(self.renewal) or not self.period.has_ended

    @property
    def targets(self) -> Sequence[SubscriptionType]:
        """What it can be upgraded to: what the catalog lists, or for a member anything on sale."""
        if self.running and self.running.kind is Kind.FAMILY:
            return lookup.for_sale()
        if self.running is None:
            return []
        now = self.running.type
        codes = {*now.upgrades_to, *(code for code in self.type.upgrades_to if code != now.code)}
        return [each for each in lookup.standalone() if each.code in codes]


@dataclass(frozen=True)
class Option:
    """One way to order a type, and what it would replace or follow, if anything."""

    kind: OrderKind
    held: Holding | None = None

    @property
    def key(self) -> str:
        """The value that identifies this option in a form."""
        return f"{self.kind}-{self.held.period.id}" if self.held else self.kind.value


@dataclass(frozen=True)
class Preview:
    """What an order would do if it were paid now."""

    option: Option
    priced: PricedOrder
    start: datetime
    end: datetime
    room: Room | None  # Whether the members of the plan would fit.
    overlaps: list[Subscription]
    lost_access: list[str]

    @property
    def starts_now(self) -> bool:
        return self.start <= clock.now()


def holdings_of(user: User) -> list[Holding]:
    """Return the user's plans that go on, and their gifts that no such plan follows.

    The family that ended last is included if no family goes on.
    """
    plans = [each for each in holding.usable_by(user) if each.periods or each.family]
    held = [holding_of_plan(each) for each in plans if each.is_on or each.periods_left]
    if not any(each.family for each in held):
        ended = sorted(
            (e for e in plans if e.seats and e.family), key=lambda e: e.last_period.end_at
        )
        held += [holding_of_plan(each) for each in ended[-1:]]
    gifts = _gifts_of(user)
    for gift in gifts:
        if not any(each.goes_on and holding.overlap(each.type, gift.type) for each in held):
            alike = (each for each in gifts if each.type is gift.type and each.is_running)
            held.append(Holding(None, gift, next(alike, None)))
    return held


def holding_of(period: Subscription) -> Holding:
    """Return the period's plan, or for a seat or a gift, the plan that waits behind it."""
    if plan := holding.plan_of(period):
        return holding_of_plan(plan)
    running = period if period.is_running else None
    for each in holdings_of(period.user):
        waits = each.plan and each.goes_on and not any(e.is_running for e in each.plan.periods)
        if waits and running and holding.overlap(each.type, period.type):
            return replace(each, running=running)
    return Holding(None, period, running)


def holding_of_plan(plan: Plan) -> Holding:
    left = plan.periods_left
    gifts = [] if left and left[0].is_running else _gifts_of(plan.user)
    covering = [e for e in gifts if e.is_running and holding.overlap(e.type, plan.type)]
    first = next(iter(covering + left), None) if left or plan.is_on else None
    return Holding(plan, plan.last_period, first)


def _gifts_of(user: User) -> list[Subscription]:
    """Return the user's time that has neither a plan nor a seat, the latest first."""
    loose = (e for e in periods.held_by(user) if e.plan_id is None and e.kind is not Kind.FAMILY)
    return [each for each in loose if addresses.may_use(user, each)]


def list_renewable_by_card(user: User) -> list[Subscription]:
    """Return the last period of each holding that a card could go on with, but does not."""
    return [
        each.period
        for each in holdings_of(user)
        if each.period.type.for_sale and not (each.period.has_ended or each.period.stopped_at)
        if not (each.plan and each.plan.payment_method and _repeats(each.plan, each.period))
    ]


def _repeats(plan: Plan, period: Subscription) -> bool:
    package = holding.package_of(period)
    return (plan.type, plan.seats) == (package.type, package.seats)


def options(held: Sequence[Holding], ordered: SubscriptionType) -> list[Option]:
    """Return the ways in which a customer who holds these can order this type.

    The first is the default. It replaces what they would otherwise pay twice for. An order replaces
    one plan at most, and `preview` names any other that it overlaps.
    """
    relevant = [each for each in held if each.goes_on or ordered.family]
    ranked = sorted(relevant, key=lambda each: _closeness(each, ordered), reverse=True)
    changes = [
        Option(kind, each)
        for each in ranked
        for kind in (OrderKind.UPGRADE, OrderKind.NEXT)
        if kind is OrderKind.NEXT
        or (ordered in each.targets and not paid_time.awaits_money(each.plan))
    ]
    if not any(holding.overlap(each.type, ordered) for each in ranked):
        # Nothing would be paid twice, so nothing is replaced unasked.
        return [Option(OrderKind.BOTH), *changes] if changes else [Option(OrderKind.NEXT)]
    adds_nothing = not ordered.family and any(extension.covers(e.type, ordered) for e in ranked)
    return changes if adds_nothing else [*changes, Option(OrderKind.BOTH)]


def _closeness(held: Holding, ordered: SubscriptionType) -> tuple[object, ...]:
    """Return a sort key that is highest for what the order most likely replaces."""
    return (
        holding.overlap(held.type, ordered),
        held.goes_on,
        held.type is ordered,
        not set(held.type.access).isdisjoint(ordered.access),  # That would be paid twice.
        bool(held.family and ordered.family),
        bool(held.renewal),
        held.period.end_at,
    )


def find_replaced(user: User, ordered: SubscriptionType) -> Plan | None:
    """Return the plan that an order goes on with if it names none."""
    held = options(holdings_of(user), ordered)[0].held
    return held.plan if held else None


def price_order(
    option: Option, ordered: SubscriptionType, lines: Sequence[Line], bill_to: BillTo = CONSUMER
) -> PricedOrder:
    """Price the type as ordered in this way. Apply any code to that, and then call `complete`."""
    priced = replace(pricing.price_order(ordered, lines, bill_to=bill_to), kind=option.kind)
    held = option.held
    if held is None:
        return priced
    if option.kind is not OrderKind.UPGRADE:
        return replace(priced, plan=held.plan, upgrades=None if held.plan else held.period)
    if held.running is None:
        raise CannotUpgrade(field="upgrades_subscription_id")
    paid_time.require_no_debit(held.plan, field="upgrades_subscription_id")
    if paid_time.awaits_money(held.plan):
        message = _("An invoice for this subscription is suspended. It must be settled first.")
        raise CannotUpgrade(message, field="upgrades_subscription_id")
    if ordered not in held.targets:
        message = _(
            "“%(old)s” cannot be upgraded to “%(new)s”.", old=held.type.title, new=ordered.title
        )
        raise Invalid(message, field="subscription_type_code")
    return replace(priced, plan=held.plan, upgrades=held.running)


def complete(user: User | None, priced: PricedOrder) -> PricedOrder:
    """Return the priced order with its plan's discount or intro, its credit and its outcome."""
    priced = plan_prices.with_lasting_discount(priced, priced.plan)
    return buyer_facts.with_outcome(user, plan_prices.with_intro(priced, priced.plan))


def price_upgrade(
    old: Subscription,
    ordered: SubscriptionType,
    lines: Sequence[Line] = (),
    *,
    bill_to: BillTo = CONSUMER,
) -> PricedOrder:
    """Price a change at once, at the prices that staff or the API give, less the credit."""
    held = holding_of(old)
    if old.has_ended and ordered not in held.targets:
        raise CannotUpgrade(field="upgrades_subscription_id")
    return buyer_facts.with_outcome(
        old.user, price_order(Option(OrderKind.UPGRADE, held), ordered, lines, bill_to)
    )


def preview(user: User, option: Option, priced: PricedOrder) -> Preview:
    """Add to a completed order what it means for the buyer's members and their other time."""
    package = priced.package
    held = option.held
    outcome = priced.outcome
    assert outcome is not None
    access = set(package.type.access)
    family = held.family if held else None
    overlaps = [
        each
        for each in periods.held_by(user)
        if each is not priced.upgrades and each.id not in outcome.given_up
        if each.start_at < outcome.end and each.end_at > outcome.start
        # Queued time moves back behind the order.
        if not access.isdisjoint(each.type.access) and (each.has_started or not each.queued_by)
    ]
    has_members = family is not None and (package.seats or not family.has_ended)
    room = renewal.room_in(package.type, package.seats, family) if family and has_members else None
    lost = [code for code in held.type.access if code not in access] if held else []
    return Preview(option, priced, outcome.start, outcome.end, room, overlaps, lost)


def can_start_now(subscription: Subscription) -> bool:
    """Tell whether a queued subscription may be started at once instead of waiting.

    It must not be a later term of a family, and it must add something to what the user has now:
    seats, or more access.
    """
    term = queries.find_term_of_parent(subscription)
    if subscription.has_started or not subscription.queued_by or (term and term.previous):
        return False
    running = [each for each in periods.held_by(subscription.user) if each.is_running]
    return bool(term) or not any(extension.covers(e.type, subscription.type) for e in running)

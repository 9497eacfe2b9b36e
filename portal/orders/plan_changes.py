"""Working out how a new order fits in with the plans that a customer already has.

A plan is a family or a single subscription of the customer's own. Ordering another in the shop is a
change of plan, unless they ask for both. `plans_of` lists their plans, `options` lists the ways in
which a new one can join them, and `quote` and `preview` say what each way would cost and do.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

from portal import grants
from portal.accounts import addresses
from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.extension import Extension
from portal.family import queries, renewal
from portal.family.models import Family
from portal.family.renewal import RenewalOptions, Room
from portal.family.seat_plans import Line
from portal.orders import auto_renewal, pricing, upgrades
from portal.orders.models import AutoRenewal, Order, PlanChoice
from portal.orders.pricing import Quote
from portal.payments.billing_details import CONSUMER, BillTo
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription


@dataclass(frozen=True)
class Plan:
    """Something that a customer holds in their own right: a family, or a single subscription."""

    period: Subscription  # The plan's last period.
    running: Subscription | None  # The period that runs now, and that an upgrade would replace.
    family: Family | None
    renewal: AutoRenewal | None  # If a card renews it.

    @property
    def type(self) -> SubscriptionType:
        return self.period.type

    @property
    def end_at(self) -> datetime:
        return self.family.end_at if self.family else self.period.end_at


class Way(StrEnum):
    """When a newly ordered plan starts, and what becomes of the present one."""

    UPGRADE = "upgrade"  # At once, with credit for the plan's unused time.
    NEXT = "next"  # When the plan ends, or when there is none.
    BOTH = "both"  # At once, and the plan goes on.


@dataclass(frozen=True)
class Option:
    """One way to order a type, and the present plan that it would replace, if any."""

    way: Way
    plan: Plan | None = None

    @property
    def key(self) -> str:
        """The value that identifies this option in a form."""
        return f"{self.way}-{self.plan.period.id}" if self.plan else self.way.value

    @property
    def choice(self) -> PlanChoice:
        return PlanChoice.BOTH if self.way is Way.BOTH else PlanChoice.CHANGE

    def family_renewed_by(self, ordered: SubscriptionType) -> Family | None:
        """Return the family that ordering this type in this way would renew, or None."""
        family = self.plan.family if self.plan else None
        is_renewal = self.way is Way.NEXT and ordered.family and family and family.valid_terms
        return family if is_renewal else None


@dataclass(frozen=True)
class Preview:
    """What an order would do if it were paid now."""

    option: Option
    quote: Quote
    start: datetime
    end: datetime
    room: Room | None  # Whether the members of the plan that it replaces would fit.
    overlaps: list[Subscription]
    lost_access: list[str]

    @property
    def starts_now(self) -> bool:
        return self.start <= clock.now()

    @property
    def charge_at(self) -> datetime:
        """When a card would be charged for the period after this one."""
        return auto_renewal.usual_charge_time(self.start, self.end, self.end)


def plans_of(user: User) -> list[Plan]:
    """Return the user's plans that have not ended, and two kinds of ended ones.

    The family that ended last is included if no family goes on. So is a single subscription whose
    renewal is still on.
    """
    return plans_among(user, queries.owned_by(user), periods.held_by(user))


def plans_among(
    user: User, all_owned: Sequence[Family], held: Sequence[Subscription]
) -> list[Plan]:
    """Return what `plans_of` does, given the user's families and their unended subscriptions."""
    renewals = [each for each in auto_renewal.list_live(user) if each.is_on]
    owned = [each for each in all_owned if each.valid_terms and addresses.may_use(user, each)]
    families = [each for each in owned if not each.has_ended]
    plans = [plan_of_family(each, renewals) for each in families or _last_ended(owned)]

    terms = {term.subscription_id for family in all_owned for term in family.terms}
    singles = [
        each
        for each in held
        if each.kind is not Kind.FAMILY and each.id not in terms and addresses.may_use(user, each)
    ]
    later_ones = [*singles, *(family.last_term.subscription for family in families)]
    for period in singles:
        if not any(_succeeds(each, period) for each in later_ones):
            alike = (each for each in singles if each.type is period.type and each.is_running)
            renewed = auto_renewal.find_for(period, renewals)
            plans.append(Plan(period, next(alike, None), None, renewed))
    # A renewal that waits, or whose charge was declined, is a plan though its period has ended.
    lapsed = [e for e in renewals if not (e.family or any(plan.renewal is e for plan in plans))]
    return plans + [Plan(each.subscription, None, None, each) for each in lapsed]


def plan_of_family(family: Family, renewals: Sequence[AutoRenewal]) -> Plan:
    """Return the family as a `Plan`, with its renewal if that is among `renewals`."""
    period = family.last_term.subscription
    running = period if period.is_running else None
    return Plan(period, running, family, auto_renewal.find_for(period, renewals))


def list_renewable_by_card(user: User, plans: Sequence[Plan]) -> list[Subscription]:
    """Return the last period of each of these plans that a card could renew, but does not."""
    renewals = auto_renewal.list_shown_to(user)
    renewed = [each.subscription for each in renewals]
    return [
        period
        for period in (plan.period for plan in plans if plan.type.for_sale)
        if not (period.has_ended or period.stopped_at or period in renewed)
        if not _is_renewed_as_it_is(period, renewals)
    ]


def _is_renewed_as_it_is(period: Subscription, renewals: Sequence[AutoRenewal]) -> bool:
    """Return whether one of the renewals already buys this period's type, length and seats."""
    renewal = auto_renewal.find_for(period, renewals)
    if renewal is None or renewal.type is not period.type:
        return False
    return auto_renewal.quote(renewal).package == auto_renewal.quote_repeat(period).package


def _last_ended(families: Sequence[Family]) -> list[Family]:
    return sorted(families, key=lambda family: family.end_at)[-1:]


def _succeeds(later: Subscription, period: Subscription) -> bool:
    """Tell whether `later` continues the plan of `period`: it follows it, and the types overlap."""
    return later.start_at >= period.end_at and auto_renewal.overlap(later.type, period.type)


def options(plans: Sequence[Plan], ordered: SubscriptionType) -> list[Option]:
    """Return the ways in which a customer with these plans can order this type.

    The first is the default, and never has them pay twice for the same thing.
    """
    relevant = [p for p in plans if not p.period.has_ended or p.renewal or ordered.family]
    ranked = sorted(relevant, key=lambda plan: _closeness(plan, ordered), reverse=True)
    overlapping = [plan for plan in ranked if auto_renewal.overlap(plan.type, ordered)]
    changes = [
        Option(way, plan)
        for plan in ranked
        for way in (Way.UPGRADE, Way.NEXT)
        if way is Way.NEXT or (plan.running and ordered in upgrades.targets(plan.running))
    ]
    if not overlapping:  # Nothing would be paid twice, so nothing is replaced unasked.
        return [Option(Way.BOTH), *changes] if changes else [Option(Way.NEXT)]
    adds_nothing = not ordered.family and any(extension.covers(p.type, ordered) for p in ranked)
    return changes if adds_nothing else [*changes, Option(Way.BOTH)]


def _closeness(plan: Plan, ordered: SubscriptionType) -> tuple[object, ...]:
    """Return a sort key that is highest for the plan that the order most likely replaces."""
    return (
        auto_renewal.overlap(plan.type, ordered),
        bool(plan.renewal) or not plan.period.has_ended,
        plan.type is ordered,
        bool(plan.family and ordered.family),
        bool(plan.renewal),
        plan.end_at,
    )


def quote(
    option: Option, ordered: SubscriptionType, lines: Sequence[Line], bill_to: BillTo = CONSUMER
) -> Quote:
    """Price the type as ordered in this way. An upgrade gets credit for the unused time."""
    if option.way is Way.UPGRADE:
        assert option.plan is not None
        return upgrades.quote(
            option.plan.running or option.plan.period, ordered, lines, bill_to=bill_to
        )
    priced = pricing.quote(ordered, lines, bill_to=bill_to)
    if option.way is Way.BOTH:
        return replace(priced, package=replace(priced.package, extension=Extension.START_NOW))
    return priced


def preview(user: User, option: Option, priced: Quote) -> Preview:
    """Work out what the order would do if it were paid now, without changing anything."""
    package, plan, now = priced.package, option.plan, clock.now()
    if option.way is Way.UPGRADE:
        start, end = now, clock.add(now, package.length)
    else:
        renewal_options = RenewalOptions(option.family_renewed_by(package.type), is_own=True)
        placed = grants.find_placement(
            user, package, renewal_options=_placed(renewal_options, option.choice, plan)
        )
        start, end = placed.start, placed.end
    access = set(package.type.access)
    overlaps = [
        each
        for each in periods.held_by(user)
        if each is not priced.upgrades and not access.isdisjoint(each.type.access)
        # An upgrade moves queued time back behind itself.
        if each.start_at < end and each.end_at > start and (each.has_started or not priced.upgrades)
    ]
    room = (
        renewal.room_in(package.type, package.seats, plan.family) if plan and plan.family else None
    )
    lost = [code for code in plan.type.access if code not in access] if plan else []
    return Preview(option, priced, start, end, room, overlaps, lost)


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


def resolve_replaced_plan(order: Order) -> RenewalOptions:
    """Find the plan that a paid order replaces, and return the options that start it after that.

    The plan's last period is stored in `order.replaces`. It is looked up at delivery because a
    guest names no plan, and a customer may have got one since they ordered.
    """
    if order.plan_choice is not PlanChoice.CHANGE:
        return _placed(order.renewal_options, order.plan_choice, None)
    plans = plans_of(order.payment.user)
    term = queries.find_term_of_parent(order.replaces) if order.replaces else None
    family = order.renews or (term.family if term else None)
    same = [p for p in plans if p.period is order.replaces or (family and p.family is family)]
    plan = same[0] if same else options(plans, order.type)[0].plan
    order.replaces = plan.period if plan else None
    return _placed(order.renewal_options, order.plan_choice, plan)


def _placed(
    renewal_options: RenewalOptions, choice: PlanChoice | None, plan: Plan | None
) -> RenewalOptions:
    """Return the renewal options adjusted for the buyer's choice.

    A change waits for the old plan's end. An order for both plans does not continue the buyer's
    existing family.
    """
    if choice is PlanChoice.CHANGE:
        return replace(renewal_options, not_before=plan.end_at if plan else clock.now())
    return replace(renewal_options, may_continue=choice is not PlanChoice.BOTH)

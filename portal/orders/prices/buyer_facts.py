"""Gathering what a buyer has, so that `dates_and_credit.work_out` can say what their order does.

The same answer prices the order, is shown to the buyer, and is carried out by `period_orders`.
"""

from dataclasses import replace
from datetime import datetime

from portal.accounts.models import User
from portal.core import clock
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.orders import paid_time
from portal.orders.prices import pricing
from portal.orders.prices.pricing import PricedOrder
from portal.payments.models import ItemType
from portal.plans import dates_and_credit, holding
from portal.plans.dates_and_credit import OrderKind, Outcome, Period, Standing, Wish
from portal.plans.models import Plan
from portal.plans.packages import Package
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription


def with_outcome(user: User | None, priced: PricedOrder, at: datetime | None = None) -> PricedOrder:
    """Return the priced order with what it would do if it were paid now, less its credit.

    `user` is None for a guest, who is told nothing of what their address has. `at` is another time
    than now to value the credit at.
    """
    outcome = work_out(user, priced, at or clock.now())
    held = periods.held_by(user) if user and outcome.billed_credit else []
    given_up = [
        each.type for each in reversed(held) if each.id in outcome.given_up and not each.is_grace
    ]
    lines = []
    if given_up:
        name = _("Unused time: %(name)s", name=given_up[0].title)
        lines = pricing.reduction(priced.items, outcome.billed_credit, ItemType.CREDIT, name)
        for line in lines:
            line.subscription_type_id = given_up[0].id
    return replace(priced, items=[*priced.items, *lines], outcome=outcome)


def work_out(
    user: User | None, priced: PricedOrder, at: datetime, billed: int | None = None
) -> Outcome:
    """Return what the order does if it is paid at this time. `billed` is the credit on its bill."""
    package = priced.package
    wish = Wish(
        priced.kind,
        package.length,
        bool(package.seats),
        priced.total,
        priced.renewal_total,
        billed,
        trial=priced.intro.trial if priced.intro else None,
        next_intro_price=priced.next_intro_total,
    )
    standing = _standing(user, priced, at) if user else Standing()
    start = dates_and_credit.start_of(standing, wish, at)
    day = periods.billing_day(user, start) if user and start != at else None
    return dates_and_credit.work_out(standing, replace(wish, billing_day=day), at)


def queued_by(user: User, priced: PricedOrder, start: datetime) -> Extension | None:
    """Return the extension method that keeps an order's period in its place until it starts."""
    if start <= clock.now():
        return None
    ordered, followed = priced.package.type, priced.upgrades
    if priced.plan:
        return extension.queued_in_plan(has_seats=bool(priced.package.seats))
    if start == _usual_start(user, priced):
        return ordered.extension
    is_covered = followed is None or extension.covers(followed.type, ordered)
    method = Extension.UNBROKEN if is_covered and not priced.package.seats else Extension.ACTUAL
    # Behind a gap, either method would pull it in front of what the buyer chose to follow.
    picked = extension.first_start(method, ordered, periods.held_by(user), clock.now())
    return method if picked >= start else None


def _standing(user: User, priced: PricedOrder, at: datetime) -> Standing:
    ordered = priced.package.type
    plan = priced.plan
    source = priced.upgrades
    grace = plan.grace if plan else None
    own = [each for each in plan.periods if each is not grace] if plan else []
    if source and source.kind is not Kind.FAMILY and source.plan_id is None:
        own += [source] if source.user_id == user.id else []  # A gift.
    if plan and priced.kind is OrderKind.AUTOMATIC:
        # What starts before the renewal is due runs its course, so the charge is a steady amount.
        due_from = holding.due_from(plan)
        own = [e for e in own if e.type.family or e.type is ordered or e.start_at >= due_from]
        own += _stranded_behind(plan, due_from)
    valued = [_value(each, priced) for each in own if each.end_at > at and not each.stopped_at]
    others = [each for each in periods.held_by(user) if each not in own and each is not grace]
    cover = [] if priced.package.seats else extension.cover_for(ordered, others)
    if plan is None and source and source.kind is Kind.FAMILY:  # It follows the seat itself.
        cover.append((at, source.end_at))
    elif plan is None:
        cover.append((at, max(_usual_start(user, priced), source.end_at if source else at)))
    return Standing(valued, cover, _value_grace(grace, priced.package) if grace else None)


def _value_grace(grace: Subscription, package: Package) -> Period:
    seats = package.seats
    has_the_seats = (seats and seats.has_passes) or holding.package_of(grace).seats == seats
    is_alike = grace.type is package.type and bool(has_the_seats)
    return Period(grace.id, grace.start_at, grace.end_at, is_alike=is_alike)


def _value(period: Subscription, priced: PricedOrder) -> Period:
    ordered = priced.package.type
    if period.type is ordered and priced.kind is not OrderKind.UPGRADE:  # It is never given up.
        return Period(period.id, period.start_at, period.end_at, is_term=bool(priced.package.seats))
    valued = paid_time.value(period, without_vat=not priced.bill_to.pays_vat)
    if paid_time.is_suspended(period):  # Unpaid time is no credit.
        valued = replace(valued, shares=())
    return replace(valued, is_alike=extension.covers(period.type, ordered))


def _usual_start(user: User, priced: PricedOrder) -> datetime:
    """Return where the type's extension method puts a first period."""
    ordered = priced.package.type
    return extension.first_start(ordered.extension, ordered, periods.held_by(user), clock.now())


def _stranded_behind(plan: Plan, due_from: datetime) -> list[Subscription]:
    """Return the holder's gifts and other time that would never start while this plan renews."""
    return [
        each
        for each in periods.held_by(plan.user)
        if each.queued_by and each.start_at >= due_from and each.plan_id != plan.id
        if each.kind is not Kind.FAMILY and not each.type.family
        if extension.covers(plan.type, each.type)
        if plan.seats or not extension.covers(each.type, plan.type)
    ]

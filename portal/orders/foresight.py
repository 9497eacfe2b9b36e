"""Gathering what a buyer has, so that `outcomes.work_out` can say what their order does.

The same answer prices the order, is shown to the buyer, and is carried out by `plan_orders`.
"""

from dataclasses import replace
from datetime import datetime

from portal.accounts.models import User
from portal.core import clock
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.orders import paid_time, pricing
from portal.orders.pricing import Quote
from portal.payments.models import ItemType
from portal.plans import outcomes
from portal.plans.models import Plan
from portal.plans.outcomes import OrderKind, Outcome, Period, Standing, Wish
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription


def with_outcome(user: User | None, priced: Quote) -> Quote:
    """Return the quote with what it would do if it were paid now, and with its credit taken off.

    `user` is None for a guest, who is told nothing of what their address has.
    """
    outcome = work_out(user, priced, clock.now())
    held = periods.held_by(user) if user and outcome.billed_credit else []
    given_up = [each.type for each in reversed(held) if each.id in outcome.given_up]
    lines = []
    if given_up:
        name = _("Unused time: %(name)s", name=given_up[0].title)
        lines = pricing.reduction(priced.items, outcome.billed_credit, ItemType.CREDIT, name)
        for line in lines:
            line.subscription_type_id = given_up[0].id
    return replace(priced, items=[*priced.items, *lines], outcome=outcome)


def work_out(user: User | None, priced: Quote, at: datetime, billed: int | None = None) -> Outcome:
    """Return what the order does if it is paid at this time. `billed` is the credit on its bill."""
    package = priced.package
    wish = Wish(
        priced.kind, package.length, bool(package.seats), priced.total, priced.renewal_total, billed
    )
    standing = _standing(user, priced, at) if user else Standing()
    start = outcomes.start_of(standing, wish, at)
    day = periods.billing_day(user, start) if user and start > at else None
    return outcomes.work_out(standing, replace(wish, billing_day=day), at)


def queued_by(user: User, priced: Quote, start: datetime) -> Extension | None:
    """Return the extension method that keeps an order's period in its place until it starts."""
    if start <= clock.now():
        return None
    if priced.plan is None and start == _usual_start(user, priced):
        return priced.package.type.extension
    return Extension.START_NOW if priced.package.seats and priced.plan else Extension.UNBROKEN


def _standing(user: User, priced: Quote, at: datetime) -> Standing:
    ordered, plan, source = priced.package.type, priced.plan, priced.upgrades
    own = list(plan.periods) if plan else []
    if source and source.kind is not Kind.FAMILY and source.plan_id is None:
        own += [source] if source.user_id == user.id else []  # A gift.
    if plan and priced.kind is OrderKind.AUTOMATIC:
        own += _stranded_behind(plan)
    valued = [_value(each, priced) for each in own if each.end_at > at and not each.stopped_at]
    others = [each for each in periods.held_by(user) if each not in own]
    cover = [] if priced.package.seats else extension.cover_for(ordered, others)
    if plan is None:
        cover.append((at, max(_usual_start(user, priced), source.end_at if source else at)))
    return Standing(valued, cover)


def _value(period: Subscription, priced: Quote) -> Period:
    ordered = priced.package.type
    if period.type is ordered and priced.kind is not OrderKind.UPGRADE:  # It is never given up.
        return Period(period.id, period.start_at, period.end_at, is_term=bool(priced.package.seats))
    valued = paid_time.value(period, without_vat=not priced.bill_to.pays_vat)
    return replace(valued, is_alike=extension.covers(period.type, ordered))


def _usual_start(user: User, priced: Quote) -> datetime:
    """Return where the type's extension method puts a first period."""
    ordered = priced.package.type
    return extension.first_start(ordered.extension, ordered, periods.held_by(user), clock.now())


def _stranded_behind(plan: Plan) -> list[Subscription]:
    """Return the holder's gifts and other time that would never start while this plan renews."""
    ahead = [each for each in plan.periods_left if each.type is plan.type]
    return [
        each
        for each in (periods.held_by(plan.user) if ahead else [])
        if each.queued_by and each.start_at >= ahead[-1].end_at and each.plan_id != plan.id
        if each.kind is not Kind.FAMILY and not each.type.family
        if extension.covers(plan.type, each.type)
        if plan.seats or not extension.covers(each.type, plan.type)
    ]

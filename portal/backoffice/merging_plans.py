"""Joining the plans of two accounts that are merged, so that no time is lost or bought twice.

Say that one account has Web until 1 May, and the other has 40 days of Web left. Those days then
start on 1 May, still paid for by their own payment, and both belong to one plan.
"""

from collections.abc import Sequence
from datetime import timedelta
from itertools import product

from sqlalchemy import select, update

from portal import grants
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import refresh_all
from portal.family import queries
from portal.family.models import Family
from portal.orders import grace, paid_time
from portal.orders.models import Order
from portal.plans import holding
from portal.plans.models import Plan
from portal.subscriptions import extension, periods
from portal.subscriptions.extension import Span
from portal.subscriptions.models import Kind, Subscription

Parts = list[Subscription]  # The periods that hold what was one period's time, the earliest first.


def put_off_covered_time(duplicate: User, kept: User, *, by: Actor) -> dict[int, Parts]:
    """Move each account's time behind what the other has that gives as much.

    Return what has become of each period that was in the way, by its id. A family's term keeps its
    members' dates.
    """
    _end_covered_grace(duplicate, kept, by)
    _end_covered_grace(kept, duplicate, by)
    own = {user: _own_time(user) for user in (duplicate, kept)}
    moved: list[Subscription] = []
    rests = {}
    for user, other in ((duplicate, kept), (kept, duplicate)):
        terms = [each for each in own[user] if queries.find_term_of_parent(each)]
        for period in (each for each in own[user] if each not in terms):
            # Of two that give the same, the duplicate's has moved already.
            ahead = [e for e in own[other] if user is duplicate or _gives_more(e, period)]
            ahead += [each for each in moved if each.user is user]
            cover = extension.cover_for(period.type, ahead)
            if not any(start < period.end_at and end > period.start_at for start, end in cover):
                continue
            cover += extension.cover_for(period.type, terms)  # It must not move onto those.
            _pin_term_behind(period, terms)
            rests[period.id] = _move_around(period, cover, by)
            moved += rests[period.id]
    return rests


def _end_covered_grace(user: User, other: User, by: Actor) -> None:
    """End unpaid days that the other account has anyway, or they would be put off as a bonus."""
    for period in _own_time(user):
        if period.is_grace and not queries.find_term_of_parent(period):
            cover = extension.cover_for(period.type, _own_time(other))
            if extension.end_of_run(cover, max(period.start_at, clock.now())) >= period.end_at:
                grants.give_up(period, by=by)


def _pin_term_behind(period: Subscription, terms: Sequence[Subscription]) -> None:
    """Take the term that follows this period out of the queue, or it would slip into its place."""
    later = (e for e in terms if e.plan_id == period.plan_id and e.start_at > period.start_at)
    if term := next(later, None):
        term.queued_by = None


def _move_around(period: Subscription, cover: list[Span], by: Actor) -> Parts:
    """Move a period's time out of these spans, and return the periods that have it then.

    If a span starts only later, the period runs until then, so that its holder has no gap.
    """
    since = max(period.start_at, clock.now())
    start = extension.end_of_run(cover, since)
    parts = [paid_time.put_off(period, start, by=by) if start > since else period]
    # A gift can be sent to someone else, and so stays in one piece.
    for span_start, _end in [] if period.kind is Kind.GIFT else sorted(cover):
        last = parts[-1]
        if max(last.start_at, since) < span_start < last.end_at - timedelta(days=1):
            start = extension.end_of_run(cover, span_start)
            parts.append(paid_time.split(last, span_start, start, by=by))
    return parts


def _own_time(user: User) -> list[Subscription]:
    held = (each for each in periods.held_by(user) if each.kind is not Kind.FAMILY)
    return sorted(held, key=lambda each: each.start_at)


def _gives_more(one: Subscription, other: Subscription) -> bool:
    return bool(queries.find_term_of_parent(one)) or not extension.covers(other.type, one.type)


def join(ones: Sequence[Plan], others: Sequence[Plan], *, by: Actor) -> None:
    """Let the later choice go on where two plans overlap, and make them one if they can be."""
    for pair in product(ones, others):
        goes_on = all(each.is_on or each.periods_left for each in pair)
        if not (goes_on and holding.overlap(pair[0].type, pair[1].type)):
            continue
        loser, winner = sorted(pair, key=lambda each: (each.is_on, each.chosen_at, each.id))
        holding.switch_off(loser, instead=winner.type.title)
        grace.stop_collecting(loser)
        run_together = all(any(e.is_running for e in each.periods) for each in pair)
        if not (run_together or (loser.family and winner.family)):
            _fold(loser, winner, by)


def _fold(loser: Plan, winner: Plan, by: Actor) -> None:
    for order in db.session.scalars(select(Order).filter_by(plan_id=loser.id)):
        order.remember(has_decided=False, choice=None)
    for table in (Subscription, Family, Order):
        db.session.execute(update(table).filter_by(plan_id=loser.id).values(plan_id=winner.id))
    refresh_all()
    holding.set_method(loser, None)
    holding.refresh(loser)
    grants.line_up(winner, by=by)

"""The extension methods, which pick a subscription's start from what its user already holds.

For example, a reader whose year ends on 1 May buys another today. With `extend_actual` it starts on
1 May, and with `start_now` today. docs/catalog.md lists the methods. Nothing is changed here: these
functions only work out dates.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.extension import Extension
from portal.subscriptions.models import Kind, Subscription

Span = tuple[datetime, datetime]
# Two periods that were bought on the same day of the year rarely meet to the minute.
_NO_REAL_GAP = timedelta(days=1)


def first_start(
    method: Extension, new_type: SubscriptionType, held: Sequence[Subscription], now: datetime
) -> datetime:
    """Return the start that an extension method picks for a new subscription of this type.

    `held` is the user's running and future subscriptions.
    """
    same_type = [each for each in held if each.type_id == new_type.id]
    match method:
        case Extension.START_NOW:
            return now
        case Extension.ACTUAL:
            return _end_of_unbroken(held, now)
        case Extension.SAME_ACTUAL:
            return _end_of_unbroken(same_type, now)
        case Extension.LAST_SUBSCRIPTION:
            return _latest_end(held, now)
        case Extension.SAME_TYPE:
            return _latest_end(same_type, now) if same_type else _end_of_unbroken(held, now)
        case Extension.SAME_CONTENT_ACCESS:
            access = set(new_type.access)
            return _latest_end((each for each in held if set(each.type.access) == access), now)
        case Extension.FAMILY:
            shared = (each for each in held if each.kind is Kind.FAMILY or each.type.family)
            return _latest_end(shared, now)
        case Extension.COVERED:
            covering = [each for each in held if covers(each.type, new_type)]
            return _first_gap(covering, new_type, now)
        case Extension.UNBROKEN:
            return end_of_run(cover_for(new_type, held), now)


def cover_for(wanted: SubscriptionType, held: Iterable[Subscription]) -> list[Span]:
    """Return the times in which these subscriptions give all the access of a type."""
    return [(each.start_at, each.end_at) for each in held if covers(each.type, wanted)]


def end_of_run(spans: Iterable[Span], start: datetime) -> datetime:
    """Return until when these times go on from `start` without a real gap."""
    for span_start, span_end in sorted(spans):
        if span_start <= start + _NO_REAL_GAP:
            start = max(start, span_end)
    return start


def covers(held: SubscriptionType, wanted: SubscriptionType) -> bool:
    """Return whether holding one type gives at least the access of another.

    A type that gives no access is covered only by itself.
    """
    return held is wanted or (bool(wanted.access) and set(held.access) >= set(wanted.access))


def start_of_queued(
    waiting: Subscription,
    ahead: Sequence[Subscription],
    fixed: Sequence[Subscription],
    now: datetime,
) -> datetime:
    """Return the start that a queued subscription should have now, by its extension method.

    The method looks at all of `ahead`, and at those of `fixed` that start before the waiting
    subscription would end. Moving it later can bring more of `fixed` into its way, so this repeats
    until the start settles.
    """
    assert waiting.queued_by is not None
    start, end = None, waiting.end_at
    while True:
        before = [*ahead, *(each for each in fixed if each.start_at < end)]
        # An upgrade stands in for what it replaced, which the method may no longer recognise.
        upgrades = _latest_end((each for each in before if each.kind is Kind.UPGRADE), now)
        turn = turn_in_plan(waiting, before, now)
        found = max(first_start(waiting.queued_by, waiting.type, before, now), upgrades, turn)
        if not waiting.type.family:  # It never moves onto time that gives all that it would.
            found = end_of_run(cover_for(waiting.type, before), found)
        if start and found <= start:
            return start
        start = found
        end = max(end, waiting.end_if_started(found))


def queued_in_plan(*, has_seats: bool) -> Extension:
    """Return the method that queues a plan's next period. A term waits for its plan alone."""
    return Extension.START_NOW if has_seats else Extension.UNBROKEN


def turn_in_plan(waiting: Subscription, before: Iterable[Subscription], now: datetime) -> datetime:
    """Return the end of those of `before` that are in the same plan, which is never overlapped."""
    return _latest_end((e for e in before if e.plan_id and e.plan_id == waiting.plan_id), now)


def _latest_end(held: Iterable[Subscription], now: datetime) -> datetime:
    return max((each.end_at for each in held), default=now)


def _end_of_unbroken(held: Iterable[Subscription], now: datetime) -> datetime:
    """Return the end of the run of subscriptions that goes on from now without a gap."""
    end = now
    for each in sorted(held, key=lambda subscription: subscription.start_at):
        if each.start_at <= end:
            end = max(end, each.end_at)
    return end


def _first_gap(held: Iterable[Subscription], new_type: SubscriptionType, now: datetime) -> datetime:
    """Return the earliest start from which a whole period of the type overlaps none of these."""
    start = now
    for each in sorted(held, key=lambda subscription: subscription.start_at):
        end = clock.add(start, new_type.length) if new_type.length else start
        if each.start_at < end or each.start_at <= start:
            start = max(start, each.end_at)
    return start

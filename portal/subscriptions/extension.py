"""The extension methods: where a new subscription goes among those that a user holds."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.extension import Extension
from portal.subscriptions.models import Kind, Subscription


def first_start(
    method: Extension, new_type: SubscriptionType, held: Sequence[Subscription], now: datetime
) -> datetime:
    """The start that the method picks, given the user's running and future subscriptions."""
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


def covers(held: SubscriptionType, wanted: SubscriptionType) -> bool:
    """Whether holding one type gives at least the access of another."""
    return held is wanted or (bool(wanted.access) and set(held.access) >= set(wanted.access))


def start_among(
    waiting: Subscription,
    ahead: Sequence[Subscription],
    fixed: Sequence[Subscription],
    now: datetime,
) -> datetime:
    """Where queued time belongs now: behind all that is ahead of it, or would overlap it."""
    assert waiting.queued_by is not None
    start, end = None, waiting.end_at
    while True:
        before = [*ahead, *(each for each in fixed if each.start_at < end)]
        # An upgrade stands in for what it replaced, which the method may no longer recognise.
        upgrades = _latest_end((each for each in before if each.kind is Kind.UPGRADE), now)
        found = max(first_start(waiting.queued_by, waiting.type, before, now), upgrades)
        if start and found <= start:
            return start
        start, end = found, max(end, waiting.end_if_started(found))


def _latest_end(held: Iterable[Subscription], now: datetime) -> datetime:
    return max((each.end_at for each in held), default=now)


def _end_of_unbroken(held: Iterable[Subscription], now: datetime) -> datetime:
    end = now
    for each in sorted(held, key=lambda subscription: subscription.start_at):
        if each.start_at <= end:
            end = max(end, each.end_at)
    return end


def _first_gap(held: Iterable[Subscription], new_type: SubscriptionType, now: datetime) -> datetime:
    """The earliest start from which a whole period of the type overlaps none of these."""
    start = now
    for each in sorted(held, key=lambda subscription: subscription.start_at):
        end = clock.add(start, new_type.length) if new_type.length else start
        if each.start_at < end or each.start_at <= start:
            start = max(start, each.end_at)
    return start

"""What an order does to a plan. Nothing here reads the database or the clock.

An order's period starts at some point of the plan, and takes the place of whatever the plan has
after that point. The unused money of those periods is credit: it comes off the price, and the rest
of it becomes days. So a change at once, a renewal by hand and a card's renewal are one rule.

A plan may end with grace: unpaid time while its charge fails. An order for the same again pays for
that time too, and any other order ends it.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from portal.core import clock, money
from portal.core.length import Length, Unit
from portal.plans import renewal_schedule
from portal.subscriptions.extension import Span, end_of_run

_MOST_EXTRA_DAYS = 30_000  # With the period itself, this stays within what a `Length` can be.


class OrderKind(StrEnum):
    """What an order buys, and how that meets the buyer's plan."""

    NEXT = "next"  # A period from the plan's end, or a first one.
    UPGRADE = "upgrade"  # A period from now, in place of all that the plan has left.
    BOTH = "both"  # A period from now, in a plan of its own.
    AUTOMATIC = "automatic"  # The period that a card renews the plan with.
    ENTERED = "entered"  # A period from staff or the API, dated by them or its extension method.
    SEATS = "seats"
    GIFT = "gift"


class Share(NamedTuple):
    """What one payment pays towards one period. Added seats pay only `since` they were added."""

    payment_id: int
    amount: int
    since: datetime | None = None


@dataclass(frozen=True)
class Period:
    """A period of the plan, with the money that pays for it."""

    id: int
    start: datetime
    end: datetime
    shares: Sequence[Share] = ()
    is_term: bool = False  # It has seats, so members depend on it.
    is_alike: bool = True  # It gives all that the ordered period would.

    def unused(self, at: datetime) -> Counter[int]:
        """Return what each payment pays for the time after this moment, by the payment's id."""
        unused: Counter[int] = Counter()
        for payment_id, amount, since in self.shares:
            start = max(self.start, since or self.start)
            if max(start, at) < self.end:
                rest = self.end - max(start, at)
                whole = self.end - start
                unused[payment_id] += money.share(amount, rest, whole)
        return unused


@dataclass(frozen=True)
class Standing:
    """What the buyer has."""

    periods: Sequence[Period] = ()
    cover: Sequence[Span] = ()  # Their other time that the ordered period waits for.
    grace: Period | None = None  # It is alike only if it has the ordered type and seats.


@dataclass(frozen=True)
class Wish:
    """What the buyer orders."""

    kind: OrderKind
    length: Length
    has_seats: bool
    price: int  # After any discount, and before any credit.
    next_price: int  # What each period after this one ordinarily costs.
    billed_credit: int | None = None  # What its bill took off, once there is a bill.
    billing_day: int | None = None  # The day of the month to end on, if that is not the start's.
    trial: Length | None = None  # This period lasts so long instead.
    next_intro_price: int | None = None  # What the next period costs, if the intro goes on.


class Outcome(BaseModel):
    """What an order does. This is shown, stored with the order, mailed and carried out."""

    model_config = ConfigDict(frozen=True)

    start: datetime
    end: datetime
    given_up: list[int]  # The ids of the periods that it ends.
    credit: int  # Their unused money.
    billed_credit: int  # The part of that which comes off the price.
    extra_days: int  # What the rest of it buys.
    next_amount: int
    next_charge_at: datetime


def work_out(standing: Standing, wish: Wish, now: datetime) -> Outcome:
    """Return what the order does if it is paid at this moment."""
    left = [each for each in standing.periods if each.end > now]
    start = start_of(standing, wish, now)
    given_up = [] if wish.kind is OrderKind.BOTH else _behind(left, wish, now)
    credit = sum(each.unused(now).total() for each in given_up)
    billed = min(credit, wish.price) if wish.billed_credit is None else wish.billed_credit
    grace = [standing.grace] if standing.grace and wish.kind is not OrderKind.BOTH else []

    full_end = clock.add(start, wish.length, day_of_month=wish.billing_day)
    end = clock.add(start, wish.trial) if wish.trial else full_end
    days = (full_end - start) / timedelta(days=1)
    extra_days = min(
        round(max(credit - billed, 0) * days / max(wish.next_price, 1)), _MOST_EXTRA_DAYS
    )
    end = clock.add(end, Length(extra_days, Unit.DAY)) if extra_days else end
    return Outcome(
        start=start,
        end=end,
        given_up=[each.id for each in (*given_up, *grace)],
        credit=credit,
        billed_credit=billed,
        extra_days=extra_days,
        next_amount=wish.next_intro_price or wish.next_price,
        next_charge_at=end if wish.trial else renewal_schedule.usual_charge_time(end, wish.length),
    )


def start_of(standing: Standing, wish: Wish, now: datetime) -> datetime:
    if wish.kind in (OrderKind.UPGRADE, OrderKind.BOTH):
        return now
    start = end_of_run(standing.cover, _goes_on_from(standing.periods, wish, now))
    grace = standing.grace
    return min(start, grace.start) if grace and grace.is_alike and start == now else start


def _goes_on_from(periods: Sequence[Period], wish: Wish, now: datetime) -> datetime:
    """Return the point of the plan from which the order goes on.

    A family goes on from its last term, so that its members have no gap. A card goes on from the
    last period that gives all that it renews. Anything else waits for the whole plan.
    """
    if wish.kind is OrderKind.UPGRADE:
        return now
    left = [each for each in periods if each.end > now]
    if wish.kind is OrderKind.AUTOMATIC:
        left = [each for each in left if each.is_term or (each.is_alike and not wish.has_seats)]
    elif wish.has_seats:
        left = [each for each in left if each.is_term] or left
    return max((each.end for each in left), default=now)


def _behind(left: Sequence[Period], wish: Wish, now: datetime) -> list[Period]:
    """Return the periods whose place the order takes. Free time is only put off."""
    point = _goes_on_from(left, wish, now)
    return [
        each
        for each in left
        if each.end > point and (each.is_term or each.start <= now or each.unused(now).total())
    ]

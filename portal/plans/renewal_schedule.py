"""What a plan's renewal does now. Nothing here reads the database or the clock.

A card does what its holder was last told. So when the amount or the day is no longer the one that
they know, they get a mail and time to object before it is charged. The first full
charge after a trial or an introductory price has a mail in any case, a week ahead.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from portal.core import clock
from portal.core.length import Length

CHARGE_AHEAD = timedelta(days=3)
ANNOUNCE_AHEAD = timedelta(days=7)
TIME_TO_OBJECT = timedelta(days=2)
BRIDGE = timedelta(hours=1)  # Time for the worker to make a charge that could not come earlier.
GIVE_UP_AFTER = timedelta(days=30)
_IN_TIME = timedelta(days=1)  # A reminder may go out so much later than planned.
_YEARLY = timedelta(days=360)


class Action(Enum):
    WAIT = auto()
    SAY_IT_WAITS = auto()  # Tell the holder that they have nothing to pay for now.
    REMIND = auto()  # Tell them again of a charge that they know.
    ANNOUNCE = auto()  # Tell them of one that they do not know, and give them time to object.
    BRIDGE = auto()  # Keep the access open until a charge that comes at the end, or after it.
    CHARGE = auto()
    ASK = auto()  # Switch off, and ask whether they want to go on.
    STOP = auto()  # Switch off, as their notice said.


@dataclass(frozen=True)
class Renewal:
    """The facts about a plan that renews."""

    length: Length
    amount: int
    due_from: datetime  # Where its next period starts: the end of all that its holder has.
    told_amount: int | None
    told_for: datetime | None
    is_reminded: bool = False
    is_covered: bool = False  # Some of what they have is from elsewhere.
    was_covered: bool = False  # They have been told so.
    waits_for_another: bool = False  # Another plan that renews gives all that this one would.
    not_before: datetime | None = None
    stop_at: datetime | None = None
    first_try: datetime | None = None
    declines: int = 0
    retry_days: Sequence[int] = (1, 3, 5)  # From the first try.
    card_ends_at: datetime | None = None
    trial_end: datetime | None = None
    is_first_full: bool = False  # The charge is the first after a trial or an introductory price.
    grace_end: datetime | None = None
    is_debt: bool = False  # The charge is for a period that was given, and whose debit has failed.

    @property
    def is_over(self) -> bool:
        """Whether a notice leaves nothing more to charge."""
        return self.stop_at is not None and self.due_from >= self.stop_at

    @property
    def needs_week_of_notice(self) -> bool:
        """Whether the first full charge is next, and its mail has yet to go out."""
        return self.is_first_full and not (self.is_reminded or self.first_try)


class Step(NamedTuple):
    action: Action
    charge_at: datetime
    card_expires_first: bool


def usual_charge_time(due_from: datetime, length: Length) -> datetime:
    """Return when a period is charged: `CHARGE_AHEAD` before it, or half a short one."""
    return due_from - min(CHARGE_AHEAD, (clock.add(due_from, length) - due_from) / 2)


def next_step(renewal: Renewal, now: datetime) -> Step:
    """Return what the renewal does at this moment, and when its card is charged."""
    at = max(_planned_time(renewal), now)
    expires_first = renewal.card_ends_at is not None and renewal.card_ends_at <= at
    return Step(_choose(renewal, now, at, expires_first), at, expires_first)


def earliest_after_mail(renewal: Renewal, now: datetime) -> datetime:
    """Return the earliest time for a charge that is announced at this moment."""
    if not renewal.needs_week_of_notice:
        return now + TIME_TO_OBJECT
    planned = _planned_time(renewal)
    return planned if now <= planned - ANNOUNCE_AHEAD + _IN_TIME else now + ANNOUNCE_AHEAD


def _planned_time(renewal: Renewal) -> datetime:
    if renewal.first_try and (renewal.declines or renewal.is_debt):
        first_try = max(renewal.first_try, renewal.not_before or renewal.first_try)
        # The publisher may have taken retries away since the last decline.
        days = [0, *renewal.retry_days][: renewal.declines + 1][-1]
        return first_try + timedelta(days=days)
    usual = usual_charge_time(renewal.due_from, renewal.length)
    return max(usual, renewal.not_before or usual, renewal.trial_end or usual)


def _choose(renewal: Renewal, now: datetime, at: datetime, card_expires_first: bool) -> Action:
    if renewal.is_over:
        return Action.STOP
    if renewal.is_debt:
        return Action.CHARGE if now >= at else Action.WAIT
    if renewal.waits_for_another or now < at - ANNOUNCE_AHEAD:
        starts_waiting = renewal.is_covered and not renewal.was_covered
        return Action.SAY_IT_WAITS if starts_waiting else Action.WAIT

    # The end of a wait is news too, since its mail promises another before any charge.
    has_waited = renewal.is_covered or renewal.was_covered
    is_day_news = renewal.told_for != renewal.due_from or (has_waited and not renewal.is_reminded)
    if (is_day_news and renewal.due_from <= now) or now > renewal.due_from + GIVE_UP_AFTER:
        return Action.ASK
    if is_day_news or renewal.amount != renewal.told_amount:
        return Action.ANNOUNCE
    if renewal.needs_week_of_notice:
        return Action.REMIND
    if now >= at:
        return Action.CHARGE
    is_yearly = clock.add(at, renewal.length) - at >= _YEARLY
    is_worth_a_mail = is_yearly or card_expires_first
    if is_worth_a_mail and not (renewal.is_reminded or renewal.first_try):
        return Action.REMIND
    return Action.BRIDGE if _needs_bridge(renewal, now, at) else Action.WAIT


def _needs_bridge(renewal: Renewal, now: datetime, at: datetime) -> bool:
    """Tell whether the access is about to end while the first full charge is still to be tried."""
    access_end = renewal.grace_end or renewal.due_from
    is_untried = renewal.is_first_full and renewal.first_try is None
    return is_untried and at >= access_end and now >= access_end - BRIDGE

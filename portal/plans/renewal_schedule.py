"""What a plan's renewal does now. Nothing here reads the database or the clock.

A card does what its holder was last told. So when the amount or the day is no longer the one that
they know, they get a mail and time to object before it is charged.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from portal.core import clock
from portal.core.length import Length

CHARGE_AHEAD = timedelta(days=3)
ANNOUNCE_AHEAD = timedelta(days=7)
TIME_TO_OBJECT = timedelta(days=2)
RETRY_AFTER = [timedelta(days=days) for days in (1, 3, 5)]  # From the first try.
GIVE_UP_AFTER = timedelta(days=30)
_YEARLY = timedelta(days=360)


class Action(Enum):
    WAIT = auto()
    SAY_IT_WAITS = auto()  # Tell the holder that they have nothing to pay for now.
    REMIND = auto()  # Tell them again of a charge that they know.
    ANNOUNCE = auto()  # Tell them of one that they do not know, and give them time to object.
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
    card_ends_at: datetime | None = None

    @property
    def is_over(self) -> bool:
        """Whether a notice leaves nothing more to charge."""
        return self.stop_at is not None and self.due_from >= self.stop_at


class Step(NamedTuple):
    action: Action
    charge_at: datetime
    card_expires_first: bool


def usual_charge_time(due_from: datetime, length: Length) -> datetime:
    """Return when a period is charged: `CHARGE_AHEAD` before it, or half a short one."""
    return due_from - min(CHARGE_AHEAD, (clock.add(due_from, length) - due_from) / 2)


def next_step(renewal: Renewal, now: datetime) -> Step:
    """Return what the renewal does at this moment, and when its card is charged."""
    at = usual_charge_time(renewal.due_from, renewal.length)
    at = max(at, renewal.not_before or at)
    if renewal.first_try and renewal.declines:
        first_try = max(renewal.first_try, renewal.not_before or renewal.first_try)
        at = first_try + RETRY_AFTER[renewal.declines - 1]
    at = max(at, now)
    expires_first = renewal.card_ends_at is not None and renewal.card_ends_at <= at
    return Step(_choose(renewal, now, at, expires_first), at, expires_first)


def _choose(renewal: Renewal, now: datetime, at: datetime, card_expires_first: bool) -> Action:
    if renewal.is_over:
        return Action.STOP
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
    if now >= at:
        return Action.CHARGE
    is_yearly = clock.add(at, renewal.length) - at >= _YEARLY
    is_worth_a_mail = (is_yearly or card_expires_first) and renewal.first_try is None
    return Action.REMIND if is_worth_a_mail and not renewal.is_reminded else Action.WAIT

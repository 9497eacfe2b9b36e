"""The current time, and arithmetic on dates.

Times are stored in UTC and whole seconds. They are reckoned and read on the site's wall clock,
which is the local time in `PORTAL_TIMEZONE`.
"""

import calendar
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime, time, timedelta

from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.length import Length, Unit
from portal.core.settings import settings

YEARS = range(1970, 2201)
_backdated_to: ContextVar[datetime | None] = ContextVar("backdated_to", default=None)


def now() -> datetime:
    """Return the current time in UTC and whole seconds, or the time set by `backdated`."""
    return _backdated_to.get() or datetime.now(UTC).replace(microsecond=0)


@contextmanager
def backdated(to: datetime) -> Iterator[None]:
    """Run operations as of an earlier moment, which gives sample data a past."""
    token = _backdated_to.set(to)
    try:
        yield
    finally:
        _backdated_to.reset(token)


def local(moment: datetime) -> datetime:
    """Return the moment in the site's time zone."""
    return moment.astimezone(settings.timezone)


def add(start: datetime, length: Length, *, day_of_month: int | None = None) -> datetime:
    """Return the moment that is `length` after `start`, in UTC.

    Days and longer units keep the local time of day. Months and years end on `day_of_month`, which
    by default is the start's. A month that is too short for that day gives its last day: 31 January
    plus one month is the end of February.
    """
    if length.count == 0:
        return start
    wall = local(start)
    match length.unit:
        case Unit.SECOND | Unit.MINUTE | Unit.HOUR:
            return start.astimezone(UTC) + timedelta(**{f"{length.unit}s": length.count})
        case Unit.DAY | Unit.WEEK:
            wall += timedelta(**{f"{length.unit}s": length.count})
        case Unit.MONTH | Unit.YEAR:
            months = length.count * (12 if length.unit is Unit.YEAR else 1)
            year, month = divmod(wall.year * 12 + wall.month - 1 + months, 12)
            day = min(day_of_month or wall.day, calendar.monthrange(year, month + 1)[1])
            wall = wall.replace(year=year, month=month + 1, day=day, fold=0)
    return wall.astimezone(UTC)


def is_last_day_of_month(moment: datetime) -> bool:
    return (local(moment) + timedelta(days=1)).day == 1


def moved_end(start: datetime, end: datetime, *, new_start: datetime) -> datetime:
    """Return the end of a period that is moved to `new_start`, keeping its wall-clock length.

    A period of 30 days still has 30 days and ends at the same time of day as it starts, even if the
    clocks now change within it.
    """
    on_the_wall = (local(new_start) + (local(end) - local(start))).astimezone(UTC)
    # A period shorter than a clock change could vanish on the wall clock.
    return on_the_wall if on_the_wall > new_start else new_start + (end - start)


def parse(text: str) -> datetime:
    """Parse an ISO 8601 time into UTC, or raise `Invalid`. One without an offset is site time."""
    try:
        moment = datetime.fromisoformat(text.strip().upper())
    except ValueError:
        raise Invalid(_("Write a time such as 2027-05-24T12:40:00+02:00.")) from None
    if moment.year not in YEARS:
        raise Invalid(
            _("The year must be from %(first)s to %(last)s.", first=YEARS[0], last=YEARS[-1])
        )
    zone = moment.tzinfo or settings.timezone
    return moment.replace(tzinfo=zone, microsecond=0).astimezone(UTC)


def rfc3339(moment: datetime) -> str:
    """Return the moment as text for programs, with the offset of the site's time zone."""
    return local(moment).isoformat()


def today() -> date:
    return local(now()).date()


def start_of(day: date) -> datetime:
    return datetime.combine(day, time(), settings.timezone).astimezone(UTC)


def parse_day(text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise Invalid(_("Write a day such as 2027-05-24.")) from None
    return local(parse(day.isoformat())).date()  # That checks the year.

"""Formatting dates, amounts and lengths for people, in the current language."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from zoneinfo import ZoneInfo

from babel import dates, lists, numbers, units
from flask_babel import get_locale

from portal.core import clock, money
from portal.core.length import Length
from portal.core.settings import settings

# Babel takes longer over one date than a query does, and pages repeat the same few values.
_format_date = lru_cache(maxsize=4096)(dates.format_date)
_format_time = lru_cache(maxsize=2048)(dates.format_time)
_format_currency = lru_cache(maxsize=1024)(numbers.format_currency)
_format_decimal = lru_cache(maxsize=1024)(numbers.format_decimal)
_format_unit = lru_cache(maxsize=256)(units.format_unit)


def language() -> str:
    """Return the code of the current language, such as "sk"."""
    locale = get_locale()
    return str(locale.language if locale else None)


def _conventions() -> str:
    """Return the locale whose formats are used for the current language."""
    # Plain "en" means American dates; day-first ones are understood everywhere.
    code = language()
    return "en_GB" if code == "en" else code


def _on_the_wall(when: datetime | str, zone: ZoneInfo | str | None) -> datetime:
    """Return the moment as local time in the zone, which by default is the site's."""
    # A queued mail holds its times and zones as text.
    instant = datetime.fromisoformat(when) if isinstance(when, str) else when
    return instant.astimezone(ZoneInfo(str(zone))) if zone else clock.local(instant)


def day(when: datetime | str, zone: ZoneInfo | str | None = None) -> str:
    """Format the date of a moment, such as "24 May 2027", in the zone or else the site's."""
    return calendar_day(_on_the_wall(when, zone).date())


def calendar_day(when: date) -> str:
    """Format a plain date, such as "24 May 2027"."""
    return _format_date(when, "long", _conventions())


def short_day(when: date) -> str:
    return _format_date(when, "medium", _conventions())


def month(when: date) -> str:
    return _format_date(when, "LLL y", _conventions())


def day_and_month(when: date) -> str:
    """Format a date in numbers and without its year, such as "24/05"."""
    return dates.format_skeleton("Md", datetime.combine(when, time()), locale=_conventions())


def moment(when: datetime | str, zone: ZoneInfo | str | None = None) -> str:
    """Format a date and time, such as "24 May 2027, 12:40", in the zone or else the site's."""
    return _format_moment(_on_the_wall(when, zone), _conventions())


def formatter_of_moments() -> Callable[[str], str]:
    """Return `moment` for many times in ISO 8601, with the language and zone looked up once."""
    zone = settings.timezone
    conventions = _conventions()
    return lambda when: _format_moment(datetime.fromisoformat(when).astimezone(zone), conventions)


def _format_moment(wall: datetime, conventions: str) -> str:
    short_day = _format_date(wall.date(), "medium", conventions)
    minute = time(wall.hour, wall.minute)  # Without its seconds, every time fits in the cache.
    return f"{short_day}, {_format_time(minute, 'short', locale=conventions)}"


def amount(minor_units: int, currency: str | None = None) -> str:
    """Format an amount with its currency, such as "€49.90" for 4990."""
    currency = currency or settings.currency
    value = money.major(minor_units, currency)
    return _format_currency(value, currency, locale=_conventions(), decimal_quantization=False)


def unit_price(total: int, count: int, currency: str) -> str:
    """Format what one of several costs, with as many decimals as make the count give the total."""
    exact = Decimal(total) / count
    shortest_first = (round(exact, places) for places in range(len(str(count)) + 1))
    unit = next(each for each in shortest_first if abs(each * count - total) < Decimal("0.5"))
    value = unit * money.major(1, currency)
    return _format_currency(value, currency, locale=_conventions(), decimal_quantization=False)


def typed_amount(minor_units: int, currency: str | None = None) -> str:
    """Return an amount as it is typed into a bank's form, such as 1200,50."""
    mark = numbers.get_decimal_symbol(_conventions())
    return money.plain(minor_units, currency).replace(".", mark)


def number(value: int | Decimal) -> str:
    return _format_decimal(value, locale=_conventions())


def percent(value: Decimal | str) -> str:
    share = Decimal(value) / 100  # A queued mail has it as text.
    return numbers.format_percent(share, locale=_conventions(), decimal_quantization=False)


def duration(length: Length | str) -> str:
    length = Length.parse(length) if isinstance(length, str) else length  # As a queued mail has it.
    return _format_unit(length.count, f"duration-{length.unit}", locale=_conventions())


def one_of(names: Sequence[str]) -> str:
    """Join alternatives, such as "Card, PayPal or iDEAL"."""
    return lists.format_list(names, "or", locale=_conventions())

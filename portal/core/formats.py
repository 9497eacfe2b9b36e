"""Dates, amounts and lengths for people, in the current language."""

from datetime import datetime
from decimal import Decimal

from babel import dates, numbers, units
from flask_babel import get_locale

from portal.core import clock, money
from portal.core.length import Length
from portal.core.settings import settings


def language() -> str:
    return str(get_locale())


def _conventions() -> str:
    # Plain "en" means American dates; day-first ones are understood everywhere.
    return {"en": "en_GB"}.get(language(), language())


def _on_the_wall(when: datetime | str) -> datetime:
    # A queued mail holds its times as text.
    return clock.local(datetime.fromisoformat(when) if isinstance(when, str) else when)


def day(when: datetime | str) -> str:
    return dates.format_date(_on_the_wall(when).date(), "long", _conventions())


def moment(when: datetime | str) -> str:
    wall = _on_the_wall(when)
    date = dates.format_date(wall.date(), "medium", _conventions())
    return f"{date}, {dates.format_time(wall.time(), 'short', locale=_conventions())}"


def amount(minor_units: int, currency: str | None = None) -> str:
    currency = currency or settings.currency
    value = money.major(minor_units, currency)
    return numbers.format_currency(value, currency, locale=_conventions())


def number(value: int | Decimal) -> str:
    return numbers.format_decimal(value, locale=_conventions())


def percent(value: Decimal) -> str:
    return numbers.format_percent(value / 100, locale=_conventions(), decimal_quantization=False)


def duration(length: Length) -> str:
    return units.format_unit(length.count, f"duration-{length.unit}", locale=_conventions())

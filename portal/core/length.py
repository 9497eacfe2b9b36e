"""Lengths of time as people write them. `clock.add` applies one."""

import re
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Self

from portal.core.errors import Invalid
from portal.core.i18n import _


class Unit(StrEnum):
    SECOND = "second"
    MINUTE = "minute"
    HOUR = "hour"
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"


_CENTURY = {Unit.DAY: 36_500, Unit.WEEK: 5_200, Unit.MONTH: 1_200, Unit.YEAR: 100}
_IN_A_YEAR = {
    Unit.YEAR: Fraction(1),
    Unit.MONTH: Fraction(12),
    Unit.WEEK: Fraction(365, 7),
    Unit.DAY: Fraction(365),
    Unit.HOUR: Fraction(365 * 24),
    Unit.MINUTE: Fraction(365 * 24 * 60),
    Unit.SECOND: Fraction(365 * 24 * 60 * 60),
}
_WRITTEN = re.compile(rf"([0-9]{{1,5}})\s*({'|'.join(Unit)})s?")


@dataclass(frozen=True)
class Length:
    """A length of time such as "1 month". Unlike a timedelta, it can be in calendar units."""

    count: int
    unit: Unit

    @classmethod
    def parse(cls, text: object) -> Self:
        """Parse text such as "30 days" or "1 year", or raise `Invalid`."""
        if isinstance(text, cls):
            return text
        match = _WRITTEN.fullmatch(str(text).strip().lower())
        if not match:
            raise Invalid(_("Write a length such as “30 days”, “1 month” or “1 year”."))
        count = int(match[1])
        unit = Unit(match[2])
        if count > _CENTURY.get(unit, count):
            raise Invalid(_("A length can be 100 years at most."))
        return cls(count, unit)

    @property
    def months(self) -> Fraction:
        """How many months it is, where a year has 365 days."""
        return self.count * 12 / _IN_A_YEAR[self.unit]

    def __str__(self) -> str:
        return f"{self.count} {self.unit}{'' if self.count == 1 else 's'}"

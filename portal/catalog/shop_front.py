"""How the shop presents the types: its headline, the type it recommends, and its groups."""

from collections.abc import Sequence
from enum import StrEnum
from fractions import Fraction
from typing import Any

from sqlalchemy import select

from portal.catalog import lookup
from portal.catalog.models import ShopFront, Sizing, SubscriptionType
from portal.catalog.spec import ShopSpec
from portal.core import money
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.length import Unit
from portal.core.output import translated
from portal.core.sql import add

_THE_ROW = select(ShopFront)
_MONTHS_IN = {
    Unit.YEAR: Fraction(12),
    Unit.MONTH: Fraction(1),
    Unit.WEEK: Fraction(7 * 12, 365),
    Unit.DAY: Fraction(12, 365),
}


class Group(StrEnum):
    """Who a type is for."""

    ONE_READER = "one_reader"
    FAMILY = "family"
    TEAM = "team"


def find() -> ShopFront | None:
    return db.session.scalar(_THE_ROW)


def save(spec: ShopSpec) -> None:
    """Replace the headline, the line under it and the recommended type."""
    if spec.recommended and not lookup.get(spec.recommended, field="recommended").for_sale:
        raise Invalid(_("Only a type that is for sale can be recommended."), field="recommended")
    front = find() or add(ShopFront(id=1))
    front.headline, front.headlines = translated.split(spec.headline or "")
    front.lead, front.leads = translated.split(spec.lead or "")
    front.recommended = spec.recommended


def describe() -> dict[str, Any]:
    """Return the catalog file's `[shop]` table."""
    front = find() or ShopFront()
    is_sold = front.recommended and lookup.get(front.recommended).for_sale
    values = {
        "headline": front.headlines or front.headline,
        "lead": front.leads or front.lead,
        "recommended": front.recommended if is_sold else None,
    }
    return {name: value for name, value in values.items() if value}


def grouped(
    types: Sequence[SubscriptionType], recommended: str | None
) -> dict[Group, list[SubscriptionType]]:
    """Return the types by who they are for, in the catalog's order and without empty groups.

    The groups start with that of the recommended code, which a phone would otherwise show far down.
    """
    order = list(Group)
    first = next((order.index(_group_of(e)) for e in types if e.code == recommended), 0)
    groups = {
        group: [each for each in types if _group_of(each) is group]
        for group in order[first:] + order[:first]
    }
    return {group: own for group, own in groups.items() if own}


def readers_of(offered: SubscriptionType) -> int:
    """Return how many people read for the type's price. Those with a pass are not counted."""
    if _group_of(offered) is not Group.FAMILY:
        return 1
    assert offered.family and offered.family.count  # noqa: PT018
    return offered.family.count + bool(offered.access)


def price_by_reader_and_month(offered: SubscriptionType, price: int) -> int | None:
    """Return what the price comes to for one person and month, or None if that says nothing new.

    It says nothing for one reader's month, and would mislead for a type of under four weeks.
    """
    months = offered.length.count * _MONTHS_IN.get(offered.length.unit, 0) if offered.length else 0
    shares = Fraction(months * readers_of(offered))
    if months < 4 * _MONTHS_IN[Unit.WEEK] or shares <= 1:
        return None
    return money.fraction(price, shares.denominator, shares.numerator)


def _group_of(offered: SubscriptionType) -> Group:
    if offered.family is None or offered.family.has_passes:
        return Group.ONE_READER
    return Group.FAMILY if offered.sizing is Sizing.FIXED else Group.TEAM

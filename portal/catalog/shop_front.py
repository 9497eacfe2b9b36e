"""How the shop presents the types: its headline, the type it recommends, and its groups."""

from collections.abc import Sequence
from enum import StrEnum
from fractions import Fraction
from typing import Any

from sqlalchemy import select

from portal.catalog import discounts, lookup
from portal.catalog.models import ShopFront, Sizing, SubscriptionType
from portal.catalog.spec import ShopSpec
from portal.core import money
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.length import Length, Unit
from portal.core.output import translated
from portal.core.sql import add

_THE_ROW = select(ShopFront)


class Group(StrEnum):
    """Who a type is for."""

    ONE_READER = "one_reader"
    FAMILY = "family"
    TEAM = "team"


def find() -> ShopFront | None:
    return db.session.scalar(_THE_ROW)


def save(spec: ShopSpec) -> None:
    """Replace the headline, the line under it, the recommended type and the offer at an end."""
    if spec.recommended and not lookup.get(spec.recommended, field="recommended").for_sale:
        raise Invalid(_("Only a type that is for sale can be recommended."), field="recommended")
    _check_ending_offer(spec)
    front = find() or add(ShopFront(id=1))
    front.headline, front.headlines = translated.split(spec.headline or "")
    front.lead, front.leads = translated.split(spec.lead or "")
    front.recommended = spec.recommended
    front.ending_type = spec.ending_type
    front.ending_discount = spec.ending_discount


def _check_ending_offer(spec: ShopSpec) -> None:
    if spec.ending_type and not lookup.get(spec.ending_type, field="ending_type").for_sale:
        raise Invalid(_("Only a type that is for sale can be offered."), field="ending_type")
    if spec.ending_discount and not discounts.find(spec.ending_discount):
        raise Invalid(_("There is no such discount code."), field="ending_discount")


def describe() -> dict[str, Any]:
    """Return the catalog file's `[shop]` table."""
    front = find() or ShopFront()
    for_sale = [each.code for each in lookup.for_sale()]
    values = {
        "headline": front.headlines or front.headline,
        "lead": front.leads or front.lead,
        "recommended": front.recommended if front.recommended in for_sale else None,
        "ending_type": front.ending_type if front.ending_type in for_sale else None,
        "ending_discount": front.ending_discount,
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
    if offered.family is None or offered.sizing is not Sizing.FIXED or offered.family.has_passes:
        return 1
    assert offered.family.count
    return offered.family.count + bool(offered.access)


def price_by_reader_and_month(offered: SubscriptionType, price: int) -> int | None:
    """Return what the price comes to for one person and month, or None if that says nothing new.

    It says nothing for one reader's month, and would mislead for a type of under four weeks.
    """
    months = offered.length.months if offered.length else 0
    shares = Fraction(months * readers_of(offered))
    if months < Length(4, Unit.WEEK).months or shares <= 1:
        return None
    return money.fraction(price, shares.denominator, shares.numerator)


def _group_of(offered: SubscriptionType) -> Group:
    if offered.family is None or offered.family.has_passes:
        return Group.ONE_READER
    return Group.TEAM if offered.is_for_organisations else Group.FAMILY

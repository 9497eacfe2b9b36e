"""Discount codes as the catalog keeps them. `orders.prices.discounting` applies them to orders."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from portal.catalog import lookup
from portal.catalog.models import Discount
from portal.catalog.spec import DiscountSpec
from portal.core import clock, money
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.text import without_stray_ending


def find(code: str) -> Discount | None:
    """Return the discount with this code, in any letter case."""
    typed = without_stray_ending(code.strip()).upper()
    return db.session.scalar(select(Discount).filter_by(code=typed))


def list_all() -> Sequence[Discount]:
    return db.session.scalars(select(Discount).order_by(Discount.id)).all()


def save(spec: DiscountSpec) -> Discount:
    """Create or update a discount by its code. Orders that used it keep what they were given."""
    for code in spec.types:
        if lookup.find(code) is None:
            raise Invalid(lookup.unknown_type(code), field="types")
    discount = find(spec.code) or Discount()
    for name, value in spec:
        setattr(discount, name, value)
    db.session.add(discount)
    db.session.flush()
    return discount


def describe(discount: Discount) -> dict[str, Any]:
    """Return a discount as the catalog file writes it."""
    described = {name: getattr(discount, name) for name in DiscountSpec.model_fields} | {
        "percent": discount.percent and str(discount.percent),
        "amount": discount.amount and money.plain(discount.amount),
        "starts_at": discount.starts_at and clock.rfc3339(discount.starts_at),
        "ends_at": discount.ends_at and clock.rfc3339(discount.ends_at),
    }
    return {name: value for name, value in described.items() if value}

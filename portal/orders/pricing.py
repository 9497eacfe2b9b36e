"""Pricing an order from the catalog. Prices include VAT, and are in minor units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from portal import grants
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import money
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.family.models import Term
from portal.family.seat_plans import Line
from portal.grants import Package
from portal.payments.models import ItemType, PaymentItem
from portal.subscriptions.models import Subscription


@dataclass(frozen=True)
class Quote:
    """A priced order that is not placed yet: what it would give, and the payment's items."""

    package: Package
    items: list[PaymentItem]
    upgrades: Subscription | None = None
    adds_to: Sequence[Term] = ()  # Each of these gets the package's seats.

    @property
    def total(self) -> int:
        return sum(each.total for each in self.items)

    @property
    def total_before_credit(self) -> int:
        return sum(each.total for each in self.items if each.type is not ItemType.CREDIT)


def quote(
    subscription_type: SubscriptionType, lines: Sequence[Line] = (), *, no_vat: bool = False
) -> Quote:
    """Price an order for this type. The catalog supplies each name and price that `lines` omit."""
    package = grants.package_for(subscription_type, lines)
    items = [item(subscription_type, line) for line in lines or [Line(subscription_type)]]
    priced = Quote(package, [without_vat(each) for each in items] if no_vat else items)
    if priced.total == 0:
        raise Invalid(_("The total must be more than zero."), field="items")
    return priced


def waived(priced: Quote) -> Quote:
    """Return the quote with a credit that brings its total to zero.

    This is for an order that comes to too little for a card to be charged.
    """
    name = _("Too small to charge")
    rest = priced.items[0].copy(type=ItemType.CREDIT, name=name, count=1, price=-priced.total)
    return replace(priced, items=[*priced.items, rest])


def list_price(ordered: SubscriptionType, line: Line) -> int | None:
    """Return the catalog's unit price for a line of the ordered type, or None if it has none."""
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        prices = {option.child_type_id: option.price for option in ordered.family.children}
        return prices.get(line.type.id)
    return ordered.unit_price(line.count or 1)


def without_vat(priced: PaymentItem) -> PaymentItem:
    """Return a copy of the item with the VAT taken out of its price, and a rate of 0%."""
    return priced.copy(price=money.without_vat(priced.price, priced.vat), vat=Decimal(0))


def item(ordered: SubscriptionType, line: Line) -> PaymentItem:
    """Return the payment item for one line, at the line's own price or else the catalog's."""
    price = list_price(ordered, line) if line.price is None else line.price
    if price is None:
        raise line.invalid("price", _("The catalog has no price for this type, so give one."))
    return PaymentItem(
        subscription_type_id=line.type.id,
        name=line.name or line.type.name,
        count=line.count or 1,
        price=price,
        vat=ordered.vat,
    )

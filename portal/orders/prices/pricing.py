"""Pricing an order from the catalog. Prices are in minor units, and the catalog's include VAT."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from decimal import Decimal

from portal.catalog import lookup
from portal.catalog.agreed_discount import AgreedDiscount
from portal.catalog.intro import Intro
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import money
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import tax_numbers
from portal.core.text import NAME_LENGTH
from portal.family.models import Term
from portal.family.seating import Line
from portal.payments import vat
from portal.payments.billing_details import CONSUMER, BillTo
from portal.payments.models import ItemType, PaymentItem
from portal.plans.dates_and_credit import OrderKind, Outcome
from portal.plans.models import Plan
from portal.plans.packages import Package, package_for
from portal.subscriptions.models import Subscription

PRICE_HOLDS = timedelta(days=14)  # How long a prorated price can still be paid.


@dataclass(frozen=True)
class PricedOrder:
    """A priced order that is not placed yet: what it would give, and the payment's items."""

    package: Package
    items: list[PaymentItem]
    upgrades: Subscription | None = None
    adds_to: Sequence[Term] = ()  # Each of these gets the package's seats.
    bill_to: BillTo = CONSUMER
    discount: AgreedDiscount | None = None
    uses_code: bool = False  # The discount comes from a code, and not from the plan.
    lasting: AgreedDiscount | None = None  # The discount that its renewals get.
    kind: OrderKind = OrderKind.ENTERED
    plan: Plan | None = None
    outcome: Outcome | None = None
    intro: Intro | None = None

    @property
    def tax_country(self) -> str | None:
        """The buyer's country if that decides the VAT, by its own rate or by reverse charge."""
        billing, country = self.bill_to.billing, self.bill_to.country
        if self.bill_to.reverse_charge and billing and billing.vat_id:
            return tax_numbers.find_eu_country(billing.vat_id)
        if country is None:
            return None
        types = [
            self.package.type,
            *(lookup.get_by_id(e.subscription_type_id) for e in self.items if not e.is_reduction),
        ]
        return country if any(country in each.vat_by_country for each in types) else None

    @property
    def total(self) -> int:
        return sum(each.total for each in self.items)

    @property
    def list_total(self) -> int:
        """The total before any credit or discount."""
        return sum(each.total for each in self.items if not each.is_reduction)

    @property
    def renewal_total(self) -> int:
        """What an automatic renewal of this order will cost, once any intro is over."""
        return renewal_price(self.list_total, self.lasting)

    @property
    def next_intro_total(self) -> int | None:
        """What the next period will cost, if it has the introductory price too."""
        before_credit = sum(each.total for each in self.items if each.type is not ItemType.CREDIT)
        return before_credit if self.intro and self.intro.periods_left else None


def renewal_price(list_total: int, discount: AgreedDiscount | None) -> int:
    lasts = discount is not None and discount.lasts_for(list_total)
    return list_total - discount.off(list_total) if discount and lasts else list_total


def price_order(
    subscription_type: SubscriptionType, lines: Sequence[Line] = (), *, bill_to: BillTo = CONSUMER
) -> PricedOrder:
    """Price an order for this type. The catalog supplies each name and price that `lines` omit."""
    package = package_for(subscription_type, lines)
    items = [item(subscription_type, line, bill_to) for line in lines or [Line(subscription_type)]]
    vat.round_net_prices(items)
    priced = PricedOrder(package, items, bill_to=bill_to)
    if priced.total == 0:
        raise Invalid(_("The total must be more than zero."), field="items")
    return priced


def waived(priced: PricedOrder) -> PricedOrder:
    """Return the priced order with a credit that brings its total to zero.

    This is for an order that comes to too little for a card to be charged.
    """
    rest = reduction(priced.items, priced.total, ItemType.CREDIT, _("Too small to charge"))
    return replace(priced, items=[*priced.items, *rest])


def reduction(
    items: Sequence[PaymentItem], amount: int, kind: ItemType, name: str
) -> list[PaymentItem]:
    """Return the lines that take an amount off these items, shared over their VAT rates."""
    parts = vat.share(amount, vat.gross_by_rate(items)) if amount else {}
    type_id, name = items[0].subscription_type_id, name[:NAME_LENGTH]
    return [
        PaymentItem(
            type=kind, subscription_type_id=type_id, name=name, count=1, vat=rate, price=-part
        )
        for rate, part in parts.items()
        if part
    ]


def is_by_the_seat(ordered: SubscriptionType) -> bool:
    """Tell whether a type is priced for each seat, and not as a whole."""
    return ordered.sizing in (Sizing.DYNAMIC, Sizing.CUSTOM)


def list_price(ordered: SubscriptionType, line: Line) -> int | None:
    """Return the catalog's unit price for a line of the ordered type, or None if it has none."""
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        prices = {option.child_type_id: option.price for option in ordered.family.children}
        return prices.get(line.type.id)
    return ordered.unit_price(line.count or 1)


def without_vat(priced: PaymentItem) -> PaymentItem:
    """Return a copy of the item with the VAT taken out of its price, and a rate of 0%."""
    if priced.net_price is not None:
        return priced.copy(price=priced.net_price, vat=Decimal(0))
    return priced.copy(price=money.without_vat(priced.price, priced.vat), vat=Decimal(0))


def unit_price(priced: PaymentItem) -> int:
    """Return an item's unit price in the way that it was priced: with VAT, or without."""
    return priced.price if priced.net_price is None else priced.net_price


def at_unit_price(priced: PaymentItem, price: int) -> PaymentItem:
    """Return a copy of the item with another `unit_price`."""
    if priced.net_price is None:
        return priced.copy(price=price)
    return priced.copy(net_price=price, price=money.with_vat(price, priced.vat))


def item(ordered: SubscriptionType, line: Line, bill_to: BillTo = CONSUMER) -> PaymentItem:
    """Return the payment item for one line, at the line's own price or else the catalog's."""
    rate = catalog_rate(ordered, line.type, bill_to.country) if line.vat is None else line.vat
    price = line.price
    if price is None:
        if (listed := list_price(ordered, line)) is None:
            raise line.invalid("price", _("The catalog has no price for this type, so give one."))
        price = money.without_vat(listed, rate) if line.is_net else listed
    priced = PaymentItem(
        subscription_type_id=line.type.id,
        name=line.name or line.type.name,
        count=line.count or 1,
        price=money.with_vat(price, rate) if line.is_net else price,
        net_price=price if line.is_net else None,
        vat=rate,
        is_vat_given=line.vat is not None,
        agreed_price=price,
        agreed_vat=line.vat,
    )
    return priced if bill_to.pays_vat else without_vat(priced)


def catalog_rate(
    ordered: SubscriptionType, item_type: SubscriptionType, country: str | None
) -> Decimal:
    """Return the VAT rate of a child type, or its parent's where the child names none.

    A rate for the buyer's country comes before each type's general one. A child's general rate of 0
    names none, since that is what is stored when the catalog says nothing.
    """
    for each in (item_type, ordered):
        if country and country in each.vat_by_country:
            return Decimal(each.vat_by_country[country])
        if each.vat:
            return each.vat
    return Decimal(0)

"""What someone is offered when their access ends: a type, and perhaps a discount."""

from portal.catalog import discounts, lookup, shop_front
from portal.catalog.models import Discount, SubscriptionType
from portal.orders.prices import discounting
from portal.orders.prices.discounting import DiscountInvalid
from portal.subscriptions import extension
from portal.subscriptions.models import Kind, Subscription


def find_type(ending: Subscription) -> SubscriptionType | None:
    """Return the type to offer: their own plan's, the publisher's choice, or else the nearest."""
    for_sale = lookup.for_sale()
    front = shop_front.find()
    is_bought = ending.is_paid or ending.is_trial or ending.is_grace
    was_own_plan = is_bought and ending.kind not in (Kind.FAMILY, Kind.GIFT)
    chosen = [each for each in for_sale if front and each.code == front.ending_type]
    if ending.type in for_sale and (was_own_plan or not chosen):
        return ending.type
    return min(
        chosen or for_sale,
        key=lambda each: (not extension.covers(each, ending.type), each.price),
        default=None,
    )


def find_discount(offered: SubscriptionType) -> Discount | None:
    """Return the publisher's discount, while it is valid and if it is for this type."""
    front = shop_front.find()
    discount = discounts.find(front.ending_discount) if front and front.ending_discount else None
    if discount is None or not discounting.is_for(discount, offered):
        return None
    try:
        discounting.require_valid_now(discount)
    except DiscountInvalid:
        return None
    return discount

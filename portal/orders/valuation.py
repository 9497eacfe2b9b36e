"""Working out what an existing subscription cost, for its whole length and before any credit.

Upgrades, added seats and automatic renewals are priced from this. `pricing` prices new orders.
"""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import bindparam, select

from portal.catalog import lookup
from portal.catalog.models import Sizing
from portal.core import clock, money
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.kept_answers import kept
from portal.family import queries
from portal.family.models import Term
from portal.family.seat_plans import Line
from portal.gifts.models import Gift
from portal.orders import pricing
from portal.orders.models import Order, OrderState
from portal.payments.billing_details import CONSUMER, BillTo
from portal.payments.models import ItemType, Payment, PaymentItem
from portal.subscriptions.models import Subscription

QUOTE_HOLDS = timedelta(days=14)  # How long a prorated price can still be paid.


_ORDER = select(Order).where(Order.subscription_id == bindparam("id"))
_GIFT_PAYMENT = (
    select(Payment)
    .join(Gift)
    .where(Gift.subscription_id == bindparam("id"))
    .execution_options(even_if_reserved=True)
)


@kept
def _find_order(subscription: Subscription) -> Order | None:
    return db.session.scalar(_ORDER, {"id": subscription.id})


@kept
def payment_for(subscription: Subscription) -> Payment | None:
    """Return the payment that bought the subscription, as a gift or not, or None."""
    order = _find_order(subscription)
    return order.payment if order else db.session.scalar(_GIFT_PAYMENT, {"id": subscription.id})


def full_items(subscription: Subscription) -> list[PaymentItem]:
    """Return new items that would buy the subscription again, with any seats added to it since.

    They have the prices that were paid, or the catalog's where nothing was.
    """
    items = [item.copy() for item in _paid_items(subscription)]
    term = queries.find_term_of_parent(subscription)
    if not (term and is_by_the_seat(term)):
        return items or _catalog_items(subscription)
    counted: Counter[int] = Counter()
    for item in items:
        counted[_child_of(term, item)] += item.count
    for type_id, count in (Counter(term.plan.counts) - counted).items():
        items.append(seat_item(term, type_id).copy(count=count))
    return items


def shop_order_for(subscription: Subscription) -> Order | None:
    """Return the order that bought the subscription at the shop's prices, or None.

    A gift has no such order, and nor has a deal that staff or the API entered.
    """
    order = _find_order(subscription)
    return order if order and (order.by_account or order.by_guest) else None


def renewal_items(
    subscription: Subscription, bill_to: BillTo, unit_prices: Mapping[int, int] | None = None
) -> list[PaymentItem]:
    """Return the items that a card is charged for, to repeat the subscription.

    They have the `unit_prices`, by the id of each item's type. Without those, a subscription that
    was bought in the shop keeps its own prices, and any other gets the catalog's.
    """
    is_from_shop = unit_prices is None and shop_order_for(subscription) is not None
    items = full_items(subscription) if is_from_shop else _catalog_items(subscription)
    for item in items:
        item.price = (unit_prices or {}).get(item.subscription_type_id, item.price)
    if bill_to.reverse_charge and is_from_shop:  # Seats that had no price of their own have VAT.
        return [pricing.without_vat(item) for item in items]
    return [at_todays_rate(item, subscription, bill_to) for item in items]


def bill_to_for_renewal(subscription: Subscription) -> BillTo:
    """Return whom a repeat of the subscription is billed to: as before, if its holder paid."""
    payment = payment_for(subscription)
    return payment.bill_to if payment and payment.user_id == subscription.user_id else CONSUMER


def at_todays_rate(item: PaymentItem, subscription: Subscription, bill_to: BillTo) -> PaymentItem:
    """Return the item at the same price, with the catalog's present VAT rate for this buyer.

    An item that was sold without VAT stays so, and one whose rate was given keeps it.
    """
    if not bill_to.pays_vat:
        return pricing.without_vat(item)
    if item.is_vat_given or not item.vat:
        return item
    item_type = lookup.get_by_id(item.subscription_type_id)
    return item.copy(vat=pricing.catalog_rate(subscription.type, item_type, bill_to.country))


def after_discount(amount: int, subscription: Subscription) -> int:
    """Return an amount less the share by which the subscription's own order was discounted."""
    payment = payment_for(subscription)
    items = payment.items if payment else []
    discount = -sum(item.total for item in items if item.type is ItemType.DISCOUNT)
    if not discount:
        return amount
    full = sum(item.total for item in items if not item.is_reduction)
    return money.fraction(amount, full - discount, full)


def paid_in_full_for(subscription: Subscription) -> int | None:
    """Return what the subscription's shop order cost before any credit, or None if it has none.

    This is the amount that its buyer expects to pay again.
    """
    order = shop_order_for(subscription)
    list_total = sum(item.total for item in _paid_items(subscription))
    return pricing.renewal_price(list_total, order.discount) if order else None


def find_prices_to_fix(subscription: Subscription) -> dict[str, int] | None:
    """Return today's catalog prices for a subscription that has no shop prices of its own."""
    if shop_order_for(subscription) is None:
        with suppress(Invalid):  # The catalog has no price for it.
            return {str(e.subscription_type_id): e.price for e in _catalog_items(subscription)}
    return None


def payments_towards(subscription: Subscription) -> list[Payment]:
    """Return the payment that bought the subscription, and those for seats added to it."""
    added = (
        select(Payment)
        .join(Order)
        .where(
            Order.state == OrderState.DELIVERED,
            Order.adds_to.any(Term.subscription_id == subscription.id),
        )
        .execution_options(even_if_reserved=True)
    )
    return [*filter(None, [payment_for(subscription)]), *db.session.scalars(added)]


def money_kept_for(subscription: Subscription) -> int:
    """Return all that was paid for the subscription and its added seats, less refunds."""
    return sum(each.amount - each.credited_amount for each in payments_towards(subscription))


def _catalog_items(subscription: Subscription) -> list[PaymentItem]:
    """Return items that would buy the subscription again at today's catalog prices."""
    term = queries.find_term_of_parent(subscription)
    if not (term and is_by_the_seat(term)):
        return [pricing.item(subscription.type, Line(subscription.type))]
    counts = term.plan.counts
    return [_catalog_seat(term, type_id).copy(count=count) for type_id, count in counts.items()]


def is_by_the_seat(term: Term) -> bool:
    """Tell whether the term's type is priced for each seat, and not as a whole."""
    return term.subscription.type.sizing in (Sizing.DYNAMIC, Sizing.CUSTOM)


def seat_item(term: Term, child_type_id: int) -> PaymentItem:
    """Return an item for one seat at the term's own unit price, or else at the catalog's."""
    paid = [
        each for each in _paid_items(term.subscription) if _child_of(term, each) == child_type_id
    ]
    if paid:
        return max(paid, key=lambda item: item.price).copy(count=1)
    return _catalog_seat(term, child_type_id)


def _catalog_seat(term: Term, child_type_id: int) -> PaymentItem:
    """Return an item for one seat at the catalog's unit price for a term of this size."""
    parent = term.subscription.type
    named = lookup.get_by_id(child_type_id) if parent.sizing is Sizing.CUSTOM else parent
    return pricing.item(parent, Line(named, term.plan.total)).copy(count=1)


def unused(amount: int, subscription: Subscription) -> int:
    """Return the share of an amount that stands for the subscription's time still to come."""
    start, end = subscription.start_at, subscription.end_at
    return money.share(amount, end - min(max(start, clock.now()), end), end - start)


def is_quote_still_valid(order: Order) -> bool:
    """Tell whether the order is recent enough for its prorated price to hold."""
    return clock.now() <= (order.quoted_at or order.payment.created_at) + QUOTE_HOLDS


def _paid_items(subscription: Subscription) -> list[PaymentItem]:
    payment = payment_for(subscription)
    return [item for item in payment.items if not item.is_reduction] if payment else []


def _child_of(term: Term, item: PaymentItem) -> int:
    """Return the id of the child type whose seats this item paid for."""
    # A dynamic type's item names the parent, which has only the one child type.
    is_parent = item.subscription_type_id == term.subscription.type_id
    return next(iter(term.plan.counts)) if is_parent else item.subscription_type_id

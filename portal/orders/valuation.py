"""What a subscription cost for its whole length, before any credit or proration."""

from collections import Counter
from datetime import timedelta

from sqlalchemy import select

from portal.catalog import lookup
from portal.catalog.models import Sizing
from portal.core import clock, money
from portal.core.db import db
from portal.family import queries
from portal.family.models import Term
from portal.family.seat_plans import Line
from portal.gifts.models import Gift
from portal.orders import pricing
from portal.orders.models import Order, OrderState
from portal.payments.models import ItemType, Payment, PaymentItem
from portal.subscriptions.models import Subscription

QUOTE_HOLDS = timedelta(days=14)


def payment_for(subscription: Subscription) -> Payment | None:
    """The payment that bought it, as a gift or not."""
    bought = select(Order.payment_id).where(Order.subscription_id == subscription.id)
    given = select(Gift.payment_id).where(Gift.subscription_id == subscription.id)
    return db.session.scalar(select(Payment).where(Payment.id.in_(bought.union_all(given))))


def full_items(subscription: Subscription) -> list[PaymentItem]:
    """New items that would buy it again, with any seats that were added to it."""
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
    """The order that bought it at the shop's prices: not a gift, and no deal that staff entered."""
    bought = select(Order).filter_by(subscription_id=subscription.id)
    return db.session.scalar(bought.where(Order.by_account | Order.by_guest))


def renewal_items(subscription: Subscription) -> list[PaymentItem]:
    """What a card is charged to repeat it: its own prices from the shop, else the catalog's."""
    if shop_order_for(subscription) is None:
        return _catalog_items(subscription)
    return [at_todays_rate(item, subscription) for item in full_items(subscription)]


def at_todays_rate(item: PaymentItem, subscription: Subscription) -> PaymentItem:
    """The same price at the catalog's present VAT rate. What was sold without VAT stays so."""
    return item.copy(vat=subscription.type.vat) if item.vat else item


def paid_in_full_for(subscription: Subscription) -> int | None:
    """What its own order cost before any credit, which is what its buyer expects to pay again."""
    is_from_shop = shop_order_for(subscription) is not None
    return sum(item.total for item in _paid_items(subscription)) if is_from_shop else None


def payments_towards(subscription: Subscription) -> list[Payment]:
    """The payment that bought it, and those for the seats that were added to it."""
    added = (
        select(Payment)
        .join(Order)
        .where(
            Order.state == OrderState.DELIVERED,
            Order.adds_to.any(Term.subscription_id == subscription.id),
        )
    )
    return [*filter(None, [payment_for(subscription)]), *db.session.scalars(added)]


def money_kept_for(subscription: Subscription) -> int:
    return sum(each.amount - each.refunded_amount for each in payments_towards(subscription))


def _catalog_items(subscription: Subscription) -> list[PaymentItem]:
    term = queries.find_term_of_parent(subscription)
    if not (term and is_by_the_seat(term)):
        return [pricing.item(subscription.type, Line(subscription.type))]
    counts = term.plan.counts
    return [_catalog_seat(term, type_id).copy(count=count) for type_id, count in counts.items()]


def is_by_the_seat(term: Term) -> bool:
    return term.subscription.type.sizing in (Sizing.DYNAMIC, Sizing.CUSTOM)


def seat_item(term: Term, child_type_id: int) -> PaymentItem:
    """One seat at the term's own unit price, or at the catalog's if it has none."""
    paid = [
        each for each in _paid_items(term.subscription) if _child_of(term, each) == child_type_id
    ]
    if paid:
        return max(paid, key=lambda item: item.price).copy(count=1)
    return _catalog_seat(term, child_type_id)


def _catalog_seat(term: Term, child_type_id: int) -> PaymentItem:
    parent = term.subscription.type
    named = lookup.get_by_id(child_type_id) if parent.sizing is Sizing.CUSTOM else parent
    return pricing.item(parent, Line(named, term.plan.total)).copy(count=1)


def unused(amount: int, subscription: Subscription) -> int:
    """The share of an amount that stands for the time still to come."""
    start, end = subscription.start_at, subscription.end_at
    return money.share(amount, end - min(max(start, clock.now()), end), end - start)


def is_fresh(order: Order) -> bool:
    return clock.now() <= order.payment.created_at + QUOTE_HOLDS


def _paid_items(subscription: Subscription) -> list[PaymentItem]:
    payment = payment_for(subscription)
    return [item for item in payment.items if item.type is not ItemType.CREDIT] if payment else []


def _child_of(term: Term, item: PaymentItem) -> int:
    # A dynamic type's item names the parent, which has only the one child type.
    is_parent = item.subscription_type_id == term.subscription.type_id
    return next(iter(term.plan.counts)) if is_parent else item.subscription_type_id

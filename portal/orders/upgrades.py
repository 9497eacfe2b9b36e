"""Upgrades: changing to another type at once, with credit for the time that is left."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import select

from portal import grants
from portal.accounts.actors import Actor
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.family import queries
from portal.family.seat_plans import Line
from portal.gifts import scheduling
from portal.gifts.models import GiftStatus
from portal.orders import pricing, valuation
from portal.orders.models import Order, OrderState
from portal.orders.pricing import Quote
from portal.payments.billing_details import CONSUMER, BillTo
from portal.payments.models import ItemType, PaymentStatus
from portal.subscriptions.models import Kind, Subscription


class CannotUpgrade(Conflict):
    code = "subscription_not_upgradable"

    def explain(self) -> str:
        return _("Only a running subscription can be upgraded, and no family that is paid ahead.")


def targets(old: Subscription) -> Sequence[SubscriptionType]:
    """Return the types that this subscription can be upgraded to.

    The catalog lists them for each type. A family's member may change to anything on sale.
    """
    if old.kind is Kind.FAMILY:
        return lookup.for_sale()
    return [each for each in lookup.standalone() if each.code in old.type.upgrades_to]


def quote(
    old: Subscription,
    new_type: SubscriptionType,
    lines: Sequence[Line] = (),
    *,
    bill_to: BillTo = CONSUMER,
) -> Quote:
    """Price an upgrade: the new type in full, less a credit for the old one's unused time.

    The credit is never more than the new price.
    """
    if not old.is_running or _is_paid_ahead(old):
        raise CannotUpgrade(field="upgrades_subscription_id")
    if new_type not in targets(old):
        raise Invalid(
            _("“%(old)s” cannot be upgraded to “%(new)s”.", old=old.type.title, new=new_type.title),
            field="subscription_type_code",
        )
    priced = pricing.quote(new_type, lines, bill_to=bill_to)
    credit = min(_unused_value(old, no_vat=not bill_to.pays_vat), priced.total)
    name = _("Unused time: %(name)s", name=old.type.title)
    credit_lines = pricing.reduction(priced.items, credit, ItemType.CREDIT, name)
    for item in credit_lines:
        item.subscription_type_id = old.type_id
    return replace(priced, items=[*priced.items, *credit_lines], upgrades=old)


def deliver(order: Order, *, by: Actor) -> bool:
    """Replace the old subscription with the upgrade, and return whether that was possible.

    Return False when what the credit was for is no longer there to be given up: the old
    subscription has changed, or was refunded or upgraded already. An expired price also gives
    False.
    """
    old, buyer = order.upgrades, order.payment.user
    assert old is not None
    grants.lock_around(old, also=buyer)
    seat = queries.find_seat_of_child(old)
    used = select(Order.id).where(Order.upgrades_id == old.id, Order.state == OrderState.DELIVERED)
    is_unchanged = (old.user, old.end_at, old.stopped_at) == (buyer, order.quoted_end_at, None)
    is_worth_the_same = valuation.money_kept_for(old) == order.quoted_money
    is_as_quoted = (
        is_unchanged and is_worth_the_same and not (_is_paid_ahead(old) or _is_withdrawn(old))
    )
    # A member gets no credit, so their price holds whatever has changed. For them, only a second
    # upgrade of the same seat is refused.
    if db.session.scalar(used) or not (
        seat or (is_as_quoted and valuation.is_quote_still_valid(order))
    ):
        return False
    order.quoted_end_at = old.end_at
    order.subscription = grants.upgrade(old, order.bought, order.renewal_options, by=by)
    return True


def undo(order: Order, *, by: Actor) -> None:
    """Take back a refunded upgrade, and restore the old subscription unless that was withdrawn."""
    assert order.upgrades and order.quoted_end_at and order.subscription  # noqa: PT018
    if _is_withdrawn(order.upgrades):
        grants.take_back(order.subscription, by=by)
    else:
        grants.undo_upgrade(order.upgrades, order.quoted_end_at, order.subscription, by=by)


def _is_paid_ahead(old: Subscription) -> bool:
    """Tell whether the subscription is a family's term that already has later terms."""
    term = queries.find_term_of_parent(old)
    return bool(term and term.later_terms)


def _is_withdrawn(old: Subscription) -> bool:
    """Tell whether the subscription was refunded, or came from a gift that was canceled."""
    payment = valuation.payment_for(old)
    if payment is None:
        return False
    gift = scheduling.find_by_payment(payment)
    return payment.status is PaymentStatus.REFUNDED or bool(
        gift and gift.status is GiftStatus.CANCELED
    )


def _unused_value(old: Subscription, *, no_vat: bool) -> int:
    """Return the credit for the subscription's remaining time, less refunds and used passes."""
    payment = valuation.payment_for(old)
    if payment is None:
        return 0
    items = valuation.full_items(old)
    value = sum((pricing.without_vat(item) if no_vat else item).total for item in items)
    value = valuation.after_discount(value, old)
    refunded = sum(each.credited_amount for each in valuation.payments_towards(old))
    return valuation.unused(max(value - refunded - _spent_on_passes(old, value), 0), old)


def _spent_on_passes(old: Subscription, value: int) -> int:
    """Return the share of `value` that bought passes which have been used.

    Such a pass runs on whatever happens to the subscription, so it earns no credit.
    """
    term = queries.find_term_of_parent(old)
    if not (term and term.plan.has_passes and valuation.is_by_the_seat(term)):
        return 0
    return value * queries.taken_count(term) // term.plan.total

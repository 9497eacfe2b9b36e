"""What someone is offered when their access ends: a type, and perhaps a discount."""

from collections.abc import Sequence

from sqlalchemy import select, true

from portal.catalog import discounts, lookup, shop_front
from portal.catalog.models import Discount, SubscriptionType
from portal.core.db import db
from portal.family import queries
from portal.family.models import Family, Seat, Term
from portal.family.renewing import renewal
from portal.orders.prices import discounting
from portal.orders.prices.discounting import DiscountInvalid
from portal.subscriptions import extension
from portal.subscriptions.models import Kind, Subscription


def find_own_families(ending: Sequence[Subscription]) -> dict[int | None, Family]:
    """Return, by the id of each term or seat among these, its family if its holder owns that."""
    ids = [each.id for each in ending]
    terms = select(Term.subscription_id, Family).join(Term.family)
    seats = select(Seat.subscription_id, Family).join(Seat.term).join(Term.family)
    found = [
        *db.session.execute(terms.where(Term.subscription_id.in_(ids))),
        *db.session.execute(
            seats.where(Seat.subscription_id.in_(ids), Seat.member_id == Family.owner_id)
        ),
    ]
    return {subscription_id: family for subscription_id, family in found if family.valid_terms}


def find_type(ending: Subscription, family: Family | None) -> SubscriptionType | None:
    """Return the type to offer: their own plan's, the publisher's choice, or else the nearest.

    `family` is from `find_own_families`. While it has members, they are not left behind.
    """
    for_sale = lookup.for_sale()
    with_seats = [each for each in for_sale if each.family]
    if (
        family
        and with_seats
        and queries.longest_standing_members(family.last_term, true(), limit=1)
    ):
        return renewal.suggest_type(family, with_seats)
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

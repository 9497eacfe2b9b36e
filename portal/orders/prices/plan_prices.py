"""What a plan's next period costs. Its own rows say so, and the catalog gives only today's VAT."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from portal.catalog import lookup
from portal.catalog.agreed_discount import AgreedDiscount
from portal.catalog.models import Discount, Sizing, SubscriptionType
from portal.core.db import db
from portal.family.seating import Line
from portal.orders.models import Order
from portal.orders.prices import discounting, pricing
from portal.orders.prices.pricing import PricedOrder
from portal.payments.billing_details import CONSUMER
from portal.plans.models import Plan, PlanPrice, Prices
from portal.plans.packages import Package


def rows_for(plan: Plan, ordered: SubscriptionType) -> list[PlanPrice]:
    return [each for each in plan.prices if each.type_id == ordered.id and not each.is_void]


def in_force(plan: Plan, package: Package, at: datetime) -> PlanPrice:
    """Return the row for a charge at this time, or else the catalog's prices, unsaved."""
    rows = [each for each in rows_for(plan, package.type) if each.applies_to_charge(at)]
    return rows[-1] if rows else from_catalog(package)


def from_catalog(package: Package) -> PlanPrice:
    ordered, seats = package.type, package.seats
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        each = {option.child_type_id: option.price for option in ordered.family.children}
    else:
        each = {ordered.id: ordered.unit_price(seats.total if seats else 1)}
    priced = {key: price for key, price in each.items() if price is not None}
    prices = Prices(each=priced, are_by_the_seat=pricing.is_by_the_seat(ordered))
    return PlanPrice(type_id=ordered.id, prices=prices)


def add_missing(plan: Plan) -> None:
    """Fix the catalog's price for each child type that the plan has got seats of, and no price."""
    listed = from_catalog(plan.package).prices.each
    for row in rows_for(plan, plan.type):
        if not row.prices.have_no_vat:
            row.prices = row.prices.model_copy(update={"each": listed | row.prices.each})


def price_order(plan: Plan, package: Package, row: PlanPrice) -> PricedOrder:
    """Price a period of the plan by one of its rows, for whomever it was last billed to."""
    ordered = package.type
    seats = package.seats
    prices = row.prices
    counts = {ordered.id: 1}
    if seats and prices.are_by_the_seat:
        counts = {ordered.id: seats.total} if ordered.id in prices.each else seats.counts
    bill_to = plan.billed_like.bill_to if plan.billed_like else CONSUMER
    items = []
    for type_id, count in counts.items():
        line = Line(lookup.get_by_id(type_id), count, price=prices.each.get(type_id))
        if prices.have_no_vat and type_id in prices.each:
            line = replace(line, vat=Decimal(0)) if bill_to.pays_vat else replace(line, is_net=True)
        items.append(pricing.item(ordered, line, bill_to))
    priced = PricedOrder(package, items, bill_to=bill_to)
    lasts = row.discount and row.discount.lasts_for(priced.total)
    return discounting.apply(priced, row.discount) if row.discount and lasts else priced


def lasting_discount(plan: Plan | None, ordered: SubscriptionType) -> AgreedDiscount | None:
    """Return the plan's discount, if it goes on with this type: its own, or one its code allows."""
    rows = rows_for(plan, plan.type) if plan and (plan.is_on or plan.periods_left) else []
    agreed = rows[-1].discount if rows else None
    if plan is None or agreed is None or plan.type is ordered:
        return agreed
    return agreed if discounting.is_for(db.session.get_one(Discount, agreed.id), ordered) else None


def with_lasting_discount(priced: PricedOrder, plan: Plan | None) -> PricedOrder:
    """Give a priced order its plan's discount, unless a code was typed for it."""
    agreed = lasting_discount(plan, priced.package.type)
    if agreed is None or priced.lasting or not agreed.lasts_for(priced.list_total):
        return priced
    return replace(priced, lasting=agreed) if priced.discount else discounting.apply(priced, agreed)


def with_intro(priced: PricedOrder, plan: Plan | None) -> PricedOrder:
    """Give a priced order what is left of its plan's introductory price, unless it has a code."""
    goes_on = plan is not None and (plan.is_on or plan.periods_left)
    if not (plan and plan.intro and goes_on) or priced.uses_code:
        return priced
    return discounting.apply_intro(priced, plan.intro.following(priced.package.type))


def from_order(order: Order, plan: Plan | None) -> PlanPrice:
    """Return the row that keeps the prices at which the shop sold an order."""
    items = [each for each in order.payment.items if not each.is_reduction]
    lasts = order.discount and order.discount.lasts_for(sum(each.total for each in items))
    prices = Prices(
        each={each.subscription_type_id: each.price for each in items},
        are_by_the_seat=pricing.is_by_the_seat(order.type),
        have_no_vat=not any(each.vat for each in items),
    )
    discount = order.discount if lasts else lasting_discount(plan, order.type)
    return PlanPrice(type_id=order.type_id, prices=prices, discount=discount)

"""Orders that add seats to a family's running term, and to its later terms that are paid for."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from itertools import takewhile

from portal.accounts.actors import Actor
from portal.catalog import lookup
from portal.catalog.intro import Intro
from portal.catalog.models import MAX_SEATS, Sizing, SubscriptionType
from portal.core import clock, money
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.text import NAME_LENGTH
from portal.core.transactions import lock
from portal.family import added_seats
from portal.family.models import Family, Term
from portal.family.seating import Line, choose_seating
from portal.orders import paid_time
from portal.orders.models import Order, OrderState
from portal.orders.prices import deals, plan_prices, pricing
from portal.orders.prices.pricing import PricedOrder
from portal.payments import vat
from portal.payments.billing_details import CONSUMER, BillTo
from portal.payments.models import PaymentItem
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.plans.packages import Package


class CannotAddSeats(Conflict):
    code = "family_not_extensible"

    def explain(self) -> str:
        return _("Places can be added only while a subscription that is sold by the place lasts.")


def is_possible(family: Family) -> bool:
    """Tell whether seats can be added: the family has not ended, and is priced by the seat."""
    return not family.has_ended and pricing.is_by_the_seat(family.current_term.subscription.type)


def price_order(
    family: Family, ordered: SubscriptionType, lines: Sequence[Line], *, bill_to: BillTo = CONSUMER
) -> PricedOrder:
    """Price more seats for the family's current term, and for its later terms of the same type.

    Each term charges its own unit price, or the one in `lines`, for the share of the term that is
    still to come.
    """
    if not is_possible(family):
        raise CannotAddSeats(field="adds_to_family_id")
    _require_paid_terms(family)
    parent = family.current_term.subscription
    if ordered is not parent.type:
        message = _("Choose one of: %(choices)s.", choices=parent.type.code)
        raise Invalid(message, field="subscription_type_code")
    seating = choose_seating(ordered, lines)
    assert seating is not None
    if (
        len(seating.counts) == 1 and lines[0].type is ordered
    ):  # The catalog's child may have changed.
        child_id = next(iter(family.current_term.seating.counts))
        seating = seating.model_copy(update={"counts": {child_id: seating.total}})
    terms = _terms_to_extend(family)
    _require_room(terms, seating.total)
    items = []
    lasting = plan_prices.lasting_discount(holding.plan_of(family), ordered)
    given = {line.type.id: line for line in lines}
    for term in terms:
        for type_id, count in seating.counts.items():
            line = given.get(type_id) or lines[0]  # A dynamic type's line names the parent.
            if line.price is None:
                item = _at_the_terms_price(term, type_id, line, bill_to)
                if intro := _intro_of(term):
                    price = pricing.item(ordered, Line(ordered, 1, intro.price), bill_to)
                    item = pricing.at_unit_price(item, pricing.unit_price(price))
                elif lasting and lasting.percent:  # A discount for one order has ended with it.
                    full = pricing.unit_price(item)
                    item = pricing.at_unit_price(item, full - lasting.off(full))
            else:
                item = pricing.item(ordered, line, bill_to)
            until = _("until %(end)s", end=formats.day(term.subscription.end_at))
            item = item.copy(name=f"{item.title[: NAME_LENGTH - 40]}, {until}", count=count)
            items.append(pricing.at_unit_price(item, _added_price(pricing.unit_price(item), term)))
    vat.round_net_prices(items)
    package = Package(ordered, holding.package_of(parent).length, seating)
    return PricedOrder(
        package,
        items,
        adds_to=terms,
        bill_to=bill_to,
        kind=OrderKind.SEATS,
        plan=holding.plan_of(family),
    )


def _intro_of(term: Term) -> Intro | None:
    order = paid_time.order_for(term.subscription)
    return order.intro if order else None


def _require_paid_terms(family: Family) -> None:
    paid_time.require_no_debit(holding.plan_of(family), field="adds_to_family_id")
    if any(term.subscription.is_grace for term in _terms_to_extend(family)):
        message = _("A payment for this subscription has failed. It must be settled first.")
        raise CannotAddSeats(message, field="adds_to_family_id")


def deliver(order: Order, *, by: Actor) -> bool:
    """Add the seats of a paid order, and return whether that was possible.

    Return False, and add nothing, when the family's terms are no longer the ones that were priced.
    That includes a price that has expired, a new owner, and too many seats in all.
    """
    family = order.adds_to[0].family
    lock(family)
    assert order.seats is not None
    terms = _terms_to_extend(family)
    is_as_priced = (
        order.price_holds
        and family.owner_id == order.payment.user_id
        and terms == order.adds_to
        and terms[0].subscription.end_at == order.quoted_end_at
        and all(term.seating.total + order.seats.total <= MAX_SEATS for term in terms)
    )
    if is_as_priced:
        add_seats(order, by=by)
    return is_as_priced


def add_seats(order: Order, *, by: Actor) -> None:
    assert order.seats is not None
    with _plan_in_step(order):
        added_seats.add_seats(order.adds_to, order.seats.counts, by=by)


def undo(order: Order, *, by: Actor) -> datetime:
    """Remove the seats that an order added, and return the moment at which they were canceled."""
    assert order.seats is not None
    with _plan_in_step(order):
        return added_seats.remove_seats(order.adds_to, order.seats.counts, by=by)


def detach_from(term: Term | None, *, by: Actor) -> None:
    """If a term is void, let the orders that added seats to it keep only their earlier terms.

    Otherwise they would be taken back whole when that term's payment is refunded.
    """
    for order in paid_time.list_additions(term) if term and term.voided_at else []:
        *earlier, last = order.adds_to
        if earlier and last is term:
            if order.seats and order.state is OrderState.DELIVERED:
                added_seats.remove_seats([last], order.seats.counts, by=by)
            order.adds_to = earlier


@contextmanager
def _plan_in_step(order: Order) -> Iterator[None]:
    """Let a plan that repeats the order's last term go on with the seats that it has afterwards."""
    term = order.adds_to[-1]
    seating = holding.plan_of(term.family)
    seats_before = term.seating
    yield
    if seating and seating.type is order.type and seating.seats == seats_before:
        holding.choose(seating, replace(seating.package, seats=term.seating))
        plan_prices.add_missing(seating)
    holding.refresh(seating)


def seat_item(term: Term, child_type_id: int) -> PaymentItem:
    """Return one seat at the term's own unit price, or else at the catalog's for its size."""
    parent = term.subscription.type
    payment = paid_time.payment_for(term.subscription)
    named = lookup.get_by_id(child_type_id) if parent.sizing is Sizing.CUSTOM else parent
    bought = [each for each in (payment.items if payment else []) if not each.is_reduction]
    paid = [each for each in bought if each.subscription_type_id in (child_type_id, parent.id)]
    dearest = max(paid, key=lambda each: each.price, default=None)
    listed = Line(named, term.seating.total, is_net=vat.are_net(bought))
    return (dearest or pricing.item(parent, listed)).copy(count=1)


def _at_the_terms_price(term: Term, child_type_id: int, line: Line, bill_to: BillTo) -> PaymentItem:
    """Return one seat at the line's VAT rate, or else at the catalog's present one for this buyer.

    One whose rate was given keeps it. VAT that was taken out for another buyer comes back.
    """
    parent = term.subscription.type
    payment = paid_time.payment_for(term.subscription)
    item = seat_item(term, child_type_id)
    if payment and not item.vat and not payment.bill_to.pays_vat and bill_to.pays_vat:
        (agreed,) = deals.lines_of([item], payment.bill_to)
        item = pricing.item(parent, agreed, bill_to)
    item = item.copy(agreed_price=None, agreed_vat=line.vat)
    if line.vat is not None:
        item.vat, item.is_vat_given = line.vat, True
    if not bill_to.pays_vat:
        return pricing.without_vat(item)
    if item.vat and not item.is_vat_given:
        item_type = lookup.get_by_id(item.subscription_type_id)
        item.vat = pricing.catalog_rate(parent, item_type, bill_to.country)
    return item


def with_zero_vat_of(family: Family, bill_to: BillTo) -> BillTo:
    """Return a buyer who keeps the "0% VAT" of the family's term, with its ground."""
    agreed = paid_time.bill_to_for(family.current_term.subscription)
    if not agreed.no_vat:
        return bill_to
    return replace(
        bill_to, no_vat=True, zero_vat_reason=bill_to.zero_vat_reason or agreed.zero_vat_reason
    )


def _added_price(full_price: int, term: Term) -> int:
    """Return the price of one seat that is added to the term now.

    A seat costs only the share for what is left of its term, but at least the smallest coin. A pass
    costs the full price, since it runs its full length whenever it is used.
    """
    if term.seating.has_passes:
        return full_price
    start, end = term.subscription.start_at, term.subscription.end_at
    order = paid_time.order_for(term.subscription)
    # The price is for what was ordered, which is longer if the term has been cut short since.
    ordered_end = clock.add(start, order.length) if order and not order.end_at else end
    left = end - min(max(start, clock.now()), end)
    whole = max(end, ordered_end) - start
    rest = money.share(full_price, left, whole)
    return max(rest, min(full_price, money.smallest_coin()))


def _terms_to_extend(family: Family) -> list[Term]:
    """Return the terms that get added seats: the current one, and those of its type that follow.

    A later term of another type has its own seats and prices, so the list stops before it.
    """
    first = family.current_term
    alike = takewhile(lambda term: term.subscription.type is first.subscription.type, first.onwards)
    return [] if family.has_ended else list(alike)


def _require_room(terms: Sequence[Term], count: int) -> None:
    if any(term.seating.total + count > MAX_SEATS for term in terms):
        message = _("The counts add up to more than %(max)s seats.", max=formats.number(MAX_SEATS))
        raise Invalid(message, field="count")

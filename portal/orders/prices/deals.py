"""What was agreed, as the lines of a new order. Editing and renewing start from these."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from portal.catalog import lookup
from portal.catalog.models import Sizing
from portal.core import money
from portal.family.models import Term
from portal.family.seating import Line
from portal.orders import paid_time
from portal.orders.models import Order, OrderState
from portal.orders.prices import pricing
from portal.payments.billing_details import BillTo
from portal.payments.models import PaymentItem


def lines_of(items: Sequence[PaymentItem], bill_to: BillTo) -> list[Line]:
    """Return an order's lines as they were typed, before its VAT treatment changed them."""
    return [_as_agreed(item, bill_to) for item in items if not item.is_reduction]


def lines_of_addition(order: Order) -> list[Line]:
    """Return the lines of an order for added seats. One has a price only if staff gave it."""
    assert order.seats is not None
    items = order.payment.items[: len(order.seats.counts)]  # It has these again for each term.
    return [
        Line(
            item.subscription_type,
            item.count,
            item.agreed_price,
            vat=item.agreed_vat,
            is_net=item.net_price is not None,
        )
        for item in items
    ]


def lines_to_renew(term: Term) -> list[Line]:
    """Return the lines that would sell a term again, with the seats that were added to it."""
    ordered = term.subscription.type
    payment = paid_time.payment_for(term.subscription)
    lines = lines_of(payment.items, payment.bill_to) if payment else []
    if ordered.sizing is Sizing.CUSTOM:
        return _joined([*lines, *_added_lines(term, lines)])
    first = lines[0] if lines else Line(ordered)
    return [replace(first, count=term.seating.total if pricing.is_by_the_seat(ordered) else 1)]


def _as_agreed(item: PaymentItem, bill_to: BillTo) -> Line:
    sold = lookup.get_by_id(item.subscription_type_id)
    line = Line(sold, item.count, item.agreed_price, item.name, item.agreed_vat)
    if item.agreed_price is not None:
        return replace(line, is_net=item.net_price is not None)
    # Before version 0.3.0, only what was charged was stored.
    if bill_to.reverse_charge:
        return replace(line, price=item.price, is_net=True)
    rate = item.vat if item.is_vat_given or not item.vat else None
    return replace(line, price=item.price, vat=rate)


def _added_lines(term: Term, bought: list[Line]) -> Iterator[Line]:
    """Yield the seats that were added to a term, at their agreed price or else the term's."""
    is_net = any(each.is_net for each in bought)
    left = Counter(term.seating.counts)
    for line in bought:
        left[line.type.id] -= line.count or 0
    for addition in paid_time.list_additions(term):
        for line in lines_of_addition(addition):
            if line.price is not None and addition.state is OrderState.DELIVERED:
                left[line.type.id] -= line.count or 0
                yield _restated(line, line.price, term, is_net)
    for type_id, count in (+left).items():
        alike = [each for each in bought if each.type.id == type_id]
        listed = Line(lookup.get_by_id(type_id), is_net=is_net)
        yield replace(max(alike, key=lambda each: each.price or 0, default=listed), count=count)


def _restated(line: Line, price: int, term: Term, is_net: bool) -> Line:
    """Return a line with or without VAT, since one order has all its prices one way."""
    if line.is_net == is_net:
        return line
    rate = pricing.item(term.subscription.type, line).vat
    convert = money.without_vat if is_net else money.with_vat
    return replace(line, price=convert(price, rate), is_net=is_net)


def _joined(lines: list[Line]) -> list[Line]:
    counts: Counter[Line] = Counter()
    for line in lines:
        counts[replace(line, count=None, name=line.name or line.type.name)] += line.count or 0
    return [replace(line, count=count) for line, count in counts.items()]

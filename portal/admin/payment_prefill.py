"""What the staff's payment form starts from: the catalog, the last deal, or the payment itself.

All of it is form data, as a browser would send it.
"""

from collections import Counter
from collections.abc import Sequence

from werkzeug.datastructures import MultiDict

from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock, money
from portal.family.models import Family
from portal.family.seat_plans import Line
from portal.http import billing_form
from portal.orders import additions, invoicing, paid_time, pricing, settling
from portal.payments import metadata
from portal.payments.models import Payment, PaymentItem
from portal.plans.outcomes import OrderKind


def fill_in_rows(
    typed: MultiDict[str, str], ordered: SubscriptionType | None, renewed: Family | None
) -> bool:
    """Give a newly chosen type its rows, and a newly chosen renewal those of its last deal.

    The field `rows_for` says what the rows were made for. Counts that staff typed for the same type
    are kept. Return whether anything was filled in.
    """
    code, _colon, deal = typed.get("rows_for", "").partition(":")
    names = [name for name in typed if name.startswith("items-")]
    has_counts = any(typed[name] for name in names if name.endswith("-count"))
    wants_deal = renewed is not None and deal != str(renewed.id) and not has_counts
    if ordered and code == ordered.code and not wants_deal:
        return False
    for name in names:
        del typed[name]
    typed["rows_for"] = ""
    if ordered:
        typed.update(rows(ordered, last_deal(renewed, ordered) if renewed else ()))
        typed["rows_for"] = f"{ordered.code}:{renewed.id}" if renewed else ordered.code
    return ordered is not None


def fill_in_billing(typed: MultiDict[str, str], customer: User | None) -> bool:
    """Give a newly named customer the billing details of their last payment.

    The field `billing_for` is the customer whose details were filled in. Details that staff typed
    themselves are kept. Return whether anything was filled in or taken out.
    """
    filled_for, names = typed.get("billing_for"), [n for n in typed if n.startswith("billing-")]
    is_same_customer = customer is not None and filled_for == str(customer.id)
    if is_same_customer or (not filled_for and any(typed[name] for name in names)):
        return False
    last = invoicing.find_last_billed(customer) if customer else None
    if not (last or filled_for):
        return False
    for name in (*names, "reverse_charge"):
        typed.pop(name, None)
    typed.update(billing(last))
    typed["billing_for"] = str(last.user_id) if last else ""
    return True


def rows(ordered: SubscriptionType, items: Sequence[PaymentItem] = ()) -> dict[str, str]:
    """Return a row for each of these items, and one for each other thing that the type offers."""
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        offered = {option.child_type: option.price for option in ordered.family.children}
    else:
        # With tiers the price stays empty, and so follows the count.
        offered = {ordered: None if ordered.tiers else ordered.price}
    values = []
    for item_type, price in offered.items():
        own = [item for item in items if item.subscription_type_id == item_type.id]
        empty = {"code": item_type.code, "title": item_type.name}
        values += _rows_of(own) or [empty | {"price": "" if price is None else money.plain(price)}]
    return {
        f"items-{index}-{name}": value
        for index, row in enumerate(values)
        for name, value in row.items()
    }


def _rows_of(items: Sequence[PaymentItem]) -> list[dict[str, str]]:
    """Return one row for each price and rate, so that added seats join those that were bought."""
    counts: dict[tuple[int, str, int, str], int] = {}
    for item in items:
        rate = str(item.vat) if item.is_vat_given or not item.vat else ""
        key = (item.subscription_type_id, item.name, item.price, rate)
        counts[key] = counts.get(key, 0) + item.count
    return [
        {
            "code": lookup.get_by_id(type_id).code,
            "title": name,
            "count": str(count),
            "price": money.plain(price),
            "vat": rate,
        }
        for (type_id, name, price, rate), count in counts.items()
    ]


def last_deal(family: Family, ordered: SubscriptionType) -> list[PaymentItem]:
    """Return the counts and prices of the family's last term, if that was of the ordered type."""
    term = family.last_term
    if term.subscription.type is not ordered:
        return []
    payment = paid_time.payment_for(term.subscription)
    items = [item.copy() for item in (payment.items if payment else []) if not item.is_reduction]
    if not pricing.is_by_the_seat(ordered):
        return items or [pricing.item(ordered, Line(ordered))]
    added = Counter(term.plan.counts)
    for item in items:  # A dynamic type's item names the parent, which has only one child type.
        is_parent = item.subscription_type_id == ordered.id
        added[next(iter(added)) if is_parent else item.subscription_type_id] -= item.count
    return items + [additions.seat_item(term, key).copy(count=n) for key, n in (+added).items()]


def billing(payment: Payment | None) -> dict[str, str]:
    values = {f"billing-{name}": v for name, v in billing_form.values_of(payment).items()}
    return values | ({"reverse_charge": "y"} if payment and payment.reverse_charge else {})


def whole_payment(payment: Payment) -> dict[str, str]:
    """Return an unpaid payment as the form in which it is edited."""
    order = settling.order_of(payment)
    items = [item for item in payment.items if not item.is_reduction]
    builds_on = ""
    if order.renews:
        builds_on = f"renew-{order.renews.id}"
    elif order.upgrades and order.kind is OrderKind.UPGRADE:
        builds_on = f"upgrade-{order.upgrades.id}"
    elif order.adds_to and order.seats:  # It has an item for each term, and a name with the day.
        builds_on = f"add-{order.adds_to[0].family_id}"
        items = [
            item.copy(name=item.subscription_type.name) for item in items[: len(order.seats.counts)]
        ]
    times = {"start_time": order.start_at, "end_time": order.end_at}
    values = {
        "email": payment.user.email,
        "subscription_type_code": order.type.code,
        "builds_on": builds_on,
        "rows_for": order.type.code,
        "billing_for": str(payment.user_id),
        "gateway": payment.gateway,
        "note": payment.note or "",
        "discount_code": order.discount.code if order.discount else "",
        "zero_vat_reason": payment.zero_vat_reason or "",
        "dating": "period" if order.end_at else "start" if order.start_at else "automatic",
        "keep_unactivated": "" if metadata.carries_over(payment.meta) else "y",
        **{name: f"{clock.local(at):%Y-%m-%dT%H:%M:%S}" for name, at in times.items() if at},
    }
    return values | rows(order.type, items) | billing(payment)

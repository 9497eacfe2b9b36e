"""What the staff's payment form starts from: the catalog, the last deal, or the payment itself.

All of it is form data, as a browser would send it.
"""

from collections.abc import Sequence
from dataclasses import replace

from werkzeug.datastructures import MultiDict

from portal.accounts.models import User
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock, money
from portal.family.models import Family, Term
from portal.family.seating import Line
from portal.http.forms import billing_details
from portal.orders import invoicing, paid_time, settling
from portal.orders.prices import deals
from portal.orders.quotes.models import Quote
from portal.payments import metadata
from portal.payments.billing_details import BillTo
from portal.payments.models import Payment, PaymentItem
from portal.plans.dates_and_credit import OrderKind
from portal.subscriptions.periods import Dates


def fill_in_rows(
    typed: MultiDict[str, str],
    ordered: SubscriptionType | None,
    renewed: Family | None,
    added_to: Family | None,
) -> bool:
    """Give a newly chosen type its rows, and a newly chosen renewal those of its last deal.

    The field `rows_for` says what the rows were made for. Counts that staff typed for the same type
    are kept. Return whether anything was filled in.
    """
    code, _colon, deal = typed.get("rows_for", "").partition(":")
    names = [name for name in typed if name.startswith("items-")]
    has_counts = any(typed[name] for name in names if name.endswith("-count"))
    wants_deal = renewed is not None and deal != str(renewed.id) and not has_counts
    is_new = not (ordered and code == ordered.code) or wants_deal
    if is_new:
        for name in names:
            del typed[name]
        typed["rows_for"] = ""
    if ordered is None:
        return False
    if is_new:
        term = renewed.last_term if renewed else None
        is_same = term is not None and term.subscription.type is ordered
        typed.update(rows(ordered, deals.lines_to_renew(term) if term and is_same else ()))
        typed["rows_for"] = f"{ordered.code}:{renewed.id}" if renewed else ordered.code
        _fill_in_terms(typed, term if is_same else None)
    if added_to and deal != f"+{added_to.id}":
        typed["rows_for"] = f"{ordered.code}:+{added_to.id}"
        was_on_invoice = bool(typed.get("on_invoice"))
        _leave_prices_to_the_term(typed, ordered, added_to.current_term)
        return is_new or bool(typed.get("on_invoice")) != was_on_invoice
    return is_new


def _leave_prices_to_the_term(
    typed: MultiDict[str, str], ordered: SubscriptionType, term: Term
) -> None:
    """Empty the prices that came from the catalog, since added seats have their term's."""
    listed = {name: value for name, value in rows(ordered).items() if name.endswith("-price")}
    for name, value in listed.items():
        if typed.get(name) == value:
            typed[name] = ""
    if not any(typed.get(name) for name in listed):
        _fill_in_terms(typed, term)


def _fill_in_terms(typed: MultiDict[str, str], term: Term | None) -> None:
    """Price and sell as the term was, if its holder paid for it."""
    payment = paid_time.payment_for(term.subscription) if term else None
    if term and payment and payment.user_id == term.subscription.user_id:
        values = _pricing(payment.items, payment.bill_to)
        for name, value in (values | _ticks(on_invoice=payment.is_on_invoice)).items():
            if value or name == "prices_are_net":
                typed[name] = value


def fill_in_billing(typed: MultiDict[str, str], customer: User | None) -> bool:
    """Give a newly named customer the billing details of their last payment.

    The field `billing_for` is the customer whose details were filled in. Details that staff typed
    themselves are kept. Return whether anything was filled in or taken out.
    """
    filled_for = typed.get("billing_for")
    names = [n for n in typed if n.startswith("billing-")]
    is_same_customer = customer is not None and filled_for == str(customer.id)
    if is_same_customer or (not filled_for and any(typed[name] for name in names)):
        return False
    last = invoicing.find_last_billed(customer) if customer else None
    if not (last or filled_for):
        return False
    for name in (*names, "reverse_charge"):
        typed.pop(name, None)
    if last:  # An order number is good for one order.
        typed.update(billing(replace(last.bill_to, reference=None)))
    typed["billing_for"] = str(last.user_id) if last else ""
    return True


def rows(
    ordered: SubscriptionType, lines: Sequence[Line] = (), *, has_list_prices: bool = True
) -> dict[str, str]:
    """Return a row for each of these lines, and one for each other thing that the type offers."""
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        offered = {option.child_type: option.price for option in ordered.family.children}
    else:
        # With tiers the price stays empty, and so follows the count.
        offered = {ordered: None if ordered.tiers else ordered.price}
    has_list_prices &= not any(line.is_net for line in lines)  # The catalog's have VAT in them.
    shown = []
    for item_type, price in offered.items():
        own = [line for line in lines if line.type is item_type]
        shown += own or [Line(item_type, price=price if has_list_prices else None)]
    return {
        f"items-{index}-{name}": value
        for index, line in enumerate(shown)
        for name, value in _row_of(line).items()
    }


def _row_of(line: Line) -> dict[str, str]:
    return {
        "code": line.type.code,
        "title": line.name or line.type.name,
        "count": str(line.count or ""),
        "price": "" if line.price is None else money.plain(line.price),
        "vat": "" if line.vat is None else str(line.vat),
    }


def _ticks(**boxes: bool) -> dict[str, str]:
    return {name: "y" if is_ticked else "" for name, is_ticked in boxes.items()}


def _pricing(items: Sequence[PaymentItem], bill_to: BillTo) -> dict[str, str]:
    are_net = any(line.is_net for line in deals.lines_of(items, bill_to))
    reason = {"zero_vat_reason": bill_to.zero_vat_reason or ""}
    return _ticks(prices_are_net=are_net, no_vat=bill_to.no_vat) | reason


def billing(bill_to: BillTo) -> dict[str, str]:
    values = {f"billing-{name}": v for name, v in billing_details.values_for(bill_to).items()}
    return values | _ticks(reverse_charge=bill_to.reverse_charge)


def whole(edited: Payment | Quote) -> dict[str, str]:
    """Return an unpaid payment or a quote as the form in which it is edited."""
    return _whole_payment(edited) if isinstance(edited, Payment) else _whole_quote(edited)


def _whole_payment(payment: Payment) -> dict[str, str]:
    order = settling.order_of(payment)
    values = _shared(payment, order.type, Dates(order.start_at, order.end_at))
    values["gateway"] = payment.gateway
    values["discount_code"] = order.discount.code if order.discount else ""
    lines = deals.lines_of(payment.items, payment.bill_to)
    if order.adds_to:
        values["builds_on"] = f"add-{order.adds_to[0].family_id}"
        lines = deals.lines_of_addition(order)
    elif order.upgrades and order.kind is OrderKind.UPGRADE:
        values["builds_on"] = f"upgrade-{order.upgrades.id}"
    elif order.renews:
        values["builds_on"] = f"renew-{order.renews.id}"
    return values | rows(order.type, lines, has_list_prices=not order.adds_to)


def _whole_quote(quote: Quote) -> dict[str, str]:
    deal, follows = quote.deal, quote.follows
    return {
        **_shared(quote, quote.type, Dates(deal.start_at, deal.end_at)),
        **rows(quote.type, deals.lines_of(quote.items, deal.bill_to)),
        **_ticks(on_invoice=deal.on_invoice),
        "builds_on": f"renew-{follows.family_id}" if follows else "",
        "gateway": deal.gateway,
        "valid_until": str(quote.valid_until),
    }


def _shared(edited: Payment | Quote, ordered: SubscriptionType, dates: Dates) -> dict[str, str]:
    times = {"start_time": dates.start, "end_time": dates.end}
    return {
        "email": edited.user.email,
        "subscription_type_code": ordered.code,
        "rows_for": ordered.code,
        "billing_for": str(edited.user_id),
        "note": edited.note or "",
        "dating": "period" if dates.end else "start" if dates.start else "automatic",
        **{name: f"{clock.local(at):%Y-%m-%dT%H:%M:%S}" for name, at in times.items() if at},
        **_ticks(keep_unactivated=not metadata.carries_over(edited.meta)),
        **_pricing(edited.items, edited.bill_to),
        **billing(edited.bill_to),
    }

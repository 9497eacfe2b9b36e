"""Working out what REMP would charge each card next: which type, how much, and after which period.

It reads only REMP's tables, so that the portal's own answer can be checked against it.
"""

from collections.abc import Iterator
from decimal import Decimal

from portal.core import money
from portal.core.errors import Invalid
from portal.plans.renewal_schedule import CHARGE_AHEAD
from portal.remp.catalog import Product, Products
from portal.remp.source import Row, Source

# The other states are history: what they charged comes over as payments.
_TO_CHARGE = "state IN ('active', 'pending')"
_COLUMNS = (
    "id user_id state status retries parent_payment_id payment_id payment_method_id cid "
    "payment_gateway_id subscription_type_id next_subscription_type_id charge_at expires_at "
    "custom_amount"
)
_PERIOD = "id user_id subscription_type_id type start_time end_time"
_MOST_EARLIER_CHARGES = 200  # Rows that point at each other in a circle would never end.


def count(source: Source) -> int:
    return source.count("recurrent_payments", _TO_CHARGE)


def read(source: Source, products: Products) -> Iterator[list[Row]]:
    """Yield the recurrent payments that are still to be charged, each with its next charge.

    That is a `type_id`, an `amount` in minor units, which includes a `donation`, and the
    subscription that it follows as `renewed`. Each is None where REMP's rows do not say.
    """
    for rows in source.batches("recurrent_payments", _COLUMNS, _TO_CHARGE):
        paid = _find_paid(source, products, rows)
        for row in rows:
            own = paid[row["id"]]
            row["type_id"] = _choose_type(row, products, periods_paid=len(own))
            row["paid"] = own[0] if own else None
        _add_amounts(source, products, rows)
        _add_renewed(source, rows)
        yield rows


def _find_paid(source: Source, products: Products, rows: list[Row]) -> dict[int, list[Row]]:
    """Return each card's payments that bought a subscription, the latest first.

    It walks back past declined charges, and goes only as far as a trial's periods need counting.
    """
    found: dict[int, list[Row]] = {row["id"]: [] for row in rows}
    wanted = {row["id"]: _count_trial_periods(_find_named(row, products)) for row in rows}
    reached = {row["id"]: row["parent_payment_id"] for row in rows}
    for _step in range(_MOST_EARLIER_CHARGES):
        payments = source.by_id("payments", "subscription_id", reached.values())
        for card_id, payment_id in reached.items():
            if payments.get(payment_id, {}).get("subscription_id"):
                found[card_id].append(payments[payment_id])
        reached = {key: each for key, each in reached.items() if len(found[key]) < wanted[key]}
        earlier = source.grouped(
            "recurrent_payments", "parent_payment_id", "payment_id", reached.values()
        )
        reached = {
            card_id: earlier[payment_id][0]["parent_payment_id"]
            for card_id, payment_id in reached.items()
            if earlier[payment_id]
        }
        if not reached:
            break
    return found


def _find_named(row: Row, products: Products) -> Product | None:
    return products.get(row["next_subscription_type_id"] or row["subscription_type_id"])


def _count_trial_periods(product: Product | None) -> int:
    return max(product.row["trial_periods"] or 1, 1) if product else 1


def is_trial(product: Product) -> bool:
    """Tell whether a type gives way to another. Older versions have no number of periods."""
    return bool(product.row["next_subscription_type_id"]) and product.row["trial_periods"] != 0


def _choose_type(row: Row, products: Products, periods_paid: int) -> int | None:
    """Return the type that the row names, or the one after it if that is a used-up trial."""
    named = _find_named(row, products)
    if named is None:
        return None
    is_used_up = is_trial(named) and periods_paid >= _count_trial_periods(named)
    return int(named.row["next_subscription_type_id" if is_used_up else "id"])


def _add_amounts(source: Source, products: Products, rows: list[Row]) -> None:
    parent_ids = [row["parent_payment_id"] for row in rows]
    ids = [*parent_ids, *(row["payment_id"] for row in rows)]
    payments = source.by_id("payments", "amount additional_amount additional_type", ids)
    items = source.grouped("payment_items", "type count amount", "payment_id", parent_ids)
    meta = source.meta("payment_meta", "payment_id", parent_ids)
    for row in rows:
        parent_id = row["parent_payment_id"]
        product = products.get(row["type_id"])
        parent = payments.get(parent_id, {})
        row["is_reverse_charge"] = meta[parent_id].get("vat_mode") == "b2b_reverse_charge"
        row["amount"], row["donation"] = None, None
        if made_out := payments.get(row["payment_id"]):  # REMP was cut off before it charged this.
            row["amount"] = _minor(made_out["amount"])
        elif row["custom_amount"]:  # It is the whole amount, so no donation comes on top.
            row["amount"] = _minor(row["custom_amount"])
        elif product and (price := _price_of(product, items[parent_id], row["is_reverse_charge"])):
            if parent.get("additional_type") == "recurrent":
                row["donation"] = _minor(parent["additional_amount"])
            row["amount"] = price + (row["donation"] or 0)


def _price_of(product: Product, last_items: list[Row], is_reverse_charge: bool) -> int | None:
    """Return what a family last paid, or what any other type's items cost today."""
    if product.row["rule"]:
        own = [each for each in last_items if each["type"] == "subscription_type"]
        return _minor(sum((each["amount"] or 0) * (each["count"] or 0) for each in own))
    rates = product.row["rates"] or [(product.row["price"] or 0, 0)]
    if is_reverse_charge:
        return _minor(sum(round(Decimal(100) * price / (100 + vat), 2) for price, vat in rates))
    return _minor(sum(price for price, _vat in rates))


def _minor(amount: Decimal | float | None) -> int | None:
    """Return an amount above zero in minor units. REMP keeps a custom amount as a float."""
    try:
        return money.from_major(round(Decimal(str(amount)), 2)) if amount and amount > 0 else None
    except Invalid:
        return None


def _add_renewed(source: Source, rows: list[Row]) -> None:
    """Name the subscription that was paid for, or the last of those that carry its time on.

    A pause and a free upgrade both cut it short, and put the rest in a row that has no payment.
    """
    held = source.grouped("subscriptions", _PERIOD, "user_id", [row["user_id"] for row in rows])
    ids = [each["id"] for own in held.values() for each in own]
    payments = source.grouped("payments", "id", "subscription_id", ids)
    for row in rows:
        paid_id = row["paid"] and row["paid"]["subscription_id"]
        dated = [each for each in held[row["user_id"]] if each["start_time"] and each["end_time"]]
        row["renewed"] = None
        if paid := next((each for each in dated if each["id"] == paid_id), None):
            rests = [e for e in dated if not payments[e["id"]] and _carries_on(e, paid, row)]
            row["renewed"] = max([paid, *rests], key=lambda each: each["end_time"])


def _carries_on(other: Row, paid: Row, row: Row) -> bool:
    types = (paid["subscription_type_id"], row["next_subscription_type_id"], row["type_id"])
    is_given = other["type"] in ("gift", "family") and other["type"] != paid["type"]
    # A card is charged a little ahead, and so perhaps before a short rest has started.
    latest_start = (row["charge_at"] or paid["end_time"]) + CHARGE_AHEAD
    return (
        other["subscription_type_id"] in types
        and not is_given
        and paid["start_time"] <= other["start_time"] <= latest_start
        and other["start_time"] < other["end_time"]
    )

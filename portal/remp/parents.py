"""Reading REMP's parent subscriptions: their requests, and the seats that they were sold with.

REMP has no row for a family, so the unit here is an owner with all of their parents.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import datetime
from zoneinfo import ZoneInfo

from portal.catalog.models import MAX_SEATS
from portal.family.seating import Seating
from portal.remp.catalog import Product, Products
from portal.remp.source import Row, Source, in_utc
from portal.remp.steps import number_in

_OWNERS_IN_A_BATCH = 250
_PERIOD = "id user_id subscription_type_id start_time end_time"
_REQUEST = (
    "id code status subscription_type_id slave_user_id slave_subscription_id note created_at "
    "updated_at opened_at accepted_at canceled_at expires_at"
)


def list_owner_ids(source: Source, products: Products) -> list[int]:
    owners = "SELECT DISTINCT s.user_id FROM subscriptions s"
    parent_types = [key for key, product in products.items() if product.row["rule"]]
    found = set(source.query(f"{owners} WHERE s.subscription_type_id IN %s", parent_types or [0]))
    if source.has("family_requests"):
        found.update(
            source.query(f"{owners} JOIN family_requests r ON r.master_subscription_id = s.id")
        )
    if source.has("subscriptions_meta"):
        joined = f"{owners} JOIN subscriptions_meta m ON m.subscription_id = s.id"
        found.update(source.query(f"{joined} WHERE m.`key` = 'family_subscription_type'"))
    return sorted(user_id for (user_id,) in found if user_id is not None)


def read_owners(source: Source, products: Products, owner_ids: list[int]) -> Iterator[list[Row]]:
    """Yield the owners in batches, each with its `parents` in the order of their starts."""
    for start in range(0, len(owner_ids), _OWNERS_IN_A_BATCH):
        ids = owner_ids[start : start + _OWNERS_IN_A_BATCH]
        held = source.grouped("subscriptions", _PERIOD, "user_id", ids)
        parents = _read_parents(source, products, [e for each in held.values() for e in each])
        by_owner: dict[int, list[Row]] = {key: [] for key in ids}
        for parent in sorted(parents, key=lambda each: (each["start_time"], each["id"])):
            by_owner[parent["user_id"]].append(parent)
        yield [{"id": key, "parents": own} for key, own in by_owner.items()]


def _read_parents(source: Source, products: Products, held: list[Row]) -> list[Row]:
    ids = [each["id"] for each in held]
    meta = source.meta("subscriptions_meta", "subscription_id", ids)
    requests = source.grouped("family_requests", _REQUEST, "master_subscription_id", ids)
    parents: list[Row] = [
        row | {"meta": meta[row["id"]], "requests": requests[row["id"]]}
        for row in held
        if row["start_time"] and (product := products.get(row["subscription_type_id"]))
        if product.row["rule"]
        or requests[row["id"]]
        or "family_subscription_type" in meta[row["id"]]
    ]
    payments = source.grouped("payments", "id", "subscription_id", [each["id"] for each in parents])
    sold = read_sold_counts(source, [each[0]["id"] for each in payments.values()])
    for parent in parents:
        payment_id = payments[parent["id"]][0]["id"] if payments[parent["id"]] else None
        product = products[parent["subscription_type_id"]]
        parent["sold"] = count_seats(product, sold.get(payment_id))
    _attach_children(source, parents)
    return parents


def _attach_children(source: Source, parents: list[Row]) -> None:
    """Give each request its `child`. Older versions name only the member, and not the child."""
    pairs = [(parent, request) for parent in parents for request in parent["requests"]]
    named = source.by_id(
        "subscriptions", _PERIOD, [e["slave_subscription_id"] for _parent, e in pairs]
    )
    unnamed = [e["slave_user_id"] for _parent, e in pairs if not e["slave_subscription_id"]]
    held = source.grouped("subscriptions", _PERIOD, "user_id", unnamed)
    for parent, request in pairs:
        request["child"] = named.get(request["slave_subscription_id"])
        if request["status"] == "accepted" and not request["slave_subscription_id"]:
            starts = (parent["start_time"], request["accepted_at"])
            fitting = [
                each
                for each in held[request["slave_user_id"]]
                if each["subscription_type_id"] == request["subscription_type_id"]
                if each["start_time"] in starts or each["end_time"] == parent["end_time"]
            ]
            request["child"] = fitting[-1] if fitting else None


def read_sold_counts(source: Source, payment_ids: Collection[int]) -> dict[int | None, Row]:
    """Return what these payments say about seats: a `count`, and `items` as (type, count)."""
    meta = source.meta("payment_meta", "payment_id", payment_ids)
    items = source.grouped(
        "payment_items", "id subscription_type_id count", "payment_id", payment_ids
    )
    item_ids = [e["id"] for each in items.values() for e in each]
    item_meta = source.meta("payment_item_meta", "payment_item_id", item_ids)
    return {
        key: {
            "count": number_in(meta[key].get("family_subscriptions_count")),
            "items": [
                (
                    number_in(item_meta[e["id"]].get("slave_subscription_type_id"))
                    or e["subscription_type_id"],
                    e["count"],
                )
                for e in items[key]
                if e["subscription_type_id"] and (e["count"] or 0) > 0
            ],
        }
        for key in payment_ids
    }


def count_seats(parent: Product, payment: Row | None) -> dict[int, int]:
    """Return the seats that a parent was sold with, by REMP's id of the child type.

    The result is empty if neither the type nor the payment says.
    """
    rule = parent.row["rule"]
    payment = payment or {"count": None, "items": []}
    if rule is None:
        return {}
    counts: Counter[int] = Counter()
    for type_id, count in payment["items"]:
        counts[type_id] += count
    own = counts.pop(parent.row["id"], 0)
    if child_id := rule["slave_subscription_type_id"]:
        counts = Counter({child_id: rule["count"] or payment["count"] or own or counts[child_id]})
    return dict(+counts) if counts.total() <= MAX_SEATS else {}


def seating_of(
    products: Products,
    parent: Product,
    counts: dict[int, int],
    *,
    meta: dict[str, str],
    zone: ZoneInfo,
) -> Seating:
    """Return the seating for these counts, which are by REMP's id of the child type."""
    children = [(products[key], count) for key, count in counts.items() if key in products]
    seats: Counter[int] = Counter()
    for child, count in children:
        seats[child.member_type_id] += count
    kind = meta.get("family_subscription_type")
    until = None
    if kind == "fixed":
        until = next((e.row["fixed_end"] for e, _count in children if e.row["fixed_end"]), None)
        with suppress(ValueError):
            given = datetime.fromisoformat(
                meta.get("family_subscription_fixed_expiration", "").strip()
            )
            until = in_utc(given, zone)
    days = number_in(meta.get("family_subscription_days")) if kind == "days" else None
    own = {e.member_type_id: e.row["is_paid_as_child"] for e, _count in children}
    return Seating(
        counts=dict(seats),
        pass_days=days and min(days, 36_500),
        pass_until=until,
        is_paid=bool((parent.row["rule"] or {}).get("is_paid")),
        is_paid_by_type={key: value for key, value in own.items() if value is not None},
        link_lifetime=None,
        swaps_per_term=None,
        grace=None,
    )

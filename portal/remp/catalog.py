"""Bringing REMP's access codes and subscription types into the catalog.

REMP lets one type be both sold and given to members, and the portal does not. Such a type gets a
*member copy*: a child type with the same name and access.
"""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from portal.catalog import editing, lookup
from portal.catalog.models import MAX_SEATS, TYPE_CODE_LENGTH, ContentAccess
from portal.catalog.spec import AccessSpec, TypeSpec
from portal.core import money
from portal.core.errors import Invalid
from portal.core.extension import Extension
from portal.core.input.validation import validate
from portal.core.length import Length, Unit
from portal.core.sql import add
from portal.core.text import NAME_LENGTH, NOTE_LENGTH
from portal.remp import steps
from portal.remp.remarks import Remark
from portal.remp.source import Row, Source
from portal.remp.steps import Item, Step, number_in, text_of

OTHER_CODE = "remp_other"  # For what a payment bought besides subscriptions, such as a donation.
# Without these a type would be a better deal than the publisher meant, such as a trial for ever.
_LIMITS = "fixed_start fixed_end limit_per_user no_subscription next_subscription_type_id".split()
_UNSUPPORTED = ["extending_length", *_LIMITS]
# A later run takes only those that changed in REMP, and so keeps what the operator has corrected.
_PARTS = "name description price vat length access extension for_sale family".split()
_COLUMNS = (
    "id code name user_label description price length length_method_id extension_method_id "
    "active visible trial_periods"
)


@dataclass(frozen=True)
class Product:
    """One of REMP's types, as the later steps need it."""

    row: Row
    type_id: int
    member_type_id: int  # What a seat of this type gives: its member copy, if it has one.
    length: Length


Products = dict[int, Product]


def access_step(source: Source) -> Step:
    batches = source.batches("content_access", "id name description")
    return Step("content_access", source.count("content_access"), batches, _write_access)


def _write_access(items: list[Item]) -> None:
    known = steps.find_rows(ContentAccess.code, [e.row["name"] for e in items], ContentAccess.id)
    for item in items:
        code = item.row["name"]
        description = text_of(item.row["description"], NAME_LENGTH) or code
        validate(AccessSpec, {"code": code, "description": description})
        if code in known:  # The operator's own words, in their languages, are worth more.
            item.target_id = known[code].id
            continue
        is_print = code.startswith("print")
        item.target_id = add(
            ContentAccess(code=code, description=description, needs_address=is_print)
        ).id
        if is_print:
            item.note(Remark.NEEDS_ADDRESS)


def read_types(source: Source) -> list[Row]:
    """Return every type with its access, VAT rates, seats and the code that it gets here."""
    types = source.select("subscription_types", " ".join([_COLUMNS, *_UNSUPPORTED]))
    ids = [each["id"] for each in types]
    names = {each["id"]: each["name"] for each in source.select("content_access", "id name")}
    access = source.grouped(
        "subscription_type_content_access", "content_access_id", "subscription_type_id", ids
    )
    items = source.grouped(
        "subscription_type_items", "id amount vat deleted_at", "subscription_type_id", ids
    )
    item_meta = source.meta(
        "subscription_type_item_meta",
        "subscription_type_item_id",
        [e["id"] for each in items.values() for e in each],
    )
    type_meta = source.meta("subscription_types_meta", "subscription_type_id", ids)
    rules = source.grouped(
        "family_subscription_types",
        "slave_subscription_type_id count is_paid",
        "master_subscription_type_id",
        ids,
    )
    codes = Counter(each["code"] for each in types)
    for row in types:
        own = [each for each in items[row["id"]] if not each["deleted_at"]]
        given = (names.get(each["content_access_id"]) for each in access[row["id"]])
        is_usable = re.fullmatch(rf"[\w.-]{{1,{TYPE_CODE_LENGTH}}}", row["code"] or "", re.ASCII)
        paid = type_meta[row["id"]].get("family_subscription_type_is_paid")
        row |= {
            "portal_code": row["code"]
            if is_usable and codes[row["code"]] == 1
            else f"remp_{row['id']}",
            "access": sorted(set(filter(None, given))),
            "rates": [(each["amount"] or 0, each["vat"] or Decimal(0)) for each in own],
            "is_paid_as_child": None if paid is None else paid.strip().lower() in ("1", "true"),
            "rule": rules[row["id"]][0] if rules[row["id"]] else None,
            "child_prices": {
                child_id: each["amount"]
                for each in own
                if (
                    child_id := number_in(
                        item_meta[each["id"]].get("family_slave_subscription_type_id")
                    )
                )
            },
        }
    _name_children({row["id"]: row for row in types})
    return types


def _name_children(types: dict[int, Row]) -> None:
    """Give each parent its `children`, and each child the code of the type that members get."""
    for row in types.values():
        row["member_code"] = None
    for row in types.values():
        rule = row["rule"] or {}
        single = rule.get("slave_subscription_type_id")
        prices = {single: None} if single else row["child_prices"] if rule else {}
        row["children"] = []
        for child, price in ((types[key], price) for key, price in prices.items() if key in types):
            needs_copy = _is_on_sale(child) or child["rule"]
            code = child["portal_code"]
            child["member_code"] = f"{code[:45]}_member_{child['id']}" if needs_copy else code
            row["children"].append((child["member_code"], price, child["is_paid_as_child"]))


def _is_on_sale(row: Row) -> bool:
    return _is_on_sale_in_remp(row) and not any(row[name] for name in _LIMITS)


def _is_on_sale_in_remp(row: Row) -> bool:
    return bool(row["active"] and row["visible"] and (row["price"] or 0) > 0)


def types_step(types: list[Row]) -> Step:
    batches = iter([types] if types else [])
    return Step("subscription_types", len(types), batches, _write_types, digest=_digest)


def _digest(row: Row) -> str:
    described = _describe(Item(row, ""))
    return steps.digest_in_parts({name: described[name] for name in _PARTS} | {"row": row})


def _write_types(items: list[Item]) -> None:
    existing = {each.code: each for each in lookup.all_types()}
    by_id = {each.id: each for each in existing.values()}
    specs: dict[str, dict[str, Any]] = {}
    for item in items:
        row = item.row
        earlier = by_id.get(item.target_id or 0)
        code = row["portal_code"] = earlier.code if earlier else row["portal_code"]
        described = _describe(item)
        if row["member_code"] not in (None, code) and row["member_code"] not in existing:
            specs[row["member_code"]] = {
                name: described[name] for name in ("name", "access", "vat")
            }
            item.note(Remark.MEMBER_TYPE, row["member_code"])
        if earlier:
            # What the operator has added here, such as translations and upgrades, stays.
            own = editing.describe(earlier)
            texts = {
                name: own[name]
                for name in ("name", "description")
                if isinstance(own.get(name), dict)
            }
            changed = steps.changed_parts(item, [*_PARTS, "row"]) & described.keys()
            specs[code] = own | {name: described[name] for name in changed} | texts
        elif code in existing:
            item.remarks = [[Remark.IN_CATALOG, code]]
        else:
            specs[code] = described
        _leave_if_invalid(item, specs)
    editing.save_types([validate(TypeSpec, spec | {"code": code}) for code, spec in specs.items()])
    saved = {each.code: each.id for each in lookup.all_types()}
    for item in items:
        item.target_id = saved.get(item.row["portal_code"])


def _leave_if_invalid(item: Item, specs: dict[str, dict[str, Any]]) -> None:
    """Take an odd type out now. Halving the batch would part other parents from their children."""
    code = item.row["portal_code"]
    try:
        if code in specs:
            validate(TypeSpec, specs[code] | {"code": code})
    except Invalid as error:
        item.leave(Remark.REFUSED, error)
        del specs[code]


def _describe(item: Item) -> dict[str, Any]:
    """Return a type as an entry of the catalog file, and note what does not come along."""
    row = item.row
    if row["portal_code"] != row["code"]:
        item.note(Remark.OTHER_CODE, row["portal_code"])
    for name in _UNSUPPORTED:
        if row[name]:
            is_off_sale = name in _LIMITS and _is_on_sale_in_remp(row)
            item.note(Remark.NOT_FOR_SALE if is_off_sale else Remark.NOT_SUPPORTED, name)
    family = _describe_family(row)
    if row["rule"] and not family:
        item.note(Remark.NO_SEATS)
    is_custom = bool(family and "children" in family)
    if len({rate for _amount, rate in row["rates"]}) > 1:
        item.note(Remark.ONE_RATE)
    method = row["extension_method_id"]
    if method and method not in list(Extension):
        item.note(Remark.NOT_SUPPORTED, f"extension_method_id {text_of(method, 40)}")
    price = None if is_custom else _amount(row["price"])
    known = lookup.access_descriptions()
    for code in set(row["access"]) - known.keys():
        item.note(Remark.NEEDS_ROW, f"content_access {text_of(code, 40)}")
    return {
        "name": text_of(row["user_label"], NAME_LENGTH)
        or text_of(row["name"], NAME_LENGTH)
        or row["portal_code"],
        "description": text_of(re.sub("<[^<>]*>", " ", row["description"] or ""), NOTE_LENGTH),
        "price": price,
        "vat": min(max(max(row["rates"], default=(0, 0))[1], 0), 100),
        "length": str(_length_of(row)),
        "access": [code for code in row["access"] if code in known],
        "extension": method if method in list(Extension) else Extension.ACTUAL,
        "for_sale": bool(price and _is_on_sale(row) and not (row["rule"] and not family)),
        "family": family,
    }


def _describe_family(row: Row) -> dict[str, Any] | None:
    rule, children = row["rule"], row["children"]
    if not (rule and children):
        return None
    is_paid = bool(rule["is_paid"])
    if not rule["slave_subscription_type_id"]:
        priced = [
            {"type": code, "price": _amount(price) or "0", "is_paid": own}
            for code, price, own in children
        ]
        return {"children": priced, "is_paid": is_paid}
    ((code, _price, own),) = children
    count = min(max(rule["count"] or 0, 0), MAX_SEATS)
    return {"child": code, "count": count, "is_paid": is_paid if own is None else own}


def _amount(price: Decimal | None) -> str | None:
    with suppress(Invalid):
        return money.plain(money.from_major(price)) if price is not None and price >= 0 else None
    return None


def _length_of(row: Row) -> Length:
    if row["length_method_id"] == "calendar_days":
        return Length(1, Unit.MONTH)
    return Length(min(max(row["length"] or 1, 1), 36_500), Unit.DAY)


def find_products(types: list[Row]) -> Products:
    """Return the types that were brought over, by REMP's id."""
    targets = steps.find_targets("subscription_types", [row["id"] for row in types])
    ids = {each.code: each.id for each in lookup.all_types()}
    return {
        row["id"]: Product(row, type_id, ids.get(row["member_code"], type_id), _length_of(row))
        for row in types
        if (type_id := targets.get(row["id"]))
    }


def get_other_type_id() -> int:
    """Return the type that stands for whatever is no subscription. It unlocks nothing."""
    if lookup.find(OTHER_CODE) is None:
        editing.save_types(
            [validate(TypeSpec, {"code": OTHER_CODE, "name": "REMP", "length": "1 day"})]
        )
    return lookup.get(OTHER_CODE).id

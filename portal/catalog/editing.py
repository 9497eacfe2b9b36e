"""Saving catalog entries, with the checks that involve more than one entry.

An edit does not change what was sold, which keeps the price, length and seats it was sold with.
"""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from portal.catalog import lookup
from portal.catalog.models import (
    MAX_SEATS,
    ChildOption,
    ContentAccess,
    FamilyType,
    SubscriptionType,
)
from portal.catalog.spec import UNLIMITED, AccessSpec, FamilySpec, TypeSpec
from portal.core import money
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import translated
from portal.core.sql import add

_TYPE_FIELDS = (
    "vat",
    "length",
    "access",
    "extension",
    "for_sale",
    "upgrades_to",
    "renewal",
    "trial",
)
_FAMILY_FIELDS = (
    "donation_method",
    "days",
    "ends_at",
    "is_paid",
    "link_lifetime",
    "swaps_per_term",
    "grace",
)


class InvalidType(Invalid):
    """A validation error that also says which of several subscription types it is about."""

    def __init__(self, type_code: str, field: str | None, message: str) -> None:
        super().__init__(message, field=field)
        self.type_code = type_code


def save_access(spec: AccessSpec) -> None:
    """Create an access code, or update its description."""
    access = db.session.scalar(select(ContentAccess).where(ContentAccess.code == spec.code))
    access = access or add(ContentAccess(code=spec.code, description=""))
    access.description, access.descriptions = translated.split(spec.description)
    access.needs_address = spec.needs_address


def describe_access() -> dict[str, Any]:
    """Return the catalog file's `[access]` table."""
    rows = db.session.scalars(select(ContentAccess).order_by(ContentAccess.id))
    texts = {row: row.descriptions or row.description for row in rows}
    return {
        row.code: {"description": text, "needs_address": True} if row.needs_address else text
        for row, text in texts.items()
    }


def save_types(specs: Sequence[TypeSpec]) -> None:
    """Create or update subscription types by code. They may refer to each other in any order."""
    types = {existing.code: existing for existing in lookup.all_types()}
    for spec in specs:
        if spec.code not in types:
            types[spec.code] = add(SubscriptionType(code=spec.code, name=""))
    access = lookup.access_descriptions()
    for spec in specs:
        _check_references(spec, types, access)
        _apply(spec, types)
    db.session.flush()
    _check_children(list(types.values()), edited={spec.code for spec in specs})


def describe(subscription_type: SubscriptionType) -> dict[str, Any]:
    """Return a subscription type as the dict that stands for it in the catalog file."""
    price = subscription_type.price
    described = {
        "code": subscription_type.code,
        "name": subscription_type.names or subscription_type.name,
        "description": subscription_type.descriptions or subscription_type.description,
        **{name: getattr(subscription_type, name) for name in _TYPE_FIELDS},
        "price": None if price is None else money.plain(price),
        "vat_by_country": subscription_type.vat_by_country,
        "tiers": [
            {"from": start, "price": money.plain(each)} for start, each in subscription_type.tiers
        ],
        "intro": _describe_intro(subscription_type),
        "family": subscription_type.family and _describe_family(subscription_type.family),
    }
    spec = TypeSpec.model_validate(described)
    return spec.model_dump(mode="json", by_alias=True, exclude_none=True)


def _describe_intro(offered: SubscriptionType) -> dict[str, Any] | None:
    if offered.intro_price is None:
        return None
    return {"price": money.plain(offered.intro_price), "periods": offered.intro_periods}


def _describe_family(family: FamilyType) -> dict[str, Any]:
    described = {name: getattr(family, name) for name in _FAMILY_FIELDS}
    if family.count is not None:
        count = UNLIMITED if family.is_unlimited else family.count
        return {**described, "count": count, "child": family.children[0].child_type.code}
    children = [
        {
            "type": option.child_type.code,
            "price": money.plain(option.price or 0),
            "is_paid": option.is_paid,
        }
        for option in family.children
    ]
    return {**described, "children": children}


def _children(family: FamilySpec) -> dict[str, dict[str, Any]]:
    """Return what is particular to each child type, by its code. Only a custom type says any."""
    if family.child:
        return {family.child: {}}
    return {e.type: {"price": e.price, "is_paid": e.is_paid} for e in family.children or []}


def _check_references(
    spec: TypeSpec, types: dict[str, SubscriptionType], access: dict[str, str]
) -> None:
    """Raise `InvalidType` if the spec names an unknown access or type, or names itself."""
    for code in spec.access:
        if code not in access:
            raise InvalidType(spec.code, "access", _("There is no access “%(code)s”.", code=code))
    named = {"upgrades_to": spec.upgrades_to}
    if spec.family:
        field = "family.child" if spec.family.child else "family.children"
        named[field] = list(_children(spec.family))
    for field, codes in named.items():
        for code in codes:
            if code not in types:
                raise InvalidType(spec.code, field, lookup.unknown_type(code))
            if code == spec.code:
                raise InvalidType(spec.code, field, _("A type cannot name itself."))


def _apply(spec: TypeSpec, types: dict[str, SubscriptionType]) -> None:
    target = types[spec.code]
    for name in _TYPE_FIELDS:
        setattr(target, name, getattr(spec, name))
    target.name, target.names = translated.split(spec.name)
    description, target.descriptions = translated.split(spec.description or "")
    target.description = description or None
    target.price = spec.price
    target.intro_price = spec.intro.price if spec.intro else None
    target.intro_periods = spec.intro.periods if spec.intro else None
    target.vat_by_country = {code: str(rate) for code, rate in sorted(spec.vat_by_country.items())}
    target.upgrades_to = sorted(spec.upgrades_to)
    target.tiers = sorted([tier.start, tier.price] for tier in spec.tiers)
    if spec.family is None:
        target.family = None
        return
    family = target.family or FamilyType()
    children = [
        ChildOption(child_type=types[code], **own) for code, own in _children(spec.family).items()
    ]
    family.children = children
    family.is_unlimited = spec.family.count == UNLIMITED
    family.count = MAX_SEATS if spec.family.count == "unlimited" else spec.family.count
    for name in _FAMILY_FIELDS:
        setattr(family, name, getattr(spec.family, name))
    target.family = family


def _check_children(types: list[SubscriptionType], *, edited: set[str]) -> None:
    """Raise `InvalidType` if any child type is for sale, or has seats of its own.

    The error points at the parent type if that is among the `edited` codes, and else at the child.
    """
    for parent in types:
        for option in parent.family.children if parent.family else []:
            child = option.child_type
            if not (child.for_sale or child.family):
                continue
            message = _(
                "“%(child)s” is a child type of “%(parent)s”, so it cannot be for sale "
                "or have seats of its own.",
                child=child.code,
                parent=parent.code,
            )
            if parent.code in edited:
                raise InvalidType(parent.code, "family.child", message)
            raise InvalidType(child.code, "for_sale" if child.for_sale else "family", message)

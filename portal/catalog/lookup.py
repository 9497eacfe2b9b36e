"""Reading subscription types and access codes from the catalog."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import joinedload

from portal.catalog.models import ChildOption, ContentAccess, FamilyType, SubscriptionType
from portal.core.db import db
from portal.core.errors import NotFound
from portal.core.i18n import _
from portal.core.output import translated
from portal.core.sql import rows_of

_IS_CHILD = SubscriptionType.id.in_(select(ChildOption.child_type_id))
_ALL = (
    select(SubscriptionType)
    .options(
        joinedload(SubscriptionType.family)
        .joinedload(FamilyType.children)
        .joinedload(ChildOption.child_type)
    )
    .order_by(SubscriptionType.id)
)
_FOR_SALE = _ALL.where(SubscriptionType.for_sale)
_ACCESS = select(
    ContentAccess.code,
    ContentAccess.description,
    ContentAccess.descriptions,
    ContentAccess.needs_address,
).order_by(ContentAccess.id)


class TypeNotFound(NotFound):
    code = "subscription_type_not_found"


def find(code: str) -> SubscriptionType | None:
    return db.session.scalar(select(SubscriptionType).where(SubscriptionType.code == code))


def get(code: str, *, field: str = "subscription_type_code") -> SubscriptionType:
    found = find(code)
    if found is None:
        raise TypeNotFound(unknown_type(code), field=field)
    return found


def get_by_id(type_id: int) -> SubscriptionType:
    found = db.session.get(SubscriptionType, type_id)
    if found is None:
        raise TypeNotFound(unknown_type(str(type_id)), field="subscription_type_id")
    return found


def unknown_type(code: str) -> str:
    """Return the error message for a code that no subscription type has."""
    return _("There is no subscription type “%(code)s”.", code=code)


def all_types(*conditions: ColumnElement[bool]) -> Sequence[SubscriptionType]:
    return db.session.scalars(_ALL.where(*conditions)).unique().all()


def for_sale() -> Sequence[SubscriptionType]:
    return db.session.scalars(_FOR_SALE).unique().all()


def standalone() -> Sequence[SubscriptionType]:
    """Return the types that someone can hold without a seat."""
    return all_types(SubscriptionType.length.is_not(None), ~_IS_CHILD)


def is_child(subscription_type: SubscriptionType) -> bool:
    """Return whether the seats of any parent type give this type."""
    return bool(
        db.session.scalar(select(_IS_CHILD).where(SubscriptionType.id == subscription_type.id))
    )


def names(type_ids: Iterable[int]) -> dict[int, str]:
    """Return the names of these subscription types in the reader's language, by their id."""
    return {type_id: get_by_id(type_id).title for type_id in sorted(type_ids)}


def access_descriptions() -> dict[str, str]:
    """Return the text that customers read for each access, by its code."""
    return {e.code: translated.for_reader(e.description, e.descriptions) for e in _all_access()}


def posted_access() -> list[str]:
    """Return the codes of the access that needs a postal address."""
    return [each.code for each in _all_access() if each.needs_address]


def needs_address(subscription_type: SubscriptionType) -> bool:
    return not set(subscription_type.access).isdisjoint(posted_access())


def _all_access() -> Sequence[Any]:
    return rows_of(_ACCESS)

"""Reading subscription types and access codes from the catalog."""

from collections.abc import Iterable, Sequence

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import selectinload

from portal.catalog.models import ChildOption, ContentAccess, FamilyType, SubscriptionType
from portal.core.db import db
from portal.core.errors import NotFound
from portal.core.i18n import _

_IS_CHILD = SubscriptionType.id.in_(select(ChildOption.child_type_id))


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
    return db.session.scalars(
        select(SubscriptionType)
        .where(*conditions)
        .options(selectinload(SubscriptionType.family).selectinload(FamilyType.children))
        .order_by(SubscriptionType.id)
    ).all()


def for_sale() -> Sequence[SubscriptionType]:
    return all_types(SubscriptionType.for_sale.is_(True))


def standalone() -> Sequence[SubscriptionType]:
    """Return the types that someone can hold without a seat."""
    return all_types(SubscriptionType.length.is_not(None), ~_IS_CHILD)


def is_child(subscription_type: SubscriptionType) -> bool:
    """Return whether the seats of any parent type give this type."""
    return bool(
        db.session.scalar(select(_IS_CHILD).where(SubscriptionType.id == subscription_type.id))
    )


def names(type_ids: Iterable[int]) -> dict[int, str]:
    """Return the names of these subscription types by their id."""
    wanted = SubscriptionType.id.in_(type_ids)
    return dict(
        db.session.execute(select(SubscriptionType.id, SubscriptionType.name).where(wanted)).all()
    )


def access_descriptions() -> dict[str, str]:
    """Return the text that customers read for each access, by its code."""
    rows = db.session.scalars(select(ContentAccess).order_by(ContentAccess.id))
    return {row.code: row.description for row in rows}

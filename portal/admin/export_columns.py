"""What the lists show about a row, as SQL, for their exports.

An export reads plain columns in one query, since loading rows as objects takes ten times as long.
Related tables are read through aliases, which neither a list's filter nor `reserved_rows` touches.
"""

from enum import Enum
from typing import Any

from sqlalchemy import JSON, ColumnElement, SQLColumnExpression, case, func, select, type_coerce
from sqlalchemy.orm import aliased

from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.i18n import _
from portal.core.output import formats
from portal.family.models import Family, Term
from portal.http.labels import label
from portal.subscriptions.models import Subscription

Id = SQLColumnExpression[Any]


def label_of(column: SQLColumnExpression[Any], kind: type[Enum]) -> ColumnElement[Any]:
    """Return `labels.label` of an enum column."""
    return case(*((column == member, label(member)) for member in kind))


def yes_or_no(column: SQLColumnExpression[bool]) -> ColumnElement[Any]:
    return case((column, _("Yes")), else_=_("No"))


def address(user: type[User]) -> ColumnElement[Any]:
    """Return `User.shown_address`. `user` is `User` or an alias of it."""
    return case(
        (user.erased_at.is_(None), user.email),
        (user.merged_into_id.is_not(None), _("A merged account")),
        else_=_("An erased account"),
    )


def address_of(user_id: Id) -> ColumnElement[Any]:
    user = aliased(User)
    return select(address(user)).where(user.id == user_id).scalar_subquery()


def name(user: type[User]) -> ColumnElement[Any]:
    """Return `User.name`. `user` is `User` or an alias of it."""
    return func.trim(func.coalesce(user.first_name, "") + " " + func.coalesce(user.last_name, ""))


def display_name(user: type[User]) -> ColumnElement[Any]:
    """Return `User.display_name`. `user` is `User` or an alias of it."""
    return case(
        (user.merged_into_id.is_not(None), _("A merged account")),
        (user.erased_at.is_not(None), _("An erased account")),
        else_=func.coalesce(func.nullif(name(user), ""), user.email),
    )


def title_of(type_id: Id) -> ColumnElement[Any]:
    """Return `SubscriptionType.title`."""
    described = aliased(SubscriptionType)
    title = func.coalesce(described.names[formats.language()].as_string(), described.name)
    return select(title).where(described.id == type_id).scalar_subquery()


def current_term_id(family_id: Id) -> ColumnElement[Any]:
    """Return the id of `Family.current_term`."""
    term, parent = aliased(Term), aliased(Subscription)
    is_valid = term.voided_at.is_(None)
    has_not_ended = (parent.end_at > clock.now()) & (parent.end_at > parent.start_at)
    chosen = func.coalesce(
        func.min(term.id).filter(is_valid, has_not_ended),
        func.max(term.id).filter(is_valid),
        func.max(term.id),
    )
    terms = select(chosen).join_from(term, parent, term.subscription_id == parent.id)
    return terms.where(term.family_id == family_id).correlate_except(term, parent).scalar_subquery()


def family_title(family: type[Family]) -> ColumnElement[Any]:
    """Return `Family.title`. `family` is `Family` or an alias of it."""
    term, parent = aliased(Term), aliased(Subscription)
    sold_as = (
        select(title_of(parent.type_id))
        .join_from(term, parent, term.subscription_id == parent.id)
        .where(term.id == current_term_id(family.id))
        .scalar_subquery()
    )
    return func.coalesce(func.nullif(family.name, ""), sold_as)


def family_end(family_id: Id) -> ColumnElement[Any]:
    """Return `Family.end_at`."""
    term, parent = aliased(Term), aliased(Subscription)
    last_end = func.max(parent.end_at).filter(term.voided_at.is_(None))
    end = func.coalesce(last_end, func.max(term.voided_at), type_=Subscription.end_at.type)
    terms = select(end).join_from(term, parent, term.subscription_id == parent.id)
    return terms.where(term.family_id == family_id).scalar_subquery()


def text_in(document: SQLColumnExpression[Any], *path: str) -> ColumnElement[Any]:
    """Return one text of a `Document` column, or NULL if it is missing or empty."""
    return func.nullif(type_coerce(document, JSON)[path].as_string(), "")

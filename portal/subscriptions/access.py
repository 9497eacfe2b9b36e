"""Answering the paywall: which subscriptions the holder of a token has.

It asks on every article view, so this is one prepared query, with no ORM objects and no cache.
"""

from typing import Any

from sqlalchemy import ColumnElement, Select, and_, bindparam, select

from portal.accounts.models import UserToken
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.sql import read
from portal.subscriptions.models import NOT_EMPTY, Subscription, not_ended

_NOW: Any = bindparam("now")


def _query(is_listed: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
    # Outer joins, so that a valid token gives a row even if its holder has nothing.
    return (
        select(
            Subscription.id,
            Subscription.start_at,
            Subscription.end_at,
            Subscription.kind.label("type"),
            Subscription.is_paid,
            SubscriptionType.code,
            SubscriptionType.access,
            SubscriptionType.name,
            SubscriptionType.name.label("label"),
        )
        .select_from(UserToken)
        .outerjoin(Subscription, and_(Subscription.user_id == UserToken.user_id, is_listed))
        .outerjoin(Subscription.type)
        .where(UserToken.digest == bindparam("digest"), UserToken.expires_at > _NOW)
        .order_by(Subscription.end_at.desc(), Subscription.id.desc())
    )


_ALL = _query(NOT_EMPTY)
_NOT_ENDED = _query(not_ended(_NOW))
_FIELDS = _ALL.selected_columns.keys()


def held_by_token(token_digest: str, *, ended_too: bool) -> list[dict[str, Any]] | None:
    """Return the subscriptions of the token's user, the latest end first.

    Return None if the token is unknown or has expired, and an empty list if its user has none.
    """
    rows = read(_ALL if ended_too else _NOT_ENDED, digest=token_digest, now=clock.now())
    return [dict(zip(_FIELDS, row, strict=True)) for row in rows if row[0]] if rows else None

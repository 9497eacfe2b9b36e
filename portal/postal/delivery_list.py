"""Who gets the paper on a given day."""

from datetime import date, timedelta
from typing import Any

from sqlalchemy import Select, select

from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import clock
from portal.postal.models import PostalAddress
from portal.subscriptions.models import Subscription, not_ended


def select_readers(access: str, day: date) -> Select[*tuple[Any, ...]]:
    """Return a query for everyone who has the access during any part of the day, once each.

    A row has the user's `id` and `email`, and their `postal` address or None.
    """
    type_ids = [each.id for each in lookup.all_types() if access in each.access]
    holders = select(Subscription.user_id).where(
        Subscription.type_id.in_(type_ids),
        Subscription.start_at < clock.start_of(day + timedelta(days=1)),
        not_ended(clock.start_of(day)),
    )
    return (
        select(User.id, User.email, PostalAddress.postal)
        .outerjoin(PostalAddress)
        .where(User.id.in_(holders), User.erased_at.is_(None))
        .order_by(User.id)
    )

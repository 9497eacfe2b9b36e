"""Who gets the paper on a given day."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from sqlalchemy import Select, select

from portal.accounts.models import User
from portal.accounts.postal import PostalAddress
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.text import fold
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription, not_ended

MOST_LISTED = 50


@dataclass
class Survey:
    """A day's readers in numbers, with the first of those who need a look or were searched for."""

    copies: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    # Under "found", "missing" and "incomplete", rows as `select_readers` gives them.
    listed: dict[str, list[Any]] = field(default_factory=lambda: defaultdict(list))


def survey(readers: Select[*tuple[Any, ...]], search: str) -> Survey:
    """Go through the readers once. A returned paper has only its label, so that is searched."""
    found = Survey()
    words = re.findall(r"\w+", fold(search))
    for reader in db.session.execute(readers.execution_options(yield_per=2000)):
        postal = reader.postal
        found.copies += postal is not None
        belongs = {
            "found": postal and words and all(word in fold(str(postal)) for word in words),
            "missing": postal is None,
            "incomplete": postal and not postal.is_complete,
        }
        for group in (name for name, is_in in belongs.items() if is_in):
            found.counts[group] += 1
            if found.counts[group] <= MOST_LISTED:
                found.listed[group].append(reader)
    return found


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


def gets_paper(user: User) -> bool:
    """Tell whether any running or coming subscription of the user's needs an address."""
    held = periods.held_by(user, ended_too=True) if lookup.posted_access() else []
    return any(lookup.needs_address(each.type) for each in held if not each.has_ended)

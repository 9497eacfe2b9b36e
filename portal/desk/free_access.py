"""Giving everyone on a list a free subscription of their own."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select

from portal import grants
from portal.accounts import mailed_links, users
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.spreadsheets.people import Person
from portal.subscriptions.models import Kind, Subscription, not_ended
from portal.subscriptions.periods import Dates

MAX_PEOPLE = 500


def find_left_out(emails: Sequence[str], given: SubscriptionType) -> set[str]:
    """Return the addresses that are blocked, or that have this type for free already.

    So sending a list again, or a longer version of it, gives nobody a second one.
    """
    has_it = select(Subscription.id).where(
        Subscription.user_id == User.id,
        (Subscription.type_id == given.id) & (Subscription.kind == Kind.FREE),
        not_ended(clock.now()),
    )
    is_left_out = has_it.exists() | User.blocked_mailbox.is_not(None)
    return set(db.session.scalars(select(User.email).where(User.email.in_(emails), is_left_out)))


def find_holders(emails: Sequence[str], given: SubscriptionType) -> set[str]:
    """Return the addresses that have this type in any way, so that staff can think again."""
    held = select(User.email).join(Subscription).where(not_ended(clock.now()))
    return set(
        db.session.scalars(held.where(User.email.in_(emails), Subscription.type_id == given.id))
    )


def give(person: Person, given: SubscriptionType, end: datetime | None, *, by: Actor) -> bool:
    """Grant one person's subscription and mail them. Return False if they are left out."""
    first_name, _space, last_name = (person.name or "").rpartition(" ")
    names = {"first_name": first_name or last_name, "last_name": last_name if first_name else None}
    user, _is_new = users.find_or_create(person.email, source="admin", **names)
    grants.lock_holdings(user)
    if find_left_out([user.email], given):
        return False
    dates = Dates(clock.now(), end) if end else Dates()
    granted = grants.grant(
        user, grants.package_for(given), dates=dates, kind=Kind.FREE, is_paid=False, by=by
    )
    notify(
        Notice.ACCESS_GRANTED,
        user,
        secret_path=mailed_links.create_sign_in_path(user),
        subscription=given.name,
        start_at=granted.start_at,
        end_at=granted.end_at,
    )
    return True

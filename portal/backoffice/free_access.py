"""Giving everyone on a list a free subscription of their own."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import select

from portal import grants
from portal.accounts import mailboxes, mailed_links, users
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.backoffice import staff_permissions
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.i18n import _
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.plans.packages import package_for
from portal.subscriptions.models import Kind, Subscription, not_ended
from portal.subscriptions.periods import Dates
from portal.tables.lists.people import Person

MAX_PEOPLE = 500


def find_left_out(emails: Sequence[str], given: SubscriptionType, *, staff: User) -> dict[str, str]:
    """Return the addresses that get nothing, each with the reason in words.

    Those who have this type for free already are among them. So sending a list again, or a longer
    version of it, gives nobody a second one.
    """
    has_it = select(Subscription.id).where(
        Subscription.user_id == User.id,
        (Subscription.type_id == given.id) & (Subscription.kind == Kind.FREE),
        not_ended(clock.now()),
    )
    reasons = dict.fromkeys(mailboxes.find_barred(emails), _("Blocked"))
    accounts = select(User, has_it.exists()).where(User.email.in_(emails))
    for user, has_it_already in db.session.execute(accounts):
        if user.is_blocked:
            reasons[user.email] = _("Blocked")
        elif has_it_already:
            reasons[user.email] = _("Has it already")
        elif not staff_permissions.has_rank_for(user, staff=staff):
            reasons[user.email] = _("Only an admin can change a staff account.")
    return reasons


def find_holders(emails: Sequence[str], given: SubscriptionType) -> set[str]:
    """Return the addresses that have this type in any way, so that staff can think again."""
    held = select(User.email).join(Subscription).where(not_ended(clock.now()))
    return set(
        db.session.scalars(held.where(User.email.in_(emails), Subscription.type_id == given.id))
    )


def give(person: Person, given: SubscriptionType, end: datetime | None, *, staff: User) -> bool:
    """Grant one person's subscription and mail them. Return False if they are left out."""
    if mailboxes.find_barred([person.email]):
        return False
    names = users.split_name(person.name)
    user, _is_new = users.find_or_create(person.email, source="admin", **names)
    grants.lock_holdings(user)
    if find_left_out([user.email], given, staff=staff):
        return False
    dates = Dates(clock.now(), end) if end else Dates()
    by = Actor.staff(staff)
    granted = grants.grant(
        user, package_for(given), dates=dates, kind=Kind.FREE, is_paid=False, by=by
    )
    notify(
        Notice.ACCESS_GRANTED,
        user,
        secret_path=mailed_links.create_sign_in_path(user),
        subscription=given.title,
        start_at=granted.start_at,
        end_at=granted.end_at,
    )
    return True

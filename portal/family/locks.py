"""Taking, up front and in order, every lock that a change of dates or members can need.

Such a change spreads. Removing a member moves their queued time earlier (see `rescheduling`). If
that time is a term of their own family, its members' child subscriptions move too, and then those
members' queued time, and so on. Locks taken along the way would come in any order and could
deadlock. So they are all taken first: families by id, then users by id.
"""

from collections.abc import Collection, Iterable

from sqlalchemy import CompoundSelect, select, union

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import has_row_locks, lock_all, memo, refresh_all
from portal.family.models import Family, Seat, Term
from portal.subscriptions.models import Subscription, is_queued

_LOCKED = "locked_with_dependents"


def lock_with_dependents(families: Iterable[Family] = (), users: Iterable[User] = ()) -> None:
    """Lock these families and users, the users' own families, and all that depends on them.

    The dependents are the owners and members who have queued time, the families whose terms are
    such time, and so on from those. Like any lock, this makes loaded rows be read again. It does
    only that on SQLite, or if the transaction has locked the same rows already.
    """
    family_ids = {each.id for each in families}
    user_ids = {each.id for each in users}
    locked_families, locked_users = memo().setdefault(_LOCKED, (set(), set()))
    if not has_row_locks() or (family_ids <= locked_families and user_ids <= locked_users):
        refresh_all()
        return

    reached = family_ids | set(
        db.session.scalars(select(Family.id).where(Family.owner_id.in_(user_ids)))
    )
    newest = reached
    while newest:
        queued = select(Term.family_id).join(Term.subscription).where(is_queued(clock.now()))
        waiting = queued.where(Subscription.user_id.in_(_people_with_queued_time(newest)))
        newest = set(db.session.scalars(waiting)) - reached
        reached |= newest

    lock_all(Family, Family.id.in_(reached))
    named = select(User.id).where(User.id.in_(user_ids))
    lock_all(User, User.id.in_(union(named, *_people_with_queued_time(reached).selects)))
    locked_families |= reached
    locked_users |= user_ids


def _people_with_queued_time(family_ids: Collection[int]) -> CompoundSelect[int]:
    """Return a query for the ids of these families' owners and members who have queued time.

    As plain joins, so that the database can start from the queued time if the family is larger.
    """
    queued = select(Subscription.user_id).where(is_queued(clock.now()))
    members = queued.join(Seat, Seat.member_id == Subscription.user_id).join(Seat.term)
    owners = queued.join(Family, Family.owner_id == Subscription.user_id)
    return union(
        members.where(Term.family_id.in_(family_ids)), owners.where(Family.id.in_(family_ids))
    )

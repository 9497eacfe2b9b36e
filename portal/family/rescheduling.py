"""Changing a subscription's dates, and moving the time that is queued behind it.

*Queued time* is a future subscription whose start was picked by an extension method, which
`Subscription.queued_by` names. It keeps its length, and moves when what is before it changes. A
start that someone chose is not queued, and stays where it is.

For example, Ann is a member of Olga's family, whose term ends on 10 March 2028. She buys a month
and then a year of her own, and both queue behind her seat. Then:

1. Olga renews for a year. Ann's new child subscription takes the place of her own time, so
   `move_queued_time_later` moves that behind it.
2. The renewal is refunded, and `move_queued_time_earlier` closes the gap.
3. Ann leaves the family on 1 June 2027, and her own time is pulled forward again.

                Seat ends      Her month starts    Her year starts
    At first    10 Mar 2028    10 Mar 2028         10 Apr 2028
    After 1     10 Mar 2029    10 Mar 2029         10 Apr 2029
    After 2     10 Mar 2028    10 Mar 2028         10 Apr 2028
    After 3      1 Jun 2027     1 Jun 2027          1 Jul 2027

A family's term can be queued time too. It is pulled forward like any other, but only its own plan
pushes it back, because its members depend on it. When it moves, `set_dates` moves its child
subscriptions and then the members' own queued time. One change can thus reach other families, so
callers lock first with `locks.lock_with_dependents`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Literal

from sqlalchemy import Select, select, update

from portal.accounts.actors import SYSTEM, Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.transactions import lock, locking
from portal.family import history, queries
from portal.family.history import Change
from portal.family.models import HELD, Seat, Term
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Subscription, is_queued

UserIds = Sequence[int] | Select[int | None]


def member_ids_of(term: Term) -> Select[int | None]:
    """Return a query for the ids of all who have taken a seat in the term, even if they left."""
    return select(Seat.member_id).where(Seat.term_id == term.id, Seat.member_id.is_not(None))


def move_queued_time_earlier(users: UserIds) -> None:
    """Move these users' queued time earlier, to close a gap that has opened before it."""
    now = clock.now()
    for user in _with_queued_time(users):
        waiting = _queued_subscriptions(user, now)
        for index, subscription in enumerate(waiting):
            term = queries.find_term_of_parent(subscription)
            before = [
                each
                for each in periods.held_by(user)
                if each.start_at < subscription.start_at and each not in waiting[index:]
            ]
            # A renewal waits only for its plan, whatever else the owner holds.
            if term and term is not term.family.terms[0]:
                start = extension.turn_in_plan(subscription, before, now)
            else:
                start = extension.start_of_queued(subscription, before, [], now)
            if start < subscription.start_at:
                set_dates(subscription, start, periods.end_if_moved(subscription, start), by=SYSTEM)


def move_queued_time_later(users: UserIds) -> None:
    """Move these users' queued time later, behind whatever has taken its place."""
    now = clock.now()
    for user in _with_queued_time(users):
        # A family's term is never postponed, because its members depend on it. So neither is what
        # comes before it in its plan, which would leave a gap.
        queued = _queued_subscriptions(user, now)
        terms = [each for each in queued if queries.find_term_of_parent(each)]
        waiting = [
            each
            for each in queued
            if not any(e.plan_id == each.plan_id and e.start_at >= each.start_at for e in terms)
        ]
        fixed = [each for each in periods.held_by(user) if each not in waiting]
        for index, subscription in enumerate(waiting):
            start = extension.start_of_queued(subscription, waiting[:index], fixed, now)
            if start > subscription.start_at:
                set_dates(subscription, start, periods.end_if_moved(subscription, start), by=SYSTEM)


@contextmanager
def queue_frozen(owner: User, term: Term | None) -> Iterator[None]:
    """Keep the queued time of an owner and the term's members in place while the block runs.

    This is for a change in several steps, where queued time must not slip into a gap between them.
    `queued_by` is cleared meanwhile. Afterwards it is restored, and the time is moved as needed.
    """
    people = Subscription.user_id == owner.id
    if term:
        people |= Subscription.user_id.in_(member_ids_of(term))
    queued = select(Subscription).where(people, Subscription.queued_by.is_not(None))
    methods = {each: each.queued_by for each in db.session.scalars(queued)}
    for subscription in methods:
        subscription.queued_by = None
    yield
    for subscription, method in methods.items():
        subscription.queued_by = method
    users = sorted({subscription.user_id for subscription in methods})
    move_queued_time_later(users)
    move_queued_time_earlier(users)


def set_dates(subscription: Subscription, start: datetime, end: datetime, *, by: Actor) -> None:
    """Give a subscription new dates, without checking them.

    For a parent subscription, its members' child subscriptions get the same dates, and the queued
    time of the owner and the members is moved to fit. For any other subscription, the caller must
    move the queued time.
    """
    term = queries.find_term_of_parent(subscription)
    if term:
        lock(term.family)
        if end != subscription.end_at:
            term.reminded_days_before = None
    subscription.start_at, subscription.end_at = start, end
    periods.emit_events("updated", Subscription.id == subscription.id)
    if term is None:
        return
    update_children(term, "updated", start_at=start, end_at=end)
    history.record(term.family, Change.MOVED, by=by, start_at=start, end_at=end)
    # The owner's later terms move first, so that a member's own time cannot slip in ahead of them.
    move_queued_time_earlier([subscription.user_id])
    move_queued_time_earlier(member_ids_of(term))
    move_queued_time_later(member_ids_of(term))


def update_children(
    term: Term, event: Literal["updated", "stopped"] | None, **values: object
) -> None:
    """Set these column values on the child subscriptions of the term's members.

    Passes are left alone, since they do not follow the term's dates. `event` is the webhook event
    to send about each, if any.
    """
    followers = select(Seat.subscription_id).where(Seat.term_id == term.id, HELD)
    children = Subscription.id.in_(followers)
    changed = update(Subscription).where(children).values(values)
    db.session.execute(changed, execution_options={"synchronize_session": False})
    db.session.expire_all()
    if event:
        periods.emit_events(event, children)


def _with_queued_time(users: UserIds) -> Iterator[User]:
    """Lock those of the users who have queued time, and yield them one by one."""
    queued = select(Subscription.user_id).where(
        Subscription.user_id.in_(users), is_queued(clock.now())
    )
    # Users are loaded one at a time, since each move expires every row that has been loaded.
    for user_id in db.session.scalars(locking(User, User.id.in_(queued))).all():
        yield db.session.get_one(User, user_id)


def _queued_subscriptions(user: User, now: datetime) -> list[Subscription]:
    """Return the user's queued subscriptions, freshly read, the earliest start first."""
    db.session.expire_all()
    held = sorted(periods.held_by(user), key=lambda each: (each.start_at, each.id))
    return [each for each in held if each.queued_by and each.start_at > now]

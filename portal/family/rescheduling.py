"""Keeping queued time in place when what is before it changes, with children following."""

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
from portal.family.models import HELD, Change, Seat, Term
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Subscription, is_queued

UserIds = Sequence[int] | Select[int | None]


def member_ids_of(term: Term) -> Select[int | None]:
    return select(Seat.member_id).where(Seat.term_id == term.id, Seat.member_id.is_not(None))


def pull_queued_time_forward(users: UserIds) -> None:
    """Move these users' queued time up, into the gap that something has left."""
    now = clock.now()
    for user in _with_queued_time(users):
        waiting = _queued_subscriptions(user, now)
        for index, subscription in enumerate(waiting):
            term = queries.find_term_of_parent(subscription)
            if term and term is not term.family.terms[0]:  # A renewal waits for its family alone.
                start = max(now, term.previous.subscription.end_at) if term.previous else now
            else:
                before = [
                    each
                    for each in periods.held_by(user)
                    if each.start_at < subscription.start_at and each not in waiting[index:]
                ]
                start = extension.start_among(subscription, before, [], now)
            if start < subscription.start_at:
                set_dates(subscription, start, subscription.end_if_started(start), by=SYSTEM)


def push_queued_time_back(users: UserIds) -> None:
    """Move these users' queued time back, behind what has taken its place."""
    now = clock.now()
    for user in _with_queued_time(users):
        # A family's term never moves back: others depend on it.
        waiting = [
            each
            for each in _queued_subscriptions(user, now)
            if not queries.find_term_of_parent(each)
        ]
        fixed = [each for each in periods.held_by(user) if each not in waiting]
        for index, subscription in enumerate(waiting):
            start = extension.start_among(subscription, waiting[:index], fixed, now)
            if start > subscription.start_at:
                set_dates(subscription, start, subscription.end_if_started(start), by=SYSTEM)


@contextmanager
def queue_frozen(owner: User, term: Term | None) -> Iterator[None]:
    """Keep the queued time of an owner and their members in place while the block runs."""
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
    push_queued_time_back(users)
    pull_queued_time_forward(users)


def set_dates(subscription: Subscription, start: datetime, end: datetime, *, by: Actor) -> None:
    """Give a subscription other dates. The children of a parent get them too."""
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
    # Later terms go first, so that a member's own time does not slip in ahead of them.
    pull_queued_time_forward([subscription.user_id])
    pull_queued_time_forward(member_ids_of(term))
    push_queued_time_back(member_ids_of(term))


def update_children(
    term: Term, event: Literal["updated", "stopped"] | None, **values: object
) -> None:
    """Change the child subscriptions that follow the term's dates."""
    followers = select(Seat.subscription_id).where(Seat.term_id == term.id, HELD)
    children = Subscription.id.in_(followers)
    changed = update(Subscription).where(children).values(values)
    db.session.execute(changed, execution_options={"synchronize_session": False})
    db.session.expire_all()
    if event:
        periods.emit_events(event, children)


def _with_queued_time(users: UserIds) -> Iterator[User]:
    queued = select(Subscription.user_id).where(
        Subscription.user_id.in_(users), is_queued(clock.now())
    )
    # One is loaded at a time, since each move expires all that the session holds.
    for user_id in db.session.scalars(locking(User, User.id.in_(queued))).all():
        yield db.session.get_one(User, user_id)


def _queued_subscriptions(user: User, now: datetime) -> list[Subscription]:
    db.session.expire_all()
    held = sorted(periods.held_by(user), key=lambda each: (each.start_at, each.id))
    return [each for each in held if each.queued_by and each.start_at > now]

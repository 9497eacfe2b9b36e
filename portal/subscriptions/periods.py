"""Reading a user's subscriptions, checking their dates, stopping them, and telling webhooks."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, Self

from sqlalchemy import ColumnElement, bindparam, case, literal, select, update
from sqlalchemy.orm import joinedload

from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock, kept_answers
from portal.core.columns import UtcTime
from portal.core.db import db
from portal.core.errors import Invalid, NotFound
from portal.core.i18n import _
from portal.core.kept_answers import kept
from portal.core.length import Unit
from portal.outbox import events
from portal.outbox.events import Topic
from portal.subscriptions.models import NOT_EMPTY, Subscription, not_ended

_NOW: Any = bindparam("now")
_EVER_HELD = (
    select(Subscription)
    .where(Subscription.user_id == bindparam("user_id"), NOT_EMPTY)
    .options(joinedload(Subscription.type, innerjoin=True).joinedload(SubscriptionType.family))
    .order_by(Subscription.end_at.desc(), Subscription.id.desc())
    .execution_options(even_if_reserved=True)  # The reading access is theirs in any case.
)
_STILL_HELD = _EVER_HELD.where(not_ended(_NOW))


def require_order(start: datetime, end: datetime) -> None:
    """Raise `Invalid` unless the end comes after the start."""
    if end <= start:
        raise Invalid(_("The end must come after the start."), field="end_time")


@dataclass(frozen=True)
class Dates:
    """The start and end that someone chose. The subscription type supplies what is missing."""

    start: datetime | None = None
    end: datetime | None = None

    def __post_init__(self) -> None:
        if self.start and self.end:
            require_order(self.start, self.end)

    def not_before(self, earliest: datetime) -> Self:
        """Return these dates with a chosen start moved to `earliest`, if it was before that.

        A payment that comes late must not buy time in the past. A chosen end stays, unless it has
        passed too; then the whole period moves.
        """
        if self.start is None or self.start >= earliest:
            return self
        if self.end and self.end <= earliest:
            return type(self)(earliest, clock.moved_end(self.start, self.end, new_start=earliest))
        return type(self)(earliest, self.end)


AUTOMATIC = Dates()


class SubscriptionNotFound(NotFound):
    code = "subscription_not_found"

    def explain(self) -> str:
        return _("There is no such subscription.")


def get(subscription_id: int, *, of: User | None = None, field: str | None = None) -> Subscription:
    """Return the subscription with this id, or raise `SubscriptionNotFound`.

    An empty one counts as missing, and so does someone else's if `of` names a user.
    """
    # Not `session.get`, which would return a reserved one that `held_by` has loaded.
    found = db.session.scalar(select(Subscription).filter_by(id=subscription_id))
    if found is None or found.is_empty or (of and found.user_id != of.id):
        raise SubscriptionNotFound(field=field)
    return found


@kept
def held_by(user: User, *, ended_too: bool = False) -> Sequence[Subscription]:
    """Return the user's running and future subscriptions, the latest end first.

    `ended_too` adds those that have ended, but never empty ones.
    """
    if not ended_too and kept_answers.are_kept():  # The zone has asked for all of them already.
        return [each for each in held_by(user, ended_too=True) if not each.has_ended]
    query = _EVER_HELD if ended_too else _STILL_HELD
    return db.session.scalars(query, {"user_id": user.id, "now": clock.now()}).all()


def held_by_each(users: Sequence[User]) -> dict[int, list[Subscription]]:
    """Return these users' running and future subscriptions, by the id of the user."""
    held: dict[int, list[Subscription]] = {user.id: [] for user in users}
    query = select(Subscription).where(Subscription.user_id.in_(held), not_ended(clock.now()))
    for subscription in db.session.scalars(query):
        held[subscription.user_id].append(subscription)
    return held


def billing_day(user: User, start: datetime) -> int:
    """Return the day of the month on which a period from this start should end.

    A month from 31 January ends on 28 February, and the next one should end on 31 March. So where a
    start is a month's last day, the periods that lead up to it say which day was meant.
    """
    day = clock.local(start).day
    while day < 31 and clock.is_last_day_of_month(start):
        before = db.session.scalars(
            select(Subscription)
            .filter_by(user_id=user.id, end_at=start, stopped_at=None)
            .execution_options(even_if_reserved=True)
        )
        by_months = [e for e in before if e.length and e.length.unit in (Unit.MONTH, Unit.YEAR)]
        if not by_months:
            break
        start = by_months[0].start_at
        day = max(day, clock.local(start).day)
    return day


def end_if_moved(subscription: Subscription, start: datetime) -> datetime:
    """Return the end of a subscription that moves behind others, on their billing day."""
    if subscription.length is None:
        return subscription.end_if_started(start)
    return clock.add(start, subscription.length, day_of_month=billing_day(subscription.user, start))


def stop_all(condition: ColumnElement[bool]) -> None:
    """End the matching subscriptions now. One that has not started becomes empty.

    Seats and queued time do not follow by themselves. `portal.grants.stop` sees to those.
    """
    now = clock.now()
    end = case((Subscription.start_at > now, Subscription.start_at), else_=literal(now, UtcTime))
    db.session.execute(
        update(Subscription).where(condition, not_ended(now)).values(end_at=end, stopped_at=now),
        execution_options={"synchronize_session": False},
    )
    db.session.expire_all()
    emit_events("stopped", condition & (Subscription.stopped_at == now))


def emit_events(
    event: Literal["created", "updated", "stopped", "expired"], condition: ColumnElement[bool]
) -> None:
    """Send a webhook event about each matching subscription, reading them all in one query."""
    if not events.is_wanted(Topic.SUBSCRIPTION):
        return
    rows = db.session.execute(
        select(
            Subscription.id,
            Subscription.user_id,
            User.email,
            SubscriptionType.code,
            SubscriptionType.access,
            Subscription.kind.label("type"),
            Subscription.is_paid,
            Subscription.start_at,
            Subscription.end_at,
        )
        .join(Subscription.user)
        .join(Subscription.type)
        .where(condition)
    )
    events.emit_all(Topic.SUBSCRIPTION, event, [(row._asdict(), None) for row in rows])


def note_loss_for(user_id: int) -> None:
    """Have the user's renewals looked at, since a subscription is passing to someone else."""
    theirs = (
        update(Subscription).filter_by(user_id=user_id).where(Subscription.plan_id.is_not(None))
    )
    db.session.execute(theirs.values(has_changed=True))

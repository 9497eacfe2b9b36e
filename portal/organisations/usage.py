"""How an organisation's seats are used: its readers in each month, and the members who are idle."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Select, case, distinct, exists, func, select

from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import ContentAccess
from portal.core import clock
from portal.core.db import db
from portal.family.models import HELD, Family, Seat
from portal.organisations.models import LastRead, UsageMonth
from portal.subscriptions.models import Subscription

IDLE_AFTER = timedelta(days=90)
MONTHS_IN_A_CHART = 12
MONTHS_IN_AN_EXPORT = 60


class Month(NamedTuple):
    first_day: date
    members: int  # Who had a seat at any time in it.
    readers: int


def list_months(family: Family, most: int) -> list[Month]:
    """Return the latest months in which the family's usage was counted, the oldest first."""
    counted = select(UsageMonth.first_day, UsageMonth.readers).filter_by(family_id=family.id)
    readers = dict(db.session.execute(counted).all())
    first = min([clock.local(family.counted_since or family.created_at).date(), *readers])
    days = [clock.local(min(clock.now(), family.end_at)).date().replace(day=1)]
    while len(days) < most and days[0] > first:
        days.insert(0, (days[0] - timedelta(days=1)).replace(day=1))
    members = db.session.execute(
        select(*(_count_members_in(day) for day in days))
        .join_from(Seat, Subscription, Subscription.id == Seat.subscription_id)
        .where(Seat.term_id.in_([term.id for term in family.terms]))
    ).one()
    return [
        Month(day, count, readers.get(day, 0)) for day, count in zip(days, members, strict=True)
    ]


def _count_members_in(month: date) -> Any:
    start, end = map(clock.start_of, (month, (month + timedelta(days=31)).replace(day=1)))
    had_access = (Subscription.start_at < end) & (Subscription.end_at > start)
    had_access &= (Seat.member_since < end) & (Subscription.start_at < Subscription.end_at)
    return func.count(distinct(case((had_access, Seat.member_id))))


def known_since(family: Family) -> datetime:
    """Return since when reading would have been seen: not in a household's term, nor in a gap."""
    term = family.current_term
    while (before := term.previous) and before.is_organisations:
        if before.subscription.end_at < term.subscription.start_at - timedelta(days=1):
            break
        term = before
    return max(term.subscription.start_at, family.counted_since or family.created_at)


def list_idle_ids(family: Family, asker: User, day: date | None = None) -> Sequence[int]:
    return db.session.scalars(select_idle(family, asker, day).with_only_columns(Seat.id)).all()


def select_idle(family: Family, asker: User, day: date | None = None) -> Select[Seat]:
    """Return a query for the seats whose members have had them for 90 days, and have not read.

    The days are those before `day`, by default today. Left out are the owner's seat, the asker's,
    and any that gives only what goes by post.
    """
    term, since = family.current_term, clock.start_of((day or clock.today()) - IDLE_AFTER)
    by_post = set(db.session.scalars(select(ContentAccess.code).where(ContentAccess.needs_address)))
    online = [each for each in term.seating.counts if set(lookup.get_by_id(each).access) - by_post]
    is_known = family.is_organisation and not term.has_ended and known_since(family) <= since
    has_read = exists().where(
        LastRead.family_id == family.id,
        LastRead.user_id == Seat.member_id,
        LastRead.day >= clock.local(since).date(),
    )
    return (
        select(Seat)
        .where(Seat.term_id == term.id, HELD, Seat.type_id.in_(online if is_known else []))
        .where(Seat.member_since <= since, ~has_read)
        .where(Seat.member_id.not_in([family.owner_id, asker.id]))
        .order_by(Seat.id)
    )


def has_any_reader_of_late(family: Family) -> bool:
    since = clock.local(clock.now() - IDLE_AFTER).date()
    lately = select(LastRead.day).where(LastRead.family_id == family.id, LastRead.day >= since)
    return db.session.scalar(lately.limit(1)) is not None

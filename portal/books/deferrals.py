"""Deferred revenue: the net sales that are not earned yet.

A sale is earned evenly over the days that it pays for. For example, 31.00 for a month from
15 January is 17.00 earned and 14.00 deferred at the end of that month. `orders.deferring` says
which time each sale pays for.
"""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Date, Integer, case, cast, func, literal, or_, select

from portal.books import sales
from portal.books.models import Deferral
from portal.core import clock
from portal.core.db import db
from portal.core.sql import read_in_batches
from portal.core.transactions import lock_by_name
from portal.payments.models import Payment

_COMPARED = ("net", "starts_on", "days", "subscription_id", "start_at", "end_at")


class Part(NamedTuple):
    """A share of a sale with its VAT, and the time that it pays for, if that is known yet."""

    gross: int
    start_at: datetime | None = None
    end_at: datetime | None = None
    subscription_id: int | None = None
    not_before: datetime | None = None  # Seats that were added pay only for the rest of a period.


class DeferredRow(NamedTuple):
    variable_symbol: str
    first_day: date | None
    last_day: date | None
    net: int
    deferred: int


def lock(payment_id: int) -> None:
    """Lock a sale's deferrals, which can change while its payment is not locked. Do it last."""
    lock_by_name(f"deferrals/{payment_id}")


def replace(payment: Payment, parts: Sequence[Part], day: date) -> None:
    """Let a sale pay for these parts from a day on. Earlier days keep their figures.

    The parts are today's, so they do not reach back behind a change that was recorded since.
    """
    own = select(Deferral).filter_by(payment_id=payment.id).order_by(Deferral.id)
    counting = db.session.scalars(own.where(_counts_after(day))).all()
    if parts:
        day = max([day, *(each.until or each.since for each in counting)])
        counting = [each for each in counting if each.until is None]
    net = sum(rate.net for rate in sales.balance_of(payment)) if parts else 0
    rows = [_row(each, net * each.gross // payment.revenue) for each in parts]
    wanted = [each for each in rows if each.net > 0 and _is_unearned_on(each, day)]
    if list(map(_values, counting)) == list(map(_values, wanted)):
        return
    for row in counting:
        row.until = max(row.since, day)
    for row in wanted:
        row.payment_id, row.since = payment.id, day
    db.session.add_all(wanted)


def _row(part: Part, net: int) -> Deferral:
    row = Deferral(net=net, days=1, subscription_id=part.subscription_id)
    if part.start_at and part.end_at:
        start = max(part.start_at, part.not_before or part.start_at)
        row.start_at, row.end_at = part.start_at, part.end_at
        row.starts_on = clock.local(start).date()
        length = (part.end_at - start) / timedelta(days=1)
        row.days = max(round(length), 1) if length > 0 else 0
    return row


def _is_unearned_on(row: Deferral, day: date) -> bool:
    return row.starts_on is None or (row.days > 0 and day < row.starts_on + timedelta(row.days))


def _values(row: Deferral) -> list[object]:
    return [getattr(row, name) for name in _COMPARED]


def _counts_after(day: date) -> ColumnElement[bool]:
    return or_(Deferral.until.is_(None), Deferral.until > day)


def _unearned(day: date) -> ColumnElement[int]:
    """Return what a row has not earned at the end of a day, rounded half up."""
    today: Any = literal(day, Date)
    passed = today - Deferral.starts_on
    if db.engine.dialect.name == "sqlite":
        passed = func.julianday(today) - func.julianday(Deferral.starts_on)
    earned_days = cast(passed, Integer) + 1
    share = (2 * Deferral.net * (Deferral.days - earned_days) + Deferral.days) // (
        2 * Deferral.days
    )
    return case(
        (or_(Deferral.starts_on.is_(None), Deferral.starts_on > day), Deferral.net),
        (earned_days >= Deferral.days, 0),
        else_=share,
    )


def total_on(day: date) -> int:
    """Return the net sales that are not earned at the end of a day."""
    total = select(func.sum(_unearned(day))).where(Deferral.since <= day, _counts_after(day))
    return int(db.session.scalar(total) or 0)


def rows_on(day: date) -> Iterator[DeferredRow]:
    """Yield each sale that is not wholly earned at a day's end, once for each of its periods."""
    unearned = _unearned(day)
    found = (
        select(Payment.variable_symbol, Deferral.starts_on, Deferral.days, Deferral.net, unearned)
        .join_from(Deferral, Payment)
        .where(Deferral.since <= day, _counts_after(day), unearned > 0)
        .order_by(Deferral.id)
    )
    for symbol, first, days, net, deferred in read_in_batches(found):
        yield DeferredRow(symbol, first, last_day(first, days), net, deferred)


def last_day(first: date | None, days: int | None) -> date | None:
    return first + timedelta(days - 1) if first and days else None


def find_span() -> tuple[date, date] | None:
    """Return two days between which all changes of the deferred total lie, or None."""
    columns = (Deferral.since, Deferral.until, Deferral.starts_on)
    extremes = select(func.min(Deferral.since), func.max(Deferral.days), *map(func.max, columns))
    first, days, *latest = db.session.execute(extremes).one()
    return (first, max(filter(None, latest)) + timedelta(days)) if first else None

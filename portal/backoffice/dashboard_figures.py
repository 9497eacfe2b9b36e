"""Counting the figures on the admin's dashboard: owners, seats, subscribers and gifts."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any

from pydantic import BaseModel, ConfigDict
from sqlalchemy import JSON, Select, and_, case, delete, distinct, func, select, type_coerce
from sqlalchemy.orm import Mapped, mapped_column

from portal.backoffice import dashboard_months
from portal.backoffice.dashboard_months import Month
from portal.core import clock
from portal.core.columns import Document
from portal.core.db import Record, db
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.family.history import Change, HistoryEntry
from portal.family.models import TAKEN, Family, Seat, SeatStatus, Term
from portal.gifts.models import Gift, GiftStatus
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions.models import Subscription

WEEKS = 12
# A site with more subscriptions or seats than this is counted by the worker, not on each view.
LARGE_SITE = 20_000
_RECOUNT_AFTER = timedelta(minutes=5)


class Figures(BaseModel):
    model_config = ConfigDict(frozen=True)

    counted_at: datetime
    active_owners: int
    seats_taken: int
    seats_unused: int
    seats_opened: int
    paying_subscribers: int
    unused_paid_seats: int
    gifts_waiting: int
    activations: dict[date, int]  # By the Monday of the week.
    months: list[Month] = []  # What an earlier version stored has none.


class StoredFigures(Record):
    """The worker's latest count, which a large site shows instead of counting on each view."""

    __tablename__ = "figures"

    figures: Mapped[Figures] = mapped_column(Document(Figures))


def current() -> Figures:
    """Return the dashboard's figures: the stored ones on a large site, or else a fresh count."""
    return (_stored() if _is_large() else None) or count()


def refresh() -> Iterator[None]:
    """Count and store the figures of a large site, if the stored ones are missing or old."""
    stored = _stored()
    if _is_large() and (stored is None or clock.now() - stored.counted_at >= _RECOUNT_AFTER):
        figures = count()  # Before the transaction, which on SQLite would hold up every writer.
        with transaction():
            db.session.execute(delete(StoredFigures))
            db.session.add(StoredFigures(figures=figures))
        yield


def count() -> Figures:
    """Count all the figures from the database now."""
    now = clock.now()
    is_running = and_(Subscription.start_at <= now, Subscription.end_at > now)
    # A site licence's open seats were not bought one by one, so none of them goes to waste.
    is_unused = (Seat.status == SeatStatus.CREATED) & (Term.seats_opened == 0)
    is_paid = type_coerce(Term.seating, JSON)["is_paid"].as_boolean()
    in_terms = select().select_from(Term).join(Term.subscription).where(is_running)
    kinds = (
        TAKEN,
        is_unused,
        Seat.is_closed,
        and_(is_unused, is_paid, dashboard_months.is_paid_seat()),
    )
    taken, unused, closed, unused_paid = db.session.execute(
        in_terms.join(Seat, Seat.term_id == Term.id).add_columns(
            *(func.count(case((k, 1))) for k in kinds)
        )
    ).one()
    months = dashboard_months.count_months()
    waiting = select(func.count(Gift.id)).join(Gift.payment)
    return Figures(
        counted_at=now,
        active_owners=_one(
            in_terms.join(Term.family).add_columns(func.count(distinct(Family.owner_id)))
        ),
        seats_taken=taken,
        seats_unused=unused,
        seats_opened=taken + unused + closed,
        paying_subscribers=months[-1].paid_access,
        months=months,
        unused_paid_seats=unused_paid,
        gifts_waiting=_one(
            waiting.where(Gift.status == GiftStatus.NOT_SENT, Payment.status == PaymentStatus.PAID)
        ),
        activations=_activations(clock.local(now).date()),
    )


def _activations(today: date) -> dict[date, int]:
    """Return how many seats were activated in each of the last `WEEKS` weeks, by its Monday."""
    mondays = [
        today - timedelta(days=today.weekday(), weeks=back) for back in range(WEEKS - 1, -2, -1)
    ]
    edges = [datetime.combine(day, time(), settings.timezone) for day in mondays]
    weeks = [
        func.count(case((and_(HistoryEntry.at >= a, HistoryEntry.at < b), 1)))
        for a, b in pairwise(edges)
    ]
    counted = select(*weeks).where(
        HistoryEntry.change == Change.ACTIVATED, HistoryEntry.at >= edges[0]
    )
    return dict(zip(mondays, db.session.execute(counted).one(), strict=False))


def _one(query: Select[*tuple[Any, ...]]) -> int:
    return int(db.session.execute(query).one()[0])


def _is_large() -> bool:
    """Tell whether the site is large, by its highest ids, which are quicker to read than counts."""
    newest = (
        db.session.scalar(select(func.max(model.id))) or 0
        for model in (Subscription, Seat, Payment)
    )
    return max(newest) > LARGE_SITE


def _stored() -> Figures | None:
    return db.session.scalar(
        select(StoredFigures.figures).order_by(StoredFigures.id.desc()).limit(1)
    )

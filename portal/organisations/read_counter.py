"""Noting which members read today, as the paywall's call tells it, without slowing that call.

The call only adds a child subscription's id to a set in its own process. A few seconds later
another thread stores them all at once, and drops those of households. A process that is killed
loses these seconds, and the reader's next article makes up for it.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from datetime import date
from threading import Lock, Timer

from flask import Flask, current_app
from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Busy
from portal.core.sql import dialect_insert, in_chunks
from portal.core.transactions import lock_by_name, transaction
from portal.family.models import HELD, Seat, Term
from portal.organisations.models import LastRead, UsageMonth

STORE_AFTER_SECONDS = 2.0
_MOST_REMEMBERED = 100_000


class ReadCounter:
    """One process's readers of the day."""

    def __init__(self, app: Flask) -> None:
        self._app = app
        self._lock = Lock()
        self._day = date.min
        self._noted: set[int] = set()
        self._unstored: dict[date, list[int]] = {}

    def note(self, subscription_ids: Iterable[int], day: date) -> None:
        with self._lock:
            if day != self._day or len(self._noted) > _MOST_REMEMBERED:
                self._day, self._noted = day, set()
            if new := [each for each in subscription_ids if each not in self._noted]:
                if not self._unstored:
                    Timer(STORE_AFTER_SECONDS, self.store).start()
                self._noted.update(new)
                self._unstored.setdefault(day, []).extend(new)

    def store(self) -> None:
        with self._lock:
            unstored, self._unstored = self._unstored, {}
        with self._app.app_context():
            try:
                for day, ids in unstored.items():
                    for part in in_chunks(ids):
                        store_reads(part, day)
            except (SQLAlchemyError, Busy) as error:
                self._app.logger.error("Usage could not be stored: %s", type(error).__name__)
                with self._lock:
                    self._noted = set()  # So that each one's next article counts.


def init_app(app: Flask) -> None:
    app.extensions["read_counter"] = ReadCounter(app)


def note(subscription_ids: Collection[int]) -> None:
    """Note that the holder of these running child subscriptions is reading now."""
    if subscription_ids:
        current_app.extensions["read_counter"].note(subscription_ids, clock.today())


def store_reads(subscription_ids: Collection[int], day: date) -> None:
    """Make this the last day on which these seats' members read, and count them for its month."""
    is_known = (
        select(LastRead.day)
        .where(LastRead.family_id == Term.family_id, LastRead.user_id == Seat.member_id)
        .where(LastRead.day >= day)
    )
    news = (
        select(Term.family_id, User.id)
        .join_from(Seat, Term)
        .join(User, User.id == Seat.member_id)
        .where(Seat.subscription_id.in_(subscription_ids), HELD, User.erased_at.is_(None))
        .where(Term.is_organisations, ~is_known.exists())
    )
    if not db.session.execute(news.limit(1)).first():  # As for households, who cost no write.
        return
    month = day.replace(day=1)
    with transaction():
        lock_by_name("usage")  # Two processes may have the same reader, who must count once.
        held = news.with_for_update(read=True, key_share=True, of=User)  # See `accounts.locks`.
        readers = {(family_id, user_id) for family_id, user_id in db.session.execute(held)}
        counted = select(LastRead.family_id, LastRead.user_id).where(
            LastRead.user_id.in_({user_id for _family_id, user_id in readers}),
            LastRead.day >= month,
        )
        first_this_month = readers - {tuple(row) for row in db.session.execute(counted)}
        _store_last_days(readers, day)
        _add_readers(Counter(family_id for family_id, _user_id in first_this_month), month)


def _store_last_days(readers: Collection[tuple[int, int]], day: date) -> None:
    statement = dialect_insert(LastRead).on_conflict_do_update(
        index_elements=["family_id", "user_id"], set_={"day": day}
    )
    if readers:
        db.session.execute(
            statement, [{"family_id": f, "user_id": u, "day": day} for f, u in readers]
        )


def _add_readers(by_family: Counter[int], month: date) -> None:
    for family_id, count in by_family.items():
        db.session.execute(
            dialect_insert(UsageMonth)
            .values(family_id=family_id, first_day=month, readers=count)
            .on_conflict_do_update(
                index_elements=["family_id", "first_day"],
                set_={"readers": UsageMonth.readers + count},
            )
        )

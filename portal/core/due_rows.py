"""The one way in which a job claims the rows that are due, so that a failure stays with its row.

A row that fails gets a `Setback`. That puts it off, counts its failures and shows it to staff,
while the job goes on with the other rows. Mail and webhook calls keep the same on their own rows:
see `outbox.attempts`.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Generic

from flask import current_app
from sqlalchemy import ColumnElement, Select, String, UniqueConstraint, delete, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Mapped, mapped_column
from sqlalchemy.orm.interfaces import ORMOption

from portal.core import clock
from portal.core.db import Record, Row, db
from portal.core.errors import Busy, TryLater, describe
from portal.core.sql import add_unless_taken, in_chunks
from portal.core.text import NOTE_LENGTH, one_line
from portal.core.transactions import transaction

_FIRST_PAUSE = timedelta(minutes=5)
_LONGEST_PAUSE = timedelta(hours=1)
# If so many rows in a row are told to try later, it is the other system that is down.
_REFUSALS_OF_AN_OUTAGE = 5


class Setback(Record):
    """A row that a job has failed on. It is deleted once that row is no longer due."""

    __tablename__ = "setbacks"
    __table_args__ = (UniqueConstraint("job", "row_id"),)

    job: Mapped[str] = mapped_column(String(40))
    table_name: Mapped[str] = mapped_column(String(40))
    row_id: Mapped[int]
    failures: Mapped[int]
    error: Mapped[str] = mapped_column(String(NOTE_LENGTH))
    retry_at: Mapped[datetime]


class RowsPutOff(Exception):
    """A job has done all that it could, and some rows failed. The last one's error is the cause."""


@dataclass
class Tally:
    done: int = 0
    failed: int = 0


@dataclass(frozen=True)
class DueRows(Generic[Row]):
    """One kind of work that falls due row by row.

    `select` returns the query for the rows that are due now. `handle` gets up to `batch` of them,
    locked and inside a transaction, and must leave them no longer due.
    """

    job: str
    model: type[Row]
    select: Callable[[], Select[Row]]
    handle: Callable[[Sequence[Row]], object]
    batch: int = 100
    loading: Sequence[ORMOption] = ()
    # The handler opens transactions and takes locks itself, as one that calls a gateway must. It
    # cannot be rolled back, so it gets one row at a time.
    owns_transactions: bool = False
    may_stay_due: bool = False  # Then a run goes through the rows only once.
    # Told of a row's failure, in a transaction. It returns True if it has put the row off itself.
    on_failure: Callable[[int, Exception], bool] = lambda _row_id, _error: False

    def run(self) -> Iterator[Tally]:
        """Handle all that is due, yielding the tally after each step.

        At the end, raise `RowsPutOff` if any row got a setback.
        """
        run = _Run(self)
        while True:
            before = run.tally.done
            for ids in in_chunks(self._list_due(), 1 if self.owns_transactions else self.batch):
                yield from run.take(ids)
            if self.may_stay_due or run.tally.done == before:
                break
        run.finish()

    def handle_now(self, ids: Sequence[int] | None = None) -> int:
        """Claim and handle these rows, or all that are due, in the caller's transaction.

        Rows that another worker has, or has done, are skipped. Return how many were handled.
        """
        due = self._select_ids()
        if ids is not None:
            due = due.where(self.model.id.in_(list(ids)))
        if not self.owns_transactions:
            due = due.with_for_update(skip_locked=True, key_share=True, of=self.model)
        claimed = list(dict.fromkeys(db.session.scalars(due)))
        if claimed:
            # Loaded apart from the claim, since a row that cannot even be read must be named too.
            rows = select(self.model).where(self.model.id.in_(claimed)).options(*self.loading)
            by_id = {row.id: row for row in db.session.scalars(rows).unique()}
            self.handle([by_id[each] for each in claimed])
        return len(claimed)

    def _list_due(self) -> Sequence[int]:
        """Return the due rows' ids. A transaction for that would stop all writers on SQLite."""
        found = db.session.scalars(self._select_ids().execution_options(yield_per=1000))
        return array("q", found)

    def _select_ids(self) -> Select[int]:
        put_off = select(Setback.row_id).where(Setback.job == self.job, _is_waiting(clock.now()))
        return self.select().with_only_columns(self.model.id).where(self.model.id.not_in(put_off))


def each(handle: Callable[[Row], object]) -> Callable[[Sequence[Row]], None]:
    """Return a handler for `DueRows` that calls this one with each row."""

    def handle_all(rows: Sequence[Row]) -> None:
        for row in rows:
            handle(row)

    return handle_all


def retry_all() -> None:
    """Have the jobs try their failed rows again on their next run."""
    for setback in db.session.scalars(select(Setback)):
        setback.retry_at = clock.now()


def _is_waiting(now: datetime) -> ColumnElement[bool]:
    """Return the condition for setbacks that still hold. One from a clock ahead does not."""
    return (Setback.retry_at > now) & (Setback.retry_at <= clock.now() + 2 * _LONGEST_PAUSE)


class _Run(Generic[Row]):
    """One run of a job through its due rows."""

    def __init__(self, rows: DueRows[Row]) -> None:
        self.tally = Tally()
        self._rows = rows
        self._started_at = clock.now()
        self._last_error: Exception | None = None
        self._refusals = 0

    def take(self, ids: Sequence[int]) -> Iterator[Tally]:
        """Handle a batch. One that fails is gone through row by row, to find those at fault."""
        try:
            self.tally.done += self._handle(ids)
            self._refusals = 0
        except Exception as error:
            db.session.rollback()
            if _is_the_databases(error):
                raise
            if len(ids) > 1:
                for row_id in ids:
                    yield from self.take([row_id])
                return
            self._put_off(ids[0], error)
        yield self.tally

    def finish(self) -> None:
        """Delete the setbacks that were up for a retry and have not failed again."""
        is_over = (Setback.job == self._rows.job) & ~_is_waiting(self._started_at)
        if db.session.scalar(select(Setback.id).where(is_over).limit(1)):
            with transaction():
                db.session.execute(delete(Setback).where(is_over))
        if self._last_error:
            raise RowsPutOff(describe(self._last_error)) from self._last_error

    def _handle(self, ids: Sequence[int]) -> int:
        if self._rows.owns_transactions:
            db.session.expire_all()
            return self._rows.handle_now(ids)
        with transaction():
            return self._rows.handle_now(ids)

    def _put_off(self, row_id: int, error: Exception) -> None:
        self.tally.failed += 1
        with transaction():
            if self._rows.on_failure(row_id, error):
                return
            self._record_setback(row_id, error)
        is_refusal = isinstance(error, TryLater)
        about = (self._rows.job, self._rows.model.__tablename__, row_id, describe(error))
        current_app.logger.error("%s: %s %s: %s", *about, exc_info=None if is_refusal else error)
        self._last_error = error
        self._refusals += is_refusal
        if self._refusals >= _REFUSALS_OF_AN_OUTAGE:
            raise error

    def _record_setback(self, row_id: int, error: Exception) -> None:
        names = {"job": self._rows.job, "row_id": row_id}
        known = db.session.scalar(select(Setback).filter_by(**names))
        setback = known or Setback(**names, table_name=self._rows.model.__tablename__, failures=0)
        pause = min(_FIRST_PAUSE * 2 ** min(setback.failures, 10), _LONGEST_PAUSE)
        setback.failures += 1
        setback.error = one_line(describe(error))[:NOTE_LENGTH]
        setback.retry_at = clock.now() + pause
        if not known:
            add_unless_taken(setback)


def _is_the_databases(error: Exception) -> bool:
    """Tell whether no row is at fault, since the database was busy or has gone away."""
    return isinstance(error, Busy) or (
        isinstance(error, DBAPIError) and error.connection_invalidated
    )

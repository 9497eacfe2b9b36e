"""Database transactions and row locks.

Entry points open `transaction()`; operations run inside it and never commit.

To avoid deadlocks, locks are taken in this order: the payment, its gift or plan, families by id,
users by id. Only `lock_giving_way` may take them in another. On SQLite a transaction holds the
whole database, so no rows are locked there.
"""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Select,
    func,
    select,
    text,
)
from sqlalchemy.exc import OperationalError

from portal.core import kept_answers, lanes
from portal.core.db import IN_TRANSACTION, SQLITE_WAIT_MS, Record, db, error_code
from portal.core.errors import Busy

PREBUILT_WRITES = "prebuilt_writes"  # In `memo()`: tells the audit log what the session cannot see.
OPEN_RESULTS = "open_results"  # In the session's info: queries that are read a batch at a time.
_MEMO = "memo"
_FIRST_STEP = "first_step"
_LAST_STEPS = "last_steps"
_first_in_line = threading.Lock()  # One thread of a process tries for SQLite's write lock.
_SHORT_WAIT_SECONDS = 0.25
_CONTENTION = ("40P01", "SQLITE_BUSY")  # A deadlock on PostgreSQL, too long a wait on SQLite.
_LOCK_TIMED_OUT = "55P03"
_GIVE_WAY_AFTER = "50ms"  # Far below the second after which PostgreSQL looks for a deadlock.
_SECONDS_TO_KEEP_TRYING = 30


@contextmanager
def transaction() -> Iterator[None]:
    """Commit all that the block writes, or none of it.

    A deadlock, or too long a wait for SQLite's write lock, raises `Busy`.
    """
    if first_step := db.session.info.get(_FIRST_STEP):
        first_step()
    db.session.expire_all()  # What was read before the transaction may have changed since.
    db.session.info[_MEMO] = {}
    kept_answers.stop()
    db.session.info[IN_TRANSACTION] = True
    try:
        if db.engine.dialect.name == "sqlite":
            _begin_on_sqlite()
        yield
        for step in memo().get(_LAST_STEPS, ()):
            step()
        db.session.commit()
    except BaseException as error:
        db.session.rollback()
        if isinstance(error, OperationalError) and error_code(error) in _CONTENTION:
            raise Busy(seconds=1) from error
        raise
    finally:
        db.session.info[IN_TRANSACTION] = False


def _begin_on_sqlite() -> None:
    """Take SQLite's write lock, by polling for it at a short and constant interval.

    SQLite's own waiting sleeps ever longer, so that in a rush the first to come would go last.
    """
    connection = db.session.connection()
    driver: Any = connection.connection.driver_connection
    driver.execute("PRAGMA busy_timeout = 0")
    try:
        if _poll_for_write_lock(driver, _SHORT_WAIT_SECONDS):
            return
        with lanes.WRITE_LOCK.visit():
            if _poll_for_write_lock(driver, SQLITE_WAIT_MS / 1000):
                return
        connection.exec_driver_sql("BEGIN IMMEDIATE")  # To fail with SQLAlchemy's error.
    finally:
        driver.execute(f"PRAGMA busy_timeout = {SQLITE_WAIT_MS}")


def _poll_for_write_lock(driver: sqlite3.Connection, seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    if not _first_in_line.acquire(timeout=seconds):
        return False
    try:
        while time.monotonic() < deadline:
            try:
                driver.execute("BEGIN IMMEDIATE")
            except sqlite3.Error as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                    break
                time.sleep(0.0005)
            else:
                return True
        return False
    finally:
        _first_in_line.release()


def let_others_write() -> None:
    """Pause between the transactions of a long job, since SQLite's write lock has no queue."""
    if not has_row_locks():
        time.sleep(0.05)


def memo() -> dict[str, Any]:
    """Return a dict for keeping values until the next transaction begins."""
    kept: dict[str, Any] = db.session.info.setdefault(_MEMO, {})
    return kept


def before_each_transaction(step: Callable[[], None]) -> None:
    """Run a step just before each later transaction of this request begins."""
    db.session.info[_FIRST_STEP] = step


def before_commit(step: Callable[[], None]) -> None:
    """Run a step at the very end of the transaction, when all its other locks are held."""
    memo().setdefault(_LAST_STEPS, []).append(step)


@contextmanager
def snapshot() -> Iterator[None]:
    """Let the block read the data as of one moment, while others go on writing."""
    db.session.rollback()
    is_sqlite = db.engine.dialect.name == "sqlite"
    db.session.execute(
        text("BEGIN" if is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
    )
    try:
        yield
    finally:
        # A half-read query would otherwise stay open on a connection that others then use.
        for result in db.session.info.pop(OPEN_RESULTS, ()):
            result.close()
        db.session.rollback()


def lock(row: Record) -> None:
    """Lock the row until the transaction ends. Every loaded row is then read afresh."""
    lock_all(type(row), type(row).id == row.id)


def lock_all(model: type[Record], condition: ColumnElement[bool]) -> None:
    """Lock the matching rows in the order of their ids. Every loaded row is then read afresh."""
    lock_with(locking(model, condition))


def locking(model: type[Record], condition: ColumnElement[bool]) -> Select[int]:
    """Return the query that locks the matching rows, for `lock_with` to run."""
    # FOR NO KEY UPDATE: rows that merely point at a locked one can still be inserted.
    return select(model.id).where(condition).order_by(model.id).with_for_update(key_share=True)


def lock_with(query: Select[*tuple[Any, ...]], **values: object) -> None:
    """Run a query from `locking`, which holds its rows until the transaction ends.

    Every loaded row is then read afresh, since it may have changed during the wait for the lock.
    """
    refresh_all()
    if has_row_locks():
        db.session.connection().execute(query, values)


def lock_by_name(name: str) -> None:
    """Wait for every other transaction that took this lock. Take it before the rows it guards."""
    lock_with(select(func.pg_advisory_xact_lock(func.hashtext(name))))


def lock_giving_way(take_locks: Callable[[], None]) -> None:
    """Run a function that only takes locks, in any order, without risking a deadlock.

    If one of its locks is not free soon, it lets go of them all and starts over, so whoever has
    that lock can finish. After half a minute of that, this raises `Busy`.
    """
    if not has_row_locks():
        take_locks()
        return
    usual_wait = db.session.scalars(select(func.current_setting("lock_timeout"))).one()
    deadline = time.monotonic() + _SECONDS_TO_KEEP_TRYING
    while time.monotonic() < deadline:
        try:
            with db.session.begin_nested():
                _limit_wait_for_locks(_GIVE_WAY_AFTER)
                take_locks()
                _limit_wait_for_locks(usual_wait)
        except OperationalError as error:
            if error_code(error) != _LOCK_TIMED_OUT:
                raise
            time.sleep(0.01)  # So that those who waited get their locks first.
        else:
            return
    raise Busy(seconds=1)


def _limit_wait_for_locks(limit: str) -> None:
    is_for_this_transaction = True
    db.session.execute(select(func.set_config("lock_timeout", limit, is_for_this_transaction)))


def has_row_locks() -> bool:
    return db.engine.dialect.name != "sqlite"


def refresh_all() -> None:
    """Write what is pending, and read every loaded row again when it is next used."""
    db.session.flush()
    db.session.expire_all()

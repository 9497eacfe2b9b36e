"""The database, its one kind of transaction, and row locks.

Entry points open `transaction()`; operations run inside it and never commit.

Locks are taken in this order: the payment, families by id, users by id. On SQLite a transaction
holds the whole database, so they change nothing there.
"""

import enum
import sqlite3
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from typing import Any, ClassVar, TypeVar

from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import (
    ColumnElement,
    Engine,
    Enum,
    Executable,
    MetaData,
    Select,
    event,
    insert,
    select,
    text,
    update,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DBAPIError, IntegrityError, OperationalError
from sqlalchemy.orm import DeclarativeBase, Mapped, Relationship, mapped_column, relationship

from portal.core.columns import Hundredths, LengthText, UtcTime
from portal.core.errors import Busy
from portal.core.length import Length

MAX_ID = 2**31 - 1
HAS_WRITTEN = "has_written"  # In the memo, for writes that the session does not see.
_MEMO = "memo"
_SQLITE_WAIT_MS = 30_000
_first_in_line = threading.Lock()  # One thread of a process tries for SQLite's write lock.
_CONTENTION = ("40P01", "SQLITE_BUSY")  # A deadlock on PostgreSQL, too long a wait on SQLite.
_UNIQUE_VIOLATION = ("23505", "SQLITE_CONSTRAINT_UNIQUE")


def enum_column(kind: type[enum.Enum], *, checked: bool = True) -> Enum:
    return Enum(
        kind,
        native_enum=False,
        create_constraint=checked,
        length=40,
        values_callable=lambda members: [member.value for member in members],
    )


def always_joined() -> Relationship[Any]:
    """A required row that is loaded with its owner.

    Unnested, since SQLite reads a whole table for an inner join inside an outer one.
    """
    return relationship(lazy="joined", innerjoin="unnested")  # type: ignore[arg-type]


class Base(DeclarativeBase):
    # SQLite's batch migrations can only alter constraints that have names.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        datetime: UtcTime,
        Decimal: Hundredths,
        Length: LengthText,
        enum.Enum: enum_column(enum.Enum),
    }


class Record(Base):
    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


Row = TypeVar("Row", bound=Record)
Value = TypeVar("Value")

db = SQLAlchemy(metadata=Base.metadata)


def tune(engine: Engine) -> None:
    if engine.dialect.name == "sqlite":
        event.listen(engine, "connect", _tune_sqlite)


def _tune_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute(f"PRAGMA busy_timeout = {_SQLITE_WAIT_MS}")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")


@contextmanager
def transaction() -> Iterator[None]:
    """Commit all that the block writes, or none of it."""
    db.session.expire_all()  # What was read before the transaction may have changed since.
    db.session.info[_MEMO] = {}
    try:
        if db.engine.dialect.name == "sqlite":
            _begin_on_sqlite()
        yield
        db.session.commit()
    except BaseException as error:
        db.session.rollback()
        if isinstance(error, OperationalError) and _error_code(error) in _CONTENTION:
            raise Busy(seconds=1) from error
        raise


def _begin_on_sqlite() -> None:
    """SQLite's own waiting sleeps ever longer, so that in a rush the first to come go last."""
    connection = db.session.connection()
    driver: Any = connection.connection.driver_connection
    deadline = time.monotonic() + _SQLITE_WAIT_MS / 1000
    driver.execute("PRAGMA busy_timeout = 0")
    try:
        with _first_in_line:
            while time.monotonic() < deadline:
                try:
                    driver.execute("BEGIN IMMEDIATE")
                except sqlite3.Error as error:
                    if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                        break
                    time.sleep(0.0005)
                else:
                    return
        connection.exec_driver_sql("BEGIN IMMEDIATE")  # To fail with SQLAlchemy's error.
    finally:
        driver.execute(f"PRAGMA busy_timeout = {_SQLITE_WAIT_MS}")


def read(query: Select[*tuple[Any, ...]], **values: object) -> Sequence[Any]:
    """Committed rows, without the cost of a session."""
    with db.engine.begin() as connection:  # A rollback would make psycopg forget its query plans.
        return connection.execute(query, values).all()


def memo() -> dict[str, Any]:
    """Somewhere to keep a value until the next transaction begins."""
    kept: dict[str, Any] = db.session.info.setdefault(_MEMO, {})
    return kept


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the data as of one moment, while others go on writing."""
    db.session.rollback()
    is_sqlite = db.engine.dialect.name == "sqlite"
    db.session.execute(
        text("BEGIN" if is_sqlite else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
    )
    try:
        yield
    finally:
        db.session.rollback()


def _error_code(error: DBAPIError) -> str | None:
    return getattr(error.orig, "sqlstate", None) or getattr(error.orig, "sqlite_errorname", None)


def lock(row: Record) -> None:
    lock_all(type(row), type(row).id == row.id)


def lock_all(model: type[Record], condition: ColumnElement[bool]) -> None:
    lock_with(locking(model, condition))


def locking(model: type[Record], condition: ColumnElement[bool]) -> Select[int]:
    # FOR NO KEY UPDATE: rows that merely point at a locked one can still be inserted.
    return select(model.id).where(condition).order_by(model.id).with_for_update(key_share=True)


def lock_with(query: Select[int], **values: object) -> None:
    """Hold these rows until the transaction ends, and forget what was read before."""
    db.session.flush()
    if db.engine.dialect.name != "sqlite":
        db.session.connection().execute(query, values)
    db.session.expire_all()


def first_row(query: Select[*tuple[Any, ...]], **values: object) -> Any:
    """For a query that was built once. Building one costs more than running it."""
    db.session.flush()
    return db.session.connection().execute(query, values).first()


def write(statement: Executable, **values: object) -> int:
    """The same for a statement that returns an id: that id, or 0 if it changed no row."""
    session = db.session()
    session.flush()
    memo()[HAS_WRITTEN] = True
    written = session.connection().execute(statement, values).scalar()
    session.expire_all()
    return written or 0


def add(row: Row) -> Row:
    """Insert the row now, so that it has its id."""
    db.session.add(row)
    db.session.flush()
    return row


def add_unless_taken(row: Record) -> bool:
    """Insert the row, or report that a unique value of it exists. The transaction goes on."""
    try:
        with db.session.begin_nested():
            db.session.add(row)
    except IntegrityError as error:
        if _error_code(error) not in _UNIQUE_VIOLATION:
            raise
        return False
    return True


def insert_all(model: type[Base], rows: Sequence[Mapping[str, Any]]) -> None:
    """One statement for any number of rows, which must all have the same keys."""
    if rows:
        db.session.execute(insert(model).execution_options(render_nulls=True), rows)


def insert_missing(model: type[Row], rows: Sequence[Mapping[str, Any]]) -> Sequence[Row]:
    """Insert those of the rows whose unique values are free, and return them."""
    dialect = sqlite if db.engine.dialect.name == "sqlite" else postgresql
    statement = dialect.insert(model).on_conflict_do_nothing().returning(model)
    return (
        db.session.scalars(statement.execution_options(render_nulls=True), rows).all()
        if rows
        else []
    )


def update_all(model: type[Record], rows: Sequence[Mapping[str, Any]]) -> None:
    """Each row gives an `id` and the values that it is to have."""
    if rows:
        db.session.execute(update(model), rows)
        db.session.expire_all()


def in_chunks(values: Sequence[Value]) -> Iterator[Sequence[Value]]:
    """Pieces short enough for an IN clause on either database."""
    for start in range(0, len(values), 5000):
        yield values[start : start + 5000]

"""Helpers for reading and writing rows: inserts that may collide, bulk writes and fast queries.

A *prebuilt* statement is one that is built once, with `bindparam` for its values. Busy paths use
them because building a statement in SQLAlchemy costs more than running it.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from sqlalchemy import (
    ColumnElement,
    Executable,
    Select,
    insert,
    update,
)
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import IntegrityError

from portal.core.db import Base, Record, Row, db, error_code
from portal.core.transactions import OPEN_RESULTS, PREBUILT_WRITES, memo

_UNIQUE_VIOLATION = ("23505", "SQLITE_CONSTRAINT_UNIQUE")
Value = TypeVar("Value")


def read(query: Select[*tuple[Any, ...]], **values: object) -> Sequence[Any]:
    """Run a query on a connection of its own, without the cost of a session, and return its rows.

    It sees only committed rows, and so none of the current transaction's writes.
    """
    with db.engine.connect() as connection:
        if connection.dialect.name != "sqlite":  # BEGIN and COMMIT would each be a round trip.
            connection.execution_options(isolation_level="AUTOCOMMIT")
        return connection.execute(query, values).all()


def first_row(query: Select[*tuple[Any, ...]], **values: object) -> Any:
    """Run a prebuilt query in the current transaction, and return its first row or None."""
    db.session.flush()
    return db.session.connection().execute(query, values).first()


def rows_of(query: Select[*tuple[Any, ...]], **values: object) -> Sequence[Any]:
    """Run a prebuilt query for plain columns in the current transaction, and return its rows."""
    db.session.flush()
    return db.session.connection().execute(query, values).all()


def write_past_session(statement: Executable, **values: object) -> int:
    """Run a prebuilt write that returns an id. Return that id, or 0 if it changed no row.

    Only activation is busy enough to need this. All that the session has loaded is expired, and the
    audit log learns which row was written, but not what it held before.
    """
    session = db.session()
    session.flush()
    written = session.connection().execute(statement, values).scalar()
    if written:
        memo().setdefault(PREBUILT_WRITES, []).append((statement, written, values))
    session.expire_all()
    return written or 0


def add(row: Row) -> Row:
    """Insert the row now, so that it has its id."""
    db.session.add(row)
    db.session.flush()
    return row


def add_unless_taken(row: Record) -> bool:
    """Insert the row and return True, or return False if one of its unique values is taken.

    The transaction goes on in either case.
    """
    try:
        with db.session.begin_nested():
            db.session.add(row)
    except IntegrityError as error:
        if error_code(error) not in _UNIQUE_VIOLATION:
            raise
        return False
    return True


def insert_all(model: type[Base], rows: Sequence[Mapping[str, Any]]) -> None:
    """Insert any number of rows, in their order. They must all have the same keys."""
    statement = insert(model).execution_options(render_nulls=True)
    # SQLAlchemy makes several objects for each row. Those of a larger piece would live long enough
    # to set off Python's full garbage collections.
    for chunk in in_chunks(rows, size=1000):
        db.session.execute(statement, chunk)


def dialect_insert(model: type[Base]) -> sqlite.Insert | postgresql.Insert:
    """Start an INSERT that can say what happens on a conflict."""
    return sqlite.insert(model) if db.engine.dialect.name == "sqlite" else postgresql.insert(model)


def insert_missing(model: type[Row], rows: Sequence[Mapping[str, Any]]) -> Sequence[Row]:
    """Insert those of the rows whose unique values are free, and return them."""
    statement = dialect_insert(model).on_conflict_do_nothing().returning(model)
    return (
        db.session.scalars(statement.execution_options(render_nulls=True), rows).all()
        if rows
        else []
    )


def update_all(model: type[Record], rows: Sequence[Mapping[str, Any]]) -> None:
    """Update many rows at once. Each mapping holds a row's `id` and its new values."""
    if rows:
        db.session.execute(update(model), rows)
        db.session.expire_all()


def in_chunks(values: Sequence[Value], size: int = 5000) -> Iterator[Sequence[Value]]:
    """Yield the values in pieces, by default short enough for an IN clause on either database."""
    for start in range(0, len(values), size):
        yield values[start : start + size]


def without_index(column: Any) -> ColumnElement[int]:
    """Return a whole-number column as an expression for which the database cannot use an index.

    A look-up of one person's seat in a term can go by the person, who has a few seats, or by the
    term, which may have 100,000. SQLite cannot tell which is better, so this rules the term out.
    """
    expression: ColumnElement[int] = column + 0
    return expression


def read_in_batches(query: Select[*tuple[Any, ...]]) -> Iterator[Any]:
    """Yield a query's rows without holding them all. It runs when the first row is asked for."""
    rows = db.session.execute(query.execution_options(yield_per=250))
    db.session.info.setdefault(OPEN_RESULTS, []).append(rows)
    for batch in rows.partitions():
        yield from batch

"""Reading and writing rows: prepared statements, and many rows at once."""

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
from portal.core.transactions import HAS_WRITTEN, memo

_UNIQUE_VIOLATION = ("23505", "SQLITE_CONSTRAINT_UNIQUE")
Value = TypeVar("Value")


def read(query: Select[*tuple[Any, ...]], **values: object) -> Sequence[Any]:
    """Committed rows, without the cost of a session."""
    with db.engine.begin() as connection:  # A rollback would make psycopg forget its query plans.
        return connection.execute(query, values).all()


def first_row(query: Select[*tuple[Any, ...]], **values: object) -> Any:
    """For a query that was built once. Building one costs more than running it."""
    db.session.flush()
    return db.session.connection().execute(query, values).first()


def write(statement: Executable, **values: object) -> int:
    """Run a prepared statement that returns an id: that id, or 0 if it changed no row.

    The session does not see the row, so all that it has loaded is expired, and the audit log learns
    only that something was written.
    """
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
        if error_code(error) not in _UNIQUE_VIOLATION:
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


def without_index(column: Any) -> ColumnElement[int]:
    """Return a whole-number column as an expression for which the database cannot use an index.

    A look-up of one person's seat in a term can go by the person, who has a few seats, or by the
    term, which may have 100,000. SQLite cannot tell which is better, so this rules the term out.
    """
    expression: ColumnElement[int] = column + 0
    return expression

"""The `db` object, the base classes of all models, and the set-up of each connection."""

import enum
import sqlite3
from datetime import datetime
from decimal import Decimal
from typing import Any, ClassVar, TypeVar

from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import (
    Engine,
    Enum,
    MetaData,
    event,
)
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import DeclarativeBase, Mapped, Relationship, mapped_column, relationship

from portal.core.columns import Hundredths, LengthText, UtcTime
from portal.core.extension import Extension
from portal.core.length import Length

MAX_ID = 2**31 - 1
SQLITE_WAIT_MS = 30_000
IN_TRANSACTION = "in_transaction"  # In the session's `info`.


def enum_column(kind: type[enum.Enum], *, checked: bool = True) -> Enum:
    """Return a column type that stores an enum's values as text.

    With `checked`, a CHECK constraint lists the values, so a new member needs a migration.
    """
    return Enum(
        kind,
        native_enum=False,
        create_constraint=checked,
        length=40,
        values_callable=lambda members: [member.value for member in members],
    )


def always_joined() -> Relationship[Any]:
    """Return a relationship to a required row, which is loaded in the same query as its owner.

    The join is "unnested", since SQLite reads a whole table for an inner join inside an outer one.
    """
    return relationship(lazy="joined", innerjoin="unnested")  # type: ignore[arg-type]


class Base(DeclarativeBase):
    """The base of every model. It names constraints, and maps Python types to column types."""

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
        Extension: enum_column(Extension, checked=False),
    }


class Record(Base):
    """The base of a model whose primary key is an integer `id`."""

    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


Row = TypeVar("Row", bound=Record)
db = SQLAlchemy(metadata=Base.metadata)


def is_in_transaction() -> bool:
    return bool(db.session.info.get(IN_TRANSACTION))


def release_connection() -> None:
    """Give the session's connection back to the pool before a long wait, unless it is writing."""
    if not is_in_transaction():
        db.session.rollback()


def tune(engine: Engine) -> None:
    """Have each new connection of the engine set up for its kind of database."""
    if engine.dialect.name == "sqlite":
        event.listen(engine, "connect", _tune_sqlite)
    else:
        event.listen(engine, "do_connect", _keep_alive)
        event.listen(engine, "connect", _tune_postgresql)
        event.listen(engine, "do_execute", _prepare_no_long_list)


def _keep_alive(_dialect: object, _record: object, _args: object, params: dict[str, Any]) -> None:
    """Probe an idle connection each minute, or a firewall may drop the pool's spare ones."""
    params.setdefault("keepalives_idle", 60)


def _tune_postgresql(connection: Any, _record: object) -> None:
    """Turn prepared statements off if the connection goes through a pooler such as PgBouncer.

    Behind a pooler, each transaction may get another session, which lacks the statements. A pooler
    shows by the process id with which it greets its client: it has to make one up, since no server
    process is the client's own. On a direct connection it is the id of the process that answers
    queries.
    """
    (answering,) = connection.execute("SELECT pg_backend_pid()", prepare=False).fetchone()
    connection.commit()
    if answering != connection.info.backend_pid:
        connection.prepare_threshold = None


def _prepare_no_long_list(cursor: Any, statement: str, values: Any, _context: object) -> bool:
    """Run a search for over 100 values unprepared, and return whether this was one.

    PostgreSQL's lasting plan for a prepared list may compare each row with every value in turn.
    """
    is_streamed = hasattr(cursor, "name")  # Such a cursor prepares nothing anyway.
    if len(values) <= 100 or is_streamed or statement.startswith("INSERT"):
        return False
    cursor.execute(statement, values, prepare=False)
    return True


def _tune_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute(f"PRAGMA busy_timeout = {SQLITE_WAIT_MS}")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")


def error_code(error: DBAPIError) -> str | None:
    """Return the driver's code for an error: PostgreSQL's SQLSTATE, or SQLite's error name."""
    return getattr(error.orig, "sqlstate", None) or getattr(error.orig, "sqlite_errorname", None)

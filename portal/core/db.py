"""The database, and what every model is built on."""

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
        Extension: enum_column(Extension, checked=False),
    }


class Record(Base):
    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


Row = TypeVar("Row", bound=Record)
db = SQLAlchemy(metadata=Base.metadata)


def tune(engine: Engine) -> None:
    if engine.dialect.name == "sqlite":
        event.listen(engine, "connect", _tune_sqlite)
    else:
        event.listen(engine, "connect", _tune_postgresql)


def _tune_postgresql(connection: Any, _record: object) -> None:
    """Prepare no statements behind a pooler, where each transaction may get another session.

    A pooler has to greet its client with a process id that it made up, since no server process is
    the client's own. On a direct connection it is the id of the process that answers queries.
    """
    (answering,) = connection.execute("SELECT pg_backend_pid()", prepare=False).fetchone()
    connection.commit()
    if answering != connection.info.backend_pid:
        connection.prepare_threshold = None


def _tune_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute(f"PRAGMA busy_timeout = {SQLITE_WAIT_MS}")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")


def error_code(error: DBAPIError) -> str | None:
    return getattr(error.orig, "sqlstate", None) or getattr(error.orig, "sqlite_errorname", None)

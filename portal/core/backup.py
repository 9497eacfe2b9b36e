"""Writing and restoring backups.

A backup is a SQLite database, whichever database the site uses. So it carries its schema's version,
and the migrations bring an old one up to date.
"""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import URL, Connection, Engine, Table, create_engine, func, select
from sqlalchemy.exc import DatabaseError

from portal.core import schema
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import snapshot, transaction

Progress = Callable[[str, int], None]

_BATCH = 2000
# The worker writes these by itself, even on an empty site.
_NOT_KEPT = ("pulses", "figures", "catch_ups", "setbacks")


def write(path: Path, progress: Progress) -> None:
    """Write a backup of the site, as of one moment. The file appears only when it is whole.

    `progress` is called with each table's name and number of rows, once that table is copied.
    """
    live = Path(db.engine.url.database or "")
    if path.exists() and live.exists() and path.samefile(live):
        raise Invalid(_("This is the site's own database. Name another file."))
    with TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder) / "draft"
        draft.touch(mode=0o600)
        with _opened(draft) as engine:
            schema.upgrade(engine)
            with snapshot(), engine.begin() as target:
                _copy(db.session.connection(), target, progress)
        draft.replace(path)


def restore(path: Path, progress: Progress, last_step: Callable[[], object] = lambda: None) -> None:
    """Load a backup into an empty site. If anything fails, `last_step` too, nothing is loaded."""
    _require_empty()
    settings.home.mkdir(mode=0o700, parents=True, exist_ok=True)
    with TemporaryDirectory(dir=settings.home, prefix=".restore-") as folder:
        copy = shutil.copyfile(path, Path(folder) / "copy")  # Migrating must not touch the file.
        with _opened(copy) as engine:
            _require_sound(engine, path)
            schema.upgrade(engine)
            with engine.connect() as source, transaction():
                _require_empty()
                _copy(source, db.session.connection(), progress)
                _advance_sequences()
                last_step()


@contextmanager
def _opened(path: Path) -> Iterator[Engine]:
    engine = create_engine(URL.create("sqlite", database=str(path)), hide_parameters=True)
    try:
        yield engine
    finally:
        engine.dispose()


def _tables() -> list[Table]:
    return [table for table in db.metadata.sorted_tables if table.name not in _NOT_KEPT]


def _copy(source: Connection, target: Connection, progress: Progress) -> None:
    for table in _tables():
        # A table whose rows point at each other names a column that puts the earlier ones first.
        query = select(table).order_by(*table.info.get("copy_order", ()), *table.primary_key)
        count = 0
        for rows in source.execute(query.execution_options(yield_per=_BATCH)).partitions():
            target.execute(table.insert(), [row._asdict() for row in rows])
            count += len(rows)
        progress(table.name, count)


def _require_empty() -> None:
    if any(db.session.execute(select(table).limit(1)).first() for table in _tables()):
        raise Conflict(_("This site has data. Restore into a new one, made with: portal init"))


def _require_sound(engine: Engine, path: Path) -> None:
    """Refuse a file that is not an intact SQLite database with a version of the portal's schema."""
    with suppress(DatabaseError), engine.connect() as connection:
        is_whole = connection.exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
        if is_whole and schema.version(engine):
            return
    raise Invalid(_("%(file)s is not a backup, or it is damaged.", file=path))


def _advance_sequences() -> None:
    """Move PostgreSQL's id sequences past the restored rows, which brought their own ids."""
    if db.engine.dialect.name == "postgresql":
        for table in _tables():
            if (column := table.autoincrement_column) is not None:
                sequence = func.pg_get_serial_sequence(table.name, column.name)
                db.session.execute(select(func.setval(sequence, func.max(column))))

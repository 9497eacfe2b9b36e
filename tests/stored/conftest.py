import sqlite3
from contextlib import closing, contextmanager

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine, func, select

from portal.app import create_app
from portal.backoffice import checks
from portal.core import backup, schema
from portal.core.db import db
from portal.core.paths import MIGRATIONS
from portal.core.settings import Settings
from tests.stored.make import FOLDER, NOW, SITE


@pytest.fixture(params=sorted(path.stem for path in FOLDER.glob("*.sql")))
def version(request):
    return request.param


@pytest.fixture
def dump(version):
    return FOLDER / f"{version}.sql"


@pytest.fixture
def stored(dump, tmp_path):
    """The site as a SQLite file, which is also the format of a backup."""
    with closing(sqlite3.connect(tmp_path / "stored")) as connection:
        connection.executescript(dump.read_text(encoding="utf-8"))
    return tmp_path / "stored"


def tables_of(engine):
    reflected = MetaData()
    reflected.reflect(engine)
    return [table for table in reflected.sorted_tables if table.name != "alembic_version"]


def rows_of(engine):
    with engine.connect() as connection:
        return {
            table.name: connection.execute(table.select().order_by(*table.primary_key))
            .mappings()
            .all()
            for table in tables_of(engine)
        }


def lay_out_on_postgresql(rows, version):
    config = Config(attributes={"engine": db.engine})
    config.set_main_option("script_location", str(MIGRATIONS))
    command.upgrade(config, version)
    with db.engine.begin() as connection:
        for table in tables_of(db.engine):
            for row in rows[table.name]:
                connection.execute(
                    table.insert().values({k: v for k, v in row.items() if v is not None})
                )
            if "id" in table.c:
                sequence = func.pg_get_serial_sequence(table.name, "id")
                connection.execute(select(func.setval(sequence, func.max(table.c.id))))


@pytest.fixture
def open_stored(version, stored, database, new_database, tmp_path, time):
    """Opens the stored site with this version: upgraded where it lies, or restored as a backup."""

    @contextmanager
    def open_site(way="upgraded", **settings):
        time.set(NOW)
        rows = rows_of(create_engine(f"sqlite:///{stored}"))
        is_in_place = (database, way) == ("sqlite", "upgraded")
        url = f"sqlite:///{stored}" if is_in_place else new_database()
        app = create_app(Settings(home=tmp_path, database_url=url, **SITE | settings))
        with app.app_context():
            if (database, way) == ("postgresql", "upgraded"):
                lay_out_on_postgresql(rows, version)
            schema.upgrade()
            if way == "restored":
                backup.restore(stored, lambda _table, _count: None)
                rows |= {
                    name: [] for name in ("pulses", "figures", "catch_ups")
                }  # Not in a backup.
            opened = rows_of(db.engine)
            for table in tables_of(db.engine):  # A migration may add rows, and loses none.
                assert keys_in(opened, table) >= keys_in(rows, table), table.name
            assert list(checks.breaches()) == []
            yield app
            assert list(checks.breaches()) == []
            db.session.close()
            db.engine.dispose()

    return open_site


def keys_in(rows, table):
    return {tuple(row[key.name] for key in table.primary_key) for row in rows.get(table.name, [])}

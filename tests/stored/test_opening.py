"""Sites that released versions made and filled still open, whole, and go on working."""

import json
import sqlite3
from contextlib import closing

import pyotp
import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, create_engine, func, select

from portal.app import create_app
from portal.core import backup, clock, schema
from portal.core.db import db
from portal.core.paths import MIGRATIONS
from portal.core.settings import Settings
from portal.oversight import checks
from tests.stored.make import FOLDER, NOW, SITE
from tests.support import story
from tests.support.clients import Api, Visitor


@pytest.fixture(params=sorted(path.stem for path in FOLDER.glob("*.sql")))
def version(request):
    return request.param


@pytest.fixture
def stored(version, tmp_path):
    """The site as a SQLite file, which is also the format of a backup."""
    with closing(sqlite3.connect(tmp_path / "stored")) as connection:
        connection.executescript((FOLDER / f"{version}.sql").read_text(encoding="utf-8"))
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


def has_all_of(new, old):
    """Later versions may add fields."""
    if isinstance(old, dict):
        return all(name in new and has_all_of(new[name], value) for name, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(has_all_of, new, old))
    return new == old


@pytest.mark.parametrize("way", ["upgraded", "restored"])
def test_a_stored_site_opens_and_goes_on(
    version, stored, way, database, new_database, tmp_path, time
):
    time.set(NOW)
    rows = rows_of(create_engine(f"sqlite:///{stored}"))
    is_in_place = (database, way) == ("sqlite", "upgraded")
    url = f"sqlite:///{stored}" if is_in_place else new_database()
    app = create_app(Settings(home=tmp_path, database_url=url, **SITE))
    with app.app_context():
        if (database, way) == ("postgresql", "upgraded"):
            lay_out_on_postgresql(rows, version)
        schema.upgrade()
        if way == "restored":
            backup.restore(stored, lambda _table, _count: None)
            del rows["pulses"], rows["figures"]  # A backup has neither.
        opened = rows_of(db.engine)
        assert {name: len(opened[name]) for name in rows} == {
            name: len(rows[name]) for name in rows
        }
        assert list(checks.breaches()) == []
        go_on(app, json.loads((FOLDER / f"{version}.json").read_text()), time)
        assert list(checks.breaches()) == []
        db.session.close()
        db.engine.dispose()


def go_on(app, held, time):
    for name, answer in held["answers"].items():
        assert has_all_of(Api(app, held["user_token"]).get(name).json, answer), name
    assert Api(app, held["api_token"]).get("content-access/list").status_code == 200
    assert all(story.text_of(mail) for mail in story.mails())

    time.passes(minutes=1)
    staff = Visitor(app)
    asked = staff.get("/login").submit(
        "Sign in", email="staff@example.com", password=held["password"]
    )
    asked.submit("Continue", code=pyotp.TOTP(held["two_step_secret"]).at(clock.now()))
    assert "24 of 35 places taken" in staff.get("/admin/families/").follow("Lumen Studio").text
    assert staff.get("/admin/audit/").follow("Refunded a payment").status == 200

    new = {"email": "eva@example.com", "password": story.PASSWORD}
    for link in ("activation_link", "gift_link"):
        assert Visitor(app).get(held[link]).submit("Activate my access", new).heading == "You're in"
    invitation = Visitor(app).get(held["invitation_link"])
    assert invitation.submit("Accept", password=story.PASSWORD).heading == "You're in"

    time.passes(days=12)
    assert story.work() == []
    assert story.mails("welcome_email_gift_coupon", "klara@example.com")

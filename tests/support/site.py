"""A site with the demo's catalog, in Bratislava, on 10 March 2027 at 10:00."""

import os
from datetime import UTC, datetime, timedelta
from functools import cache
from importlib.resources import files as package_files
from unittest.mock import Mock

import pytest
import time_machine
from argon2 import PasswordHasher
from flask import Flask
from flask_babel import Babel

from portal.accounts import passwords
from portal.accounts.models import Role
from portal.app import create_app
from portal.backoffice import checks
from portal.catalog import files
from portal.core import schema
from portal.core.db import db
from portal.core.output import fonts
from portal.core.settings import Settings
from portal.core.transactions import transaction
from portal.demo import bank
from portal.organisations import read_counter
from tests.support import story
from tests.support.clients import Api, Visitor

CATALOG = package_files("portal.demo").joinpath("catalog.toml").read_bytes()


@pytest.fixture(scope="session", autouse=True)
def _isolated():
    """No setting or font of the developer's reaches a test, and hashing is cheap."""
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PORTAL_")]:
            patch.delenv(name)
        patch.setitem(Settings.model_config, "env_file", None)
        # No thread may write behind a test's back. `story.work` stores what was noted.
        patch.setattr(read_counter, "Timer", Mock())
        patch.setattr(fonts, "SYSTEM_FOLDERS", ())
        patch.setattr(passwords, "hasher", PasswordHasher(1, 8, 1))
        yield


@pytest.fixture(scope="session")
def _apps():
    return {}


@pytest.fixture
def app(request, _apps, database, new_database, tmp_path_factory, time):
    """Whatever a test does, the data must be in order afterwards and its mail must render."""
    if database not in _apps:
        settings = Settings(
            home=tmp_path_factory.mktemp("home"),
            database_url=new_database(),
            secret_key="only-for-the-tests",
            base_url="http://portal.test",
            timezone="Europe/Bratislava",
        )
        _apps[database] = create_app(settings)
        with _apps[database].app_context():
            schema.upgrade()
    app = _apps[database]
    settings = app.config["SETTINGS"]
    read_counter.init_app(app)
    with app.app_context():
        reset()
        yield app
        db.session.rollback()
        if not request.node.get_closest_marker("breaks_data"):
            assert list(checks.breaches()) == []
            for mail in story.mails()[-20:]:
                assert "%(" not in story.text_of(mail)
    app.config["SETTINGS"] = settings


@pytest.fixture
def no_database(time):
    """Only the settings and English, for rules that read no row."""
    app = Flask(__name__)
    app.config["SETTINGS"] = Settings(base_url="http://portal.test", timezone="Europe/Bratislava")
    Babel(app)
    with app.app_context():
        yield app


_catalog_rows = {}  # Copying them in is much quicker than loading the catalog again.


@cache
def _deletions(dialect):
    tables = reversed(db.metadata.sorted_tables)
    statements = [str(table.delete().compile(dialect=dialect)) for table in tables]
    # PostgreSQL takes them all in one round trip.
    return [";".join(statements)] if dialect.name == "postgresql" else statements


def empty_tables():
    for statement in _deletions(db.engine.dialect):
        db.session.connection().exec_driver_sql(statement)


def reset():
    with transaction():
        empty_tables()
        db.session.expunge_all()
        if copied := _catalog_rows.get(db.engine):
            for table, rows in copied.items():
                db.session.execute(table.insert(), [row._asdict() for row in rows])
        else:
            files.load(CATALOG)
            db.session.flush()
            found = {t: db.session.execute(t.select()).all() for t in db.metadata.sorted_tables}
            _catalog_rows[db.engine] = {table: rows for table, rows in found.items() if rows}


@pytest.fixture
def configure(app):
    def change(**values):
        current = app.config["SETTINGS"]
        checked = Settings(**values)
        changes = {name: getattr(checked, name) for name in values}
        app.config["SETTINGS"] = current.model_copy(update=changes)

    return change


SELLER = {
    "seller": "Courier Ltd|1 Example Street|811 01 Bratislava",
    "seller_country": "SK",
    "seller_vat_id": "SK2020000004",
    "seller_company_id": "12345678",
}


@pytest.fixture
def invoicing_on(configure):
    configure(**SELLER)


@pytest.fixture
def pretend_bank(configure):
    """The demo's gateways, which its sample needs."""
    configure(gateways=bank.GATEWAYS)


class Time:
    def __init__(self, traveller):
        self.traveller = traveller

    def set(self, moment):
        self.traveller.move_to(
            (story.at(moment) if isinstance(moment, str) else moment).timestamp()
        )

    def passes(self, **amount):
        self.traveller.shift(timedelta(**amount))


@pytest.fixture
def time():
    with time_machine.travel("2027-03-10T09:00:00+00:00", tick=False) as traveller:
        yield Time(traveller)


@pytest.fixture
def owner(app):
    return story.person("olga@example.com", first_name="Olga", last_name="Owner")


@pytest.fixture
def ann(app):
    return story.person("ann@example.com")


@pytest.fixture
def bob(app):
    return story.person("bob@example.com")


@pytest.fixture
def visit(app):
    """Opens a new browser-like client, signed in if a user is given."""
    return lambda user=None: Visitor(app).signed_in_as(user) if user else Visitor(app)


@pytest.fixture
def admin(visit):
    return visit(story.person("admin@example.com", role=Role.ADMIN))


@pytest.fixture
def support(visit):
    return visit(story.person("support@example.com", role=Role.SUPPORT))


@pytest.fixture
def api(app):
    """An API client whose API token may call everything."""
    return Api(app, story.api_token(allows_all=True))


@pytest.fixture
def real_time():
    """For tests with other processes, which share only the real clock."""
    with time_machine.travel(datetime.now(UTC).timestamp()) as traveller:
        yield Time(traveller)

"""Sites filled with readers, and the servers that run on them."""

import sys
from contextlib import contextmanager
from datetime import timedelta
from itertools import count
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

from sqlalchemy import func, select

from portal.accounts import search, tokens
from portal.app import create_app
from portal.catalog import files, lookup
from portal.core import clock, schema
from portal.core.db import db
from portal.core.settings import Settings
from portal.core.transactions import transaction
from tests.support.crowds import load
from tests.support.servers import environment_of, free_port, is_serving, running, wait_for
from tests.support.site import CATALOG

WORKERS = 2


class Sites(TemporaryDirectory):
    def __init__(self, postgresql):
        super().__init__(prefix="portal-bench-")
        self.postgresql, self.numbers = postgresql, count()

    def __enter__(self):
        return self

    def empty(self, **settings):
        home = Path(self.name) / str(next(self.numbers))
        home.mkdir()
        url = self.postgresql.new_database() if self.postgresql else f"sqlite:///{home}/db"
        key = "only-for-the-benchmarks"
        app = create_app(
            Settings(_env_file=None, home=home, database_url=url, secret_key=key, **settings)
        )
        with app.app_context():
            schema.upgrade()
            db.engine.dispose()
        return app

    def new(self, readers, **settings):
        """Reader N has the id N, the user token "tN" and a running subscription."""
        app = self.empty(**settings)
        with app.app_context():
            with transaction():
                files.load(CATALOG)
                _add_readers(range(1, readers + 1))
            settle()
        return app


def _add_readers(numbers):
    start, end = (f"{clock.now() + timedelta(days):%F %T}.000000" for days in (-30, 335))
    type_id = lookup.get("web_year").id

    def text(n):
        return f"reader{n}@example.com first{n % 997} last{n}"

    load(
        "users (id, uuid, email, first_name, last_name, search_text, source, created_at, "
        "address_is_relied_on)",
        ((n, f"{n:032x}", *text(n).split(), text(n), "bench", start, False) for n in numbers),
    )
    load(
        "search_words (word, user_id)", ((w, n) for n in numbers for w in search.words_of(text(n)))
    )
    load(
        "user_tokens (digest, user_id, expires_at, passed_two_step)",
        sorted((tokens.digest(f"t{n}"), n, end, False) for n in numbers),
    )
    load(
        "subscriptions (user_id, type_id, kind, is_paid, start_at, end_at, created_at)",
        ((n, type_id, "regular", True, start, end, start) for n in numbers),
    )
    if db.engine.dialect.name == "postgresql":
        db.session.execute(select(func.setval("users_id_seq", len(numbers))))


def settle():
    """Do now what the database would otherwise do in the middle of a measurement."""
    db.session.commit()
    if db.engine.dialect.name == "postgresql":
        with db.engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            connection.exec_driver_sql("VACUUM ANALYZE")
            connection.exec_driver_sql("CHECKPOINT")
    db.engine.dispose()


@contextmanager
def serving(app, *, floor_threads=None, workers=WORKERS, jobs=False, **variables):
    """Yields the port and the process of the portal, or of the floor if that is given threads."""
    port = free_port()
    portal = ["portal", "serve", "--port", port, "--workers", workers, *["--no-jobs"] * (not jobs)]
    arguments = (
        ["tests.benchmarks.floor", port, workers, floor_threads] if floor_threads else portal
    )
    environment = environment_of(app.config["SETTINGS"]) | variables
    with running([sys.executable, "-m", *arguments], env=environment, stdout=DEVNULL) as process:
        wait_for(lambda: is_serving(port))
        yield port, process


def megabytes(pid, field):
    """VmRSS is what a process has now, and VmHWM the most that it has had."""
    line = next(
        each for each in Path(f"/proc/{pid}/status").read_text().splitlines() if field in each
    )
    return int(line.split()[1]) / 1024


def workers_of(server):
    threads = Path(f"/proc/{server.pid}/task").glob("*/children")
    return [int(pid) for each in threads for pid in each.read_text().split()]


def largest_worker(server, field):
    return max(megabytes(pid, field) for pid in workers_of(server))

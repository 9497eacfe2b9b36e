"""Every test that has a site runs on SQLite, and on a PostgreSQL that is started for the run."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import psycopg
import pytest

from tests.support.servers import free_port


def pytest_generate_tests(metafunc):
    if "database" in metafunc.fixturenames:
        marked = metafunc.definition.get_closest_marker
        only = not marked("both_databases") and marked("one_database")
        kinds = list(only.args or ["sqlite"]) if only else ["sqlite", "postgresql"]
        if marked("race"):
            kinds.append(pytest.param("postgresql", id="control", marks=pytest.mark.breaks_data))
        metafunc.parametrize("database", kinds)


class Postgresql:
    def __init__(self, programs, *, durable=False):
        self.programs, self.durable = programs, durable
        self.folder = Path(tempfile.mkdtemp(prefix="portal-postgresql-"))
        self.port = free_port()
        self.numbers = count()
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self.run("initdb", "--username=portal", "--auth=trust", "--encoding=UTF8", "--no-sync")

    def run(self, program, *arguments):
        command = [self.programs / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, capture_output=True)

    def start(self, more=""):
        options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} -c fsync={self.durable} {more}"
        self.run("pg_ctl", "start", "--wait", "-l", self.folder / "log", "-o", options)

    def stop(self):
        self.run("pg_ctl", "stop", "--mode=immediate")

    def new_database(self):
        server, name = f"postgresql://portal@127.0.0.1:{self.port}", f"site{next(self.numbers)}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"


def postgresql_programs():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True)
    initdb = next(iter(debian), None) or shutil.which("initdb")
    return initdb and Path(initdb).resolve().parent


@contextmanager
def own_postgresql(**options):
    if not (programs := postgresql_programs()):
        pytest.skip("PostgreSQL is not installed")
    server = Postgresql(programs, **options)
    server.start()
    try:
        yield server
    finally:
        server.stop()
        shutil.rmtree(server.folder)


@pytest.fixture(scope="session")
def postgresql():
    with own_postgresql() as server:
        yield server


@pytest.fixture
def new_database(request, database, tmp_path_factory):
    """Makes empty databases of the kind under test, and gives their URLs."""
    if database == "postgresql":
        return request.getfixturevalue("postgresql").new_database
    return lambda: f"sqlite:///{tmp_path_factory.mktemp('database')}/portal.sqlite3"

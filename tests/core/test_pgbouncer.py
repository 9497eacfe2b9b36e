"""The site behind a real PgBouncer in transaction mode."""

import os
import shutil
import socket
from contextlib import contextmanager

import pytest
from flask import current_app
from sqlalchemy import make_url, select, text

from portal.accounts.models import Role, User
from portal.app import create_app
from portal.backoffice import checks
from portal.core import backup, schema
from portal.core.db import db
from portal.core.transactions import transaction
from tests.support import story
from tests.support.clients import Visitor
from tests.support.servers import free_port, running, wait_for

pytestmark = pytest.mark.one_database("postgresql")

# Every session is wiped after each transaction, so whatever relies on one fails at once.
CONFIGURATION = """
[databases]
* = host=127.0.0.1 port={server_port} user=portal
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
server_reset_query = DISCARD ALL
server_reset_query_always = 1
"""


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def pooled_site(app, postgresql):
    """Opens a new, migrated site whose every connection goes through PgBouncer."""
    if not (program := shutil.which("pgbouncer", path=f"{os.environ['PATH']}:/usr/sbin")):
        pytest.skip("PgBouncer is not installed")
    port, file = free_port(), postgresql.folder / "pgbouncer.ini"
    file.write_text(CONFIGURATION.format(server_port=postgresql.port, port=port))

    @contextmanager
    def site():
        url = str(make_url(postgresql.new_database()).set(port=port))
        with create_app(
            app.config["SETTINGS"].model_copy(update={"database_url": url})
        ).app_context():
            schema.upgrade()
            yield
            db.session.close()
            db.engine.dispose()

    with running([program, "--quiet", file], user=postgresql.user):
        wait_for(lambda: is_listening(port))
        yield site


def test_migrations_backups_orders_and_jobs_work_behind_it(pooled_site, owner, tmp_path):
    file = tmp_path / "site.backup"
    story.buy_term(owner)
    backup.write(file, lambda *_progress: None)
    with pooled_site():
        backup.restore(file, lambda *_progress: None)
        for number in range(7):  # psycopg prepares a statement at its sixth use.
            story.buy(story.person(f"reader{number}@example.com"), "family_year")
            assert story.work() == []
        assert list(checks.breaches()) == []
        backup.write(file, lambda *_progress: None)


def test_an_export_of_many_batches_works_behind_it(pooled_site):
    with pooled_site():
        with transaction():
            db.session.add_all(
                User(email=f"reader{number}@example.com", search_text="", source="shop")
                for number in range(2500)
            )
        staff = story.person("staff@example.com", role=Role.ADMIN)
        admin = Visitor(current_app._get_current_object()).signed_in_as(staff)
        exported = admin.get("/admin/customers/export.csv").response.text
    assert exported.count("@example.com") == 2501


def test_a_direct_connection_still_prepares_statements(app):
    with db.engine.begin() as connection:
        for _ in range(7):
            connection.execute(text("SELECT 'often'"))
        prepared = connection.scalars(text("SELECT statement FROM pg_prepared_statements")).all()
    assert "SELECT 'often'" in prepared


def test_a_search_for_a_long_list_is_never_prepared(app):
    with db.engine.begin() as connection:
        for _ in range(7):
            connection.execute(select(User.id.label("listed")).where(User.id.in_(range(500))))
        prepared = connection.scalars(text("SELECT statement FROM pg_prepared_statements")).all()
    assert not [each for each in prepared if "AS listed" in each]

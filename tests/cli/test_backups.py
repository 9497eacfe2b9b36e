import os

import pytest
from flask import current_app

from portal.accounts.models import User
from portal.app import create_app
from portal.backoffice import checks
from portal.core import backup, schema
from portal.core.errors import Conflict, Invalid
from portal.core.output.files import File, replace_upload
from portal.core.transactions import transaction
from tests.support import story


def quiet(_table, _rows):
    pass


@pytest.fixture
def empty_site(app):
    def make(url):
        other = create_app(app.config["SETTINGS"].model_copy(update={"database_url": url}))
        with other.app_context():
            schema.upgrade()
        return other.app_context()

    return make


def contents():
    return {name: sorted(map(repr, rows)) for name, rows in story.everything().items()}


@pytest.mark.parametrize("target", ["sqlite", "postgresql"])
def test_a_backup_restores_whole_into_either_database(
    request, empty_site, owner, ann, bob, tmp_path, target
):
    term = story.buy_term(owner, "team_year", 3)
    story.renew(term, count=3)
    story.remove(story.join(term, ann))
    story.join(term, bob)
    story.give(owner, "gran@example.com", message="Veselé Vianoce")
    with transaction():
        replace_upload("card", File("card.pdf", "application/pdf", bytes(range(256))))
    before, file = contents(), tmp_path / "site.backup"
    backup.write(file, quiet)
    assert file.stat().st_mode & 0o077 == 0

    is_postgresql = target == "postgresql"
    url = (
        request.getfixturevalue(target).new_database()
        if is_postgresql
        else f"sqlite:///{tmp_path}/db"
    )
    with empty_site(url):
        backup.restore(file, quiet)
        assert contents() == before
        story.buy(story.person("new@example.com"), "family_year")
        assert list(checks.breaches()) == []
        with pytest.raises(Conflict):
            backup.restore(file, quiet)


def test_a_backup_is_of_one_moment_while_others_write(empty_site, new_database, owner, tmp_path):
    def write_meanwhile(table, _rows):
        if table == "users":
            in_another_session(lambda: story.buy(story.person("late@example.com"), "family_year"))

    story.buy(owner, "family_year")
    before = contents()
    backup.write(tmp_path / "file", write_meanwhile)
    assert story.count_of(User) == 2
    with empty_site(new_database()):
        backup.restore(tmp_path / "file", quiet)
        assert contents() == before


def in_another_session(work):
    with current_app.app_context():
        work()


@pytest.mark.one_database
@pytest.mark.parametrize(
    "spoil", [lambda _: b"", lambda _: b"name,email", lambda data: data[:-5000]]
)
def test_a_damaged_backup_is_refused(empty_site, new_database, owner, tmp_path, spoil):
    file = tmp_path / "file"
    backup.write(file, quiet)
    file.write_bytes(spoil(file.read_bytes()))
    with empty_site(new_database()):
        with pytest.raises(Invalid, match="damaged"):
            backup.restore(file, quiet)
        assert story.count_of(User) == 0


@pytest.mark.one_database
def test_the_commands(portal, tmp_path, monkeypatch, new_database):
    portal("init")
    portal("users", "create", "ann@example.com", "--password", story.PASSWORD)
    assert "There is no folder" in portal("backup", "nowhere/file").output
    live = os.environ["PORTAL_DATABASE_URL"].removeprefix("sqlite:///")
    assert "own database" in portal("backup", live).output
    assert "users: 1" in portal("backup", "file").output
    assert "This site has data" in portal("restore", "file").output

    monkeypatch.setenv("PORTAL_DATABASE_URL", new_database())
    assert "portal init" in portal("restore", "file").output
    portal("init")
    assert portal("restore", "file").exit_code == 0
    assert portal("users", "reset-two-step", "ann@example.com").exit_code == 0

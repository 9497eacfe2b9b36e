"""What holds for every download that is made while it is sent."""

import io
import zipfile
from contextlib import closing
from datetime import UTC
from http.client import HTTPConnection, IncompleteRead

import pytest
import time_machine
from sqlalchemy import select, text

from portal.backoffice import audit
from portal.backoffice.audit import AuditEntry
from portal.core.db import db
from portal.core.errors import Busy
from portal.core.transactions import transaction
from portal.http import streams
from portal.tables import export
from tests.support import crowds, story
from tests.support.servers import free_port, is_serving, wait_for

CUSTOMERS = "/admin/customers/export.csv"


def start(visitor, path):
    """Return a download's response, of which nothing much has been read."""
    db.session.commit()
    with visitor.app.app_context():
        return visitor.client.get(path)


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(export, "_ROWS_IN_A_BATCH", 1)


@pytest.fixture
def ends(monkeypatch):
    """Gets an item whenever a stream has ended."""
    ended, stream = [], streams._stream

    def watched(pieces):
        try:
            yield from stream(pieces)
        finally:
            ended.append(True)

    monkeypatch.setattr(streams, "_stream", watched)
    return ended


@pytest.mark.one_database
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_first_bytes_wait_for_no_row_but_for_the_audit_log(admin, kind):
    with story.statements() as seen, start(admin, f"/admin/gifts/export.{kind}") as response:
        assert next(iter(response.response))
    assert not [each for each in seen if "FROM gifts" in each]
    assert db.session.scalars(select(AuditEntry.action)).all() == ["download:admin_gifts.export"]


def test_others_write_during_a_download_which_shows_one_moment(admin, ann, bob, small_batches):
    pieces = iter(start(admin, CUSTOMERS).response)
    _mark, _header, _first_row = next(pieces), next(pieces), next(pieces)
    story.person("late@example.com")
    rest = b"".join(pieces).decode()
    assert bob.email in rest
    assert "late@example.com" not in rest


@pytest.mark.breaks_data
def test_hanging_up_ends_the_stream_and_its_query(admin, ends):
    crowds.add(range(300))  # The journal reads several queries at once.
    response = start(admin, crowds.exports()["journal"])
    pieces = iter(response.response)
    _mark, _header, _first_rows = next(pieces), next(pieces), next(pieces)
    assert db.engine.pool.checkedout() == 1
    response.close()
    assert ends == [True]
    assert db.engine.pool.checkedout() == 0


@pytest.mark.one_database
def test_a_stream_that_is_never_sent_ends_too(admin, ends, monkeypatch):
    admin.open("HEAD", CUSTOMERS).response.close()
    assert ends == [True]

    def refuse():
        raise Busy(seconds=1)

    monkeypatch.setattr(audit, "log_anyway", refuse)
    assert start(admin, CUSTOMERS).status_code == 500
    assert ends == [True, True]


@pytest.mark.one_database
def test_a_bad_filter_gets_an_error_page(admin):
    page = admin.get(f"{CUSTOMERS}?from=yesterday")
    assert "Write a day such as" in page.text


@pytest.mark.one_database
@pytest.mark.breaks_data
def test_reserved_rows_stay_hidden(admin, ann):
    own, other = story.order(admin.user, "web_year"), story.order(ann, "web_year")
    with transaction():
        admin.user.is_self_registered = admin.user.address_is_relied_on = True
        admin.user.confirmed_at = None
        own.awaits_proof = True
    exported = admin.get("/admin/payments/export.csv").response.text
    assert other.variable_symbol in exported
    assert own.variable_symbol not in exported


@pytest.mark.one_database
def test_the_archive_holds_no_connection_between_invoices(admin, ann, invoicing_on):
    for _ in range(2):
        story.buy(ann, "web_year")
    with start(admin, "/admin/reports/invoices.zip") as response:
        assert db.engine.pool.checkedout() == 0
        assert len(zipfile.ZipFile(io.BytesIO(response.data)).namelist()) == 4


def damage_a_late_customer():
    crowds.add(range(1200))
    with transaction():
        last = {"id": crowds.FIRST_ID + 1199}
        db.session.execute(text("UPDATE users SET created_at = 'damaged' WHERE id = :id"), last)


@pytest.mark.one_database
@pytest.mark.breaks_data
def test_the_server_breaks_off_a_csv_that_fails_halfway(admin, time, start_portal):
    port = free_port()
    start_portal("serve", "--port", port, "--workers", 1, "--no-jobs")
    damage_a_late_customer()
    time.set(time_machine.escape_hatch.datetime.datetime.now(UTC))  # The server's clock.
    cookie = admin.sign_in_again().client.get_cookie("portal_session").value
    wait_for(lambda: is_serving(port))
    with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        connection.request("GET", CUSTOMERS, headers={"Cookie": f"portal_session={cookie}"})
        with pytest.raises(IncompleteRead) as failure:
            connection.getresponse().read()
    lines = failure.value.partial.decode().splitlines()
    assert len(lines) > 1000
    assert lines[-1] == '"This file is incomplete. Please download it again."'


@pytest.mark.one_database
@pytest.mark.breaks_data
@pytest.mark.parametrize("path", ["customers/export.xlsx", "reports/invoices.zip"])
def test_a_zip_that_fails_halfway_does_not_open(admin, ann, invoicing_on, monkeypatch, ends, path):
    monkeypatch.setattr(streams, "_SECONDS_TO_SEND_THE_REST", 0)
    for _ in range(2):
        story.buy(ann, "web_year")
    with transaction():
        db.session.execute(text("UPDATE users SET created_at = '?' WHERE role IS NULL"))
        damaged = "json_set(content, '$.locale', '?')"
        db.session.execute(text(f"UPDATE invoices SET content = {damaged} WHERE position = 2"))
    received = io.BytesIO()
    with pytest.raises(ValueError, match=r"'\?'"):
        received.writelines(start(admin, f"/admin/{path}").response)
    assert received.getvalue().startswith(b"PK")
    assert not zipfile.is_zipfile(received)
    assert ends == [True]

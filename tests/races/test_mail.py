import socket

import pytest
from sqlalchemy import select

from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.outbox.models import Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify_all
from tests.support import story
from tests.support.servers import at_once, call, free_port, is_serving, wait_for


@pytest.mark.one_database
def test_pages_do_not_wait_for_a_mail_server_that_hangs_and_all_goes_out_later(
    start_portal, smtp, api, owner
):
    seats = [seat.code for seat in story.open_seats(story.buy_term(owner, "team_year", 30))]
    token, port = api.as_user(owner).token, free_port()
    smtp.stop()
    with socket.create_server(("127.0.0.1", smtp.port)) as hanging:
        start_portal("serve", "--port", port, "--workers", 2, PORTAL_SMTP_URL=smtp.url)
        hanging.settimeout(60)
        worker, _address = hanging.accept()
        wait_for(lambda: is_serving(port))
        for number, code in enumerate(seats):
            body = {"code": code, "email": f"p{number}@example.com"}
            assert call(port, "POST", "/api/v1/family/invite", body, token)[0] == 200
        worker.close()
    smtp.start()
    wait_for(lambda: db.session.commit() or all(mail.status == "sent" for mail in story.mails()))
    assert len({message["Message-ID"] for message in smtp.messages}) == len(smtp.messages) == 31


@pytest.mark.race
def test_workers_running_together_send_each_reminder_and_mail_once(smtp, owner, time):
    for number, seat in enumerate(story.open_seats(story.buy_term(owner, "team_year", 6))):
        story.invite(seat, f"p{number}@example.com")
    time.passes(days=8)
    assert at_once(lambda _: story.work(), range(3)) == [[]] * 3
    assert len(smtp.messages) == 1 + 6 + 6


@pytest.mark.one_database("postgresql")
def test_the_worker_command_sends_once_or_until_it_is_told_to_stop(start_portal, smtp, owner):
    story.buy(owner, "web_month")
    assert start_portal("worker", "--once", PORTAL_SMTP_URL=smtp.url).wait() == 0
    assert len(smtp.messages) == 1
    running = start_portal("worker", PORTAL_SMTP_URL=smtp.url)
    story.buy(owner, "web_month")
    wait_for(lambda: len(smtp.messages) == 2)
    running.terminate()
    assert running.wait() == 0


@pytest.mark.one_database
def test_a_server_that_is_stopped_in_a_backlog_ends_cleanly(start_portal, smtp, owner, capfd):
    with transaction():
        notify_all(Notice.WELCOME, [Letter(owner, secret_path="/link")] * 5000)
    port = free_port()
    server = start_portal("serve", "--port", port, "--workers", 1, PORTAL_SMTP_URL=smtp.url)
    wait_for(lambda: len(smtp.messages) > 20 and is_serving(port))
    db.session.commit()
    server.terminate()
    assert server.wait() == 0
    assert "Traceback" not in capfd.readouterr().err
    is_claimed = (Mail.status == "queued") & (Mail.due_at > clock.now())
    assert db.session.scalars(select(Mail.id).where(is_claimed)).all() == []


@pytest.mark.one_database
def test_a_server_that_is_stopped_while_it_loads_starts_no_job(start_portal, smtp, owner, tmp_path):
    with transaction():
        notify_all(Notice.WELCOME, [Letter(owner, secret_path="/link")])
    (tmp_path / "stopper.py").write_text(
        "import os, signal, time\n"
        "from portal.cli import site\n"
        "load = site.create_app\n"
        "def stop_and_load(settings):\n"
        "    os.kill(os.getppid(), signal.SIGTERM)\n"
        "    time.sleep(1)\n"
        "    return load(settings)\n"
        "site.create_app = stop_and_load\n"
    )
    options = {"PORTAL_SMTP_URL": smtp.url, "PORTAL_PLUGINS": "stopper"}
    assert start_portal("serve", "--port", free_port(), "--workers", 1, **options).wait() == 0
    assert smtp.messages == []

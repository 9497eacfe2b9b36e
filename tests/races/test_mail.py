import socket

import pytest

from portal.core.db import db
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
    for number, seat in enumerate(story.open_seats(story.buy_term(owner, "team_year", 25))):
        story.invite(seat, f"p{number}@example.com")
    time.passes(days=8)
    assert at_once(lambda _: story.work(), range(3)) == [[]] * 3
    assert len(smtp.messages) == 1 + 25 + 25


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

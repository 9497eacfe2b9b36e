"""A mail server or a receiver that is slow holds up only what it is slow about."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from threading import Event

import pytest
from werkzeug import Response

from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family.inviting import invitations
from portal.family.inviting.invitation_mail import Invitee
from portal.outbox import events, sending, webhooks
from portal.outbox.events import Topic
from portal.outbox.notices import Notice
from tests.support import story
from tests.support.mail import queue
from tests.support.receiver import OtherSite
from tests.support.servers import wait_for


@pytest.fixture
def in_background(app):
    """Starts work in a thread of its own. `lets_go` ends whatever was made to hang."""

    def run(work):
        with app.app_context():
            list(work())

    with ThreadPoolExecutor(8) as pool:
        start = lambda work: started.append(pool.submit(run, work))  # noqa: E731
        started, start.lets_go = [], Event()
        yield start
        start.lets_go.set()
    for each in started:
        each.result()


def test_mail_passes_messages_that_hang_and_one_connection_is_kept_for_sign_ins(
    app, in_background, monkeypatch
):
    def send(message):
        taken.append(message["To"])
        if message["To"].startswith("hangs"):
            in_background.lets_go.wait(60)

    def run():
        return sending.send_due(lambda: nullcontext(send), lambda _mail: [])

    taken = []
    monkeypatch.setattr(sending, "_HANGS_AFTER_SECONDS", 0)
    queue("hangs1@example.com", "a@example.com", *(f"hangs{n}@example.com" for n in (2, 3, 4)))
    for count in (1, 3, 4):
        in_background(run)
        wait_for(lambda count=count: len(taken) == count)
    assert db.engine.pool.checkedout() == 0
    queue("reader@example.com", notice=Notice.PASSWORD_RESET, expires_at=clock.now())
    list(run())
    names = [each.partition("@")[0] for each in taken]
    assert names == ["hangs1", "a", "hangs2", "hangs3", "reader"]


@pytest.mark.one_database
def test_no_second_connection_is_opened_while_the_first_gets_on(app, in_background, monkeypatch):
    def send(message):
        taken.append(message["To"])
        in_background.lets_go.wait(60)

    taken = []
    monkeypatch.setattr(sending, "_HANGS_AFTER_SECONDS", 60)
    queue("a@example.com", "b@example.com")
    in_background(lambda: sending.send_due(lambda: nullcontext(send), lambda _mail: []))
    wait_for(lambda: taken)
    assert list(sending.send_due(lambda: 1 / 0, lambda _mail: [])) == []


@pytest.mark.one_database
def test_one_invitation_goes_before_a_companys_many(smtp, owner, ann):
    term = story.buy_term(owner, "team_year", 10)
    people = [Invitee(f"p{n}@example.com") for n in range(10)]
    with transaction():
        invitations.invite_all(
            term.family, *term.seating.counts, people, message=None, by=story.STAFF
        )
    story.invite(story.open_seats(story.buy_term(ann))[0], "gran@example.com")
    story.work()
    invited = [m["To"] for m in smtp.messages if m["X-Portal-Template"] == Notice.INVITATION]
    assert invited[0] == "gran@example.com"


@pytest.fixture
def endpoints(other_site, configure):
    configure(webhooks_allow_private=True)
    slow = OtherSite()
    slow.start()
    with transaction():
        for site in (slow, other_site):
            webhooks.save(None, url=site.url, topics=[Topic.GIFT], is_on=True)
    with transaction():
        events.emit_all(Topic.GIFT, "created", [({"n": n}, None) for n in range(5)])
    yield slow, other_site
    slow.stop()


def test_a_receiver_that_hangs_holds_up_no_other(endpoints, in_background):
    slow, healthy = endpoints
    slow.answer = lambda: in_background.lets_go.wait(60) and Response(status=204)
    in_background(webhooks.send_due)
    wait_for(lambda: slow.requests)
    assert db.engine.pool.checkedout() == 0  # Or the paywall could run out of connections.
    list(webhooks.send_due())
    assert (len(slow.requests), len(healthy.requests)) == (1, 5)


@pytest.mark.one_database
def test_a_receiver_that_stays_down_shows_as_behind(endpoints, visit, time):
    endpoints[0].stop()
    story.work()
    time.passes(minutes=16)
    story.work()
    assert visit().get("/healthz").response.json["jobs"] == {"webhooks": "behind"}


@pytest.mark.one_database
def test_a_call_that_cannot_be_made_holds_up_no_other(endpoints, monkeypatch):
    sign = webhooks._signed
    monkeypatch.setattr(webhooks, "_signed", lambda call: sign(call) if call.data["n"] else 1 / 0)
    assert story.work() == []
    assert [len(site.requests) for site in endpoints] == [4, 4]

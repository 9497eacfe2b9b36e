from datetime import timedelta
from threading import Event

import pytest
from sqlalchemy import select
from standardwebhooks import Webhook, WebhookVerificationError
from werkzeug import Response

from portal import signals
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.outbox import posting, webhooks
from portal.outbox.events import Topic
from portal.outbox.models import Delivery, WebhookCall
from portal.outbox.notices import Notice
from tests.support import docs, story
from tests.support.servers import wait_for


@pytest.fixture
def listen(other_site, configure):
    """Adds the endpoint, and gives a function for the verified calls that it has received."""
    configure(webhooks_allow_private=True)

    def add(*topics):
        with transaction():
            secret = webhooks.save(None, url=other_site.url, topics=topics, is_on=True).secret
        verify = Webhook(secret).verify
        return lambda: [verify(body, headers) for _path, body, headers in other_site.requests]

    return add


def calls():
    return db.session.scalars(select(WebhookCall).order_by(WebhookCall.id)).all()


def test_a_receiver_can_verify_what_happened(listen, other_site, owner, ann):
    received = listen("seat", "subscription", "payment")
    story.remove(story.join(story.buy_term(owner), ann))
    story.work()

    assert [(call["type"], call["data"]["email"]) for call in received()] == [
        ("payment.created", owner.email),
        ("payment.paid", owner.email),
        ("subscription.created", owner.email),
        ("subscription.created", ann.email),
        ("seat.activated", ann.email),
        ("subscription.stopped", ann.email),
        ("seat.removed", ann.email),
    ]
    _path, body, headers = other_site.requests[0]
    with pytest.raises(WebhookVerificationError):
        Webhook(calls()[0].endpoint.secret).verify(body + b" ", headers)


def test_a_mailer_can_tell_a_gift_from_another_payment(listen, owner, time):
    received = listen("payment", "gift")
    story.give(owner, "gran@example.com")
    story.buy(owner, "web_year")
    time.set("2027-12-24 18:00")
    story.work()

    paid = [call["data"]["item_types"] for call in received() if call["type"] == "payment.paid"]
    assert paid == [["gift"], ["subscription_type"]]
    assert received()[-1]["type"] == "gift.delivered"


def test_what_was_queued_while_the_receiver_was_down_all_arrives(listen, other_site, ann, time):
    received = listen(*Topic)
    other_site.stop()
    for _ in range(3):
        story.buy(ann, "web_month")
        story.work()
        time.passes(minutes=15)
    assert {call.status for call in calls()} == {Delivery.QUEUED}

    other_site.start()
    story.work()
    assert len(received()) == len(calls()) == 13
    assert {call.status for call in calls()} == {Delivery.SENT}


def test_a_redirect_is_a_failure_that_staff_can_send_again(listen, other_site, ann, admin):
    listen("subscription")
    other_site.answer = lambda: Response(status=307, headers={"Location": "/elsewhere"})
    story.grant(ann, "web_year")
    story.work()
    assert [path for path, *_rest in other_site.requests] == ["/"]

    other_site.answer = Response
    listed = admin.get("/admin/webhook_calls/")
    assert "HTTP 307" in listed.text
    listed.follow("subscription.created").submit("Send again")
    story.work()
    first, second = (headers["Webhook-Id"] for *_rest, headers in other_site.requests)
    assert first == second
    assert calls()[0].status is Delivery.SENT


def test_410_switches_the_endpoint_off_and_admins_see_why(listen, other_site, ann, admin, time):
    listen("subscription", "payment")
    other_site.answer = lambda: Response(status=410)
    story.buy(ann, "web_year")
    story.work()
    time.passes(minutes=20)
    story.buy(ann, "web_month")
    story.work()
    assert (len(other_site.requests), len(calls())) == (1, 3)

    listed = admin.get("/admin/").follow(
        "1 webhook was switched off, because it answered HTTP 410 Gone."
    )
    page = listed.follow(other_site.url)
    for each in (listed, page, admin.get(f"/admin/webhook_calls/{calls()[0].id}")):
        assert "because it answered HTTP 410" in each.text

    other_site.answer = Response
    assert "HTTP 410" not in page.submit("Save", is_on="y").text
    assert "HTTP 410" not in admin.get("/admin/").text
    story.work()
    assert {call.status for call in calls()} == {Delivery.SENT}


def test_a_410_from_the_old_address_leaves_the_new_one_on(app, listen, other_site, ann):
    def move_and_refuse():
        with app.app_context(), transaction():
            webhooks.save(
                calls()[0].endpoint, url=f"{other_site.url}/new", topics=["seat"], is_on=True
            )
        return Response(status=410)

    listen("subscription")
    other_site.answer = move_and_refuse
    story.grant(ann, "web_year")
    story.work()
    assert (calls()[0].error, calls()[0].endpoint.is_on) == ("HTTP 410", True)


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("status", "retry_after", "seconds"),
    [
        (429, None, 10),
        (502, None, 10),
        (504, None, 10),
        (429, "900", 900),
        (503, "Wed, 10 Mar 2027 11:00:00 GMT", 7200),
        (503, "Wed Mar 10 11:00:00 2027", 7200),
        (429, "Wed, 10 Mar 2021 11:00:00 GMT", 10),
        (429, "soon", 10),
        (429, "9" * 30, 86400),
    ],
)
def test_a_busy_endpoint_is_left_alone(listen, other_site, ann, time, status, retry_after, seconds):
    listen("subscription", "payment")
    headers = {"Retry-After": retry_after} if retry_after else {}
    other_site.answer = lambda: Response(status=status, headers=headers)
    story.buy(ann, "web_year")
    story.work()
    assert calls()[0].endpoint.paused_until == clock.now() + timedelta(seconds=seconds)
    time.passes(seconds=seconds - 1)
    story.work()
    assert len(other_site.requests) == 1

    other_site.answer = Response
    time.passes(minutes=1)
    story.work()
    assert {call.status for call in calls()} == {Delivery.SENT}


@pytest.mark.one_database
def test_an_ordinary_failure_holds_up_no_other_call(listen, other_site, ann):
    listen("subscription", "payment")
    other_site.answer = lambda: Response(status=500)
    story.buy(ann, "web_year")
    story.work()
    assert len(other_site.requests) == 3


def test_a_private_address_is_refused_unless_allowed(listen, other_site, configure, ann):
    listen("subscription")
    configure(webhooks_allow_private=False)
    story.grant(ann, "web_year")
    story.work()
    assert other_site.requests == []
    assert "private address" in calls()[0].error


def test_which_addresses_are_public():
    private = "127.0.0.1 10.1.2.3 169.254.0.9 100.64.0.1 0.0.0.0 ::1 fe80::1%lo ::ffff:10.0.0.1"
    assert not any(map(posting.is_public, private.split()))
    assert all(map(posting.is_public, ["93.184.216.34", "2606:2800:220:1::1"]))


@pytest.mark.one_database
def test_an_endpoint_that_hangs_delays_no_mail(listen, other_site, real_time, scheduler, smtp, ann):
    listen("subscription")
    released = Event()
    other_site.answer = lambda: released.wait(60) and Response()
    story.grant(ann, "web_year")
    wait_for(lambda: other_site.requests)
    story.buy(ann, "web_month")
    wait_for(lambda: smtp.to(ann.email))
    db.session.rollback()
    assert calls()[0].attempts == 0
    released.set()


def test_only_an_own_mailer_gets_the_link(listen, configure, smtp, owner, capsys):
    received = listen("notification")
    term = story.buy_term(owner)
    story.invite(story.open_seats(term)[0], "first@example.com")
    story.work()
    assert "link" not in received()[-1]["data"]

    configure(mail_off=Notice.INVITATION.value)
    plugin = {}
    exec(docs.examples("python", "extending")[0], plugin)
    story.invite(story.open_seats(term)[0], "second@example.com")
    story.work()
    signals.notification.disconnect(plugin["send"])

    link = story.link_in(Notice.INVITATION, "second@example.com")
    assert received()[-1]["data"]["link"] == link
    assert link in capsys.readouterr().out
    assert smtp.to("first@example.com")
    assert not smtp.to("second@example.com")


@pytest.mark.one_database
@pytest.mark.parametrize("url", ["ftp://127.0.0.1/", "http://me@127.0.0.1/", "http://[1/"])
def test_only_a_plain_web_address_is_taken(app, url):
    with story.refused(Invalid):
        webhooks.save(None, url=url, topics=["seat"], is_on=False)


@pytest.mark.one_database
def test_an_https_address_is_not_spoken_to_in_the_clear(configure, other_site):
    configure(webhooks_allow_private=True)
    with pytest.raises(posting.NoAnswer, match="SSL"):
        posting.post(other_site.url.replace("http:", "https:"), b"{}", {})
    assert other_site.requests == []

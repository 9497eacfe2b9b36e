"""Who is blamed when the mail server says no, and what staff can do about it."""

import pytest
from sqlalchemy import select

from portal.admin.system.audit import action_of
from portal.backoffice import dashboard_warnings
from portal.backoffice.audit import AuditEntry
from portal.core.db import db
from portal.outbox.refusals import Refused, Step
from tests.support import story
from tests.support.mail import GMAIL_DAILY_CAP, SES_UNVERIFIED, queue


@pytest.mark.parametrize(
    ("step", "reply", "fault"),
    [
        ("RCPT", "550 No such user", "recipient"),
        (
            "RCPT",
            "550 5.1.1 <sender@example.com>: User unknown in relay recipient table",
            "recipient",
        ),
        ("RCPT", "553 5.1.2 We weren't able to find the recipient domain", "recipient"),
        ("RCPT", "550 5.2.1 The email account that you tried to reach is disabled", "recipient"),
        ("RCPT", "452 4.2.2 The email account that you tried to reach is over quota", "recipient"),
        ("RCPT", "550 5.4.5 Daily user sending quota exceeded", "sender"),
        ("RCPT", "550 5.1.0 <a@example.com>: Sender address rejected: User unknown", "sender"),
        ("RCPT", "553 5.1.8 Domain does not exist", "sender"),
        ("RCPT", "554 5.7.1 <a@example.com>: Recipient address rejected: Access denied", "sender"),
        ("RCPT", "550 relay not permitted", "sender"),
        ("RCPT", "530 Authentication required", "sender"),
        ("RCPT", "451 4.7.1 Greylisted, try again later", "message"),
        ("MAIL", "550 No such user", "sender"),
        ("MAIL", "552 Message size exceeds fixed maximum message size", "message"),
        ("DATA", "552 5.3.4 Message too big for system", "message"),
        ("DATA", "554 5.7.1 Message rejected as spam", "message"),
        ("DATA", "554 Transaction failed: Illegal header", "message"),
        ("DATA", "554 Access denied: User is not authorized to perform ses:SendRawEmail", "sender"),
        ("DATA", "554 Something new", "sender"),
    ],
)
def test_a_reply_is_read_for_whose_fault_it_is(step, reply, fault):
    assert Refused(int(reply[:3]), reply[4:], Step[step]).fault == fault


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("step", "reply"),
    [
        ("DATA", GMAIL_DAILY_CAP),
        ("END", SES_UNVERIFIED),
        ("END", "454 Throttling failure: Daily message quota exceeded"),
        ("RCPT", "553 5.7.1 <news@example.com>: Sender address rejected: not owned by user"),
        ("MAIL", "421 4.7.0 Try again later, closing connection"),
    ],
)
def test_trouble_with_the_sender_makes_mail_wait_and_shows(smtp, time, visit, step, reply):
    smtp.refusals[step] = reply
    queue("a@example.com", "b@example.com")
    story.work(), story.work()
    assert story.work() == []  # Nothing is due now, and still all is not well.
    assert visit().get("/healthz").response.json["status"] == "degraded"
    (trouble,) = dashboard_warnings.current().troubles
    assert reply[4:30] in trouble.message
    assert {(mail.status, mail.attempts) for mail in story.mails()} == {("queued", 0)}
    smtp.refusals.clear()
    time.passes(minutes=1)
    story.work()
    assert (len(smtp.messages), visit().get("/healthz").response.json["status"]) == (2, "ok")


@pytest.mark.parametrize("reply", [SES_UNVERIFIED, "552 5.3.4 Message too big for system"])
def test_donors_and_owners_hear_of_no_bounce_unless_the_recipient_was_refused(smtp, owner, reply):
    story.invite(story.open_seats(story.buy_term(owner))[0], "jan@example.com")
    story.give(owner, "eva@example.com", when="2020-01-01")
    smtp.refusals["END"] = reply
    for _ in range(7):
        story.work()
    assert all(story.mails(to=f"{name}@example.com")[0].error for name in ("jan", "eva"))
    assert story.mails("gift_bounced") == story.mails("family_invitation_bounced") == []


def test_a_held_mail_blocks_no_other_and_staff_can_give_up_on_it(smtp, time, support):
    smtp.replies["odd@example.com"] = "554 5.7.1 Access denied"
    queue("odd@example.com", "a@example.com")
    story.work()
    time.passes(minutes=2)
    queue("b@example.com")
    story.work()
    assert len(smtp.messages) == 2
    page = support.get("/admin/")
    assert "554 5.7.1 Access denied" in page.text
    page.follow("1 mail is waiting.").follow("Your account at Family Portal").submit(
        "Dismiss this mail"
    )
    story.work()
    assert (dashboard_warnings.current().troubles, dashboard_warnings.current().failed_mail) == (
        [],
        0,
    )


def test_staff_dismiss_or_resend_all_failed_mail(smtp, support):
    smtp.refusals["RCPT"] = "550 No such user"
    queue("a@example.com", "b@example.com")
    story.work()
    page = support.get("/admin/").follow("2 mails could not be sent.").submit("Dismiss all")
    assert page.texts("td").count("Dismissed") == 2
    queue("c@example.com", "d@example.com", "e@example.com")
    story.work()
    smtp.refusals.clear()
    support.get("/admin/").follow("3 mails could not be sent.").submit("Send all again")
    story.work()
    assert [message["To"][0] for message in smtp.messages] == ["c", "d", "e"]
    assert list(map(action_of, db.session.scalars(select(AuditEntry).order_by("id"))))[-2:] == [
        "Dismissed all failed mail",
        "Sent all failed mail again",
    ]
    support.get(f"/admin/mail/{story.mails()[0].id}").submit("Send again")
    story.work()
    assert smtp.to("a@example.com")

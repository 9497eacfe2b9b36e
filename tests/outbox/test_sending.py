from contextlib import contextmanager, nullcontext

import pytest

from portal.accounts import mailed_links
from portal.accounts.models import Purpose
from portal.app import create_app
from portal.backoffice import dashboard_warnings
from portal.core import clock
from portal.core.transactions import lock, transaction
from portal.outbox import attempts, rendering, sending
from portal.outbox.models import Mail
from portal.outbox.smtp import ServerUnavailable
from tests.support import story
from tests.support.mail import queue


def test_mail_is_text_and_html_in_the_recipients_language(smtp):
    story.buy(story.person("eva@example.com", locale="sk"), "family_year")
    assert story.work() == []
    (message,), (mail,) = smtp.messages, story.mails()
    assert message["From"] == "Denník <news@example.com>"
    assert message["Subject"] == "Ďakujeme za platbu"
    assert message["X-Portal-Template"] == "payment_paid"
    assert message["Message-ID"] == f"<{mail.message_id}@portal.test>"
    text = message.get_body("plain").get_content()
    assert "10. marca 2028" in text
    assert "http://portal.test/subscriptions" in text.splitlines()
    assert (
        'href="http://portal.test/subscriptions" style=' in message.get_body("html").get_content()
    )


def test_pages_and_mail_say_where_to_reach_support_and_replies_go_there(
    smtp, configure, visit, ann
):
    assert "mailto:" not in visit().get("/").response.text
    configure(support_email=" Help@Example.com")
    assert visit().get("/").html.select_one("footer a")["href"] == "mailto:help@example.com"
    story.buy(ann, "web_month")
    story.work()
    (message,) = smtp.messages
    assert message["Reply-To"] == "help@example.com"
    for kind in ("plain", "html"):
        assert "help@example.com" in message.get_body(kind).get_content()


def test_many_messages_share_one_connection_and_go_out_once(smtp):
    queue(*(f"p{number}@example.com" for number in range(45)))
    story.work(), story.work()
    assert (len(smtp.messages), len(smtp.connections)) == (45, 1)


def test_a_sign_in_link_does_not_wait_behind_invitations(smtp, owner, visit):
    for number, seat in enumerate(story.open_seats(story.buy_term(owner))):
        story.invite(seat, f"p{number}@example.com")
    visit().get("/login/link").submit("Send the link", email=owner.email)
    story.work()
    assert smtp.messages[0]["X-Portal-Template"] == "sign_in_link"


def test_a_server_that_is_down_loses_nothing_and_staff_are_told(smtp, time):
    smtp.stop()
    queue("a@example.com", "b@example.com")
    for _ in range(25):
        time.passes(days=1)
        assert len(story.work()) == 1
    assert "The mail server cannot be used" in dashboard_warnings.current().troubles[0].message
    smtp.start()
    story.work()
    assert (len(smtp.messages), dashboard_warnings.current().troubles) == (2, [])


def test_a_passing_refusal_is_retried_after_growing_pauses(smtp, time):
    smtp.replies["full@example.com"] = "452 Mailbox full"
    queue("full@example.com", "fine@example.com")
    mail, pauses = story.mails()[0], []
    for _ in range(3):
        story.work()
        pauses.append((mail.due_at - clock.now()).seconds)
        time.set(mail.due_at)
    assert (pauses, len(smtp.messages)) == ([60, 120, 240], 1)
    smtp.replies.clear()
    story.work()
    assert (mail.status, len(smtp.messages)) == ("sent", 2)


def test_a_final_refusal_waits_for_staff_who_can_retry_but_see_no_link(smtp, support):
    smtp.replies["gone@example.com"] = "550 No such user"
    queue("gone@example.com")
    story.work()
    page = support.get("/admin/").follow("1 mail could not be sent.")
    page = page.follow("Your account at Family Portal")
    assert "550 No such user" in page.text
    assert "/link/" not in page.response.text
    smtp.replies.clear()
    page.submit("Send again")
    story.work()
    assert "/link/x/" in smtp.await_link("gone@example.com", "welcome")


def test_mail_claimed_by_a_worker_that_died_goes_out_later(smtp, time):
    queue("a@example.com")
    with transaction():
        attempts.claim(Mail)
    story.work()
    assert smtp.messages == []
    time.passes(minutes=3)
    story.work()
    assert len(smtp.messages) == 1


@pytest.mark.one_database
def test_names_stay_text_in_headers_and_html(smtp):
    name = "=?utf-8?q?x=0ABcc:_evil@example.com?= <b>&"
    owner = story.person("olga@example.com", first_name=name)
    story.invite(
        story.open_seats(story.buy_term(owner))[0], "a@háčky.example.com", message="<i>\nhi"
    )
    story.work()
    (message,) = smtp.to("a@xn--hky-ela4t.example.com")
    assert message["Bcc"] is None
    assert "evil@example.com?= <b>& is sharing" in message["Subject"]
    assert "&lt;i&gt;<br>hi" in message.get_body("html").get_content()
    assert "<i>\nhi" in message.get_body("plain").get_content().replace("\r", "")


def test_nothing_is_sent_inside_a_write_transaction_and_a_broken_mail_blocks_no_other(app):
    queue("a@example.com", "b@example.com")
    sent = []

    def send(message):
        with app.app_context(), transaction():
            lock(story.mails(to=message["To"])[0])
        sent.append(1 / (message["To"] == "b@example.com"))

    list(sending.send_due(contextmanager(lambda: (yield send)), lambda _mail: []))
    assert [mail.status for mail in story.mails()] == ["queued", "sent"]


@pytest.mark.one_database
def test_a_template_in_the_data_folder_replaces_the_mail_of_its_code(app, tmp_path):
    own = tmp_path / "templates/mail/welcome.html"
    own.parent.mkdir(parents=True)
    own.write_text('{% set subject = "Ahoy" %}<p>Come aboard</p>')
    queue("a@example.com")
    with create_app(app.config["SETTINGS"].model_copy(update={"home": tmp_path})).app_context():
        assert story.text_of(story.mails()[0]).split() == ["Ahoy", "Come", "aboard"]


def test_a_mail_that_is_sent_again_keeps_its_message_id(app):
    queue("a@example.com")
    (mail,) = story.mails()
    first = rendering.message(mail, [])["Message-ID"]
    with transaction():
        attempts.record_failure(mail, "550 No such user", is_final=True)
        attempts.send_again(mail)
    assert rendering.message(mail, [])["Message-ID"] == first


def test_staff_see_no_link_that_signs_in_resets_or_confirms(ann, support):
    with transaction():
        for purpose in set(Purpose) - {Purpose.INVITATION}:
            if purpose is Purpose.APPROVE_MOVE:
                mailed_links.request_approval(ann, "new@example.com")
            elif purpose is Purpose.COMPANY_SIGN_IN:
                mailed_links.request_agreement(ann, "Corp", None)
            else:
                mailed_links.request(purpose, ann.email)
    pages = [support.get(f"/admin/mail/{mail.id}") for mail in story.mails()]
    assert [page.status for page in pages] == [200] * 6
    for page in pages:
        assert "/link/" not in page.response.text
        assert "/move/" not in page.response.text
        assert "/agree/" not in page.response.text


def test_a_server_lost_in_a_batch_costs_no_attempt_and_the_rest_no_wait(ann, bob):
    def send(_message):
        raise ServerUnavailable("gone")

    for user in (ann, bob):
        story.buy(user, "web_month")
    with pytest.raises(ServerUnavailable):
        list(sending.send_due(lambda: nullcontext(send), lambda _mail: []))
    first, second = story.mails()
    assert (first.attempts, second.attempts, second.due_at) == (0, 0, clock.now())
    with story.unchanged(), transaction():
        attempts.send_again(second)


def test_a_mail_that_is_switched_off_with_no_listener_does_not_pile_up(ann, configure):
    configure(mail_off="payment_paid")
    story.buy(ann, "web_month")
    assert (story.work(), story.mails()[0].status) == ([], "sent")

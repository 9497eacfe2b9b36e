"""Encryption, passwords, and servers that hang up or take their time."""

import smtplib
import ssl
import subprocess

import pytest
from aiosmtpd.smtp import AuthResult

from portal.core import clock
from portal.core.db import db
from portal.core.transactions import transaction
from portal.jobs.worker import Worker
from portal.outbox import attempts, lease
from portal.outbox.models import Mail
from portal.outbox.smtp_login import find_password_warning
from tests.support import story
from tests.support.mail import HANG_UP, queue
from tests.support.servers import wait_for

pytestmark = pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    """A server's TLS context, and the file of its self-signed certificate."""
    key, public = (tmp_path_factory.mktemp("tls") / name for name in ("key.pem", "ca.pem"))
    request = "openssl req -x509 -newkey rsa:2048 -nodes -days 9000 -subj /CN=test"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", public]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(public, key)
    return context, public


def require_password(smtp, password, **options):
    def check(*given):
        return AuthResult(success=tuple(given[-1]) == (b"me@x", password.encode()), handled=False)

    smtp.stop()
    smtp.start(auth_required=True, authenticator=check, **{"auth_require_tls": False, **options})


@pytest.mark.one_database
@pytest.mark.parametrize("scheme", ["smtps", "smtp+starttls"])
def test_tls_checks_the_certificate_and_signs_in(smtp, configure, certificate, monkeypatch, scheme):
    context, public = certificate
    option = "ssl_context" if scheme == "smtps" else "tls_context"
    require_password(smtp, "p/w", auth_require_tls=scheme != "smtps", **{option: context})
    configure(smtp_url=f"{scheme}://me%40x:p%2Fw@127.0.0.1:{smtp.port}")
    queue("a@example.com")
    assert "CERTIFICATE_VERIFY_FAILED" in str(story.work()[0])
    monkeypatch.setenv("SSL_CERT_FILE", str(public))
    assert (story.work(), len(smtp.messages)) == ([], 1)


@pytest.mark.one_database
@pytest.mark.parametrize(("written", "lacking"), [("čaj", "LOGIN"), ("%C4%8Daj", "PLAIN")])
def test_a_password_may_have_an_accent(smtp, configure, written, lacking):
    require_password(smtp, "čaj", auth_exclude_mechanism=[lacking])
    configure(smtp_url=f"smtp://me%40x:káva@127.0.0.1:{smtp.port}")
    queue("a@example.com")
    assert "The mail server cannot be used: (535" in str(story.work()[0])
    configure(smtp_url=f"smtp://me%40x:{written}@127.0.0.1:{smtp.port}")
    assert (story.work(), len(smtp.messages)) == ([], 1)


@pytest.mark.one_database
@pytest.mark.parametrize("tls", ["self-signed", "broken"])
def test_a_password_in_plain_smtp_is_encrypted_if_possible(smtp, configure, certificate, tls):
    works = tls == "self-signed"
    context = certificate[0] if works else ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    require_password(smtp, "pw", tls_context=context, auth_require_tls=works)
    configure(smtp_url=f"smtp://me%40x:pw@127.0.0.1:{smtp.port}")
    queue("a@example.com")
    assert (story.work(), len(smtp.messages)) == ([], 1)


@pytest.mark.one_database
def test_a_password_that_may_cross_a_network_unencrypted_is_warned_of(
    app, configure, support, caplog
):
    configure(smtp_url="smtp://me:pw@mail.invalid")  # Never dialled: the worker is not started.
    Worker(app)
    for text in (support.get("/admin/").text, caplog.text):
        assert "password may travel unencrypted" in text
    for safe in ("smtp://mail.invalid", "smtps://me:pw@mail.invalid", "smtp://me:pw@localhost"):
        assert find_password_warning(safe) is None


@pytest.mark.one_database
@pytest.mark.parametrize(
    "reply", [HANG_UP, "421 4.7.0 Too many messages in this connection", "452 4.3.1 Session limit"]
)
def test_a_server_that_ends_a_connection_after_some_messages_is_dialled_again(smtp, reply):
    smtp.per_connection = 2, reply
    queue(*(f"p{number}@example.com" for number in range(5)))
    assert (story.work(), len(smtp.messages), len(smtp.connections)) == ([], 5, 3)


@pytest.mark.one_database
def test_only_the_wait_after_data_is_ten_minutes(smtp, monkeypatch):
    waits, read_reply = [], smtplib.SMTP.getreply
    monkeypatch.setattr(
        smtplib.SMTP, "getreply", lambda c: waits.append(c.sock.gettimeout()) or read_reply(c)
    )
    queue("a@example.com")
    story.work()
    assert waits[-4:] == [20, 600, 600, 20]  # RCPT, DATA, the message, QUIT.


def test_no_other_worker_gets_a_mail_while_a_slow_server_is_awaited(app, smtp, time, monkeypatch):
    def is_renewed():
        db.session.rollback()
        return all(mail.due_at > clock.now() for mail in story.mails())

    def take_nine_minutes():
        smtp.before_confirming = None
        time.passes(minutes=9)
        with app.app_context():
            wait_for(is_renewed)
            with transaction():
                claimed_by_another.append(attempts.claim(Mail))

    claimed_by_another = []
    monkeypatch.setattr(lease, "RENEW_EVERY_SECONDS", 0.01)
    smtp.before_confirming = take_nine_minutes
    queue("a@example.com")
    assert (story.work(), claimed_by_another, len(smtp.messages)) == ([], [None], 1)


@pytest.mark.one_database
def test_a_message_that_was_taken_but_not_confirmed_is_not_repeated_at_once(smtp):
    smtp.before_confirming = lambda: len(smtp.messages) > 1 and HANG_UP
    queue("a@example.com", "b@example.com")
    story.work(), story.work()
    unconfirmed = story.mails()[1]
    assert (len(smtp.messages), unconfirmed.status, unconfirmed.attempts) == (2, "queued", 1)

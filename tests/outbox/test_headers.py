"""Mail reads the same after it has crossed the wire."""

from email import message_from_bytes
from email.header import decode_header, make_header
from email.utils import getaddresses

import pytest

from portal.core.output.files import File
from portal.core.paths import LANGUAGES
from portal.outbox import rendering, samples
from portal.outbox.notices import Notice
from portal.outbox.plain_text import plain_text
from portal.outbox.smtp import connect
from tests.support import story
from tests.support.mail import queue

pytestmark = pytest.mark.one_database

LONG_NAME = "Žlté ľalie, šťastné ďatle a ďalší čitatelia Východného Slovenska, s.r.o."


@pytest.mark.parametrize("language", list(LANGUAGES))
def test_every_mail_parses_back_to_what_was_written(smtp, configure, language):
    configure(site_name=LONG_NAME)
    card = File(name=f"{LONG_NAME}.pdf", media_type="application/pdf", content=b"%PDF\n.\n")
    with connect(smtp.url) as send:
        for notice in Notice:
            mail = samples.mail(notice, language)
            mail.recipient, mail.message_id = f"{'e' * 60}@long.example.com", "x" * 70
            send(rendering.message(mail, [card]))
            written, read = rendering.render(mail, with_secret=True), smtp.messages[-1]
            assert (read["Subject"], read["To"]) == (written.subject, mail.recipient)
            text = read.get_body("plain").get_content().replace("\r", "")
            assert text.startswith(plain_text(written.body))
            (file,) = read.iter_attachments()
            assert (file.get_filename(), file.get_content()) == (card.name, card.content)
            assert not any(part.defects for part in read.walk())
            source = smtp.sources[-1].content
            assert source.isascii()
            assert f"Message-ID: <{mail.message_id}@".encode() in source


@pytest.mark.parametrize("name", ["Denník Z, s.r.o.", "Courier, Inc. (news)", LONG_NAME])
@pytest.mark.parametrize("is_site_name", [False, True])
def test_a_sender_with_a_comma_is_one_address(smtp, configure, name, is_site_name):
    address = "noreply@portal.test" if is_site_name else "news@example.com"
    configure(site_name=name, mail_from=None if is_site_name else f'"{name}" <{address}>')
    queue("a@example.com")
    story.work()
    (envelope,) = smtp.sources
    # The newer parser puts a space between a name's encoded words, against RFC 2047.
    header = message_from_bytes(envelope.content)["From"].replace("\r\n", "")
    ((encoded, read_address),) = getaddresses([header])
    assert str(make_header(decode_header(encoded))) == name
    assert read_address == envelope.mail_from == address


@pytest.mark.parametrize("has_utf8", [True, False])
def test_an_address_with_an_accent_needs_a_server_that_takes_it(smtp, has_utf8):
    smtp.stop()
    smtp.start(enable_SMTPUTF8=has_utf8)
    queue("ľuba@example.com", "a@example.com")
    assert story.work() == []
    assert [mail.status for mail in story.mails()] == ["sent" if has_utf8 else "failed", "sent"]
    assert (smtp.sources[0].rcpt_tos == ["ľuba@example.com"]) == has_utf8

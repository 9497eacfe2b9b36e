"""A real SMTP server on loopback, which can misbehave as the providers' servers do."""

import asyncio
import re
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP

from portal.core.transactions import transaction
from portal.jobs.worker import Worker
from portal.outbox.notices import Notice
from portal.outbox.queue import Address, notify
from tests.support.servers import free_port, wait_for

GMAIL_DAILY_CAP = (
    "550-5.4.5 Daily user sending limit exceeded. For more information on Gmail\r\n"
    "550 5.4.5 sending limits go to https://support.google.com/a/answer/166852 - gsmtp"
)
SES_UNVERIFIED = (
    "554 Message rejected: Email address is not verified. "
    "The following identities failed the check in region EU-WEST-1: news@example.com"
)
HANG_UP = "hang up"  # In place of a reply.


class _Protocol(SMTP):
    async def smtp_DATA(self, arg):  # noqa: N802
        if reply := self.event_handler.refusals.get("DATA"):
            await self.push(reply)
        else:
            await super().smtp_DATA(arg)

    async def push(self, status):
        if status != HANG_UP:
            await super().push(status)
        if status == HANG_UP or status[:3] == "421":  # RFC 5321, 3.8.
            self.transport.close()


class _Controller(Controller):
    def factory(self):
        return _Protocol(self.handler, **self.SMTP_kwargs)


class MailServer:
    def __init__(self):
        self.port = free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.messages = []
        self.connections = set()
        self.replies = {}  # By recipient, in place of accepting.
        self.refusals = {}  # For all mail, by step: MAIL, RCPT, DATA, or END after the message.
        self.per_connection = None  # So many messages, and the reply to one more.
        self.before_confirming = None  # Called with the message taken and the client waiting.
        self.sources = []  # Each envelope, with the message as it crossed the wire.
        self._controller = None

    def start(self, **options):
        self._controller = _Controller(self, hostname="127.0.0.1", port=self.port, **options)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
        self._controller = None

    async def handle_MAIL(self, _server, session, envelope, address, _options):  # noqa: N802
        if self.per_connection and getattr(session, "taken", 0) >= self.per_connection[0]:
            return self.per_connection[1]
        if "MAIL" not in self.refusals:
            envelope.mail_from = address
        return self.refusals.get("MAIL", "250 OK")

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        if "RCPT" in self.refusals:
            return self.refusals["RCPT"]
        if address not in self.replies:
            envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, _server, session, envelope):  # noqa: N802
        if "END" in self.refusals:
            return self.refusals["END"]
        session.taken = getattr(session, "taken", 0) + 1
        self.connections.add(session.peer)
        self.sources.append(envelope)
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        reply = self.before_confirming and await asyncio.to_thread(self.before_confirming)
        return reply or "250 OK"

    def to(self, address, notice=None):
        return [
            m
            for m in self.messages
            if m["To"] == address and notice in (None, m["X-Portal-Template"])
        ]

    def await_link(self, address, notice):
        message = wait_for(lambda: self.to(address, notice))[-1]
        return re.search(r"http\S+", message.get_body("plain").get_content())[0]


def queue(*addresses, notice=Notice.WELCOME, **variables):
    with transaction():
        for address in addresses:
            notify(notice, Address(address, "en"), secret_path="/link/x", **variables)


@pytest.fixture
def smtp(configure):
    server = MailServer()
    server.start()
    configure(smtp_url=server.url, mail_from="Denník <news@example.com>")
    yield server
    server.stop()


@pytest.fixture
def scheduler(app, smtp):
    running = Worker(app)
    running.start()
    yield
    running.stop()

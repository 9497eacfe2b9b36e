"""A real SMTP server on loopback."""

import re
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller

from portal.jobs.worker import Worker
from tests.support.servers import free_port, wait_for


class MailServer:
    def __init__(self):
        self.port = free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.messages = []
        self.connections = set()
        self.replies = {}  # By recipient, in place of accepting.
        self._controller = None

    def start(self, **options):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, **options)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
        self._controller = None

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        if address not in self.replies:
            envelope.rcpt_tos.append(address)
        return self.replies.get(address, "250 OK")

    async def handle_DATA(self, _server, session, envelope):  # noqa: N802
        self.connections.add(session.peer)
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def to(self, address, notice=None):
        return [
            m
            for m in self.messages
            if m["To"] == address and notice in (None, m["X-Portal-Template"])
        ]

    def await_link(self, address, notice):
        message = wait_for(lambda: self.to(address, notice))[-1]
        return re.search(r"http\S+", message.get_body("plain").get_content())[0]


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

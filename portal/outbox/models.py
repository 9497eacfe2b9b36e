"""The tables of queued and sent mail, of webhook endpoints, and of the calls to them."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, ForeignKey, Index, String, and_, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.core.db import Record, enum_column
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NOTE_LENGTH, new_code
from portal.outbox.notices import Notice


class Delivery(StrEnum):
    QUEUED = "queued"
    SENT = "sent"
    FAILED = "failed"


class Fault(StrEnum):
    """What the mail server objected to when it did not take a mail."""

    RECIPIENT = "recipient"
    MESSAGE = "message"
    SENDER = "sender"  # The site's address, account or connection, so all mail is affected.


class Outgoing(Record):
    """Something that the worker has to hand to another system."""

    __abstract__ = True

    # The same on every attempt, so that a receiver can tell a repeat.
    message_id: Mapped[str] = mapped_column(String(CODE_LENGTH), default=new_code)
    status: Mapped[Delivery] = mapped_column(default=Delivery.QUEUED)
    attempts: Mapped[int] = mapped_column(default=0)
    created_at: Mapped[datetime]
    due_at: Mapped[datetime]
    sent_at: Mapped[datetime | None]
    error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))


class Mail(Outgoing):
    """One mail to one recipient. It holds a template's variables, and is rendered when sent."""

    __tablename__ = "mails"
    __table_args__ = (Index(None, "status", "priority", "due_at", "id"),)

    notice: Mapped[Notice] = mapped_column(enum_column(Notice, checked=False))
    priority: Mapped[int]
    recipient: Mapped[str] = mapped_column(String(EMAIL_LENGTH), index=True)
    user_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"), index=True)
    locale: Mapped[str] = mapped_column(String(10))
    variables: Mapped[dict[str, Any]] = mapped_column(JSON)
    about_id: Mapped[int | None]  # The payment or gift, for a notice that has to find it again.
    # The path of a secret link. It is signed only for sending, and becomes the template's `link`.
    secret_path: Mapped[str | None] = mapped_column(String(200))
    fault: Mapped[Fault | None] = mapped_column(enum_column(Fault, checked=False))
    is_dismissed: Mapped[bool] = mapped_column(server_default=false())

    @property
    def is_held(self) -> bool:
        """Whether the mail waits because the server refuses the site or cannot be reached."""
        return self.status is Delivery.QUEUED and self.fault is Fault.SENDER

    @property
    def can_be_dismissed(self) -> bool:
        return self.is_held or (self.status is Delivery.FAILED and not self.is_dismissed)


BOUNCED = and_(Mail.status == Delivery.FAILED, Mail.fault == Fault.RECIPIENT)
HELD = and_(Mail.status == Delivery.QUEUED, Mail.fault == Fault.SENDER)
NEEDS_STAFF = and_(Mail.status == Delivery.FAILED, ~Mail.is_dismissed)


class WebhookEndpoint(Record):
    """A URL that an admin has set up to receive the events of some topics."""

    __tablename__ = "webhook_endpoints"

    url: Mapped[str] = mapped_column(String(NOTE_LENGTH))
    secret: Mapped[str] = mapped_column(String(100))
    topics: Mapped[list[str]] = mapped_column(JSON)
    is_on: Mapped[bool] = mapped_column(default=True)
    # It is off because it answered 410, and not by an admin's choice.
    is_gone: Mapped[bool] = mapped_column(server_default=false())
    # While it is down, one call at a time finds out whether it is back.
    failures: Mapped[int] = mapped_column(default=0)
    paused_until: Mapped[datetime | None]


class WebhookCall(Outgoing):
    """One event for one endpoint."""

    __tablename__ = "webhook_calls"
    __table_args__ = (Index(None, "status", "endpoint_id", "due_at", "id"),)

    endpoint_id: Mapped[int] = mapped_column(ForeignKey(WebhookEndpoint.id))
    event: Mapped[str] = mapped_column(String(80))
    data: Mapped[dict[str, Any]] = mapped_column(JSON)
    secret_path: Mapped[str | None] = mapped_column(String(200))

    endpoint: Mapped[WebhookEndpoint] = relationship()

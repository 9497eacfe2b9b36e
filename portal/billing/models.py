"""The tables that track the portal's dealings with card services."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    ForeignKey,
    Index,
    String,
    Text,
    UniqueConstraint,
    text,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.core import clock, urls
from portal.core.db import Record
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NOTE_LENGTH, new_code
from portal.payments.models import GATEWAY_CODE_LENGTH, Payment
from portal.payments.movements import Origin
from portal.plans.models import Plan


class AttemptKind(StrEnum):
    CHECKOUT = "checkout"  # The customer pays on the service's page.
    OFF_SESSION = "off_session"  # The worker charges a saved card, with the customer away.
    NEW_CARD = "new_card"  # The customer saves a card, and pays nothing.


class AttemptState(StrEnum):
    OPEN = "open"
    SUCCEEDED = "succeeded"
    FAILED = "failed"


_IS_OPEN = text("state = 'open'")


class CardAttempt(Record):
    """One try to take a payment or save a card. It is committed before the gateway is called.

    `key` is the portal's name for the attempt. `session_ref` and `intent_ref` are the service's ids
    for its page and for its charge. `check_at` is when the worker next asks how it stands.
    """

    __tablename__ = "card_attempts"
    __table_args__ = (
        CheckConstraint("(kind = 'new_card') = (payment_id IS NULL)", name="subject"),
        # While one try may still take the money, no other starts.
        Index(
            "uq_card_attempts_open",
            "payment_id",
            unique=True,
            sqlite_where=_IS_OPEN,
            postgresql_where=_IS_OPEN,
        ),
        Index(None, "state", "check_at"),
    )

    key: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    keys_used: Mapped[int] = mapped_column(server_default="0")
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH), server_default="stripe")
    kind: Mapped[AttemptKind]
    state: Mapped[AttemptState] = mapped_column(default=AttemptState.OPEN)
    payment_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), index=True)
    # The order that waits for the card, if the attempt only saves one. See `cards.begin_checkout`.
    for_payment_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), index=True)
    renewal_id: Mapped[int | None] = mapped_column(ForeignKey(Plan.id), index=True)
    session_ref: Mapped[str | None] = mapped_column(String(255), index=True)
    session_url: Mapped[str | None] = mapped_column(Text)
    intent_ref: Mapped[str | None] = mapped_column(String(255), index=True)
    # This attempt's money is what paid the payment. False for a wrong amount or a second charge.
    # For a card that an order waits for, false if that card may not have the order's intro.
    is_accepted: Mapped[bool] = mapped_column(default=False)
    is_disputed: Mapped[bool] = mapped_column(default=False)
    received: Mapped[int] = mapped_column(BigInteger, server_default="0")  # As its receipt says.
    # What the gateway last said had gone back to the card.
    refunded: Mapped[int] = mapped_column(BigInteger, server_default="0")
    charged_back: Mapped[int] = mapped_column(BigInteger, server_default="0")
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    check_at: Mapped[datetime]
    # When the gateway's list of changes named it, until the worker has looked it up.
    reported_at: Mapped[datetime | None] = mapped_column(index=True)

    payment: Mapped[Payment | None] = relationship(foreign_keys=payment_id)
    for_payment: Mapped[Payment | None] = relationship(foreign_keys=for_payment_id)
    plan: Mapped[Plan | None] = relationship()

    @property
    def renewal(self) -> Plan | None:
        """The name by which gateways know `plan`. An order that waits for a card has none yet."""
        if self.for_payment:
            return Plan(user=self.for_payment.user, user_id=self.for_payment.user_id)
        return self.plan

    @property
    def subject(self) -> Payment | None:
        """The payment that it pays, or that waits for its card."""
        return self.payment or self.for_payment

    @property
    def request_key(self) -> str:
        """The idempotency key of the next call."""
        return f"{self.key}-{self.keys_used}" if self.keys_used else self.key

    @property
    def origin(self) -> Origin:
        return Origin(gateway=self.gateway, reference=self.intent_ref)

    @property
    def held(self) -> int:
        """What the attempt brought and has not gone back to the card."""
        return self.received - self.refunded - self.charged_back

    @property
    def return_url(self) -> str:
        return urls.absolute(f"/cards/return/{self.key}")

    @property
    def returned(self) -> tuple[int, int]:
        """The money that has gone back to the card, as (refunded, charged back)."""
        return self.refunded, self.charged_back


class CatchUp(Record):
    """The time up to which `catching_up` has read a gateway's list of changes."""

    __tablename__ = "catch_ups"

    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH), unique=True)
    read_until: Mapped[datetime]


class RefundRequest(Record):
    """A refund that the API was asked for under an Idempotency-Key.

    It is written before any money moves, so that a repeat after a crash goes on with the same
    refund instead of starting another.
    """

    __tablename__ = "refund_requests"

    key: Mapped[str] = mapped_column(String(64), unique=True)
    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    amount: Mapped[int] = mapped_column(BigInteger)
    refunded_before: Mapped[int] = mapped_column(BigInteger)
    is_done: Mapped[bool] = mapped_column(default=False)
    created_at: Mapped[datetime] = mapped_column(default=clock.now)


class Restore(Record):
    """The latest restore from a backup, and how far its aftermath is. There is one row at most."""

    __tablename__ = "restores"

    restored_at: Mapped[datetime]
    lost_since: Mapped[datetime | None]  # The backup is no older than this.
    last_invoice_id: Mapped[int]  # Of those in the backup.
    # The codes of the gateways whose renewals wait until their charges have been compared.
    uncompared: Mapped[list[str]] = mapped_column(JSON)
    compared_at: Mapped[datetime | None]
    last_numbers: Mapped[list[str]] = mapped_column(JSON)  # As the operator stated them.
    seen_at: Mapped[datetime | None]  # When an admin had looked.


class LostCharge(Record):
    """A charge that the card service knows and a restored site does not."""

    __tablename__ = "lost_charges"
    __table_args__ = (UniqueConstraint("gateway", "intent_ref"),)

    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH))
    intent_ref: Mapped[str] = mapped_column(String(255))
    charged_at: Mapped[datetime]
    amount: Mapped[int] = mapped_column(BigInteger)
    refunded: Mapped[int] = mapped_column(BigInteger, default=0)  # When it was found.
    currency: Mapped[str] = mapped_column(String(3))
    description: Mapped[str] = mapped_column(String(NOTE_LENGTH))
    # These two say whose renewals wait for it, and are cleared when it is dealt with.
    email: Mapped[str | None] = mapped_column(String(EMAIL_LENGTH), index=True)
    card_ref: Mapped[str | None] = mapped_column(String(255), index=True)
    is_tried: Mapped[bool] = mapped_column(default=False)  # The worker has looked for its order.
    is_open: Mapped[bool] = mapped_column(default=True)
    payment_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), index=True)

    payment: Mapped[Payment | None] = relationship()

    def close(self) -> None:
        self.is_open = False
        self.email = None
        self.card_ref = None

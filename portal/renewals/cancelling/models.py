"""The record of a notice or a withdrawal."""

from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import JSON, ForeignKey, String
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import Record, enum_column
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NAME_LENGTH, NOTE_LENGTH, new_code
from portal.payments.models import Payment


class RequestKind(StrEnum):
    NOTICE = "notice"
    WITHDRAWAL = "withdrawal"


class RequestState(StrEnum):
    UNCONFIRMED = "unconfirmed"  # A withdrawal whose mailed link has not been used.
    FOR_STAFF = "for_staff"
    DONE = "done"
    TAKEN_BACK = "taken_back"


class ConsumerRequest(Record):
    """What someone sent from /cancel or /withdraw, as they typed it, and what became of it."""

    __tablename__ = "consumer_requests"

    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    kind: Mapped[RequestKind] = mapped_column(enum_column(RequestKind, checked=False))
    state: Mapped[RequestState] = mapped_column(
        enum_column(RequestState, checked=False), index=True
    )
    received_at: Mapped[datetime] = mapped_column(default=clock.now)
    name: Mapped[str] = mapped_column(String(NAME_LENGTH))
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH), index=True)
    variable_symbol: Mapped[str | None] = mapped_column(String(10))
    is_for_cause: Mapped[bool] = mapped_column(default=False)
    reason: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    from_day: Mapped[date | None]  # None means as soon as possible.

    user_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    is_proved: Mapped[bool] = mapped_column(default=False)
    stopped_renewal_ids: Mapped[list[int]] = mapped_column(JSON, default=list)
    payment_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), index=True)

    user: Mapped[User | None] = relationship()
    payment: Mapped[Payment | None] = relationship()

    @property
    def path(self) -> str:
        return f"/requests/{self.code}"

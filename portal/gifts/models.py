"""The gifts table."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import CheckConstraint, ForeignKey, String, and_
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import User
from portal.accounts.postal import Postal
from portal.core import urls
from portal.core.columns import Document
from portal.core.db import Record, enum_column
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NAME_LENGTH, NOTE_LENGTH
from portal.payments.models import Payment
from portal.plans.packages import HoldsPackage
from portal.subscriptions.models import Subscription


class GiftStatus(StrEnum):
    NOT_SENT = "not_sent"
    SENT = "sent"
    CANCELED = "canceled"


class Design(StrEnum):
    """The look of a gift's card. All but the classic frame have a picture in `static/cards/`."""

    RIBBON = "ribbon"
    STARS = "stars"
    CONFETTI = "confetti"
    CLASSIC = "classic"


class Gift(HoldsPackage, Record):
    """A package that a payment bought for someone else, and the state of its delivery.

    Lock a gift after its payment, and before any family or user.
    """

    __tablename__ = "gifts"
    __table_args__ = (
        CheckConstraint("status <> 'sent' OR subscription_id IS NOT NULL", name="sent"),
        CheckConstraint("status = 'not_sent' OR due_at IS NULL", name="due"),
        CheckConstraint("code IS NOT NULL OR recipient_email IS NOT NULL", name="recipient"),
    )

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), unique=True)
    status: Mapped[GiftStatus] = mapped_column(default=GiftStatus.NOT_SENT)
    # A gift has an address and a time, or, to be handed over in person, a code.
    recipient_email: Mapped[str | None] = mapped_column(String(EMAIL_LENGTH), index=True)
    addressed_at: Mapped[datetime]  # When that address was given.
    starts_at: Mapped[datetime | None]
    code: Mapped[str | None] = mapped_column(String(CODE_LENGTH), unique=True)
    timezone: Mapped[str] = mapped_column(String(64))  # The donor's, in which the day was chosen.
    locale: Mapped[str] = mapped_column(String(10))
    recipient_name: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    donor_name: Mapped[str] = mapped_column(String(EMAIL_LENGTH))
    message: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    design: Mapped[Design] = mapped_column(
        enum_column(Design, checked=False), server_default=Design.CLASSIC
    )
    postal: Mapped[Postal | None] = mapped_column(Document(Postal))  # From REMP, until delivery.

    due_at: Mapped[datetime | None] = mapped_column(index=True)  # Set while it is paid and waits.
    error: Mapped[str | None] = mapped_column(String(NOTE_LENGTH), index=True)
    sent_at: Mapped[datetime | None]
    recipient_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    subscription_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), unique=True)
    made_account: Mapped[bool] = mapped_column(default=False)
    has_bounced: Mapped[bool] = mapped_column(default=False)

    payment: Mapped[Payment] = relationship()
    recipient: Mapped[User | None] = relationship()
    subscription: Mapped[Subscription | None] = relationship()

    @property
    def path(self) -> str:
        return f"/redeem/{self.code}"

    @property
    def url(self) -> str:
        return urls.absolute(self.path)


# Gifts that need staff's attention, because their delivery failed or their mail bounced.
IN_TROUBLE = and_(Gift.status != GiftStatus.CANCELED, Gift.error.is_not(None))

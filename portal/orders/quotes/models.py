"""The table of quotes."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from pydantic import BaseModel, ConfigDict
from sqlalchemy import BigInteger, ForeignKey, String, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import User
from portal.core import clock, urls
from portal.core.columns import Document
from portal.core.db import Record
from portal.core.text import CODE_LENGTH, NOTE_LENGTH, new_code
from portal.family.models import Term
from portal.payments.billing_details import BillTo
from portal.payments.models import BANK_TRANSFER, Payment, PaymentItem
from portal.plans.packages import HoldsPackage


class QuoteStatus(StrEnum):
    DRAFT = "draft"
    SENT = "sent"
    ACCEPTED = "accepted"
    WITHDRAWN = "withdrawn"


class QuotedItem(BaseModel):
    """What a `PaymentItem` will be."""

    model_config = ConfigDict(frozen=True, from_attributes=True)

    subscription_type_id: int
    name: str
    count: int
    price: int
    vat: Decimal
    is_vat_given: bool
    net_price: int | None
    rounding: int | None
    agreed_price: int | None
    agreed_vat: Decimal | None


class Deal(BaseModel):
    """The order that a quote offers, which no edit of the catalog changes."""

    model_config = ConfigDict(frozen=True)

    items: list[QuotedItem]
    bill_to: BillTo
    on_invoice: bool
    gateway: str = BANK_TRANSFER
    start_at: datetime | None = None
    end_at: datetime | None = None
    meta: dict[str, str] = {}
    follows_until: datetime | None = None  # The end that the term which it renews had.


class Quote(HoldsPackage, Record):
    """An offer to one customer. Whoever has its link can accept it once it is sent."""

    __tablename__ = "quotations"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    # Names what made it, so that a repeat makes no second one.
    request_key: Mapped[str] = mapped_column(String(64), unique=True)
    status: Mapped[QuoteStatus] = mapped_column(default=QuoteStatus.DRAFT, index=True)
    deal: Mapped[Deal] = mapped_column(Document(Deal))
    amount: Mapped[int] = mapped_column(BigInteger)
    follows_id: Mapped[int | None] = mapped_column(ForeignKey(Term.id), index=True)  # If it renews.
    valid_until: Mapped[date]
    note: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    is_adjusted: Mapped[bool] = mapped_column(default=False, server_default=false())
    send_on: Mapped[date | None]  # The day on which a renewal's draft goes out by itself.
    sent_at: Mapped[datetime | None]
    # Counts its changes, so that nobody accepts what they have not seen.
    revision: Mapped[int] = mapped_column(default=1)
    days_to_pay: Mapped[int]
    payment_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), unique=True)

    user: Mapped[User] = relationship()
    follows: Mapped[Term | None] = relationship()
    payment: Mapped[Payment | None] = relationship()

    @property
    def number(self) -> str:
        return self.number_for(self.id)

    @staticmethod
    def number_for(quote_id: int) -> str:
        return f"Q-{quote_id:05}"

    @property
    def path(self) -> str:
        return f"/quotes/{self.code}"

    @property
    def url(self) -> str:
        return urls.absolute(self.path)

    @property
    def is_open(self) -> bool:
        """Whether it is neither accepted nor withdrawn. It may have expired."""
        return self.status in (QuoteStatus.DRAFT, QuoteStatus.SENT)

    @property
    def has_expired(self) -> bool:
        return self.is_open and self.valid_until < clock.today()

    @property
    def items(self) -> list[PaymentItem]:
        """The items of its order, as new rows that are not saved."""
        return [PaymentItem(**each.model_dump(exclude_none=True)) for each in self.deal.items]

    @property
    def bill_to(self) -> BillTo:
        return self.deal.bill_to

    @property
    def meta(self) -> dict[str, str]:
        return self.deal.meta

"""The rows of the books. None of them is ever deleted, also not by an erasure."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict
from sqlalchemy import BigInteger, ForeignKey, Index, String, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.core.columns import Document
from portal.core.db import Base, Record
from portal.core.input.fields import WrittenLength
from portal.payments.billing_details import BillingDetails
from portal.payments.models import Payment
from portal.payments.vat import RateTotal
from portal.subscriptions.models import Subscription

NUMBER_LENGTH = 60


class Sale(Record):
    """Revenue at one VAT rate on one day. It is negative where a price was given back."""

    __tablename__ = "sales"
    # With all that the report adds up, so that it reads only this index.
    __table_args__ = (Index("ix_sales_by_day", "day", "country", "vat", "net", "gross"),)

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    day: Mapped[date]
    country: Mapped[str | None] = mapped_column(String(2))  # None is the seller's own.
    vat: Mapped[Decimal]
    net: Mapped[int] = mapped_column(BigInteger)
    gross: Mapped[int] = mapped_column(BigInteger)


class Deferral(Record):
    """A net amount that is earned evenly over some days, as the books had it for a time.

    It counts from `since`, and until the day before `until`. When its sale or its period changes,
    it gets an `until` and other rows take over, so the figures of earlier days stay as they were.
    """

    __tablename__ = "deferrals"

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    since: Mapped[date]
    until: Mapped[date | None]
    net: Mapped[int] = mapped_column(BigInteger)
    starts_on: Mapped[date | None]  # None while nothing can be earned, as for a gift that waits.
    days: Mapped[int]
    # The period that it follows, as that was.
    subscription_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id))
    start_at: Mapped[datetime | None]
    end_at: Mapped[datetime | None]


class InvoiceLine(BaseModel):
    """One item on an invoice. Its amounts are for the whole count, and negative for a reduction."""

    model_config = ConfigDict(frozen=True)

    name: str
    count: int = 1
    vat: Decimal
    gross: int
    net: int = 0
    start: date | None = None
    end: date | None = None
    length: WrittenLength | None = None  # For a gift, whose days are not known yet.


class PeppolAddress(NamedTuple):
    scheme: str
    id: str

    def __str__(self) -> str:
        return f"{self.scheme}:{self.id}"


class PeppolRoute(BaseModel):
    """Between whom Peppol carries an invoice, and how its buyer reaches the seller."""

    model_config = ConfigDict(frozen=True)

    sender: PeppolAddress
    receiver: PeppolAddress
    email: str | None
    phone: str | None


class InvoiceContent(BaseModel):
    """All that an invoice or a credit note states, as it stood when it was issued."""

    model_config = ConfigDict(frozen=True)

    locale: str
    currency: str
    seller: BillingDetails
    buyer: BillingDetails  # Its `company` is a consumer's name or email address.
    buyer_email: str
    buyer_reference: str | None
    variable_symbol: str
    paid_on: date  # The tax day, which for a sale on invoice is not the day of its money.
    reverse_charge: bool
    zero_vat_reason: str | None
    lines: list[InvoiceLine]
    rates: list[RateTotal]
    was_on_invoice: bool = False
    # These three are set if the sale was not paid yet. A credit note's amount is no longer due.
    amount_due: int = 0
    due_on: date | None = None
    iban: str | None = None
    peppol: PeppolRoute | None = None  # Without it, the XML is only that of EN 16931.

    @property
    def net(self) -> int:
        return sum(rate.net for rate in self.rates)

    @property
    def gross(self) -> int:
        return sum(rate.gross for rate in self.rates)


class InvoiceKind(StrEnum):
    INVOICE = "invoice"
    CREDIT_NOTE = "credit_note"
    # An invoice for money that had been credited and came back, as after a dispute that was won.
    SUPPLEMENT = "supplement"


class Invoice(Record):
    """An invoice or a credit note."""

    __tablename__ = "invoices"
    __table_args__ = (
        UniqueConstraint("series", "position"),
        Index(None, "day", "id"),
        Index(None, "tax_day", "id"),
    )

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    kind: Mapped[InvoiceKind]
    day: Mapped[date]  # Of its issue.
    tax_day: Mapped[date]  # Of the sale or the refund that it states.
    last_sale_id: Mapped[int | None]  # The payment's latest `Sale` when it was issued.
    # These three are empty only inside the transaction that issues it. See `numbering`.
    number: Mapped[str | None] = mapped_column(String(NUMBER_LENGTH), unique=True)
    series: Mapped[str | None] = mapped_column(String(NUMBER_LENGTH))
    position: Mapped[int | None]
    corrects_id: Mapped[int | None] = mapped_column(ForeignKey("invoices.id"), index=True)
    # The totals of `content`, negative for a credit note.
    net: Mapped[int] = mapped_column(BigInteger)
    gross: Mapped[int] = mapped_column(BigInteger)
    content: Mapped[InvoiceContent] = mapped_column(Document(InvoiceContent))

    payment: Mapped[Payment] = relationship()
    corrects: Mapped["Invoice | None"] = relationship(remote_side="Invoice.id")

    @property
    def is_credit_note(self) -> bool:
        return self.kind is InvoiceKind.CREDIT_NOTE

    def url(self, extension: str) -> str:
        return f"{self.payment.url}/invoices/{self.id}.{extension}"

    def file_name(self, extension: str) -> str:
        return f"{(self.number or '').replace('/', '_')}.{extension}"


class InvoiceSeries(Base):
    """The last position that was given out in one series of numbers, such as `2027-#`."""

    __tablename__ = "invoice_series"

    name: Mapped[str] = mapped_column(String(NUMBER_LENGTH), primary_key=True)
    last: Mapped[int]
    # How many positions have no invoice here, since a restore lost those.
    skipped: Mapped[int] = mapped_column(server_default="0")

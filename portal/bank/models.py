"""What is kept of bank statements. A debit is stored only if it may undo a credit."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import BigInteger, Column, ForeignKey, Index, String, Table
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.bank.formats.layouts import Layout
from portal.core.columns import Document
from portal.core.db import Base, Record, enum_column
from portal.core.text import NAME_LENGTH, NOTE_LENGTH
from portal.payments.models import Movement, Payment


class Doubt(StrEnum):
    """Why a transfer waits for staff."""

    NO_PAYMENT = "no_payment"
    SEVERAL_PAYMENTS = "several_payments"
    OTHER_CURRENCY = "other_currency"
    MAYBE_IMPORTED = "maybe_imported"
    REVERSAL = "reversal"  # The bank has taken a credit back.
    MIRRORED = "mirrored"  # A debit looks as if it did, and the bank does not say.
    RETURNED = "returned"  # Money that the site had sent has come back.
    FOR_ANOTHER = "for_another"  # Its payment needs less, and the customer has another unpaid.
    REST = "rest"  # Staff have allocated a part.
    TAKEN_BACK = "taken_back"  # Staff have taken an allocation back.


allocations = Table(
    "allocations",
    Base.metadata,
    Column("movement_id", ForeignKey(Movement.id), primary_key=True),
    Column("transfer_id", ForeignKey("transfers.id"), nullable=False, index=True),
)


class Transfer(Record):
    """A credit from a statement, or a debit that may undo one.

    It is *allocated* to payments, in parts if need be, and each part is a movement. What is neither
    allocated nor dismissed waits, and `doubt` then says why.
    """

    __tablename__ = "transfers"
    __table_args__ = (Index("ix_transfers_alike", "format", "amount", "variable_symbol", "day"),)

    key: Mapped[str] = mapped_column(String(64), unique=True)  # See `duplicates.keys_of`.
    format: Mapped[str] = mapped_column(String(10))
    bank_id: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    day: Mapped[date]
    amount: Mapped[int] = mapped_column(BigInteger)
    currency: Mapped[str] = mapped_column(String(3))
    variable_symbol: Mapped[str | None] = mapped_column(String(10))
    text: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    payer_name: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    payer_account: Mapped[str | None] = mapped_column(String(50), index=True)
    doubt: Mapped[Doubt | None] = mapped_column(enum_column(Doubt, checked=False), index=True)
    # The earlier transfer that this one may repeat, or that it reverses.
    earlier_id: Mapped[int | None] = mapped_column(ForeignKey("transfers.id"), index=True)
    dismissed_amount: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")

    earlier: Mapped["Transfer | None"] = relationship(remote_side="Transfer.id")
    movements: Mapped[list[Movement]] = relationship(secondary=allocations, order_by=Movement.id)

    @property
    def rest(self) -> int:
        """The amount that waits."""
        allocated = sum(each.amount for each in self.movements)
        return self.amount - allocated - (self.dismissed_amount or 0)

    @property
    def payments(self) -> list[Payment]:
        return list(dict.fromkeys(each.payment for each in self.movements))


class Unsaved(NamedTuple):
    """What a dry run remembers of a transfer that it would store, in a tenth of the memory."""

    key: str
    format: str
    bank_id: str | None
    day: date
    amount: int
    currency: str
    variable_symbol: str | None
    text: str | None
    payer_account: str | None
    doubt: Doubt | None
    id: None

    @classmethod
    def of(cls, transfer: Transfer) -> "Unsaved":
        return cls(*(getattr(transfer, name) for name in cls._fields))


class RememberedLayout(Record):
    """Which columns staff chose for the tables that have one bank's headings."""

    __tablename__ = "bank_layouts"

    fingerprint: Mapped[str] = mapped_column(String(64), unique=True)
    layout: Mapped[Layout] = mapped_column(Document(Layout))

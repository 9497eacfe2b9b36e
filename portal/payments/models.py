"""The tables of payments and their items. Amounts are in minor units, such as cents."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    ForeignKey,
    Index,
    String,
    Text,
    case,
    false,
    true,
)
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.actors import ActorKind
from portal.accounts.models import Reservable, User
from portal.catalog.models import SubscriptionType
from portal.core import clock, urls
from portal.core.columns import Document
from portal.core.db import Record, always_joined, db, enum_column
from portal.core.i18n import _, lazy_in
from portal.core.text import CODE_LENGTH, EMAIL_LENGTH, NAME_LENGTH, NOTE_LENGTH, new_code
from portal.payments.billing_details import BillingDetails, BillTo


class PaymentStatus(StrEnum):
    PENDING = "pending"
    PAID = "paid"
    FAILED = "failed"
    CANCELED = "canceled"
    REFUNDED = "refunded"


STATUS_NAMES = {
    PaymentStatus.PENDING: lazy_in("payment", "Awaiting payment"),
    PaymentStatus.PAID: lazy_in("payment", "Paid"),
    PaymentStatus.FAILED: lazy_in("payment", "Failed"),
    PaymentStatus.CANCELED: lazy_in("payment", "Canceled"),
    PaymentStatus.REFUNDED: lazy_in("payment", "Refunded"),
}


# With these two gateways, staff or another system (by the API) report that the money has arrived.
# Every other gateway takes cards.
BANK_TRANSFER, CASH = "bank_transfer", "cash"
GATEWAY_CODE_LENGTH = 40


class ItemType(StrEnum):
    SUBSCRIPTION_TYPE = "subscription_type"
    GIFT = "gift"
    CREDIT = "credit"
    DISCOUNT = "discount"


class Problem(StrEnum):
    """Why staff must look at a payment."""

    WRONG_AMOUNT = "wrong_amount"
    PAID_TWICE = "paid_twice"
    OWED_BACK = "owed_back"
    UNDELIVERED = "undelivered"
    BASE_REFUNDED = "base_refunded"
    DISPUTED = "disputed"
    DISPUTE_LOST = "dispute_lost"
    DISPUTE_WON_LATE = "dispute_won_late"
    REFUND_FAILED = "refund_failed"
    CHARGE_BLOCKED = "charge_blocked"
    CHARGED_WHILE_STOPPED = "charged_while_stopped"
    UNKNOWN_AT_GATEWAY = "unknown_at_gateway"
    NO_ADDRESS = "no_address"
    NO_ACCESS_BACK = "no_access_back"


class Payment(Reservable, Record):
    """An amount that a customer owes or has paid. Its `orders.models.Order` says what it buys.

    People and banks know it by its variable symbol, the ten-digit reference of a transfer.

    `amount` is the price. The other amounts are totals of its movements and of its sales. Paid
    twice and then refunded 160.00, a price of 150.00 has 300.00 received and 160.00 refunded, of
    which only 10.00 is credited: the rest was never revenue.

    Three things happen to it, and each is stored apart. It is *sold* on `sold_on`, when it is
    booked and invoiced. Its order is *delivered*. And `status` says how its money stands. In
    advance, the money comes first. On invoice, it comes last.
    """

    __tablename__ = "payments"
    __table_args__ = (
        CheckConstraint("credited_amount BETWEEN 0 AND amount", name="amount"),
        CheckConstraint("refunded_amount BETWEEN 0 AND received_amount", name="refunded"),
        CheckConstraint("(status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)", name="paid_at"),
        Index(None, "status", "id"),
        # With the id, so that the balances find the sales on invoice in this index alone.
        Index(None, "is_on_invoice", "paid_at", "id"),
    )

    variable_symbol: Mapped[str] = mapped_column(String(10), unique=True)
    # The payment's page is found by this, since a variable symbol is short enough to guess.
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    # Names the request that made the payment, so that a repeat finds it and makes no second one.
    request_key: Mapped[str | None] = mapped_column(String(64), unique=True)
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH))  # As it was, for the receipt.
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH))
    method: Mapped[str | None] = mapped_column(String(GATEWAY_CODE_LENGTH))  # As its gateway said.
    status: Mapped[PaymentStatus] = mapped_column(default=PaymentStatus.PENDING)
    amount: Mapped[int] = mapped_column(BigInteger)
    received_amount: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    refunded_amount: Mapped[int] = mapped_column(BigInteger, default=0)  # Chargebacks too.
    credited_amount: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    written_off_amount: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    currency: Mapped[str] = mapped_column(String(3))
    meta: Mapped[dict[str, str]] = mapped_column(JSON)
    billing: Mapped[BillingDetails | None] = mapped_column(Document(BillingDetails))
    buyer_reference: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    search_text: Mapped[str | None] = mapped_column(Text, index=True)  # Of the two above.
    reverse_charge: Mapped[bool] = mapped_column(server_default=false())
    no_vat: Mapped[bool] = mapped_column(server_default=false())
    zero_vat_reason: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    # The buyer's country, if that decided the VAT. Otherwise the sale counts in the seller's.
    tax_country: Mapped[str | None] = mapped_column(String(2))
    note: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    due_on: Mapped[date | None]  # Set when the payer is asked for a transfer.
    is_reminded: Mapped[bool] = mapped_column(server_default=false())
    is_on_invoice: Mapped[bool] = mapped_column(default=False, server_default=false())
    chased_days: Mapped[int | None]  # The last of `orders.overdue_invoices.STEPS` that was taken.
    sold_on: Mapped[date | None]  # Its tax day.
    paid_at: Mapped[datetime | None]
    is_debiting: Mapped[bool] = mapped_column(server_default=false())  # A debit is on its way.
    # How many debits have failed or were taken back since it was last paid, and when the first did.
    failed_debits: Mapped[int] = mapped_column(default=0, server_default="0")
    debit_failed_at: Mapped[datetime | None]
    problem: Mapped[Problem | None] = mapped_column(enum_column(Problem, checked=False), index=True)

    user: Mapped[User] = relationship()
    items: Mapped[list["PaymentItem"]] = relationship(
        order_by="PaymentItem.id", cascade="all, delete-orphan"
    )

    @property
    def path(self) -> str:
        return f"/payments/{self.code}"

    @property
    def url(self) -> str:
        return urls.absolute(self.path)

    @property
    def is_by_card(self) -> bool:
        return self.gateway not in (BANK_TRANSFER, CASH)

    @property
    def is_payable(self) -> bool:
        """Whether the customer can still pay it: it is pending, or failed and can be retried."""
        return self.status in (PaymentStatus.PENDING, PaymentStatus.FAILED)

    @property
    def held_amount(self) -> int:
        """The money that has come and not gone back, which is the most that can be refunded."""
        return self.received_amount - self.refunded_amount

    @property
    def missing_amount(self) -> int:
        return 0 if self.paid_at else max(self.amount - self.credited_amount - self.held_amount, 0)

    @property
    def revenue(self) -> int:
        """The part of the price that is sold and has not been given back, with its VAT."""
        return self.amount - self.credited_amount if self.sold_on else 0

    @property
    def is_open_invoice(self) -> bool:
        return self.is_on_invoice and self.is_payable

    @property
    def is_canceled_invoice(self) -> bool:
        """Whether a credit note has voided it unpaid, so that no money can make it paid."""
        return self.is_on_invoice and self.status is PaymentStatus.CANCELED

    @property
    def expected_amount(self) -> int:
        """What is missing of an invoice, and has not been written off."""
        return self.missing_amount - self.written_off_amount if self.is_on_invoice else 0

    @property
    def days_overdue(self) -> int:
        is_expected = self.expected_amount > 0
        return max((clock.today() - self.due_on).days, 0) if is_expected and self.due_on else 0

    @property
    def owed_back(self) -> int:
        """The money that is held beyond the price, or for an order that was canceled."""
        return 0 if self.is_payable else self.held_amount - self.revenue

    @property
    def bill_to(self) -> BillTo:
        return BillTo(
            self.billing,
            self.buyer_reference,
            self.reverse_charge,
            self.no_vat,
            self.zero_vat_reason,
        )


# As the properties of these names, for queries.
REVENUE = case((Payment.sold_on.is_not(None), Payment.amount - Payment.credited_amount), else_=0)
HELD_AMOUNT = Payment.received_amount - Payment.refunded_amount
MISSING_AMOUNT = Payment.amount - Payment.credited_amount - HELD_AMOUNT
EXPECTED_AMOUNT = MISSING_AMOUNT - Payment.written_off_amount
IS_PAYABLE = Payment.status.in_([PaymentStatus.PENDING, PaymentStatus.FAILED])
IS_OPEN_INVOICE = (Payment.is_on_invoice == true()) & Payment.paid_at.is_(None) & IS_PAYABLE


class PaymentItem(Record):
    """One line of a payment.

    It keeps its own name, unit price and VAT rate, so that catalog edits never change it. The price
    includes VAT. Where it was agreed without, it is only the nearest whole amount: 1,000 seats at
    a net 9.99 and 23% have the price 12.29 and a `rounding` of -2.30, and so cost 12,287.70.
    """

    __tablename__ = "payment_items"
    __table_args__ = (
        CheckConstraint("count > 0", name="count"),
        CheckConstraint("price >= 0 OR type IN ('credit', 'discount')", name="price"),
    )

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    type: Mapped[ItemType] = mapped_column(
        enum_column(ItemType, checked=False), default=ItemType.SUBSCRIPTION_TYPE
    )
    subscription_type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))
    name: Mapped[str] = mapped_column(String(NAME_LENGTH))
    count: Mapped[int]
    price: Mapped[int] = mapped_column(BigInteger)
    vat: Mapped[Decimal]
    # Staff or the API gave the rate, so added seats keep it whatever the catalog says.
    is_vat_given: Mapped[bool] = mapped_column(default=False, server_default=false())
    net_price: Mapped[int | None] = mapped_column(BigInteger)  # If it was agreed without VAT.
    rounding: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    # The unit price and the rate as they were given, before VAT was taken out or time was prorated.
    agreed_price: Mapped[int | None] = mapped_column(BigInteger)
    agreed_vat: Mapped[Decimal | None]

    subscription_type: Mapped[SubscriptionType] = always_joined()

    @property
    def title(self) -> str:
        """The name as it is shown. The catalog's own name is given in the reader's language."""
        sold = db.session.get_one(SubscriptionType, self.subscription_type_id)
        name = sold.title if self.name == sold.name else self.name
        return _("%(name)s, as a gift", name=name) if self.type is ItemType.GIFT else name

    @property
    def total(self) -> int:
        return self.count * self.price + (self.rounding or 0)

    def copy(self, **changes: object) -> "PaymentItem":
        """Return a new, unsaved item like this one, with the given fields changed.

        The item's `type`, its rounding and its payment are not copied.
        """
        names = ("subscription_type_id", "name", "count", "price", "vat")
        agreed = ("net_price", "agreed_price", "agreed_vat")
        values = {name: getattr(self, name) for name in (*names, *agreed)}
        return PaymentItem(**values | {"is_vat_given": bool(self.is_vat_given)} | changes)

    @property
    def is_reduction(self) -> bool:
        return self.type in (ItemType.CREDIT, ItemType.DISCOUNT)


class MovementKind(StrEnum):
    RECEIPT = "receipt"
    REFUND = "refund"
    CHARGEBACK = "chargeback"


class Movement(Record):
    """One arrival or return of money. It is never changed: a mistake gets an opposite row."""

    __tablename__ = "movements"
    __table_args__ = (CheckConstraint("amount <> 0", name="amount"), Index(None, "day", "id"))

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    kind: Mapped[MovementKind]
    amount: Mapped[int] = mapped_column(BigInteger)  # Negative for money that went out.
    day: Mapped[date]
    # How much of a refund came off the price. Before version 0.3.0 that was not stored.
    credited_amount: Mapped[int | None] = mapped_column(BigInteger)
    # The row was made by an upgrade, from a refund whose day had not been stored.
    is_day_estimated: Mapped[bool] = mapped_column(server_default=false())
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH))
    reference: Mapped[str | None] = mapped_column(String(255))
    recorded_at: Mapped[datetime] = mapped_column(default=clock.now)
    actor_kind: Mapped[ActorKind]
    actor_id: Mapped[int | None] = mapped_column(ForeignKey(User.id), index=True)
    reverses_id: Mapped[int | None] = mapped_column(ForeignKey("movements.id"), unique=True)

    payment: Mapped[Payment] = relationship()
    actor: Mapped[User | None] = relationship()

    @property
    def is_by_card(self) -> bool:
        return self.gateway not in (BANK_TRANSFER, CASH)


class WriteOff(Record):
    """An amount of an invoice that is no longer expected, or, if negative, came after all."""

    __tablename__ = "write_offs"

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    day: Mapped[date] = mapped_column(index=True)
    amount: Mapped[int] = mapped_column(BigInteger)

"""The tables of payments and their items. Amounts are in minor units, such as cents."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from sqlalchemy import JSON, BigInteger, CheckConstraint, ForeignKey, Index, String, Text, false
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
    UNKNOWN_AT_GATEWAY = "unknown_at_gateway"
    NO_ADDRESS = "no_address"


class Payment(Reservable, Record):
    """An amount that a customer owes or has paid. Its `orders.models.Order` says what it buys.

    People and banks know it by its variable symbol, the ten-digit reference of a transfer.

    `amount` is the price. The other amounts are totals of its movements and of its sales. Paid
    twice and then refunded 160.00, a price of 150.00 has 300.00 received and 160.00 refunded, of
    which only 10.00 is credited: the rest was never revenue.
    """

    __tablename__ = "payments"
    __table_args__ = (
        CheckConstraint("credited_amount BETWEEN 0 AND amount", name="amount"),
        CheckConstraint("refunded_amount BETWEEN 0 AND received_amount", name="refunded"),
        CheckConstraint("(status IN ('paid', 'refunded')) = (paid_at IS NOT NULL)", name="paid_at"),
        Index(None, "status", "id"),
    )

    variable_symbol: Mapped[str] = mapped_column(String(10), unique=True)
    # The payment's page is found by this, since a variable symbol is short enough to guess.
    code: Mapped[str] = mapped_column(String(CODE_LENGTH), unique=True, default=new_code)
    # Names the request that made the payment, so that a repeat finds it and makes no second one.
    request_key: Mapped[str | None] = mapped_column(String(64), unique=True)
    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    email: Mapped[str] = mapped_column(String(EMAIL_LENGTH))  # As it was, for the receipt.
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH))
    status: Mapped[PaymentStatus] = mapped_column(default=PaymentStatus.PENDING)
    amount: Mapped[int] = mapped_column(BigInteger)
    received_amount: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    refunded_amount: Mapped[int] = mapped_column(BigInteger, default=0)  # Chargebacks too.
    credited_amount: Mapped[int] = mapped_column(BigInteger, default=0, server_default="0")
    currency: Mapped[str] = mapped_column(String(3))
    meta: Mapped[dict[str, str]] = mapped_column(JSON)
    billing: Mapped[BillingDetails | None] = mapped_column(Document(BillingDetails))
    buyer_reference: Mapped[str | None] = mapped_column(String(NAME_LENGTH))
    search_text: Mapped[str | None] = mapped_column(Text, index=True)  # Of the two above.
    reverse_charge: Mapped[bool] = mapped_column(server_default=false())
    zero_vat_reason: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    # The buyer's country, if that decided the VAT. Otherwise the sale counts in the seller's.
    tax_country: Mapped[str | None] = mapped_column(String(2))
    note: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    due_on: Mapped[date | None]  # Set when the payer is asked for a transfer.
    is_reminded: Mapped[bool] = mapped_column(server_default=false())
    paid_at: Mapped[datetime | None]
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
        return 0 if self.paid_at else max(self.amount - self.held_amount, 0)

    @property
    def revenue(self) -> int:
        """The part of the price that is paid and has not been given back, with its VAT."""
        return self.amount - self.credited_amount if self.paid_at else 0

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
            zero_vat_reason=self.zero_vat_reason,
        )


class PaymentItem(Record):
    """One line of a payment.

    It keeps its own name, unit price and VAT rate, so that catalog edits never change it. The price
    includes VAT.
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

    subscription_type: Mapped[SubscriptionType] = always_joined()

    @property
    def title(self) -> str:
        """The name as it is shown. The catalog's own name is given in the reader's language."""
        sold = db.session.get_one(SubscriptionType, self.subscription_type_id)
        name = sold.title if self.name == sold.name else self.name
        return _("%(name)s, as a gift", name=name) if self.type is ItemType.GIFT else name

    @property
    def total(self) -> int:
        return self.count * self.price

    def copy(self, **changes: object) -> "PaymentItem":
        """Return a new, unsaved item like this one, with the given fields changed.

        The item's `type` and its payment are not copied.
        """
        names = ("subscription_type_id", "name", "count", "price", "vat")
        values = {name: getattr(self, name) for name in names}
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

"""The tables of orders and of automatic renewals."""

from dataclasses import replace
from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import JSON, BigInteger, Column, ForeignKey, Index, String, Table, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import User
from portal.catalog.models import Discount, SubscriptionType
from portal.core.columns import Document
from portal.core.db import Base, Record, enum_column
from portal.core.extension import Extension
from portal.core.text import NOTE_LENGTH
from portal.family.models import Family, Term
from portal.family.renewal import RenewalOptions
from portal.grants import HoldsPackage, Package
from portal.orders.terms import AcceptedTerms, DiscountTerms, PriceChange
from portal.payments import metadata
from portal.payments.models import GATEWAY_CODE_LENGTH, Payment
from portal.postal.models import Postal
from portal.subscriptions.models import Subscription


class OrderState(StrEnum):
    """Whether the buyer has what an order bought. The state of the money is `PaymentStatus`."""

    WAITING = "waiting"  # Not paid.
    DELIVERED = "delivered"
    UNDELIVERABLE = "undeliverable"  # Paid, but what it bought could no longer be given.
    TAKEN_BACK = "taken_back"  # Undone after a refund.


class PlanChoice(StrEnum):
    """What an order from the shop does to the plan that its buyer has."""

    CHANGE = "change"  # It replaces that plan.
    BOTH = "both"  # It runs beside that plan.
    REPEAT = "repeat"  # Automatic renewal ordered it.


_added_terms = Table(
    "order_terms",
    Base.metadata,
    Column("order_id", ForeignKey("orders.id"), primary_key=True),
    Column("term_id", ForeignKey(Term.id), primary_key=True, index=True),
)


class Order(HoldsPackage, Record):
    """What a payment buys, as it stood when it was ordered, and what it delivered."""

    __tablename__ = "orders"

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), unique=True)
    state: Mapped[OrderState] = mapped_column(default=OrderState.WAITING)
    by_guest: Mapped[bool]  # Placed under the address by someone who was not signed in.
    # Placed by the account itself: signed in, or by its automatic renewal.
    by_account: Mapped[bool] = mapped_column(server_default=false())
    auto_renews: Mapped[bool]
    start_at: Mapped[datetime | None]
    end_at: Mapped[datetime | None]
    extension: Mapped[Extension | None]
    renews_id: Mapped[int | None] = mapped_column(ForeignKey(Family.id))
    # For these two, see `family.renewal.RenewalOptions`.
    staying: Mapped[list[int]] = mapped_column(JSON, default=list)
    leaving: Mapped[list[int]] = mapped_column(JSON, server_default="[]")
    plan_choice: Mapped[PlanChoice | None] = mapped_column(enum_column(PlanChoice, checked=False))
    # In a change of plan: the last period of the old plan, which this order follows.
    replaces_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
    # The period that the buyer's card renewed before this order. A refund moves the card back.
    renewed_before_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
    upgrades_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
    discount_id: Mapped[int | None] = mapped_column(ForeignKey(Discount.id), index=True)
    discount: Mapped[DiscountTerms | None] = mapped_column(Document(DiscountTerms))
    accepted_terms: Mapped[AcceptedTerms | None] = mapped_column(Document(AcceptedTerms))
    # The article that the buyer came from, kept until the receipt has led back to it.
    article_url: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    postal: Mapped[Postal | None] = mapped_column(Document(Postal))  # Until it is delivered.
    # From REMP CRM, where a payment may have bought something that is no subscription.
    is_imported: Mapped[bool] = mapped_column(server_default=false())
    quoted_at: Mapped[datetime | None]  # None means when its payment was created.
    quoted_end_at: Mapped[datetime | None]  # The end that a prorated price was worked out from.
    # What had been paid, less refunds, for the subscription that an upgrade's credit is for.
    quoted_money: Mapped[int | None] = mapped_column(BigInteger)
    subscription_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), unique=True)

    payment: Mapped[Payment] = relationship()
    renews: Mapped[Family | None] = relationship()
    upgrades: Mapped[Subscription | None] = relationship(foreign_keys=upgrades_id)
    replaces: Mapped[Subscription | None] = relationship(foreign_keys=replaces_id)
    renewed_before: Mapped[Subscription | None] = relationship(foreign_keys=renewed_before_id)
    adds_to: Mapped[list[Term]] = relationship(secondary=_added_terms, order_by=Term.id)
    subscription: Mapped[Subscription | None] = relationship(foreign_keys=subscription_id)

    @property
    def bought(self) -> Package:
        """The package to grant, with the extension method that the order chose, if any."""
        return replace(self.package, extension=self.extension)

    @property
    def renewal_options(self) -> RenewalOptions:
        """The order's choices about renewing a family, in the form that `grants` takes."""
        carry_over = metadata.carries_over(self.payment.meta)
        return RenewalOptions(
            self.renews,
            carry_over,
            self.staying,
            self.leaving,
            may_shrink=not self.by_guest,
            is_own=self.by_account,
        )


class AutoRenewal(Record):
    """A saved card, and the schedule on which it renews one subscription or one family."""

    __tablename__ = "auto_renewals"
    __table_args__ = (Index(None, "is_on", "check_at"),)

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    # The period that it repeats: the last one that the cardholder chose.
    subscription_id: Mapped[int] = mapped_column(ForeignKey(Subscription.id), unique=True)
    family_id: Mapped[int | None] = mapped_column(ForeignKey(Family.id), unique=True)
    is_on: Mapped[bool] = mapped_column(default=True)
    # It was imported, and REMP CRM still charges the card. The worker leaves it alone.
    is_on_hold: Mapped[bool] = mapped_column(server_default=false())
    # Its holder has another plan that overlaps this one, and asked for both.
    is_kept_beside: Mapped[bool] = mapped_column(server_default=false())
    # The gateway's names for the card, and what its holder knows it by. Never its number.
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH), server_default="stripe")
    customer_ref: Mapped[str] = mapped_column(String(255))
    card_ref: Mapped[str] = mapped_column(String(255))
    card_label: Mapped[str] = mapped_column(String(100))

    card_expires_on: Mapped[date | None]
    # For a period that was not bought in the shop: the catalog's prices when renewal was chosen.
    unit_prices: Mapped[dict[str, int] | None] = mapped_column(JSON(none_as_null=True))
    price_change: Mapped[PriceChange | None] = mapped_column(Document(PriceChange))
    check_at: Mapped[datetime]  # When the worker next looks at it.
    is_waiting: Mapped[bool] = mapped_column(server_default=false())  # Paused; the holder was told.
    announced_amount: Mapped[int | None] = mapped_column(BigInteger)
    not_before: Mapped[datetime | None]  # When the next charge may be made at the earliest.
    announced_for: Mapped[datetime | None]  # The `covered_until` whose charge was announced.
    # Set while a charge is under way or declined: its payment, and what `covered_until` was when
    # that payment was made out.
    payment_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), unique=True)
    renews_from: Mapped[datetime | None]
    declines: Mapped[int] = mapped_column(default=0)

    user: Mapped[User] = relationship()
    subscription: Mapped[Subscription] = relationship()
    family: Mapped[Family | None] = relationship()
    payment: Mapped[Payment | None] = relationship()

    @property
    def type(self) -> SubscriptionType:
        return self.subscription.type

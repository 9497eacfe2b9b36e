from dataclasses import replace
from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import JSON, BigInteger, Column, ForeignKey, Index, String, Table, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core.db import Base, Record, enum_column
from portal.core.extension import Extension
from portal.family.models import Family, Term
from portal.family.renewal import RenewalOptions
from portal.grants import HoldsPackage, Package
from portal.payments import metadata
from portal.payments.models import GATEWAY_CODE_LENGTH, Payment
from portal.subscriptions.models import Subscription


class OrderState(StrEnum):
    WAITING = "waiting"
    DELIVERED = "delivered"
    UNDELIVERABLE = "undeliverable"
    TAKEN_BACK = "taken_back"


class PlanChoice(StrEnum):
    """What an order from the shop does to the plan that its buyer has."""

    CHANGE = "change"
    BOTH = "both"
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
    staying: Mapped[list[int]] = mapped_column(JSON, default=list)
    leaving: Mapped[list[int]] = mapped_column(JSON, server_default="[]")
    plan_choice: Mapped[PlanChoice | None] = mapped_column(enum_column(PlanChoice, checked=False))
    # The last period of the plan that this follows.
    replaces_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
    # What the buyer's card renewed until this was delivered, and renews again after a refund.
    renewed_before_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
    upgrades_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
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
        return replace(self.package, extension=self.extension)

    @property
    def renewal_options(self) -> RenewalOptions:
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
    # Its holder has another plan that overlaps this one, and asked for both.
    is_kept_beside: Mapped[bool] = mapped_column(server_default=false())
    # The gateway's names for the card, and what its holder knows it by. Never its number.
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH), server_default="stripe")
    customer_ref: Mapped[str] = mapped_column(String(255))
    card_ref: Mapped[str] = mapped_column(String(255))
    card_label: Mapped[str] = mapped_column(String(100))

    card_expires_on: Mapped[date | None]
    check_at: Mapped[datetime]
    is_waiting: Mapped[bool] = mapped_column(server_default=false())  # Its holder was told so.
    announced_amount: Mapped[int | None] = mapped_column(BigInteger)
    not_before: Mapped[datetime | None]  # When the next charge may be made at the earliest.
    announced_for: Mapped[datetime | None]  # The end for which the owner was told of a charge.
    # While a charge is under way or declined: its payment, and the end that it renews from.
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

"""The table of orders."""

from dataclasses import replace
from datetime import datetime
from enum import StrEnum

from sqlalchemy import JSON, Column, ForeignKey, String, Table, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.postal import Postal
from portal.catalog.agreed_discount import AgreedDiscount
from portal.catalog.intro import Intro
from portal.catalog.models import Discount, RenewalMode
from portal.core import clock
from portal.core.columns import Document
from portal.core.db import Base, Record, enum_column
from portal.core.extension import Extension
from portal.core.text import NOTE_LENGTH
from portal.family.models import Family, Term
from portal.family.renewing.renewal import RenewalOptions
from portal.orders.prices.pricing import PRICE_HOLDS
from portal.orders.snapshots import AcceptedTerms, Before, Interruption
from portal.payments import metadata
from portal.payments.models import Payment
from portal.plans.dates_and_credit import OrderKind, Outcome
from portal.plans.models import Plan
from portal.plans.packages import HoldsPackage, Package
from portal.subscriptions.models import Subscription


class OrderState(StrEnum):
    """Whether the buyer has what an order bought. The state of the money is `PaymentStatus`."""

    WAITING = "waiting"  # Not sold.
    DELIVERED = "delivered"
    SUSPENDED = "suspended"  # Stopped until its invoice is paid.
    UNDELIVERABLE = "undeliverable"  # Paid, but what it bought could no longer be given.
    TAKEN_BACK = "taken_back"  # Undone after a refund, or with its invoice.


GIVEN = (OrderState.DELIVERED, OrderState.SUSPENDED)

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
    kind: Mapped[OrderKind] = mapped_column(enum_column(OrderKind, checked=False))
    # The plan that it continues, and once it is delivered, the plan that it gave a period.
    plan_id: Mapped[int | None] = mapped_column(ForeignKey(Plan.id), index=True)
    # What it would do, and once it is delivered, what it did. Staff date their own orders.
    outcome: Mapped[Outcome | None] = mapped_column(Document(Outcome))
    before: Mapped[Before | None] = mapped_column(Document(Before))
    interruption: Mapped[Interruption | None] = mapped_column(Document(Interruption))
    by_guest: Mapped[bool]  # Placed under the address by someone who was not signed in.
    # Placed by the account itself: signed in, or by its automatic renewal.
    by_account: Mapped[bool] = mapped_column(server_default=false())
    auto_renews: Mapped[bool]
    start_at: Mapped[datetime | None]
    end_at: Mapped[datetime | None]
    extension: Mapped[Extension | None]
    # For these two, see `family.renewing.renewal.RenewalOptions`.
    staying: Mapped[list[int]] = mapped_column(JSON, default=list)
    leaving: Mapped[list[int]] = mapped_column(JSON, server_default="[]")
    # What an upgrade was asked for: a period, a gift or a seat. Or the gift that it follows.
    upgrades_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), index=True)
    discount_id: Mapped[int | None] = mapped_column(ForeignKey(Discount.id), index=True)
    discount: Mapped[AgreedDiscount | None] = mapped_column(Document(AgreedDiscount))
    uses_code: Mapped[bool] = mapped_column(server_default=false())  # Not just the plan's discount.
    intro: Mapped[Intro | None] = mapped_column(Document(Intro))
    accepted_terms: Mapped[AcceptedTerms | None] = mapped_column(Document(AcceptedTerms))
    # The article that the buyer came from, kept until the receipt has led back to it.
    article_url: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    postal: Mapped[Postal | None] = mapped_column(Document(Postal))  # Until it is delivered.
    # From REMP CRM, where a payment may have bought something that is no subscription.
    is_imported: Mapped[bool] = mapped_column(server_default=false())
    quoted_at: Mapped[datetime | None]  # None means when its payment was created.
    reopened_at: Mapped[datetime | None]  # When it came to wait again, which renews its price.
    waived_item_count: Mapped[int] = mapped_column(default=0, server_default="0")  # Its last ones.
    quoted_end_at: Mapped[datetime | None]  # The end that added seats were priced for.
    subscription_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), unique=True)

    payment: Mapped[Payment] = relationship()
    plan: Mapped[Plan | None] = relationship()
    upgrades: Mapped[Subscription | None] = relationship(foreign_keys=upgrades_id)
    adds_to: Mapped[list[Term]] = relationship(secondary=_added_terms, order_by=Term.id)
    subscription: Mapped[Subscription | None] = relationship(foreign_keys=subscription_id)

    @property
    def bought(self) -> Package:
        """The package to grant, with the extension method that the order chose, if any."""
        return replace(self.package, extension=self.extension)

    @property
    def priced_at(self) -> datetime:
        return self.quoted_at or self.payment.created_at

    @property
    def price_holds(self) -> bool:
        """Whether a price that was prorated can still be paid."""
        return clock.now() <= (self.reopened_at or self.priced_at) + PRICE_HOLDS

    @property
    def bought_at(self) -> datetime:
        payment = self.payment
        return payment.paid_at if payment.paid_at and not payment.is_on_invoice else self.priced_at

    @property
    def chooses(self) -> bool:
        """Whether it speaks for the plan's holder, unlike a period from a guest or from staff."""
        return self.by_account or self.kind is OrderKind.UPGRADE

    @property
    def is_trial(self) -> bool:
        return self.intro is not None and self.intro.trial is not None

    @property
    def waits_for_card(self) -> bool:
        """Whether it costs nothing now, and is delivered once a card is saved to renew it."""
        has_card = self.plan is not None and self.plan.is_on
        is_from_shop = self.intro is not None or self.accepted_terms is not None
        return is_from_shop and self.auto_renews and not (self.payment.amount or has_card)

    @property
    def needs_card(self) -> bool:
        """Whether it is sold only with a renewal, and so cannot be paid by transfer instead."""
        return self.waits_for_card or (self.auto_renews and self.type.renewal is RenewalMode.ALWAYS)

    def remember(self, **changes: object) -> None:
        """Change what undoing the order puts back."""
        self.before = (self.before or Before()).model_copy(update=changes)

    @property
    def renews(self) -> Family | None:
        """The family that it gives another term, while it is not delivered."""
        return self.plan.family if self.plan and self.seats and not self.subscription_id else None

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


AutoRenewal = Plan  # The name by which gateways know a plan that their card renews.

"""The tables of plans, their payment methods, their prices, and the credit in their periods."""

from datetime import date, datetime
from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, ConfigDict
from sqlalchemy import BigInteger, ForeignKey, String, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import Reservable, User
from portal.catalog.agreed_discount import AgreedDiscount
from portal.catalog.intro import Intro
from portal.core import clock
from portal.core.columns import Document
from portal.core.db import Record, enum_column
from portal.family.models import Family
from portal.payments.models import GATEWAY_CODE_LENGTH, Payment
from portal.plans.packages import HoldsPackage
from portal.subscriptions.models import Subscription

CARD = "card"  # The kind of payment method that every gateway has.
_False = Annotated[bool, mapped_column(default=False, server_default=false())]


class PlanState(StrEnum):
    MANUAL = "manual"  # It has time left, and ends unless someone renews it.
    TRIAL = "trial"  # It renews, and its last period is a free trial.
    RENEWING = "renewing"
    COVERED = "covered"  # It renews, and waits while its holder has the access from elsewhere.
    PAST_DUE = "past_due"  # It renews, and its charge was declined.
    ENDED = "ended"


STATES_THAT_RENEW = (PlanState.TRIAL, PlanState.RENEWING, PlanState.COVERED, PlanState.PAST_DUE)


class PaymentMethod(Record):
    """A saved card, mandate or PayPal account: its names at the gateway, and for its holder."""

    __tablename__ = "payment_methods"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    gateway: Mapped[str] = mapped_column(String(GATEWAY_CODE_LENGTH))
    customer_ref: Mapped[str] = mapped_column(String(255))
    card_ref: Mapped[str] = mapped_column(String(255))
    label: Mapped[str] = mapped_column(String(100))
    expires_on: Mapped[date | None]
    kind: Mapped[str] = mapped_column(
        String(GATEWAY_CODE_LENGTH), default=CARD, server_default=CARD
    )


class Plan(HoldsPackage, Reservable, Record):
    """What a customer has from period to period. Its package is what the next period would be."""

    __tablename__ = "plans"

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id), index=True)
    state: Mapped[PlanState] = mapped_column(enum_column(PlanState, checked=False), index=True)
    chosen_at: Mapped[datetime] = mapped_column(default=clock.now)  # When its package was.
    # The payment whose billing details a renewal repeats.
    billed_like_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), index=True)
    payment_method_id: Mapped[int | None] = mapped_column(ForeignKey(PaymentMethod.id), index=True)
    intro: Mapped[Intro | None] = mapped_column(Document(Intro))  # That of its last period.
    is_on_hold: Mapped[_False]  # It was imported, and REMP CRM still charges the card.
    # How often someone has decided about its renewal, other than by an order.
    switches: Mapped[int] = mapped_column(default=0)
    stop_at: Mapped[datetime | None]  # By a notice: no period that starts from then on is bought.
    # What its holder was last told: the next charge, and where the period that it buys starts.
    told_amount: Mapped[int | None] = mapped_column(BigInteger)
    told_for: Mapped[datetime | None]
    is_reminded: Mapped[_False]  # They were told that within a week of the charge.
    not_before: Mapped[datetime | None]  # The earliest that the charge may be made.
    check_at: Mapped[datetime | None] = mapped_column(index=True)  # The worker's next look.
    # The payment for the next period, while it is under way or declined.
    charge_id: Mapped[int | None] = mapped_column(ForeignKey(Payment.id), unique=True)
    declines: Mapped[int] = mapped_column(default=0)

    user: Mapped[User] = relationship()
    billed_like: Mapped[Payment | None] = relationship(foreign_keys=billed_like_id)
    payment_method: Mapped[PaymentMethod | None] = relationship(lazy="joined")
    charge: Mapped[Payment | None] = relationship(foreign_keys=charge_id)
    prices: Mapped[list["PlanPrice"]] = relationship(order_by="PlanPrice.id")
    subscriptions: Mapped[list[Subscription]] = relationship(viewonly=True)
    families: Mapped[list[Family]] = relationship(viewonly=True, order_by=Family.id)

    # A gateway is given the plan, and reads its card by these five names.
    @property
    def gateway(self) -> str:
        return self.payment_method.gateway if self.payment_method else ""

    @property
    def customer_ref(self) -> str:
        return self.payment_method.customer_ref if self.payment_method else ""

    @property
    def card_ref(self) -> str:
        return self.payment_method.card_ref if self.payment_method else ""

    @property
    def card_label(self) -> str:
        return self.payment_method.label if self.payment_method else ""

    @property
    def card_expires_on(self) -> date | None:
        return self.payment_method.expires_on if self.payment_method else None

    @property
    def is_on(self) -> bool:
        """Whether a card renews it."""
        return self.state in STATES_THAT_RENEW

    @property
    def periods(self) -> list[Subscription]:
        """Its periods, the earliest first, without those that were stopped before their start."""
        had = (each for each in self.subscriptions if not each.is_empty)
        return sorted(had, key=lambda each: (each.start_at, -each.id))

    @property
    def periods_left(self) -> list[Subscription]:
        return [each for each in self.periods if not each.has_ended]

    @property
    def last_period(self) -> Subscription:
        """Its latest period, even a stopped one. A family that came ended brings its last term."""
        own = self.periods or self.subscriptions
        return own[-1] if own else self.families[-1].last_term.subscription

    @property
    def bought_periods(self) -> list[Subscription]:
        """Its periods without grace, which only stands in for one that is still to be paid."""
        return [each for each in self.periods if not each.is_grace]

    @property
    def grace(self) -> Subscription | None:
        """The grace at its end, unless that is over."""
        return next((e for e in self.periods[-1:] if e.is_grace and not e.has_ended), None)

    @property
    def paid_until(self) -> datetime:
        unpaid_from = self.periods[0].start_at if self.periods else self.chosen_at
        return max((each.end_at for each in self.bought_periods), default=unpaid_from)

    @property
    def trial_end(self) -> datetime | None:
        """When its trial ends, unless a paid period follows that."""
        trials = [each.end_at for each in self.periods if each.is_trial]
        is_paid = any(each.is_paid and each.end_at > trials[-1] for each in self.periods if trials)
        return trials[-1] if trials and not is_paid else None

    @property
    def debt(self) -> Payment | None:
        """Its charge, if that is for a period that was given, and whose debit has failed."""
        return self.charge if self.charge and self.charge.failed_debits else None

    @property
    def family(self) -> Family | None:
        """The family that its periods with seats continue. One that is wholly void is over."""
        return next((each for each in reversed(self.families) if each.valid_terms), None)


RENEWS = Plan.state.in_(STATES_THAT_RENEW)


class Prices(BaseModel):
    """What the items of a plan's period cost."""

    model_config = ConfigDict(frozen=True)

    each: dict[int, int]  # By the id of the item's type.
    are_by_the_seat: bool
    have_no_vat: bool = False  # They were sold at 0%, and that stays.


class PlanPrice(Record):
    """What a plan costs from some time on. Of its rows that apply, the latest counts."""

    __tablename__ = "plan_prices"

    plan_id: Mapped[int] = mapped_column(ForeignKey(Plan.id), index=True)
    type_id: Mapped[int] = mapped_column(ForeignKey("subscription_types.id"))
    prices: Mapped[Prices] = mapped_column(Document(Prices), nullable=False)
    discount: Mapped[AgreedDiscount | None] = mapped_column(Document(AgreedDiscount))  # It lasts.
    # These four are for a change of price. A price that the holder chose has none of them.
    starts_at: Mapped[datetime | None]
    needs_consent: Mapped[_False]
    told_at: Mapped[datetime | None]
    agreed_at: Mapped[datetime | None]
    is_void: Mapped[_False]  # It came with or after an order that was undone.

    @property
    def awaits_consent(self) -> bool:
        return self.needs_consent and self.agreed_at is None

    def applies_to_charge(self, at: datetime) -> bool:
        if self.starts_at is None:
            return True
        return self.told_at is not None and not self.awaits_consent and at >= self.starts_at


class Credit(Record):
    """Money from an earlier period that goes on paying in this one, after a change or a merge."""

    __tablename__ = "credits"

    subscription_id: Mapped[int] = mapped_column(ForeignKey(Subscription.id), index=True)
    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)
    amount: Mapped[int] = mapped_column(BigInteger)
    # What earlier time had used of the payment. A later refund comes off the rest.
    spent: Mapped[int] = mapped_column(BigInteger)
    # The period is an earlier part of the one that this payment's order bought.
    is_own: Mapped[_False]

    payment: Mapped[Payment] = relationship()

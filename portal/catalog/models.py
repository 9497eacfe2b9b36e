"""The catalog's tables: access codes, subscription types, and the seats of parent types."""

from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import Annotated

from sqlalchemy import JSON, BigInteger, CheckConstraint, ForeignKey, String, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.core.db import Record, enum_column
from portal.core.extension import Extension
from portal.core.length import Length
from portal.core.output import translated
from portal.core.text import NAME_LENGTH, NOTE_LENGTH

TYPE_CODE_LENGTH = 64
MOST_SEATS_OF_A_HOUSEHOLD = 10
MAX_SEATS = 100_000

# A text by language code. The plain column beside it serves the languages that are missing.
ByLanguage = Annotated[dict[str, str], mapped_column(JSON, default=dict, server_default="{}")]


class DonationMethod(StrEnum):
    """How a child subscription is dated: like its parent, or as a pass from its activation.

    A pass runs for a number of days, or until a fixed end.
    """

    COPY = "copy"
    FIXED_DAYS = "fixed_days"
    FIXED_END = "fixed_end"


class Sizing(StrEnum):
    """Where a family type's number of seats comes from."""

    FIXED = "fixed"  # The catalog gives it.
    DYNAMIC = "dynamic"  # The order gives it.
    CUSTOM = "custom"  # The order gives one for each of several child types.
    UNLIMITED = "unlimited"  # A site licence: seats open as people come.


class RenewalMode(StrEnum):
    """How the shop offers a type's automatic renewal."""

    OPTIONAL = "optional"
    PRESELECTED = "preselected"
    ALWAYS = "always"


class ContentAccess(Record):
    """One kind of access. The paywall gets its code, and customers read its description."""

    __tablename__ = "content_access"

    code: Mapped[str] = mapped_column(String(TYPE_CODE_LENGTH), unique=True)
    description: Mapped[str] = mapped_column(String(NAME_LENGTH))
    descriptions: Mapped[ByLanguage]
    needs_address: Mapped[bool] = mapped_column(server_default=false())  # It goes by post.


class SubscriptionType(Record):
    """Something that a user can hold: a price, a length, and the access that it gives.

    `access` and `upgrades_to` are lists of codes, with no foreign keys. They cannot dangle, because
    types and access codes are never deleted, and their codes never change.
    """

    __tablename__ = "subscription_types"
    __table_args__ = (CheckConstraint("price >= 0", name="price"),)

    code: Mapped[str] = mapped_column(String(TYPE_CODE_LENGTH), unique=True)
    name: Mapped[str] = mapped_column(String(NAME_LENGTH))
    names: Mapped[ByLanguage]
    description: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    descriptions: Mapped[ByLanguage]
    price: Mapped[int | None] = mapped_column(BigInteger)
    tiers: Mapped[list[list[int]]] = mapped_column(JSON, default=list)  # [from count, price]
    vat: Mapped[Decimal] = mapped_column(default=Decimal(0))
    # By country code. The rates are text, since JSON has no exact decimals.
    vat_by_country: Mapped[dict[str, str]] = mapped_column(JSON, default=dict, server_default="{}")
    length: Mapped[Length | None]
    access: Mapped[list[str]] = mapped_column(JSON, default=list)
    extension: Mapped[Extension] = mapped_column(default=Extension.ACTUAL)
    for_sale: Mapped[bool] = mapped_column(default=False)
    upgrades_to: Mapped[list[str]] = mapped_column(JSON, default=list)
    renewal: Mapped[RenewalMode] = mapped_column(
        enum_column(RenewalMode, checked=False),
        default=RenewalMode.OPTIONAL,
        server_default=RenewalMode.OPTIONAL.value,
    )
    # For first-time customers: a trial, or else a price for some periods. See `intro`.
    trial: Mapped[Length | None]
    intro_price: Mapped[int | None] = mapped_column(BigInteger)
    intro_periods: Mapped[int | None]

    family: Mapped["FamilyType | None"] = relationship(cascade="all, delete-orphan")

    @property
    def title(self) -> str:
        """The name in the reader's language. Programs get `name`, which never varies."""
        return translated.for_reader(self.name, self.names)

    @property
    def summary(self) -> str:
        """The description in the reader's language."""
        return translated.for_reader(self.description or "", self.descriptions)

    @property
    def sizing(self) -> Sizing | None:
        return self.family.sizing if self.family else None

    @property
    def is_for_organisations(self) -> bool:
        return self.family is not None and self.family.is_for_organisations

    def unit_price(self, count: int) -> int | None:
        """Return the price of each seat when this many are bought.

        Every seat costs the price of the highest tier that the count reaches, or else `price`.
        """
        reached = [tier for tier in self.tiers if tier[0] <= count]
        return max(reached)[1] if reached else self.price


class FamilyType(Record):
    """The seats that make a subscription type a parent type, and the rules for them."""

    __tablename__ = "family_types"
    __table_args__ = (
        CheckConstraint(f"count BETWEEN 0 AND {MAX_SEATS}", name="count"),
        CheckConstraint("(donation_method = 'fixed_days') = (days IS NOT NULL)", name="days"),
        CheckConstraint("(donation_method = 'fixed_end') = (ends_at IS NOT NULL)", name="ends_at"),
    )

    parent_type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id), unique=True)
    count: Mapped[int | None]  # 0 for a dynamic type, None for a custom one.
    is_unlimited: Mapped[bool] = mapped_column(server_default=false())  # `count` is then the most.
    donation_method: Mapped[DonationMethod]
    days: Mapped[int | None]
    ends_at: Mapped[datetime | None]
    is_paid: Mapped[bool]
    link_lifetime: Mapped[Length | None]
    swaps_per_term: Mapped[int | None]
    grace: Mapped[Length | None]

    children: Mapped[list["ChildOption"]] = relationship(
        cascade="all, delete-orphan", order_by="ChildOption.id"
    )

    @property
    def has_passes(self) -> bool:
        return bool(self.days or self.ends_at)

    @property
    def sizing(self) -> Sizing:
        if self.count is None:
            return Sizing.CUSTOM
        if self.is_unlimited:
            return Sizing.UNLIMITED
        return Sizing.FIXED if self.count else Sizing.DYNAMIC

    @property
    def is_for_organisations(self) -> bool:
        """Whether its seats are a company's or a campus's, and neither a household's nor passes."""
        return not self.has_passes and not 0 < (self.count or 0) <= MOST_SEATS_OF_A_HOUSEHOLD


class ChildOption(Record):
    """A child type that a family type offers. Only a custom type has several, and prices them."""

    __tablename__ = "child_options"

    family_type_id: Mapped[int] = mapped_column(ForeignKey(FamilyType.id), index=True)
    child_type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id), index=True)
    price: Mapped[int | None] = mapped_column(BigInteger)
    is_paid: Mapped[bool | None]  # None leaves it to the family type.

    child_type: Mapped[SubscriptionType] = relationship(lazy="joined")


class ShopFront(Record):
    """The operator's words above the types, and the codes of what they recommend and offer."""

    __tablename__ = "shop_front"
    __table_args__ = (CheckConstraint("id = 1", name="one_row"),)

    headline: Mapped[str] = mapped_column(String(NAME_LENGTH), default="")
    headlines: Mapped[ByLanguage]
    lead: Mapped[str] = mapped_column(String(NOTE_LENGTH), default="")
    leads: Mapped[ByLanguage]
    recommended: Mapped[str | None] = mapped_column(String(TYPE_CODE_LENGTH))
    # What those are offered whose access ends.
    ending_type: Mapped[str | None] = mapped_column(String(TYPE_CODE_LENGTH))
    ending_discount: Mapped[str | None] = mapped_column(String(TYPE_CODE_LENGTH))

    @property
    def title(self) -> str:
        return translated.for_reader(self.headline, self.headlines)

    @property
    def summary(self) -> str:
        return translated.for_reader(self.lead, self.leads)


class Discount(Record):
    """A code that takes a percentage or an amount off an order. It is never deleted or recoded."""

    __tablename__ = "discounts"
    __table_args__ = (CheckConstraint("(percent IS NULL) <> (amount IS NULL)", name="size"),)

    code: Mapped[str] = mapped_column(String(TYPE_CODE_LENGTH), unique=True)  # In upper case.
    percent: Mapped[Decimal | None]
    amount: Mapped[int | None] = mapped_column(BigInteger)
    types: Mapped[list[str]] = mapped_column(JSON)  # Their codes. Empty means all.
    starts_at: Mapped[datetime | None]
    ends_at: Mapped[datetime | None]
    max_uses: Mapped[int | None]
    once_per_customer: Mapped[bool]
    renewals: Mapped[bool]  # Automatic renewals keep it, also after the code has expired.

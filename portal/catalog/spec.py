"""The rules that make one catalog entry valid, as pydantic models.

The catalog file and the admin's form both go through them. Checks across entries are in `editing`,
and docs/catalog.md explains each key.
"""

import re
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    TypeAdapter,
    WrapValidator,
    model_validator,
)

from portal.catalog.models import MAX_SEATS, TYPE_CODE_LENGTH, DonationMethod, RenewalMode
from portal.core import clock, money
from portal.core.errors import Invalid
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.core.input import countries
from portal.core.input.fields import Amount, Name, Note, Rate, Time, Whole, WrittenLength
from portal.core.length import Length, Unit
from portal.core.output import formats
from portal.core.settings import known_language, settings


def _code(text: str) -> str:
    if not re.fullmatch(rf"[A-Za-z0-9_.-]{{1,{TYPE_CODE_LENGTH}}}", text):
        raise Invalid(
            _("A code is 1 to %(max)s letters, digits, dots, hyphens or “_”.", max=TYPE_CODE_LENGTH)
        )
    return text


def _not_empty(text: str) -> str:
    _require(text, None, _("This is required."))
    return text


def _not_zero(length: Length) -> Length:
    _require(length.count, None, _("This must be longer than zero."))
    return length


def _require(condition: object, field: str | None, message: str) -> None:
    if not condition:
        raise Invalid(message, field=field)


def _require_distinct(values: list[str] | list[int], field: str) -> None:
    _require(len(set(values)) == len(values), field, _("The same entry is listed twice."))


def _in_any_language(text: Any) -> WrapValidator:
    """Return a validator for a plain text of this type, or for a table of them by language.

    A union would report each mistake twice, once for each of its members.
    """
    filled = Annotated[text, AfterValidator(_not_empty)]
    language = Annotated[str, AfterValidator(known_language)]
    plain, table = TypeAdapter(text), TypeAdapter(dict[language, filled])

    def validate(value: object, _handler: object) -> object:
        if not isinstance(value, dict):
            return plain.validate_python(value)
        _require(value, None, _("This is required."))
        texts = table.validate_python(value)
        _require(len(texts) == len(value), None, _("The same entry is listed twice."))
        return texts

    return WrapValidator(validate)


def _through_its_last_day(value: object) -> object:
    """Read an end that is a day alone as the end of that day, which is what people mean."""
    with suppress(ValueError, OverflowError):
        return date.fromisoformat(str(value)) + timedelta(days=1)
    return value


def _seat_count(value: object, _handler: object) -> object:
    """Read a number of seats, or the word for a site licence. A union would report twice."""
    if isinstance(value, str) and value.strip().lower() == UNLIMITED:
        return UNLIMITED
    return _SEAT_COUNT.validate_python(value)


UNLIMITED = "unlimited"
_SEAT_COUNT: TypeAdapter[int] = TypeAdapter(Annotated[Whole, Field(ge=0, le=MAX_SEATS)])
End = Annotated[Time, BeforeValidator(_through_its_last_day)]
Code = Annotated[str, AfterValidator(_code)]
Title = Annotated[
    str | dict[str, str], _in_any_language(Annotated[Name, AfterValidator(_not_empty)])
]
Sentence = Annotated[str | dict[str, str], _in_any_language(Note)]
SomeLength = Annotated[WrittenLength, AfterValidator(_not_zero)]


class Spec(BaseModel):
    """The base of the catalog's models. It refuses unknown keys, so that a typo is reported."""

    model_config = ConfigDict(extra="forbid", str_strip_whitespace=True)


class AccessSpec(Spec):
    code: Code
    description: Title
    needs_address: bool = False


class ShopSpec(Spec):
    headline: Title | None = None
    lead: Sentence | None = None
    recommended: Code | None = None
    ending_type: Code | None = None
    ending_discount: Annotated[Code, AfterValidator(str.upper)] | None = None


class TierSpec(Spec):
    """The price of every seat when at least `start` seats are bought."""

    start: Whole = Field(alias="from", ge=1, le=MAX_SEATS)
    price: Amount


class IntroSpec(Spec):
    """What a first-time customer pays for each of their first periods."""

    price: Amount
    periods: Whole = Field(default=1, ge=1, le=120)


class ChildSpec(Spec):
    """One child type that a custom type offers, with the price of a seat."""

    type: Code
    price: Amount
    is_paid: bool | None = None


class FamilySpec(Spec):
    """The seats of a parent type: either `child` and `count`, or a custom type's `children`."""

    child: Code | None = None
    count: Annotated[int | Literal["unlimited"], WrapValidator(_seat_count)] | None = None
    children: list[ChildSpec] | None = None
    donation_method: DonationMethod = DonationMethod.COPY
    days: Annotated[Whole, Field(ge=1, le=36_500)] | None = None
    ends_at: Annotated[End, PlainSerializer(clock.rfc3339)] | None = None
    is_paid: bool = True
    link_lifetime: SomeLength | None = None
    swaps_per_term: Annotated[Whole, Field(ge=0, le=1_000_000)] | None = None
    grace: WrittenLength | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        _require(
            bool(self.child) != bool(self.children),
            "child",
            _("Give either one child type with a count, or a list of child types with prices."),
        )
        if self.children:
            _require(self.count is None, "count", _("A custom type takes counts from the payment."))
            _require_distinct([child.type for child in self.children], "children")
        else:
            _require(
                self.count is not None,
                "count",
                _("Give the number of seats, or 0 to take it from the payment."),
            )
        if self.count == UNLIMITED:
            message = _("A site licence has neither passes nor a limit on changes of member.")
            _require(self.donation_method is DonationMethod.COPY, "donation_method", message)
            _require(self.swaps_per_term is None, "swaps_per_term", message)
        _require(
            (self.donation_method is DonationMethod.FIXED_DAYS) == (self.days is not None),
            "days",
            _("Give a number of days for passes (fixed_days), and only for them."),
        )
        _require(
            (self.donation_method is DonationMethod.FIXED_END) == (self.ends_at is not None),
            "ends_at",
            _("Give an end for passes that run until one (fixed_end), and only for them."),
        )
        return self


class TypeSpec(Spec):
    """One subscription type, as an entry of `[[types]]` in the catalog file gives it."""

    code: Code
    name: Title
    description: Sentence | None = None
    price: Amount | None = None
    tiers: list[TierSpec] = []
    vat: Rate = Decimal(0)
    vat_by_country: dict[Annotated[str, AfterValidator(countries.parse)], Rate] = {}
    length: SomeLength | None = None
    access: list[Code] = []
    extension: Extension = Extension.ACTUAL
    for_sale: bool = False
    upgrades_to: list[Code] = []
    renewal: RenewalMode = RenewalMode.OPTIONAL
    trial: SomeLength | None = None
    intro: IntroSpec | None = None
    family: FamilySpec | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.family and self.family.children:
            _require(self.price is None, "price", _("A custom type is priced by its child types."))
            _require(not self.for_sale, "for_sale", _("Only staff and the API sell a custom type."))
        if self.for_sale:
            _require(self.price, "price", _("A type that is for sale needs a price."))
        if self.for_sale or self.family:
            _require(self.length, "length", _("Only a child type can do without a length."))
        if self.tiers:
            is_dynamic = self.family and self.family.count == 0
            _require(is_dynamic, "tiers", _("Only a type with a dynamic count can have tiers."))
            _require_distinct([tier.start for tier in self.tiers], "tiers")
        _require_distinct(self.access, "access")
        _require_distinct(self.upgrades_to, "upgrades_to")
        return self

    @model_validator(mode="after")
    def _intro_fits(self) -> Self:
        if not (self.trial or self.intro):
            return self
        field = "intro" if self.intro else "trial"
        message = _("A type has a trial or an introductory price, and not both.")
        _require(not (self.trial and self.intro), field, message)
        _require(self.price and self.length, field, _("This needs a price and a length."))
        assert self.price and self.length  # noqa: PT018
        if self.intro:
            message = _("This must be above zero, and below the ordinary price.")
            _require(0 < self.intro.price < self.price, "intro.price", message)
            least = money.smallest_card_charge(settings.currency) if settings.takes_cards else 0
            message = _(
                "A card cannot be charged less than %(amount)s.", amount=formats.amount(least)
            )
            _require(self.intro.price >= least, "intro.price", message)
            # Or the first full charge could not be announced in time.
            is_long_enough = self.length.months >= Length(1, Unit.WEEK).months
            _require(is_long_enough, field, _("This needs a length of a week or more."))
        elif self.family:
            message = _("Passes would outlive a trial, so a type with passes has none.")
            _require(self.family.donation_method is DonationMethod.COPY, field, message)
        return self


class DiscountSpec(Spec):
    code: Annotated[Code, AfterValidator(str.upper)]
    percent: Rate | None = None
    amount: Amount | None = None
    types: list[Code] = []
    starts_at: Time | None = None
    ends_at: End | None = None
    max_uses: Annotated[Whole, Field(ge=1, le=1_000_000_000)] | None = None
    once_per_customer: bool = False
    renewals: bool = False

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        sizes = [size for size in (self.percent, self.amount) if size is not None]
        _require(
            len(sizes) == 1 and sizes[0],
            "percent",
            _("Give either a percentage or an amount, above zero."),
        )
        _require(not self.code.endswith("."), "code", _("A code must not end with a full stop."))
        _require(
            not (self.renewals and self.percent == 100), "renewals", _("A renewal cannot be free.")
        )
        if self.starts_at and self.ends_at:
            _require(
                self.starts_at < self.ends_at, "ends_at", _("The end must come after the start.")
            )
        return self

"""The short form for a new type, which also makes its child type and its access."""

import re
from collections.abc import Container
from enum import StrEnum
from typing import Any

from wtforms import BooleanField, RadioField, SelectField, SelectMultipleField

from portal.catalog import editing, lookup
from portal.catalog.models import FamilyType, SubscriptionType
from portal.catalog.spec import AccessSpec, TypeSpec
from portal.core import money
from portal.core.errors import Invalid
from portal.core.extension import Extension
from portal.core.i18n import _, lazy
from portal.core.input.validation import validate
from portal.core.length import Length
from portal.core.output import formats
from portal.core.output.translated import Translated
from portal.core.text import fold
from portal.http.forms.base import AmountField, CountField, Form, NameField, RateField, Required

_LENGTHS = ("1 year", "6 months", "3 months", "1 month")


class TypeKind(StrEnum):
    SINGLE = "single"
    FAMILY = "family"
    TEAM = "team"
    COMPANY = "company"
    PASSES = "passes"


_EXTENSIONS = {
    TypeKind.SINGLE: Extension.SAME_CONTENT_ACCESS,
    TypeKind.FAMILY: Extension.FAMILY,
    TypeKind.TEAM: Extension.SAME_ACTUAL,
    TypeKind.COMPANY: Extension.SAME_ACTUAL,
    TypeKind.PASSES: Extension.SAME_ACTUAL,
}


class ShortTypeForm(Form):
    kind = RadioField(
        lazy("What do you want to sell?"),
        choices=[
            (TypeKind.SINGLE, lazy("Single: for one reader")),
            (TypeKind.FAMILY, lazy("Family: the buyer and a fixed number of others")),
            (TypeKind.TEAM, lazy("Team: the buyer chooses the number of seats")),
            (TypeKind.COMPANY, lazy("Company: staff enter each deal, at its own prices")),
            (TypeKind.PASSES, lazy("Passes: the buyer reads, and gives away short trials")),
        ],
        default=TypeKind.SINGLE,
    )
    name = NameField(lazy("Name"), [Required()])
    price = AmountField(
        lazy("Price"),
        [Required()],
        description=lazy("Including VAT. For a team or a company, the price of one seat."),
    )
    vat = RateField(lazy("VAT rate"), [Required()], description=lazy("In percent, or 0 for none."))
    length = SelectField(lazy("Length"), default=_LENGTHS[0])
    count = CountField(lazy("How many to hand out"), default=4)
    days = CountField(lazy("Days of a pass"), default=30)
    access = SelectMultipleField(lazy("What it unlocks"))
    new_access = NameField(
        lazy("Something new that it unlocks"),
        description=lazy("In words that customers read, such as “All articles”."),
    )
    for_sale = BooleanField(lazy("For sale"), default=True)

    def __init__(self) -> None:
        self.descriptions = dict(lookup.access_descriptions())
        first = list(self.descriptions)[:1]
        rates = {each.vat for each in lookup.standalone()}
        super().__init__(
            access=first,
            new_access=None if first else _("All articles"),
            vat=rates.pop() if len(rates) == 1 else None,
        )
        self.access.choices = list(self.descriptions.items())
        self.length.choices = [(each, formats.duration(Length.parse(each))) for each in _LENGTHS]
        self.unlocked: list[str] = [e for e in self.access.data or () if e in self.descriptions]
        if text := self.new_access.data:
            known = next((code for code, said in self.descriptions.items() if said == text), None)
            code = known or _free_code(text, self.descriptions)
            self.descriptions[code] = text
            self.unlocked = list(dict.fromkeys([*self.unlocked, code]))

    def preview(self) -> SubscriptionType | None:
        """Return a type that is never stored, for the shop's card. None until it can be shown."""
        if not (self.name.data and self.price.data and self.length.data in _LENGTHS):
            return None
        seats = self._seats()
        return SubscriptionType(
            name=self.name.data,
            price=self.price.data,
            length=Length.parse(self.length.data),
            access=self.unlocked,
            tiers=[],
            family=seats and FamilyType(count=seats["count"], days=seats.get("days")),
        )

    def save(self) -> None:
        if not self.unlocked:
            raise Invalid(_("Choose what it unlocks, or name something new."), field="new_access")
        if self.kind.data in (TypeKind.FAMILY, TypeKind.PASSES) and not self.count.data:
            raise Invalid(_("This is required."), field="count")
        types = lookup.all_types()
        if any(each.name == self.name.data and each.length for each in types):
            raise Invalid(_("The catalog has a type of this name already."), field="name")
        for code in set(self.unlocked) - lookup.access_descriptions().keys():
            editing.save_access(AccessSpec(code=code, description=self.descriptions[code]))
        editing.save_types(self._specs({each.code for each in types}))

    def _seats(self) -> dict[str, Any] | None:
        passes = {"donation_method": "fixed_days", "days": self.days.data, "is_paid": False}
        by_kind: dict[str, dict[str, Any]] = {
            TypeKind.FAMILY: {"count": self.count.data},
            TypeKind.TEAM: {"count": 0},
            TypeKind.COMPANY: {"count": 0},
            TypeKind.PASSES: {"count": self.count.data, **passes},
        }
        return by_kind.get(self.kind.data)

    def _specs(self, taken: set[str]) -> list[TypeSpec]:
        """Return the type, after a child type for it if the catalog has none that fits."""
        kind = TypeKind(self.kind.data)
        seats = self._seats()
        code = _free_code(self.name.data or "", taken)
        price = money.plain(self.price.data or 0)
        fields = {name: self[name].data for name in ("name", "vat", "length", "for_sale")}
        fields |= {"code": code, "price": price, "access": self.unlocked}
        fields["extension"] = _EXTENSIONS[kind]
        new = []
        if seats:
            child = self._find_child() or _free_code(f"{self.unlocked[0]} member", {*taken, code})
            if child not in taken:
                name: Any = self.descriptions[self.unlocked[0]]
                name = dict(name.by_language) if isinstance(name, Translated) else name
                new.append({"code": child, "name": name, "access": self.unlocked})
            fields["family"] = seats | {"child": child}
            if kind in (TypeKind.TEAM, TypeKind.COMPANY):
                fields["access"] = []  # Its buyer pays for each reader, and takes a seat to be one.
            if kind is TypeKind.COMPANY:
                children = [{"type": child, "price": price}]
                fields |= {"price": None, "for_sale": False, "family": {"children": children}}
        try:
            return [validate(TypeSpec, each) for each in (*new, fields)]
        except Invalid as error:
            raise Invalid(error.message, field=(error.field or "").rpartition(".")[2]) from None

    def _find_child(self) -> str | None:
        plain = [each for each in lookup.all_types() if not (each.length or each.vat)]
        return next((each.code for each in plain if {*each.access} == {*self.unlocked}), None)


def _free_code(name: str, taken: Container[str]) -> str:
    """Make a code from a name, with a number after it if need be."""
    stem = re.sub("[^a-z0-9]+", "_", fold(name)).strip("_")[:50] or "plan"
    code, number = stem, 1
    while code in taken:
        number += 1
        code = f"{stem}_{number}"
    return code

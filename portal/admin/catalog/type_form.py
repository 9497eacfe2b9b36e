"""The admin's form for a subscription type.

It only collects text. `TypeSpec` then validates that, just as it validates a catalog file.
"""

import re
from datetime import time, timedelta
from typing import Any

import wtforms
from wtforms import (
    BooleanField,
    FieldList,
    FormField,
    SelectField,
    SelectMultipleField,
    StringField,
)

from portal.admin.catalog import languages_form
from portal.catalog import editing, lookup
from portal.catalog.models import DonationMethod, RenewalMode, Sizing, SubscriptionType
from portal.catalog.spec import UNLIMITED, TypeSpec
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.extension import Extension
from portal.core.i18n import _, lazy
from portal.core.input.validation import validate
from portal.http import labels
from portal.http.forms.base import Form, Required

_SPARE_ROWS = 2
_TEXTS = ("name", "description")
_LENGTH_HINT = lazy("In English, such as 30 days, 1 month or 1 year.")

# "from" is a keyword, so this class cannot be written with a class statement.
TierRow = type(
    "TierRow",
    (wtforms.Form,),
    {
        "from": StringField(lazy("From this many seats")),
        "price": StringField(lazy("Unit price")),
    },
)


class ChildRow(wtforms.Form):
    type = SelectField(lazy("Child type"), default="")
    price = StringField(lazy("Unit price"))
    is_paid = SelectField(
        lazy("Counts as paid"),
        choices=[("", lazy("As set below")), ("True", lazy("Yes")), ("False", lazy("No"))],
        default="",
    )


class IntroForm(wtforms.Form):
    price = StringField(lazy("Introductory price"))
    periods = StringField(lazy("Periods at that price"))


class FamilyForm(wtforms.Form):
    sizing = SelectField(
        lazy("Seats"),
        choices=[("", lazy("No seats")), *labels.choices(Sizing)],
        default="",
    )
    child = SelectField(
        lazy("Child type"),
        default="",
        description=lazy(
            "What a member gets: a type that has no seats and is not for sale. "
            "“New type” makes one for you."
        ),
    )
    count = StringField(lazy("Number of seats"))
    children = FieldList(FormField(ChildRow), max_entries=100)
    donation_method = SelectField(
        lazy("A member gets"),
        choices=labels.choices(DonationMethod),
        default=DonationMethod.COPY,
    )
    days = StringField(lazy("Days of a pass"))
    ends_at = StringField(lazy("Last day of a pass"))
    is_paid = BooleanField(lazy("Members count as paid"), default=True)
    link_lifetime = StringField(lazy("Links expire after"), description=_LENGTH_HINT)
    swaps_per_term = StringField(
        lazy("Members replaced in one term"),
        description=lazy("Empty means no limit."),
    )
    grace = StringField(lazy("Grace after an early stop"), description=_LENGTH_HINT)


class TypeForm(Form):
    code = StringField(lazy("Code"), [Required()])
    name = StringField(lazy("Name"), [Required()])
    name_in = languages_form.other_languages()
    description = StringField(lazy("Description"))
    description_in = languages_form.other_languages()
    price = StringField(lazy("Price"), description=lazy("Including VAT."))
    vat = StringField(lazy("VAT rate"))
    vat_by_country = StringField(
        lazy("VAT rates by country"),
        description=lazy("Such as DE 7, AT 10. The shop then asks buyers for their country."),
    )
    length = StringField(lazy("Length"), description=_LENGTH_HINT)
    access = SelectMultipleField(lazy("Access"))
    extension = SelectField(
        lazy("Starts"),
        choices=[("", lazy("As suits the type")), *labels.choices(Extension)],
        default="",
    )
    for_sale = BooleanField(lazy("For sale"))
    upgrades_to = SelectMultipleField(lazy("Can be upgraded to"))
    renewal = SelectField(
        lazy("Automatic renewal"), choices=labels.choices(RenewalMode), default=RenewalMode.OPTIONAL
    )
    trial = StringField(lazy("Free trial"), description=_LENGTH_HINT)
    intro = FormField(IntroForm)
    tiers: "FieldList[Any]" = FieldList(FormField(TierRow), max_entries=100)
    family = FormField(FamilyForm)

    def __init__(self, existing: SubscriptionType | None) -> None:
        described = editing.describe(existing) if existing else {}
        if existing and existing.family:
            described["family"]["sizing"] = existing.sizing
            if existing.family.is_unlimited:
                del described["family"]["count"]
            if (end := existing.family.ends_at) and clock.local(end).time() == time(0):
                described["family"]["ends_at"] = str(clock.local(end).date() - timedelta(days=1))
        rates = described.get("vat_by_country", {})
        described["vat_by_country"] = ", ".join(f"{code} {rate}" for code, rate in rates.items())
        super().__init__(data=languages_form.to_form(described, *_TEXTS))
        if existing:
            self.code.data = existing.code
        family = self.family.form
        if not self.is_submitted():
            for rows in (self.tiers, family.children) * _SPARE_ROWS:
                rows.append_entry()
        others = [each for each in lookup.all_types() if each is not existing]
        self.access.choices = list(lookup.access_descriptions().items())
        self.upgrades_to.choices = [(each.code, each.title) for each in others if each.length]
        children = [
            (each.code, each.title) for each in others if not (each.family or each.for_sale)
        ]
        for select in (family.child, *(row.form.type for row in family.children)):
            select.choices = [("", ""), *children]

    def spec(self) -> TypeSpec:
        """Return the form's values as a validated `TypeSpec`, or raise `Invalid`."""
        family = self.family.form
        for rows in (self.tiers, family.children):
            # Spare rows go last, so that an error's index still points at its row.
            rows.entries.sort(key=lambda row: not _without_empty(row.data))
        parsed: dict[str, Any] = {
            "family": _family_values(family.data),
            "vat_by_country": _rates(self.vat_by_country.data),
        }
        suitable = Extension.SAME_ACTUAL if parsed["family"] else Extension.SAME_CONTENT_ACCESS
        parsed["extension"] = self.extension.data or suitable
        try:
            typed = languages_form.from_form(self.data, *_TEXTS)
            return validate(TypeSpec, _without_empty(typed | parsed))
        except Invalid as error:
            if (error.field or "").startswith("vat_by_country."):  # All countries share one field.
                error.field = "vat_by_country"
            if error.field == "intro":
                error.field = "intro.price"
            raise languages_form.at_its_input(error, *_TEXTS) from None


def _rates(typed: str | None) -> dict[str, str]:
    entry = r"([A-Za-z]{2})\s*[:=]?\s*(\d+(?:[.,]\d+)?)\s*%?"
    if re.sub(rf"{entry}|[\s,;]", "", typed or ""):
        raise Invalid(_("Write rates such as DE 7, AT 10."), field="vat_by_country")
    return dict(re.findall(entry, typed or ""))


def _family_values(typed: dict[str, Any]) -> dict[str, Any] | None:
    """Return the family settings that apply to the chosen sizing, or None for "No seats"."""
    sizing = typed.pop("sizing")
    for method, name in (
        (DonationMethod.FIXED_DAYS, "days"),
        (DonationMethod.FIXED_END, "ends_at"),
    ):
        typed[name] = typed[name] if typed["donation_method"] == method else None
    ignored: dict[str, dict[str, Any]] = {
        Sizing.FIXED: {"children": None},
        Sizing.DYNAMIC: {"children": None, "count": 0},
        Sizing.UNLIMITED: {"children": None, "count": UNLIMITED},
        Sizing.CUSTOM: {"child": None, "count": None},
    }
    return typed | ignored[sizing] if sizing else None


def _without_empty(value: Any) -> Any:
    """Return the value with text trimmed and empty fields and rows removed, at any depth."""
    empty: tuple[object, ...] = (None, "", [], {})
    if isinstance(value, dict):
        return {key: kept for key in value if (kept := _without_empty(value[key])) not in empty}
    if isinstance(value, list):
        return [kept for each in value if (kept := _without_empty(each)) not in empty]
    return value.strip() if isinstance(value, str) else value

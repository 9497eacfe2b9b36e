"""The form in which staff enter a payment."""

from dataclasses import replace
from typing import Any

import wtforms
from flask import request
from werkzeug.datastructures import MultiDict
from wtforms import BooleanField, FieldList, FormField, HiddenField, RadioField, SelectField

from portal.accounts import mailed_links, users
from portal.accounts.models import User
from portal.billing import gateways
from portal.catalog import lookup
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import formats, money
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.text import new_code
from portal.family import queries
from portal.family.models import Family
from portal.family.renewal import RenewalOptions
from portal.family.seat_plans import Line
from portal.gifts.details import GiftDetails
from portal.http.forms import (
    AmountField,
    CountField,
    EmailField,
    Form,
    NameField,
    NoteField,
    Required,
    TimeField,
)
from portal.http.gift_form import GiftFields
from portal.orders import additions, pricing, upgrades
from portal.orders.forecast import Forecast, forecast
from portal.payments import metadata
from portal.payments.models import BANK_TRANSFER
from portal.subscriptions import periods
from portal.subscriptions.periods import AUTOMATIC, Dates


class ItemRow(wtforms.Form):
    code = HiddenField()
    title = NameField(lazy("Name on the payment"))
    count = CountField(lazy("Count"))
    price = AmountField(lazy("Unit price"))


class PaymentForm(Form, GiftFields):
    """A payment for a customer, with prices and dates that staff can override.

    The chosen subscription type decides which item rows the form has. The hidden `rows_for` holds
    the type that the posted rows belong to, so a change of type can be noticed. `builds_on` picks a
    base: the family or subscription that the payment renews, adds seats to or upgrades.
    """

    request_key = HiddenField()
    email = EmailField(lazy("Customer's email address"), [Required()])
    is_new = BooleanField(lazy("This is a new customer"))
    first_name = NameField(lazy("First name"))
    last_name = NameField(lazy("Last name"))
    subscription_type_code = SelectField(lazy("Subscription type"), [Required()])
    builds_on = SelectField(lazy("What it does"), default="")
    rows_for = HiddenField()
    items = FieldList(FormField(ItemRow), max_entries=100)
    is_gift = BooleanField(lazy("This is a gift for someone else"))
    gateway = SelectField(lazy("Gateway"), default=BANK_TRANSFER)
    dating = RadioField(
        lazy("Dates"),
        choices=[
            ("automatic", lazy("Automatic")),
            ("start", lazy("From a start")),
            ("period", lazy("From a start to an end")),
        ],
        default="automatic",
    )
    start_time = TimeField(lazy("Start"))
    end_time = TimeField(lazy("End"))
    keep_unactivated = BooleanField(
        lazy("Keep seats unactivated"),
        description=lazy("On a renewal, nobody is carried over."),
    )
    no_vat = BooleanField(lazy("0% VAT"), description=lazy("Takes the VAT out of each unit price."))
    paid = BooleanField(lazy("Already paid"))
    note = NoteField(lazy("Note"), description=lazy("Only staff see this."))

    def __init__(self) -> None:
        typed = MultiDict(request.form if request.method == "POST" else request.args)
        types = {each.code: each for each in lookup.standalone()}
        self.ordered = types.get(typed.get("subscription_type_code", ""))
        # Rows that were typed for another type are replaced with this type's rows from the catalog.
        self.has_new_rows = bool(self.ordered and typed.get("rows_for") != self.ordered.code)
        if self.has_new_rows or not self.ordered:
            typed = MultiDict((k, v) for k, v in typed.items() if not k.startswith("items-"))
            typed.update(_rows_from_catalog(self.ordered) if self.ordered else {})
            typed["rows_for"] = self.ordered.code if self.ordered else ""
        typed.setdefault("request_key", new_code())
        super().__init__(typed)
        self.gateway.choices = [(code, gateways.label(code)) for code in gateways.recordable()]
        for field in (self.gift_hour, self.gift_zone):
            if field.name not in typed:
                field.process(None)
        self.subscription_type_code.choices = [
            ("", _("Choose…")),
            *((code, each.name) for code, each in types.items()),
        ]

        self.known = users.find(typed.get("email", ""))
        self.bases = (
            _possible_bases(self.known, self.ordered) if self.known and self.ordered else {}
        )
        self.builds_on.choices = [
            ("", _("Automatic: a new subscription, or the renewal of a family that ends then")),
            *((key, label) for key, (label, _chosen_base) in self.bases.items()),
        ]

    def _chosen_base(self, act: str) -> Any:
        """Return what `builds_on` names if it was chosen for `act`: "renew", "add" or "upgrade"."""
        chosen = self.builds_on.data or ""
        return self.bases[chosen][1] if chosen in self.bases and chosen.startswith(act) else None

    @property
    def renews(self) -> Family | None:
        """The family that staff chose to renew, if any."""
        family: Family | None = self._chosen_base("renew")
        return family

    def forecast(self, quote: pricing.Quote) -> Forecast | None:
        """Return what would happen if the order were paid now.

        There is no forecast for a new customer, a gift, an upgrade or added seats.
        """
        if self.known is None or self.is_gift.data or quote.upgrades or quote.adds_to:
            return None
        renewal_options = RenewalOptions(self.renews, carry_over=not self.keep_unactivated.data)
        return forecast(self.known, quote.package, self.chosen_dates(), renewal_options)

    @property
    def has_counts(self) -> bool:
        """Whether the type's number of seats is typed in, and not fixed by the catalog."""
        return bool(self.ordered and self.ordered.sizing in (Sizing.DYNAMIC, Sizing.CUSTOM))

    def rows_in_use(self) -> list[Any]:
        """Return the item rows that belong in the payment.

        A custom type has a row for each child type, and those with no count are left out.
        """
        if self.ordered and self.ordered.sizing is Sizing.CUSTOM:
            return [row for row in self.items if row.form.count.data]
        return list(self.items)

    def quote(self) -> pricing.Quote:
        """Price the rows as added seats, an upgrade or a plain order, as `builds_on` says."""
        assert self.ordered is not None
        # If no row has a count, price the first one, so that the error appears beside it.
        rows = self.rows_in_use() or list(self.items)[:1]
        lines = [
            Line(
                lookup.get(row.form.code.data or ""),
                row.form.count.data,
                row.form.price.data,
                row.form.title.data,
                field_prefix=f"items[{self.items.entries.index(row)}].",
            )
            for row in rows
        ]
        no_vat = self.no_vat.data
        if family := self._chosen_base("add"):
            unpriced = [replace(line, price=None) for line in lines]
            return additions.quote(family, self.ordered, unpriced, no_vat=no_vat)
        if old := self._chosen_base("upgrade"):
            return upgrades.quote(old, self.ordered, lines, no_vat=no_vat)
        return pricing.quote(self.ordered, lines, no_vat=no_vat)

    def payable_quote(self) -> pricing.Quote:
        """Return the quote, or raise if the chosen gateway cannot take its total."""
        quote = self.quote()
        gateways.require_usable(self.gateway.data, quote.total, field="gateway")
        return quote

    def chosen_dates(self) -> Dates:
        if self.dating.data == "automatic" or self.is_gift.data:  # A gift has a day instead.
            return AUTOMATIC
        fields = [self.start_time, *([self.end_time] if self.dating.data == "period" else [])]
        for field in fields:
            if field.data is None:
                raise Invalid(_("This is required."), field=field.name)
        return Dates(*(field.data for field in fields))

    def payment_metadata(self) -> dict[str, str]:
        meta = {metadata.KEEP_UNACTIVATED: "1"} if self.keep_unactivated.data else {}
        return meta | (gift.as_metadata() if (gift := self.gift()) else {})

    def gift(self) -> GiftDetails | None:
        return self.gift_details() if self.is_gift.data else None

    def customer(self) -> User:
        """Return the customer with the typed address, creating the account if `is_new` is ticked.

        Without the tick an unknown address is refused, so that a typo creates no account.
        """
        email = self.email.data or ""
        if self.is_new.data:
            names = {"first_name": self.first_name.data, "last_name": self.last_name.data}
            customer, is_new = users.find_or_create(email, source="admin", **names)
            if is_new:
                mailed_links.welcome(customer)
            return customer
        if known := users.find(email):
            return known
        message = _("No customer has this address. Correct it, or tick “This is a new customer”.")
        raise Invalid(message, field="email")


def _possible_bases(customer: User, ordered: SubscriptionType) -> dict[str, tuple[str, object]]:
    """Return what the customer has that an order of this type can renew, add to or upgrade.

    Each key, such as "renew-12", maps to a label and to the family or subscription.
    """
    bases: dict[str, tuple[str, object]] = {}
    for family in queries.owned_by(customer) if ordered.family else []:
        about = {"name": family.title, "end": formats.day(family.end_at)}
        if family.valid_terms:
            bases[f"renew-{family.id}"] = _("Renews %(name)s (until %(end)s)", **about), family
        if additions.is_possible(family) and family.current_term.subscription.type is ordered:
            label = _("Adds seats to %(name)s (until %(end)s), at its own prices", **about)
            bases[f"add-{family.id}"] = label, family
    for held in periods.held_by(customer):
        if held.is_running and ordered in upgrades.targets(held):
            bases[f"upgrade-{held.id}"] = _("Upgrades %(name)s", name=held.type.name), held
    return bases


def _rows_from_catalog(ordered: SubscriptionType) -> dict[str, str]:
    """Return the form data for a type's item rows, with the catalog's names and prices."""
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        offered = [(option.child_type, option.price) for option in ordered.family.children]
    else:
        # With tiers the price stays empty, and so follows the count.
        offered = [(ordered, None if ordered.tiers else ordered.price)]
    rows = {}
    for index, (item_type, price) in enumerate(offered):
        rows[f"items-{index}-code"] = item_type.code
        rows[f"items-{index}-title"] = item_type.name
        rows[f"items-{index}-price"] = "" if price is None else money.plain(price)
    return rows

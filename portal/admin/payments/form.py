"""The form in which staff enter a payment or a quote."""

from contextlib import suppress
from typing import Any

import wtforms
from flask import request
from werkzeug.datastructures import MultiDict
from wtforms import BooleanField, FieldList, FormField, HiddenField, RadioField, SelectField

from portal.accounts import mailed_links, users
from portal.accounts.models import User
from portal.admin.payments import prefill
from portal.backoffice import staff_permissions
from portal.billing import gateways
from portal.catalog import lookup
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.text import new_code
from portal.family import queries
from portal.family.models import Family
from portal.family.renewing.renewal import RenewalOptions
from portal.family.seating import Line
from portal.gifts.details import GiftDetails
from portal.http import sessions
from portal.http.forms.base import (
    AmountField,
    CountField,
    DayField,
    EmailField,
    Form,
    NameField,
    NoteField,
    RateField,
    Required,
    TimeField,
    errors_on,
    wants_saving,
)
from portal.http.forms.billing_details import BillingFields
from portal.http.forms.gift_details import GiftFields
from portal.orders import on_invoice, seat_orders
from portal.orders.placing import Details, Paying
from portal.orders.prices import discounting, plan_changes, pricing
from portal.orders.prices.preview import Forecast, forecast
from portal.orders.quotes import quoting
from portal.orders.quotes.models import Quote
from portal.orders.quotes.quoting import Offer
from portal.payments import billing_details, metadata
from portal.payments.billing_details import BillTo
from portal.payments.models import BANK_TRANSFER, Payment
from portal.subscriptions import periods
from portal.subscriptions.periods import AUTOMATIC, Dates


class ItemRow(wtforms.Form):
    code = HiddenField()
    title = NameField(lazy("Name on the payment"))
    count = CountField(lazy("Count"))
    price = AmountField(lazy("Unit price"))
    vat = RateField(lazy("VAT rate"))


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
    prices_are_net = BooleanField(lazy("The unit prices are without VAT"))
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
    discount_code = NameField(lazy("Discount code"))
    zero_vat_reason = NoteField(
        lazy("Ground for 0% VAT"), description=lazy("It is printed on the invoice.")
    )
    billing_for = HiddenField()
    billing = FormField(BillingFields)
    reverse_charge = BooleanField(
        lazy("Reverse charge"),
        description=lazy(
            "For a business with a VAT number of another EU country. Takes the VAT out of each "
            "unit price."
        ),
    )
    paid = BooleanField(lazy("Already paid"))
    on_invoice = BooleanField(
        lazy("Sell on invoice"),
        description=lazy("It is invoiced and delivered at once, before the money comes."),
    )
    due_on = DayField(lazy("Pay by this day"))
    valid_until = DayField(lazy("Valid until"), [Required()])
    note = NoteField(lazy("Note"), description=lazy("Only staff see this."))

    def __init__(self, editing: Payment | Quote | None = None, *, is_quote: bool = False) -> None:
        self.editing, self.is_quote = editing, is_quote
        typed = MultiDict(request.form if request.method == "POST" else request.args)
        if editing:
            start = prefill.whole(editing)
            typed = typed if request.method == "POST" else MultiDict(start)
            typed["email"] = start["email"]
        elif is_quote and request.method == "GET":
            typed.setdefault("valid_until", str(clock.today() + quoting.USUALLY_VALID_FOR))
            typed.setdefault("on_invoice", "y" if settings.issues_invoices else "")
        if editing or is_quote:
            typed.pop("is_gift", None)
        types = {each.code: each for each in lookup.standalone()}
        self.ordered = types.get(typed.get("subscription_type_code", ""))
        self.known = users.find(typed.get("email", ""))
        bases = _possible_bases(self.known, self.ordered) if self.known and self.ordered else {}
        # The price of the others changes by the day, and cannot be quoted.
        self.bases = {key: e for key, e in bases.items() if key.startswith("renew") or not is_quote}
        chosen = "" if editing else typed.get("builds_on", "")
        renewed, added_to = self._base(chosen, "renew"), self._base(chosen, "add")
        # Staff must see what was filled in for them before they can save it.
        self.has_new_values = prefill.fill_in_rows(typed, self.ordered, renewed, added_to)
        self.has_new_values |= prefill.fill_in_billing(typed, self.known)
        typed.setdefault("request_key", new_code())
        super().__init__(typed)
        if not is_quote:
            del self.valid_until
        self.gateway.choices = [(code, gateways.label(code)) for code in gateways.recordable()]
        for field in (self.gift_hour, self.gift_zone, self.gift_design):
            if field.name not in typed:
                field.process(None)
        self.subscription_type_code.choices = [
            ("", _("Choose…")),
            *((code, each.title) for code, each in types.items()),
        ]

        self.builds_on.choices = [
            ("", _("Automatic: a new subscription, or the renewal of a family that ends then")),
            *((key, label) for key, (label, _base) in self.bases.items()),
        ]

    def bill_to(self) -> BillTo:
        fields = self.billing.form
        billing = fields.details()
        if self.reverse_charge.data:
            billing_details.require_reverse_charge_allowed(billing)
        return BillTo(
            billing,
            fields.reference.data,
            self.reverse_charge.data,
            self.no_vat.data,
            self.zero_vat_reason.data,
        )

    def catalog_rate(self, row: Any) -> str:
        """Return the VAT rate that a row has while its own is left empty."""
        item_type = lookup.find(row.form.code.data or "")
        if self.ordered is None or item_type is None:
            return ""
        return formats.number(
            pricing.catalog_rate(self.ordered, item_type, self.billing.form.country.data)
        )

    def _base(self, chosen: str, act: str) -> Any:
        """Return what a choice names if it is for `act`: "renew", "add" or "upgrade"."""
        return self.bases[chosen][1] if chosen in self.bases and chosen.startswith(act) else None

    def _chosen_base(self, act: str) -> Any:
        return self._base(self.builds_on.data or "", act)

    @property
    def adds_seats(self) -> bool:
        return self._chosen_base("add") is not None

    @property
    def days_to_pay(self) -> int:
        return on_invoice.days_to_pay(self.known)

    @property
    def renews(self) -> Family | None:
        """The family that staff chose to renew, if any."""
        family: Family | None = self._chosen_base("renew")
        return family

    def forecast(self, priced: pricing.PricedOrder) -> Forecast | None:
        """Return what would happen if the order were paid now.

        There is no forecast for a new customer, a gift, an upgrade or added seats.
        """
        if self.known is None or self.is_gift.data or priced.upgrades or priced.adds_to:
            return None
        renewal_options = RenewalOptions(self.renews, carry_over=not self.keep_unactivated.data)
        return forecast(self.known, priced.package, self.chosen_dates(), renewal_options)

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

    def price_order(self) -> pricing.PricedOrder:
        code = self.discount_code.data
        return discounting.apply_code(
            self._price_from_list(), discounting.get(code) if code else None
        )

    def _price_from_list(self) -> pricing.PricedOrder:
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
                row.form.vat.data,
                self.prices_are_net.data,
                field_prefix=f"items[{self.items.entries.index(row)}].",
            )
            for row in rows
        ]
        bill_to = self.bill_to()
        if family := self._chosen_base("add"):
            return seat_orders.price_order(family, self.ordered, lines, bill_to=bill_to)
        if old := self._chosen_base("upgrade"):
            return plan_changes.price_upgrade(old, self.ordered, lines, bill_to=bill_to)
        return pricing.price_order(self.ordered, lines, bill_to=bill_to)

    def price_payable_order(self) -> pricing.PricedOrder:
        """Return the priced order, or raise if the chosen gateway cannot take its total."""
        priced = self.price_order()
        gateways.require_usable(self.gateway.data, priced.total, field="gateway")
        return priced

    def paying(self) -> Paying:
        is_on_invoice = self.on_invoice.data and not self.is_gift.data  # A gift hides the box.
        due_on = self.due_on.data if is_on_invoice else None
        return Paying(
            self.gateway.data, paid=self.paid.data, on_invoice=is_on_invoice, due_on=due_on
        )

    def details(self) -> Details:
        meta = self.payment_metadata()
        return Details(self.chosen_dates(), self.renews, meta=meta, note=self.note.data)

    def offer(self) -> Offer:
        assert self.valid_until.data is not None
        return Offer(
            self.price_payable_order(),
            self.valid_until.data,
            on_invoice=self.on_invoice.data,
            gateway=self.gateway.data,
            dates=self.chosen_dates(),
            renews=self.renews,
            meta=self.payment_metadata(),
            note=self.note.data,
        )

    def is_to_be_saved(self) -> bool:
        """Tell whether this is a valid submission of values that staff have seen.

        A post may only ask for the summary, as a button does without JavaScript.
        """
        return wants_saving() and not self.has_new_values and bool(self.validate())

    def summary(self) -> dict[str, Any]:
        """Return the variables of the form's page."""
        priced = None if self.errors else self._preview()
        if wants_saving() and self.has_new_values:
            self.form_errors.append(_("Nothing is saved yet. Check the prices, and save again."))
        foreseen = None
        with suppress(Invalid):  # The dates may still be half typed.
            foreseen = self.forecast(priced) if priced else None
        renewed = self.renews or (foreseen and foreseen.placement.family)
        return {"form": self, "priced": priced, "forecast": foreseen, "renewed": renewed}

    def _preview(self) -> pricing.PricedOrder | None:
        """Return the priced order for the summary, or None while its rows are not right."""
        if self.ordered is None or not self.items.validate(self):
            return None
        if self.has_counts and all(row.form.count.data is None for row in self.items):
            return None  # Nothing is wrong yet: the counts are still to be typed.
        with errors_on(self):
            return self.price_order()
        return None

    def chosen_dates(self) -> Dates:
        if self.dating.data == "automatic" or self.is_gift.data:  # A gift has a day instead.
            return AUTOMATIC
        fields = [self.start_time, *([self.end_time] if self.dating.data == "period" else [])]
        for field in fields:
            if field.data is None:
                raise Invalid(_("This is required."), field=field.name)
        return Dates(*(field.data for field in fields))

    def payment_metadata(self) -> dict[str, str]:
        meta = dict(self.editing.meta) if self.editing else {}
        meta.pop(metadata.KEEP_UNACTIVATED, None)
        meta |= {metadata.KEEP_UNACTIVATED: "1"} if self.keep_unactivated.data else {}
        return meta | (gift.as_metadata() if (gift := self.gift()) else {})

    def gift(self) -> GiftDetails | None:
        return self.gift_details() if self.is_gift.data else None

    def customer(self) -> User:
        """Return the customer with the typed address, creating the account if `is_new` is ticked.

        Without the tick an unknown address is refused, so that a typo creates no account.
        """
        email = self.email.data or ""
        if known := users.find(email):
            staff_permissions.require_rank_for(known, staff=sessions.user())
            return known
        if self.is_new.data:
            names = {"first_name": self.first_name.data, "last_name": self.last_name.data}
            customer, is_new = users.find_or_create(email, source="admin", **names)
            if is_new and not self.is_quote:  # Its invoice will bring a way in.
                mailed_links.welcome(customer)
            return customer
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
        if seat_orders.is_possible(family) and family.current_term.subscription.type is ordered:
            label = _("Adds seats to %(name)s (until %(end)s), at its own prices", **about)
            bases[f"add-{family.id}"] = label, family
    for held in periods.held_by(customer):
        if held.is_running and ordered in plan_changes.holding_of(held).targets:
            bases[f"upgrade-{held.id}"] = _("Upgrades %(name)s", name=held.type.title), held
    return bases

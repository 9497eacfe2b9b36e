"""The fields for a buyer's billing details, for the shop and for staff alike."""

from typing import Any

import wtforms
from wtforms import SelectField

from portal.core.i18n import _, lazy
from portal.core.input import countries
from portal.http.forms.base import MessageField, NameField, wants_saving
from portal.payments import billing_details
from portal.payments.billing_details import BillingDetails, BillTo
from portal.payments.models import Payment


class BillingFields(wtforms.Form):
    company = NameField(lazy("Company name"), render_kw={"autocomplete": "organization"})
    address = MessageField(lazy("Address"), render_kw={"autocomplete": "street-address", "rows": 2})
    postal_code = NameField(lazy("Postal code"), render_kw={"autocomplete": "postal-code"})
    city = NameField(lazy("City"), render_kw={"autocomplete": "address-level2"})
    country = SelectField(
        lazy("Country"),
        choices=lambda: [("", _("Choose…")), *countries.choices()],
        default="",
        render_kw={"autocomplete": "country"},
    )
    company_id = NameField(lazy("Company ID"))
    tax_id = NameField(lazy("Tax ID"))
    vat_id = NameField(lazy("VAT ID"))
    reference = NameField(
        lazy("Order number or reference"), description=lazy("It is printed on the invoice.")
    )

    def details(self) -> BillingDetails | None:
        typed = {name: self[name].data for name in BillingDetails.model_fields}
        if typed["country"] not in countries.CODES:
            typed["country"] = None
        details = billing_details.check(typed)
        if wants_saving():  # A summary does not depend on the address.
            billing_details.require_address(details)
        return details

    @property
    def has_company_details(self) -> bool:
        return any(field.data or field.errors for field in self if field is not self.country)


def values_of(payment: Payment | None) -> dict[str, Any]:
    """Return a payment's billing details as the values of these fields."""
    return values_for(payment.bill_to) if payment else {}


def values_for(bill_to: BillTo) -> dict[str, Any]:
    details = bill_to.billing.model_dump() if bill_to.billing else {}
    return {name: v for name, v in (details | {"reference": bill_to.reference}).items() if v}

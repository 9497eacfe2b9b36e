"""The buyer's details for an invoice, and what makes them valid."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict

from portal.core.errors import Invalid, blaming
from portal.core.i18n import _
from portal.core.input import countries, tax_numbers
from portal.core.input.fields import Message, Name
from portal.core.settings import settings
from portal.core.text import fold

# Folding can make a text many times longer, and PostgreSQL indexes 2,700 bytes at most.
_SEARCH_LENGTH = 600


class BillingDetails(BaseModel):
    """Who a payment is for. A consumer who was only asked for their country has nothing else.

    This is what is stored, so it checks nothing: older versions took any text as a VAT number.
    """

    model_config = ConfigDict(frozen=True)

    company: str | None = None
    address: str | None = None
    city: str | None = None
    postal_code: str | None = None
    country: str | None = None
    company_id: str | None = None
    tax_id: str | None = None
    vat_id: str | None = None

    @property
    def address_lines(self) -> list[str]:
        town = " ".join(filter(None, [self.postal_code, self.city]))
        return [*(self.address or "").splitlines(), *filter(None, [town])]

    def find_missing_field(self) -> str | None:
        """Return the name of a field that a full address still needs, or None."""
        # Many Irish addresses, and some countries outside the EU, have no postal code.
        has_codes = self.country in countries.EU - {"IE"}
        needed = ["address", *(["postal_code"] if has_codes else []), "city"]
        return next((name for name in needed if not getattr(self, name)), None)


def _country(text: str) -> str:
    return countries.parse(text) if text.strip() else ""


class TypedBillingDetails(BaseModel):
    """The buyer's details, for the invoice."""

    company: Name | None = None
    address: Message | None = None
    city: Name | None = None
    postal_code: Name | None = None
    country: Annotated[str, AfterValidator(_country)] | None = None
    company_id: Name | None = None
    tax_id: Name | None = None
    vat_id: Name | None = None


def check(typed: dict[str, str | None]) -> BillingDetails | None:
    """Return typed details in their stored form, or None if all are empty.

    A VAT number also gives the country, where none was chosen.
    """
    given = {name: value for name, value in typed.items() if value}
    if vat_id := given.get("vat_id"):
        with blaming("billing.vat_id"):
            given["vat_id"] = tax_numbers.parse_vat_id(vat_id, given.get("country"))
        if country := tax_numbers.find_eu_country(given["vat_id"]):
            given.setdefault("country", country)
    if "company" not in given and given.keys() & {"company_id", "tax_id", "vat_id"}:
        raise Invalid(_("This is required."), field="billing.company")
    return BillingDetails(**given) if given else None


def find_missing_on_invoice(billing: BillingDetails | None) -> str | None:
    """Return a field of a business's address that its invoice would lack, or None."""
    if not (settings.issues_invoices and billing and billing.company):
        return None
    located = billing.model_copy(update={"country": billing.country or settings.seller_country})
    return located.find_missing_field()


def require_address(billing: BillingDetails | None) -> None:
    if missing := find_missing_on_invoice(billing):
        message = _("An invoice to a business needs its full address.")
        raise Invalid(message, field=f"billing.{missing}")


def require_reverse_charge_allowed(billing: BillingDetails | None) -> None:
    """Refuse reverse charge, unless the buyer has a VAT number of another EU country."""
    country = tax_numbers.find_eu_country(billing.vat_id) if billing and billing.vat_id else None
    if country is None or country == settings.seller_country:
        message = _("Reverse charge needs the buyer's VAT number from another EU country.")
        raise Invalid(message, field="reverse_charge")


def search_text(billing: BillingDetails | None, buyer_reference: str | None) -> str | None:
    """Return the words by which staff find a payment, or None if it has none."""
    known = billing or BillingDetails()
    numbers = filter(None, [known.company_id, known.tax_id, known.vat_id])
    words = [known.company, buyer_reference, *(number.replace(" ", "") for number in numbers)]
    return fold(" ".join(filter(None, words)))[:_SEARCH_LENGTH] or None


@dataclass(frozen=True)
class BillTo:
    """All about the buyer that decides an order's VAT, and that its invoice states."""

    billing: BillingDetails | None = None
    reference: str | None = None  # The buyer's own, such as their order number.
    reverse_charge: bool = False
    no_vat: bool = False
    zero_vat_reason: str | None = None

    @property
    def pays_vat(self) -> bool:
        return not (self.no_vat or self.reverse_charge)

    @property
    def country(self) -> str | None:
        """The country whose rate applies, where the catalog has one for it."""
        return self.billing.country if self.billing and self.pays_vat else None


CONSUMER = BillTo()

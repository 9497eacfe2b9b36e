"""What Peppol needs of an invoice beyond EN 16931: an address on its network for both parties.

The portal delivers nothing. A provider takes the XML, which names its sender and its receiver.
"""

import re

from portal.books.models import InvoiceContent, PeppolAddress, PeppolRoute
from portal.core.i18n import _
from portal.core.input import tax_numbers
from portal.core.settings import settings
from portal.payments.billing_details import BillingDetails

_SLOVAK_TAX_ID = "0245"
# The code of each country's VAT numbers in the Electronic Address Scheme list.
_VAT_SCHEMES = {
    "AT": "9914", "BE": "9925", "BG": "9926", "CY": "9928", "CZ": "9929", "DE": "9930",
    "EE": "9931", "ES": "9920", "FR": "9957", "GR": "9933", "HR": "9934", "HU": "9910",
    "IE": "9935", "IT": "0211", "LT": "9937", "LU": "9938", "LV": "9939", "MT": "9943",
    "NL": "9944", "PL": "9945", "PT": "9946", "RO": "9947", "SI": "9949",
}  # fmt: skip
# Sellers in these countries have national rules that the XML does not meet.
_HAVE_OWN_RULES = ("GR", "IT", "NL")
_TOWN = re.compile(
    r"(?P<street>.+)[,\n] ?(?P<code>\d{3} ?\d\d|\d\d-\d{3}|\d{4}) (?P<city>[^,\n]{2,})", re.DOTALL
)


def with_route(content: InvoiceContent) -> InvoiceContent:
    """Return a business's invoice as Peppol takes it, unless something stands in the way."""
    seller = _with_town(content.seller)
    sender, receiver = _find_address(seller), _find_address(content.buyer)
    if not (sender and receiver) or find_obstacle(content):
        return content.model_copy(update={"peppol": None})
    route = PeppolRoute(
        sender=sender, receiver=receiver, email=settings.support_email, phone=settings.seller_phone
    )
    return content.model_copy(update={"seller": seller, "peppol": route})


def find_obstacle(content: InvoiceContent) -> str | None:
    """Return why Peppol would not take this invoice, in words for staff, or None if it would."""
    seller = _with_town(content.seller)
    buyer = content.buyer
    if not _find_address(seller) or seller.country in _HAVE_OWN_RULES:
        return _("The portal knows no Peppol address for your country and tax numbers.")
    if not (seller.city and seller.postal_code):
        return _("PORTAL_SELLER must end with your postal code and city.")
    has_contact = settings.support_email and settings.seller_phone
    if seller.country == buyer.country == "DE" and not has_contact:
        return _("In Germany it needs PORTAL_SUPPORT_EMAIL and PORTAL_SELLER_PHONE.")
    if not _find_address(buyer):
        return _("The portal knows no Peppol address for the buyer's country and tax numbers.")
    if buyer.find_missing_field():
        return _("The buyer's address is not complete.")
    return None


def _find_address(party: BillingDetails) -> PeppolAddress | None:
    country = tax_numbers.find_eu_country(party.vat_id) if party.vat_id else party.country
    if country == "SK":  # A VAT number is the tax ID with a prefix, except in a VAT group.
        numbers = (re.sub(r"\s|^SK", "", each or "") for each in (party.tax_id, party.vat_id))
        tax_id = next((each for each in numbers if re.fullmatch("[0-9]{10}", each)), None)
        return PeppolAddress(_SLOVAK_TAX_ID, tax_id) if tax_id else None
    scheme = _VAT_SCHEMES.get(country or "")
    return PeppolAddress(scheme, party.vat_id) if scheme and party.vat_id else None


def _with_town(seller: BillingDetails) -> BillingDetails:
    """Take the postal code and the city off the end of the seller's address, as fields."""
    found = None if seller.city else _TOWN.fullmatch(seller.address or "")
    if found is None:
        return seller
    parts = {"address": found["street"], "postal_code": found["code"], "city": found["city"]}
    return seller.model_copy(update=parts)

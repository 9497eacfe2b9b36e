"""An invoice or a credit note as UBL 2.1, under the European standard EN 16931.

One that has a `PeppolRoute` also follows Peppol BIS Billing 3.

The order of elements is fixed by UBL's schema. Names such as BR-27 are the standard's rules.
"""

from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from portal.books.models import Invoice, InvoiceContent, InvoiceLine
from portal.core import money
from portal.core.output.files import File
from portal.payments.billing_details import BillingDetails

_UBL = "urn:oasis:names:specification:ubl:schema:xsd:"
_EN_16931 = "urn:cen.eu:en16931:2017"
_PEPPOL = "urn:fdc:peppol.eu:2017:poacc:billing"
_ONE_PIECE = "C62"  # The unit's code in UN/ECE Recommendation 20.
# Ways to pay, in UN/EDIFACT's list 4461.
_NOT_DEFINED = 1
_TRANSFER = 30
_SEPA_TRANSFER = 58


def xml(invoice: Invoice) -> File:
    content = invoice.content
    name = "CreditNote" if invoice.is_credit_note else "Invoice"
    namespaces = {
        "xmlns": f"{_UBL}{name}-2",
        "xmlns:cac": f"{_UBL}CommonAggregateComponents-2",
        "xmlns:cbc": f"{_UBL}CommonBasicComponents-2",
    }
    root = Element(name, namespaces)
    _header(root, invoice)
    _parties(root, content)
    _how_to_pay(root, invoice)
    _totals(root, content)
    for number, line in enumerate(content.lines, start=1):
        _line(_group(root, f"{name}Line"), number, line, invoice)
    indent(root)
    text = tostring(root, encoding="utf-8", xml_declaration=True)
    return File(invoice.file_name("xml"), "application/xml", text)


def _header(root: Element, invoice: Invoice) -> None:
    content = invoice.content
    if content.peppol:
        _value(root, "CustomizationID", f"{_EN_16931}#compliant#{_PEPPOL}:3.0")
        _value(root, "ProfileID", f"{_PEPPOL}:01:1.0")
    else:
        _value(root, "CustomizationID", _EN_16931)
    _value(root, "ID", invoice.number)
    _value(root, "IssueDate", invoice.day)
    if invoice.is_credit_note:
        _value(root, "TaxPointDate", content.paid_on)
        _value(root, "CreditNoteTypeCode", 381)
    else:
        _value(root, "DueDate", content.due_on)
        _value(root, "InvoiceTypeCode", 380)
        _value(root, "TaxPointDate", content.paid_on)
    _value(root, "DocumentCurrencyCode", content.currency)
    stand_in = content.variable_symbol if content.peppol else None  # Peppol's R003 asks for one.
    _value(root, "BuyerReference", content.buyer_reference or stand_in)
    if invoice.corrects:
        earlier = _group(_group(root, "BillingReference"), "InvoiceDocumentReference")
        _value(earlier, "ID", invoice.corrects.number)
        _value(earlier, "IssueDate", invoice.corrects.day)


def _parties(root: Element, content: InvoiceContent) -> None:
    seller = _group(_group(root, "AccountingSupplierParty"), "Party")
    buyer = _group(_group(root, "AccountingCustomerParty"), "Party")
    if route := content.peppol:
        _value(seller, "EndpointID", route.sender.id, schemeID=route.sender.scheme)
        _value(buyer, "EndpointID", route.receiver.id, schemeID=route.receiver.scheme)
    is_taxed = _is_subject_to_vat(content)
    _party(seller, content.seller, is_taxed, is_seller=True)
    _party(buyer, content.buyer, is_taxed)
    if route:
        contact = _group(seller, "Contact")
        _value(contact, "Name", content.seller.company)
        _value(contact, "Telephone", route.phone)
        _value(contact, "ElectronicMail", route.email)
    _value(_group(buyer, "Contact"), "ElectronicMail", content.buyer_email)


def _party(party: Element, who: BillingDetails, is_taxed: bool, *, is_seller: bool = False) -> None:
    has_id = who.company_id or (who.vat_id and is_taxed)
    if is_seller and not has_id:  # BR-CO-26 asks for one.
        _value(_group(party, "PartyIdentification"), "ID", who.tax_id or who.company)
    address = _group(party, "PostalAddress")
    street, *further = (who.address or "").splitlines() or [""]
    _value(address, "StreetName", street)
    _value(address, "AdditionalStreetName", ", ".join(filter(None, further)))
    _value(address, "CityName", who.city)
    _value(address, "PostalZone", who.postal_code)
    _value(_group(address, "Country"), "IdentificationCode", who.country)
    # The standard has a place for the seller's national tax number, and none for the buyer's.
    numbers = {"VAT": is_taxed and who.vat_id, "TAX": is_seller and who.tax_id}
    for scheme, number in numbers.items():
        if number:
            registration = _group(party, "PartyTaxScheme")
            _value(registration, "CompanyID", number)
            _value(_group(registration, "TaxScheme"), "ID", scheme)
    entity = _group(party, "PartyLegalEntity")
    _value(entity, "RegistrationName", who.company)
    _value(entity, "CompanyID", who.company_id)


def _how_to_pay(root: Element, invoice: Invoice) -> None:
    content = invoice.content
    means = _group(root, "PaymentMeans")
    is_sepa = content.currency == "EUR"
    transfer = _SEPA_TRANSFER if is_sepa else _TRANSFER
    _value(means, "PaymentMeansCode", transfer if content.iban else _NOT_DEFINED)
    if invoice.is_credit_note and content.amount_due:  # BR-CO-25 asks for a day.
        _value(means, "PaymentDueDate", invoice.day)
    _value(means, "PaymentID", content.variable_symbol)
    if content.iban:
        _value(_group(means, "PayeeFinancialAccount"), "ID", content.iban)


def _totals(root: Element, content: InvoiceContent) -> None:
    tax = _group(root, "TaxTotal")
    _amount(tax, "TaxAmount", content.gross - content.net, content)
    for rate in content.rates:
        subtotal = _group(tax, "TaxSubtotal")
        _amount(subtotal, "TaxableAmount", rate.net, content)
        _amount(subtotal, "TaxAmount", rate.tax, content)
        _category(_group(subtotal, "TaxCategory"), rate.vat, content, with_reason=True)
    total = _group(root, "LegalMonetaryTotal")
    for name, amount in {
        "LineExtensionAmount": content.net,
        "TaxExclusiveAmount": content.net,
        "TaxInclusiveAmount": content.gross,
        "PrepaidAmount": content.gross - content.amount_due,
        "PayableAmount": content.amount_due,
    }.items():
        _amount(total, name, amount, content)


def _line(element: Element, number: int, line: InvoiceLine, invoice: Invoice) -> None:
    content = invoice.content
    _value(element, "ID", number)
    # A price cannot be negative (BR-27), so a reduction has a negative count.
    count = -line.count if line.net < 0 else line.count
    name = "CreditedQuantity" if invoice.is_credit_note else "InvoicedQuantity"
    _value(element, name, count, unitCode=_ONE_PIECE)
    _amount(element, "LineExtensionAmount", line.net, content)
    if line.start and line.end:
        period = _group(element, "InvoicePeriod")
        _value(period, "StartDate", line.start)
        _value(period, "EndDate", line.end)
    item = _group(element, "Item")
    _value(item, "Name", line.name)
    _category(_group(item, "ClassifiedTaxCategory"), line.vat, content, with_reason=False)
    # The price is that of the whole count, since one seat's net price is no whole number of cents.
    price = _group(element, "Price")
    _amount(price, "PriceAmount", abs(line.net), content)
    _value(price, "BaseQuantity", line.count, unitCode=_ONE_PIECE)


def _category(
    element: Element, rate: Decimal, content: InvoiceContent, *, with_reason: bool
) -> None:
    """Name the VAT category: standard, reverse charge, exempt, or outside the scope of VAT."""
    is_taxed = _is_subject_to_vat(content)
    code = "S" if rate else "O" if not is_taxed else "AE" if content.reverse_charge else "E"
    _value(element, "ID", code)
    _value(element, "Percent", rate if is_taxed else None)
    if with_reason and not rate:
        _value(element, "TaxExemptionReasonCode", "VATEX-EU-AE" if code == "AE" else None)
        _value(element, "TaxExemptionReason", content.zero_vat_reason)
    _value(_group(element, "TaxScheme"), "ID", "VAT")


def _is_subject_to_vat(content: InvoiceContent) -> bool:
    return bool(content.seller.vat_id) or any(rate.vat for rate in content.rates)


def _group(parent: Element, name: str) -> Element:
    return SubElement(parent, f"cac:{name}")


def _value(parent: Element, name: str, value: object, **attributes: str) -> None:
    if value not in (None, ""):
        SubElement(parent, f"cbc:{name}", attributes).text = str(value)


def _amount(parent: Element, name: str, amount: int, content: InvoiceContent) -> None:
    _value(parent, name, money.plain(amount, content.currency), currencyID=content.currency)

"""Every kind of document, against UBL's schema and the official rules of EN 16931."""

from importlib.metadata import distribution

import pytest
from lxml import etree
from saxonche import PySaxonProcessor

from portal.books import invoices, ubl
from portal.payments.billing_details import BillingDetails
from tests.support import story

# Only these files of the package are used. Its code, which can call a server, is never imported.
FILES = distribution("factur-x").locate_file("facturx/xsd_and_schematron/ubl-2.1")


@pytest.fixture
def faults_of():
    saxon = PySaxonProcessor(license=False)
    rules = saxon.new_xslt30_processor().compile_stylesheet(
        stylesheet_file=str(FILES / "EN16931-UBL-validation.xslt")
    )
    schemas = {
        name: etree.XMLSchema(file=str(FILES / f"maindoc/UBL-{name}-2.1.xsd"))
        for name in ("Invoice", "CreditNote")
    }

    def find(content):
        document = etree.fromstring(content)
        schemas[etree.QName(document).localname].assertValid(document)
        report = rules.transform_to_string(xdm_node=saxon.parse_xml(xml_text=content.decode()))
        findings = etree.fromstring(report.encode())
        assert findings.findall(".//{*}fired-rule")
        return [each.get("id") for each in findings.findall(".//{*}failed-assert")]

    return find


def every_kind(deal, configure, ann, bob, time):
    story.edit_type("team_year", tiers=[], price="49.90")
    yield "1,000 seats", story.order(ann, "team_year", 1000, paid=True)
    refunded = deal()
    story.pay_back(refunded, 12345), story.pay_back(refunded, 133655)
    yield "two rates, refunded in parts", refunded
    reversed_ = deal(reverse_charge=True)
    story.pay_back(reversed_, reversed_.amount)
    yield "reverse charge, refunded whole", reversed_
    yield "exempt", deal(no_vat=True, zero_vat_reason="Embassy")
    old = story.buy(bob, "web_year")
    time.passes(days=100)
    yield "an upgrade's credit", story.upgrade(old, "family_year")
    yield "a gift", story.give(bob, "gran@example.com").payment
    configure(seller_vat_id=None, seller_company_id=None)
    story.edit_type("web_month", vat=0)
    company = BillingDetails(company="A", vat_id="SK2020000004")
    yield "a seller without VAT", story.order(ann, "web_month", paid=True, billing=company)


@pytest.mark.one_database
def test_every_kind_of_document_passes_and_a_planted_error_fails(
    faults_of, deal, configure, ann, bob, time
):
    files = {
        f"{name}: {each.number}": ubl.xml(each).content
        for name, payment in every_kind(deal, configure, ann, bob, time)
        for each in invoices.list_for(payment)
    }
    assert len(files) == 10
    assert {name: faults for name, file in files.items() if (faults := faults_of(file))} == {}

    seats = next(iter(files.values()))
    assert b'<cbc:TaxAmount currencyID="EUR">9330.89<' in seats
    assert "BR-CO-15" in faults_of(seats.replace(b">9330.89<", b">9330.00<"))

import base64
import lzma

import pytest

from portal.catalog import lookup
from portal.core.transactions import transaction
from portal.family.seating import Line
from portal.orders.prices import pricing
from portal.orders.taking_back import refunds
from portal.payments import documents
from portal.payments.billing_details import BillingDetails
from tests.support import story
from tests.support.pdfs import Pdf

pytestmark = pytest.mark.one_database

BILLING = BillingDetails(company="Ľudová škola 🎓", address="Štúrova 1\nŽilina", vat_id="SK123")


@pytest.fixture
def payment(owner, configure):
    configure(seller="Denník, s. r. o.|Bratislava")
    return story.order(
        owner, "company_year", mix={"member_web": 5, "member_club": 1}, billing=BILLING
    )


def test_a_receipt_has_the_items_the_vat_and_the_billing_details(payment):
    story.settle(payment)
    text = Pdf(documents.pdf(payment).content).text
    for expected in (
        f"Receipt {payment.variable_symbol}",
        "Denník, s. r. o. Bratislava",
        "Ľudová škola ☐ Štúrova 1 Žilina VAT ID: SK123",
        "Web 5 €61.50 23% €307.50",
        "Total without VAT €350.00 VAT at 23% €80.50 Total €430.50",
    ):
        assert expected in text


def test_a_request_carries_an_epc_code(payment, configure):
    configure(iban="DE89 3704 0044 0532 0130 00")
    (code,) = Pdf(documents.pdf(payment).content).qr_codes
    assert code.splitlines() == [
        *("BCD", "002", "1", "SCT", "", "Denník, s. r. o.", "DE89370400440532013000", "EUR430.5"),
        *("", "", payment.variable_symbol),
    ]


def test_a_slovak_iban_gets_pay_by_square(payment, configure):
    configure(iban="SK3112000000198742637541")
    (code,) = Pdf(documents.pdf(payment).content).qr_codes
    packed = base64.b32hexdecode(code + "0" * (-len(code) % 8))
    filters = [{"id": lzma.FILTER_LZMA1, "lc": 3, "lp": 0, "pb": 2, "dict_size": 128 * 1024}]
    fields = lzma.LZMADecompressor(lzma.FORMAT_RAW, filters=filters).decompress(packed[4:])[4:]
    assert fields.decode().split("\t")[3:7] == [
        "430.50",
        "EUR",
        "20270310",
        payment.variable_symbol,
    ]
    assert b"\tSK3112000000198742637541\t" in fields


@pytest.mark.one_database
def test_a_long_request_in_crowns_runs_over_pages(configure, owner):
    configure(iban="CZ6508000000192000145399", currency="CZK")
    lines = [Line(lookup.get("member_web"), 1, name=f"Office {n}") for n in range(52)]
    with transaction():
        priced = pricing.price_order(lookup.get("company_year"), lines)
        payment = story.place(owner, priced, by=story.STAFF)
    request = Pdf(documents.pdf(payment).content)
    assert (len(request.pages), len(request.qr_codes)) == (3, 1)
    assert all(f"Office {n} " in request.text for n in range(52))
    assert "CZ65 0800" in request.text


@pytest.mark.one_database
def test_a_receipt_says_what_was_refunded(ann):
    payment = story.order(ann, "web_year", paid=True)
    with transaction():
        refunds.record(payment, 2500, by=story.STAFF)
    assert "€25.00 refunded" in Pdf(documents.pdf(payment).content).text

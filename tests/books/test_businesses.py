"""What an invoice to a business needs, and how it reaches a Peppol provider."""

import pytest
from sqlalchemy import select

from portal.books import invoices, ubl
from portal.books.models import Invoice
from portal.core.db import db
from portal.core.output import formats
from portal.core.sql import add
from portal.core.transactions import transaction
from portal.orders import receipts
from portal.outbox.models import WebhookCall, WebhookEndpoint
from portal.payments import ledger
from portal.payments.billing_details import BillingDetails
from portal.payments.movements import TODAY
from tests.books.conftest import COMPANY
from tests.support import story

NAMED = BillingDetails(company="Firma", vat_id="SK2020000004", country="SK")
ADDRESS = {"billing-address": "Hlavná 1", "billing-postal_code": "04001", "billing-city": "Košice"}


def test_the_webhook_hands_over_each_numbered_document(deal, visit):
    with transaction():
        add(WebhookEndpoint(url="http://127.0.0.1:9/", secret="s", topics=["invoice"], is_on=True))
    story.pay_back(deal(), 14600)
    calls = db.session.scalars(select(WebhookCall).order_by(WebhookCall.id)).all()
    assert [(e.event, e.data["number"], e.data["kind"], e.data["gross"]) for e in calls] == [
        ("invoice.issued", "2027-000001", "invoice", "1460.00"),
        ("invoice.issued", "CN-2027-000001", "credit_note", "-146.00"),
    ]
    assert calls[1].data["peppol_receiver"] == "9914:ATU13585627"
    fetched = visit().get(calls[1].data["xml_url"]).response.data
    assert b'<cbc:EndpointID schemeID="0245">2020000004<' in fetched
    assert b"<cbc:ID>CN-2027-000001<" in fetched


@pytest.mark.one_database
def test_an_earlier_invoice_stays_as_it_was_and_its_credit_note_goes_by_peppol(deal):
    payment = deal()
    with transaction():
        invoice = invoices.find_current(payment)
        invoice.content = invoice.content.model_copy(update={"peppol": None})
    story.pay_back(payment, 100)
    files = [ubl.xml(each).content for each in invoices.list_for(payment)]
    assert [b"peppol" in each for each in files] == [False, True]


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("seller", "billing", "reason"),
    [
        ("Courier|1 Example Street|Bratislava", COMPANY, "must end with your postal code"),
        ("Courier|1 Example Street|811 01 Bratislava, Slovakia", COMPANY, "must end with"),
        ("Courier|811 01 Bratislava|Registered at court, 1234 B", COMPANY, "must end with"),
        ("Courier|1 Example Street, 811 01 Bratislava", NAMED, "address is not complete"),
        (
            "Courier|Street|811 01 Bratislava",
            COMPANY.model_copy(update={"vat_id": None}),
            "buyer's",
        ),
    ],
)
def test_staff_see_why_an_invoice_is_not_for_peppol(
    ann, support, configure, seller, billing, reason
):
    configure(seller=seller)
    payment = story.order(ann, "web_year", paid=True, billing=billing)
    assert invoices.find_current(payment).content.peppol is None
    (section,) = support.get(f"/admin/payments/{payment.id}").texts("#invoices")
    assert reason in section.partition("cannot go through Peppol")[2]


@pytest.mark.one_database
def test_the_shop_asks_a_business_for_its_address(ann, visit, configure):
    configure(iban="SK3112000000198742637541")
    form = visit(ann).get("/buy/web_year")
    with story.unchanged():
        refused = form.submit("Order and pay", {"billing-company": "Firma"})
    assert "full address" in refused.error("billing-address")
    refused.submit("Order and pay", ADDRESS)
    assert ledger.made_by(ann)[0].billing.city == "Košice"


def test_an_invoice_without_the_address_waits_for_staff_until_they_correct_it(ann, support):
    payment = story.order(ann, "web_year", paid=True, billing=NAMED)
    page = support.get(f"/admin/payments/{payment.id}")
    assert "needs the buyer's address" in page.text
    page.follow("Correct the billing details").submit("Save", ADDRESS)
    assert payment.problem is None
    latest = db.session.scalar(select(Invoice).order_by(Invoice.id.desc()))
    assert str(latest.content.peppol.receiver) == "0245:2020000004"


@pytest.mark.one_database
def test_a_missing_address_does_not_hide_money_that_is_owed_back(ann):
    payment = story.order(ann, "web_year", billing=NAMED)
    with transaction():
        receipts.record(payment, 12000, TODAY, by=story.STAFF)
    assert payment.problem == "owed_back"
    story.pay_back(payment, 2000)
    assert payment.problem == "no_address"


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("total", "count", "shown"),
    [(625954, 7777, "€0.804878"), (10000, 4, "€25.00"), (10000, 3, "€33.333"), (-813, 1, "-€8.13")],
)
def test_a_unit_price_times_its_count_is_the_total(app, total, count, shown):
    assert formats.unit_price(total, count, "EUR") == shown

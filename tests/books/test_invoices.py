from datetime import date

import pytest

from portal.backoffice import checks
from portal.books import invoices, pdf
from portal.books.models import Invoice
from portal.core.db import db
from portal.core.errors import Misconfigured
from portal.core.settings import load_settings
from portal.core.transactions import before_commit, transaction
from portal.jobs import attachments
from portal.privacy import erasure
from tests.support import story
from tests.support.pdfs import Pdf


def numbers(payment):
    return [each.number for each in invoices.list_for(payment)]


def attached(notice):
    return [file.name for file in attachments.for_mail(story.mails(notice)[-1])]


@pytest.mark.one_database
def test_an_invoice_states_all_that_it_must(deal, visit, owner):
    payment = deal(paid=False)
    assert visit().get(f"{payment.path}/invoice.pdf").status == 404
    story.receive(payment, payment.amount, date(2027, 3, 8))
    text = Pdf(visit(owner).get("/subscriptions").follow("Invoice 2027-000001").response.data).text
    for words in [
        "Issued on 10 March 2027 · Paid and supplied on 8 March 2027",
        "Courier Ltd 1 Example Street 811 01 Bratislava Slovakia",
        "VAT ID: SK2020000004",
        "Müller & <Söhne> GmbH Ring 1 Stiege 2 1010 Wien Austria VAT ID: ATU13585627",
        "Your reference: PO-77",
        "Web 10 Mar 2027 to 10 Mar 2028 20 €50.00 €1,000.00 10% €1,100.00",
        "10% €1,000.00 €100.00 €1,100.00 20% €300.00 €60.00 €360.00",
        "Total €1,460.00",
    ]:
        assert words in text
    assert attached("payment_paid") == ["2027-000001.pdf", "2027-000001.xml"]
    assert b"<cbc:ID>2027-000001" in visit().get(f"{payment.path}/invoice.xml").response.data


@pytest.mark.one_database
def test_a_consumer_is_named_but_a_guest_learns_no_name(owner):
    own = story.order(owner, "web_month", paid=True, by=story.as_customer(owner))
    guests = story.order(owner, "web_month", by=story.actors.GUEST)
    story.settle(guests)
    names = [invoices.find_current(each).content.buyer.company for each in (own, guests)]
    assert names == ["Olga Owner", owner.email]


def test_each_refund_gets_a_credit_note_and_all_end_at_zero(deal):
    payment = deal()
    for amount in (10001, 333, 135666):
        story.pay_back(payment, amount)
    invoice, *notes = documents = invoices.list_for(payment)
    assert [rate.gross for rate in notes[0].content.rates] == [7535, 2466]
    assert [(each.number, each.corrects) for each in notes] == [
        (f"CN-2027-00000{n}", invoice) for n in (1, 2, 3)
    ]
    assert (sum(each.net for each in documents), sum(each.gross for each in documents)) == (0, 0)
    assert attached("payment_refunded") == ["CN-2027-000003.pdf", "CN-2027-000003.xml"]
    assert "It corrects invoice 2027-000001" in Pdf(pdf.pdf(notes[0]).content).text


def test_correcting_the_buyer_gives_a_credit_note_and_a_new_invoice(deal, support):
    payment = deal()
    story.pay_back(payment, 14600)
    form = support.get(f"/admin/payments/{payment.id}").follow("Correct the billing details")
    with story.unchanged():
        assert "typing mistake" in form.submit("Save", {"billing-vat_id": "ATU1"}).error(
            "billing-vat_id"
        )
        form.submit("Save")
    for _ in range(2):
        form.submit("Save", {"billing-company": "Müller AG"})
    first, _refund, canceling, second = invoices.list_for(payment)
    assert (canceling.gross, second.gross, second.number) == (-131400, 131400, "2027-000002")
    assert (first.content.buyer.company[:8], second.content.buyer.company) == (
        "Müller &",
        "Müller AG",
    )
    assert len(attached("invoice_issued")) == 4


def test_numbers_start_again_each_year_and_a_rollback_leaves_no_gap(configure, ann, time):
    def buy():
        return numbers(story.order(ann, "web_month", paid=True))

    def fail_after_numbering():
        with transaction():
            story.settling.settle(unpaid, story.PaymentStatus.PAID, by=story.STAFF)
            before_commit(lambda: 1 / 0)

    assert buy() == ["2027-000001"]
    unpaid = story.order(ann, "web_month")
    with pytest.raises(ZeroDivisionError):
        fail_after_numbering()
    configure(invoice_number="{year}-{number:03}")
    assert buy() == ["2027-002"]
    time.set("2028-01-01 00:00")
    assert buy() == ["2028-001"]


@pytest.mark.one_database
@pytest.mark.parametrize(
    "pattern", ["{year}", "{number}{number}", "{month}-{number}", "a b{number}"]
)
def test_a_pattern_that_would_not_give_numbers_stops_start_up(monkeypatch, pattern):
    monkeypatch.setenv("PORTAL_INVOICE_NUMBER", pattern)
    with pytest.raises(Misconfigured, match="PORTAL_INVOICE_NUMBER"):
        load_settings()


def test_an_earlier_payment_gets_an_invoice_only_when_staff_ask(configure, support, ann):
    configure(seller_country=None)
    payment = story.order(ann, "web_year", paid=True)
    assert attached("payment_paid") == [f"receipt-{payment.variable_symbol}.pdf"]
    configure(seller_country="SK")
    story.pay_back(payment, 1000)
    assert numbers(payment) == []
    page = support.get(f"/admin/payments/{payment.id}")
    page.submit("Issue an invoice"), page.submit("Issue an invoice")
    (invoice,) = invoices.list_for(payment)
    assert [line.gross for line in invoice.content.lines] == [10000, -1000]


@pytest.mark.one_database
def test_erasure_keeps_the_invoice_for_staff_alone_and_says_so(deal, visit, support, owner):
    payment = deal()
    browser = visit(story.confirm(owner))
    assert "Invoices are kept" in browser.get("/account/erase").text
    assert "2027-000001" in browser.get("/account/data.json").response.text
    with transaction():
        erasure.erase(owner, by=story.STAFF)
    assert visit().get(f"{payment.path}/invoice.pdf").status == 404
    page = support.get(f"/admin/payments/{payment.id}")
    assert "Müller" not in page.text
    assert "Müller" in Pdf(page.follow("Invoice 2027-000001").response.data).text


@pytest.mark.breaks_data
@pytest.mark.parametrize(
    ("damage", "finding"),
    [
        ("UPDATE movements SET amount = amount + 1", "movements do not add up"),
        ("UPDATE sales SET gross = gross + 1", "its sales differ"),
        ("UPDATE invoices SET net = net + 1", "credit notes differ"),
        ("UPDATE invoice_series SET last = 2", "have a gap"),
        ("UPDATE payments SET refunded_amount = 1", "does not fit the money"),
    ],
)
def test_portal_check_finds_a_cent_that_is_off(deal, damage, finding):
    deal()
    assert story.count_of(Invoice) == 1
    with transaction():
        db.session.connection().exec_driver_sql(damage)
    assert finding in " ".join(checks.breaches())

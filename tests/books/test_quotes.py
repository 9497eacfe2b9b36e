"""Quotes that staff make, and those that the worker makes for a renewal."""

import json

import pytest

from portal.core.transactions import transaction
from portal.jobs import attachments
from portal.orders import on_invoice
from portal.orders.quotes import quoting
from portal.orders.taking_back import early_ending
from portal.payments import ledger
from portal.privacy import download, erasure
from tests.books.conftest import documents
from tests.support import story
from tests.support.pdfs import Pdf
from tests.support.plans import held, merge

ACCEPT, SAVE, SEND = "Accept, with an obligation to pay", "Save the quote", "Send the quote"
ROW = {"items-0-count": "20", "items-0-price": "60", "prices_are_net": "y"}


@pytest.fixture
def draft(support, owner):
    def make(**fields):
        form = support.get(
            f"/admin/quotes/new?email={owner.email}&subscription_type_code=company_year"
        )
        form.submit(SAVE, ROW | fields)
        form.submit(SAVE, ROW | fields)  # A double click.
        return quoting.made_for(owner)[0]

    return make


@pytest.fixture
def sent(draft, support):
    quote = draft()
    support.get(f"/admin/quotes/{quote.id}").submit(SEND)
    return quote


def test_a_quote_is_nothing_until_it_is_sent_and_accepted(draft, support, owner, visit):
    quote, buyer = draft(), visit()
    assert len(quoting.made_for(owner)) == 1
    assert buyer.get(quote.path).status == 404
    assert story.mails() == []
    support.get(f"/admin/quotes/{quote.id}").submit(SEND)
    (file,) = attachments.for_mail(story.mails("quote_sent")[0])
    paper = Pdf(file.content)
    assert "Valid until 9 April 2027" in paper.text
    assert "20 €60.00 23% €1,200.00" in paper.text
    assert paper.qr_codes == [quote.url]
    assert list(ledger.made_by(owner)) == []

    story.edit_type("company_year", vat=5, length="1 month")
    page = buyer.get(story.link_in("quote_sent"))
    for _each in range(2):
        assert page.submit(ACCEPT, reference="PO-9").heading == "Your invoice"
    (payment,) = ledger.made_by(owner)
    assert documents(payment) == [("invoice", 147600)]
    assert payment.buyer_reference == "PO-9"
    assert held(owner) == [("company_year", "2027-03-10", "2028-03-10")]


@pytest.mark.one_database
def test_a_quote_may_be_for_payment_in_advance(draft, support, owner, visit, configure):
    configure(iban="SK3112000000198742637541")
    quote = draft(on_invoice="")
    support.get(f"/admin/quotes/{quote.id}").submit(SEND)
    assert visit().get(quote.path).submit(ACCEPT).heading == "Pay by bank transfer"
    assert held(owner) == []
    assert documents(quote.payment) == []


@pytest.mark.one_database
def test_nobody_accepts_what_was_changed_withdrawn_or_has_expired(
    sent, support, visit, owner, time
):
    page, own = visit().get(sent.path), f"/admin/quotes/{sent.id}"
    support.get(f"{own}/edit").submit(SAVE, {"items-0-price": "70"})
    assert "being revised" in page.submit(ACCEPT).text
    support.get(own).submit(SEND)
    assert "It replaces the one" in story.text_of(story.mails("quote_sent")[-1])
    page = page.submit(ACCEPT)
    assert "This quote has changed" in page.text
    assert "€1,722.00" in page.text

    time.set("2027-04-10 00:00")
    assert "was valid until 9 April 2027" in visit().get(sent.path).text
    with story.refused(quoting.Conflict), transaction():
        quoting.accept(sent, None, revision_seen=sent.revision)
    support.sign_in_again().get(f"{own}/withdraw").submit("Withdraw")
    assert "is withdrawn" in visit().get(sent.path).text
    assert list(ledger.made_by(owner)) == []


def test_a_quote_is_merged_downloaded_and_erased(sent, owner, ann, visit, support):
    assert support.get(f"/admin/search?q={sent.number}").heading == f"Quote {sent.number}"
    merge(owner, ann)
    (own,) = json.loads(download.export_personal_data(ann).content)["quotes"]
    assert (own["number"], own["amount"]) == (sent.number, "1476.00")
    with transaction():
        erasure.erase(ann, by=story.STAFF)
    assert sent.status == "withdrawn"
    assert visit().get(sent.path).status == 404


def test_the_renewal_is_quoted_from_the_last_deal_and_carries_the_members(
    invoiced, owner, ann, visit, time
):
    term = story.term_of(invoiced)
    story.join(term, ann)
    story.settle(invoiced)
    story.live_through(time, "2027-12-25 10:00", 3)
    (quote,) = quoting.made_for(owner)
    story.add_seats(term, mix={"member_web": 1})
    story.live_through(time, "2028-01-09 10:00", 1)
    assert story.mails("quote_sent") == []
    story.live_through(time, "2028-01-10 10:00", 2)
    (mail,) = story.mails("quote_sent")
    assert "€1,515.00" in story.text_of(mail)

    page = visit(owner).get("/subscriptions").follow("Read and accept the quote")
    assert not page.value("reference")
    page.submit(ACCEPT)
    assert held(ann)[-1] == ("member_web", "2028-03-10", "2029-03-10")
    assert quote.payment.is_open_invoice


@pytest.mark.one_database
@pytest.mark.parametrize(
    "act", ["adjust", "withdraw", "renew", "order", "suspend", "card", "end", "catalog"]
)
def test_what_staff_do_first_decides_what_goes_out(invoiced, owner, support, time, act):
    story.live_through(time, "2028-01-01 10:00", 1)
    (quote,) = quoting.made_for(owner)
    own, family = f"/admin/quotes/{quote.id}", story.term_of(invoiced).family
    assert "1 quote for a renewal goes out soon" in support.sign_in_again().get("/admin/").text
    if act == "adjust":
        support.get(f"{own}/edit").submit(SAVE, {"items-0-price": "65"})
    elif act == "withdraw":
        support.get(f"{own}/withdraw").submit("Withdraw")
    elif act == "suspend":
        story.decide(on_invoice.suspend, invoiced)
    elif act == "card":
        story.save_card(invoiced)
    elif act == "end":
        with transaction():
            early_ending.end(story.bought_by(invoiced), story.at("2028-02-15"), by=story.STAFF)
    elif act == "catalog":
        story.edit_type("company_year", family={"children": [{"type": "member_web", "price": "1"}]})
    else:
        story.order(
            owner, "company_year", mix={"member_web": 1}, renews=family, paid=act == "renew"
        )
    story.live_through(time, "2028-01-10 10:00", 2)
    amounts = [each.variables["amount"] for each in story.mails("quote_sent")]
    assert amounts == ([166000] if act == "adjust" else [])
    assert len(quoting.made_for(owner)) == 1


@pytest.mark.one_database
def test_a_family_that_was_paid_in_advance_gets_no_quote(deal, owner, time):
    deal()
    story.live_through(time, "2028-01-10 10:00", 1)
    assert list(quoting.made_for(owner)) == []


@pytest.mark.one_database
def test_a_quote_that_a_suspension_held_up_goes_out_after_it(invoiced, time):
    story.live_through(time, "2028-01-01 10:00", 1)
    story.decide(on_invoice.suspend, invoiced)
    story.live_through(time, "2028-01-10 10:00", 2)
    story.settle(invoiced)
    story.work()
    assert len(story.mails("quote_sent")) == 1


@pytest.mark.one_database
def test_a_pilot_is_quoted_for_as_long_again_and_warns_of_members_without_a_place(
    owner, ann, bob, visit, time
):
    dates = {"start": "2027-03-10 10:00", "end": "2027-06-08 10:00"}
    term = story.term_of(story.order(owner, "team_year", 1, on_invoice=True, **dates))
    story.live_through(time, "2027-04-25 10:00", 1)
    story.add_seats(term, 1)
    for member in (ann, bob):
        story.join(term, member)
    page = visit().get(story.link_in("quote_sent"))
    assert "from 8 June 2027 to 6 September 2027" in page.text
    assert "no place for 1 person" in page.text


@pytest.mark.one_database
def test_staffs_quote_that_would_renew_a_family_counts_as_its_renewal(invoiced, draft, owner, time):
    quote = draft(valid_until="2028-03-01")
    story.live_through(time, "2028-01-10 10:00", 1)
    assert list(quoting.made_for(owner)) == [quote]

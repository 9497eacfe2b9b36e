"""An unpaid invoice meets other orders, a merge, a chargeback and an unproved address."""

import pytest

from portal.accounts import users
from portal.catalog import lookup
from portal.core import clock
from portal.core.transactions import transaction
from portal.orders import on_invoice
from portal.orders.prices import plan_changes, pricing
from portal.orders.quotes import quoting
from tests.books.conftest import documents
from tests.books.test_on_invoice import set_payment_terms
from tests.support import story
from tests.support.plans import IBAN, ORDER, held, last_payment, merge, option


@pytest.fixture(autouse=True)
def selling(invoicing_on, configure):
    configure(iban=IBAN)


@pytest.fixture
def year_ahead(ann, time):
    """Ann's month ends in six days, and a year on invoice follows it."""
    story.buy(ann, "web_month")
    payment = story.order(ann, "web_year", on_invoice=True)
    time.passes(days=25)
    return payment


@pytest.fixture
def registrant(visit):
    """The browser of someone who has registered an address, and not proved it."""
    browser = visit()
    form = browser.get("/register")
    button = form.texts("main form button")[-1]
    form.submit(button, email="buyer@example.com", password=story.PASSWORD)
    browser.user = users.find("buyer@example.com")
    return browser


def erase_own_account(browser):
    form = browser.get("/account/erase")
    return form.submit(form.texts("main form button")[-1], password=story.PASSWORD)


@pytest.mark.one_database
@pytest.mark.parametrize(("code", "price"), [("web_year", 10000), ("family_year", 15000)])
def test_suspended_time_is_no_credit(year_ahead, ann, visit, code, price):
    story.decide(on_invoice.suspend, year_ahead)
    visit(ann).get(f"/buy/{code}").submit(ORDER, gateway="bank_transfer")
    assert last_payment(ann).amount == price
    with pytest.raises(plan_changes.CannotUpgrade, match="is suspended"):
        plan_changes.price_upgrade(story.bought_by(year_ahead), lookup.get("family_year"))


@pytest.mark.one_database
def test_an_upgrade_that_is_paid_after_a_suspension_goes_to_staff(year_ahead, ann, visit):
    at_once = option(visit, ann, "family_year", "upgrade")
    visit(ann).get("/buy/family_year").submit(ORDER, gateway="bank_transfer", option=at_once)
    story.decide(on_invoice.suspend, year_ahead)
    story.settle(last_payment(ann))
    assert last_payment(ann).problem == "undelivered"
    assert [code for code, _start, _end in held(ann)] == ["web_month", "web_year"]


@pytest.mark.parametrize(
    ("end", "arguments"),
    [(on_invoice.cancel_payment, {"tells": True}), (on_invoice.write_off, {"suspends": True})],
)
def test_a_paid_term_moves_up_once_the_suspended_one_is_given_up(owner, ann, time, end, arguments):
    unpaid = story.order(owner, "team_year", 2, on_invoice=True)
    story.join(story.term_of(unpaid), ann)
    story.renew(story.term_of(unpaid), count=2)
    time.passes(days=30)
    story.decide(on_invoice.suspend, unpaid)
    assert held(ann) == [("member_web", "2028-03-10", "2029-03-10")]
    story.decide(end, unpaid, **arguments)
    assert held(ann) == [("member_web", "2027-04-09", "2028-04-09")]


@pytest.mark.one_database
def test_money_after_a_write_off_follows_what_has_moved_up(year_ahead, ann, time):
    story.buy(ann, "web_month")
    story.decide(on_invoice.write_off, year_ahead, suspends=True)
    story.live_through(time, "2027-04-11 10:01", 1)
    assert held(ann) == [("web_month", "2027-04-11", "2027-05-11")]
    story.settle(year_ahead)  # On 12 April, so two suspended days are gone.
    assert held(ann)[1:] == [("web_year", "2027-05-11", "2028-05-09")]


def test_a_period_that_a_merge_has_split_is_suspended_from_its_first_part(
    year_ahead, ann, bob, time
):
    story.grant(bob, "web_month", start="2027-08-01 10:00", end="2027-09-01 10:00")
    merge(ann, bob)
    story.decide(on_invoice.suspend, year_ahead)
    story.live_through(time, "2027-04-11 10:01", 1)
    assert held(bob) == [("web_month", "2027-08-01", "2027-09-01")]


def test_an_invoice_is_canceled_with_the_card_payment_that_it_builds_on(
    bank, pay_by_card, ann, visit, time
):
    set_payment_terms(ann, in_shop=True)
    pay_by_card(ann, "/buy/team_year", gateway="stripe", count="2")
    family_id = story.term_of(last_payment(ann)).family_id
    visit(ann).get(f"/families/{family_id}/add").submit(ORDER, gateway="on_invoice")
    added = last_payment(ann)
    bank.tell("charge.dispute.closed", bank.dispute("lost"))
    assert documents(added) == [("invoice", 6000), ("credit_note", -6000)]
    assert "Please do not pay it" in story.text_of(story.mails("payment_canceled")[0])
    story.live_through(time, "2027-03-26 10:00", 1)
    assert story.mails("invoice_reminder") == []
    story.receive(added, 6000)
    assert added.owed_back == 6000


def draft_quote(user):
    offer = quoting.Offer(pricing.price_order(lookup.get("web_year"), []), clock.today())
    with transaction():
        quoting.draft(user, offer, request_key="first")


def allow_invoices(user):
    set_payment_terms(user, in_shop=True)


@pytest.mark.one_database
@pytest.mark.parametrize("give", [draft_quote, allow_invoices])
def test_a_quote_and_terms_stay_with_the_address_that_they_were_given_to(registrant, give):
    give(registrant.user)
    assert "Its holder must confirm it first" in erase_own_account(registrant).text
    assert registrant.user.address_is_relied_on


@pytest.mark.one_database
def test_an_invoice_stays_reserved_for_the_holder_of_the_address(registrant, time):
    payment = story.order(registrant.user, "web_year", on_invoice=True)
    assert payment.variable_symbol not in erase_own_account(registrant).text
    time.passes(days=20)
    story.decide(on_invoice.suspend, payment)
    story.buy(registrant.user, "web_month")
    story.settle(payment)
    assert story.period(story.bought_by(payment))[0].startswith("2027-04-30")
    assert story.bought_by(payment).awaits_proof

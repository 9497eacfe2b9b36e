"""SEPA debits, PayPal, iDEAL and Bancontact, against the stand-in for Stripe."""

import pytest

from portal.books import balances, invoices
from portal.books.reports import Period
from portal.core import clock
from portal.core.errors import Conflict
from portal.orders import on_invoice
from portal.plans import holding
from tests.billing.conftest import ALL
from tests.support import story
from tests.support.plans import ORDER, held, last_payment, merge, option, renewing
from tests.support.story import access_of, mails, text_of

pytestmark = pytest.mark.one_database


def test_the_checkout_names_the_methods_and_stripe_offers_no_others(pay, bank, visit, ann, admin):
    named = "Card, SEPA Direct Debit, PayPal, iDEAL or Bancontact"
    assert named in visit().get("/buy/web_year").text
    pay(ann, kind="paypal", auto_renew="")
    assert bank.session["allowed"] == ALL.split(",")
    assert "PayPal" in admin.get(f"/admin/payments/{last_payment(ann).id}").text


@pytest.mark.parametrize(
    ("kind", "label", "is_at_once"),
    [
        ("sepa_debit", "SEPA •••• 3000", False),
        ("ideal", "SEPA •••• 3000", False),
        ("bancontact", "SEPA •••• 3000", False),
        ("paypal", "PayPal", True),
    ],
)
@pytest.mark.parametrize("trial", [None, "31 days"])
def test_each_method_renews(pay, on, ann, kind, label, is_at_once, trial):
    story.edit_type("web_month", trial=trial)
    pay(ann, kind=kind)
    on("03-17", "04-03", "04-07", "04-10")
    renewal = last_payment(ann)
    assert holding.held_by(ann)[0].card_label == label
    assert (renewal.status == "paid", access_of(ann)) == (is_at_once, {"web"})
    on("04-19")
    assert (renewal.status, held(ann)[0][2]) == ("paid", "2027-05-10")


def test_a_debit_gives_access_at_once_and_is_invoiced_when_its_money_comes(pay, on, visit, ann):
    page = pay(ann)
    payment = last_payment(ann)
    assert "You need not wait for it" in page.text
    assert "Pay now" not in page.text
    assert "Cancel the order" not in page.text
    assert (payment.status, invoices.list_for(payment), access_of(ann)) == ("pending", [], {"web"})
    on("03-16")
    assert [each.notice for each in mails()] == ["debit_started"]
    visit(ann).get("/subscriptions").submit("Switch off")
    on("03-17")
    assert (payment.status, payment.problem, payment.sold_on.day) == ("paid", None, 17)
    assert (len(invoices.list_for(payment)), len(held(ann))) == (1, 1)


def test_a_gift_waits_for_its_debit(pay, bank, visit, on, ann, bob):
    browser = visit(ann)
    browser.get("/gift").submit(ORDER, gift_email=bob.email, gift_from="Ann")
    assert "when the money arrives" in browser.get(bank.complete(kind="sepa_debit")).text
    on("03-11")
    assert held(bob) == []
    on("03-17", "03-18")
    assert access_of(bob) == {"web"}


def test_what_depends_on_the_money_waits_for_it(pay, visit, ann, bob):
    pay(ann)
    assert not visit(ann).get("/buy/web_year").html.select("[value^=upgrade]")
    with story.refused(Conflict, "direct debit"):
        story.decide(on_invoice.cancel_payment, last_payment(ann), tells=True)
    with story.refused(Conflict, "direct debit"):
        merge(bob, ann)


def test_a_failed_debit_is_mailed_and_retried_and_no_day_is_lost(pay, bank, on, ann, bob):
    bank.failing_debits = 1
    pay(ann, "family_year")
    payment = last_payment(ann)
    story.join(story.term_of(payment), bob)
    on("03-17")
    (mail,) = mails("renewal_charge_declined")
    assert "could not collect €150.00" in text_of(mail)
    assert "try again on 18 March" in text_of(mail)
    assert (access_of(bob), holding.held_by(ann)[0].state) == (set(), "past_due")
    on("03-18")
    assert held(bob) == [("member_web", "2027-03-11", "2028-03-11")]
    on("03-26")
    assert (payment.status, bank.charged) == ("paid", [15000, 15000])
    assert renewing(ann) == [("family_year", 15000)]


def test_retries_keep_their_gaps_and_the_grace_is_given_once(pay, bank, configure, on, ann):
    configure(payment_grace="10 days", retry_days="1,4")
    bank.failing_debits = 9
    pay(ann, "web_year")
    on("03-17", "03-18", "03-26")
    assert held(ann) == [("web_year", "2027-03-10", "2027-03-27")]
    on("03-28")
    assert (len(bank.charged), access_of(ann)) == (2, set())
    on("03-30", "04-07", "04-20")
    assert (len(bank.charged), len(mails("renewal_charge_declined"))) == (3, 3)
    assert (last_payment(ann).status, renewing(ann), held(ann)) == ("failed", [], [])


def test_a_debit_that_is_taken_back_weeks_later_is_owed_again(pay, bank, configure, on, ann):
    configure(payment_grace="3 days")
    pay(ann, "web_year")
    payment = last_payment(ann)
    on("03-17", "04-20")
    bank.tell("charge.dispute.created", bank.take_debit_back())
    (mail,) = mails("renewal_charge_declined")
    assert "Your bank has taken back €100.00" in text_of(mail)
    assert (payment.status, payment.revenue, payment.problem) == ("pending", 0, None)
    assert held(ann) == [("web_year", "2027-03-10", "2027-04-23")]
    on("04-21", "04-29")
    assert (payment.status, held(ann)) == ("paid", [("web_year", "2027-03-10", "2028-03-10")])
    assert [each.gross for each in invoices.list_for(payment)] == [10000, -10000, 10000]
    books = balances.reconcile(Period(story.at("2027-01-01").date(), clock.today()))
    assert (books.gross, books.invoiced, books.money) == (10000, 10000, 10000)


def test_a_month_that_is_over_is_collected_again_and_buys_no_other(pay, bank, on, ann):
    pay(ann)
    first = last_payment(ann)
    on("03-17", "04-07", "04-15")
    bank.take_debit_back(0)
    on("04-16", "04-17", "04-26")
    assert (first.status, held(ann)) == ("paid", [("web_month", "2027-04-10", "2027-05-10")])
    on("05-07")
    assert bank.charged == [990] * 4


def test_a_failed_upgrade_keeps_what_its_credit_paid_for(pay, bank, visit, on, ann):
    pay(ann, "web_year", kind="card", auto_renew="")
    bank.failing_debits = 1
    pay(ann, "family_year", auto_renew="", option=option(visit, ann, "family_year", "upgrade"))
    on("03-17")
    assert held(ann) == [("family_year", "2027-03-10", "2027-11-09")]
    assert "We will not try again. You can" in text_of(mails("renewal_charge_declined")[0])
    visit().get(last_payment(ann).path).submit("Pay now").visitor.get(bank.complete())
    assert held(ann) == [("family_year", "2027-03-10", "2028-03-10")]


def test_a_mandate_that_has_ended_counts_as_a_decline(pay, bank, on, ann):
    pay(ann)
    bank.end_mandates()
    on("03-17", "04-07")
    assert (last_payment(ann).problem, len(mails("renewal_charge_declined"))) == (None, 1)
    assert holding.held_by(ann)[0].state == "past_due"


def test_a_site_that_names_no_methods_waits_for_a_debit_and_tells_of_its_failure(
    pay, bank, configure, on, ann
):
    configure(stripe_methods="")
    bank.failing_debits = 1
    pay(ann, auto_renew="")
    assert (bank.session["allowed"], held(ann)) == ([], [])
    on("03-17")
    assert (last_payment(ann).status, len(mails("renewal_charge_declined"))) == ("failed", 1)

"""A debit that is pending, has failed or was taken back, and what else happens meanwhile."""

import pytest

from portal.backoffice import checks
from tests.support import story
from tests.support.plans import (
    ORDER,
    give_notice,
    held,
    last_payment,
    merge,
    option,
    renewing,
    withdraw,
)
from tests.support.story import access_of, mails

pytestmark = pytest.mark.one_database


@pytest.fixture(autouse=True)
def _a_week_of_grace(configure):
    configure(payment_grace="7 days")


def take_back(bank, *which):
    bank.tell("charge.dispute.created", bank.take_debit_back(*which))


def test_a_payment_that_staff_enter_ends_the_debt(pay, bank, ann, on):
    bank.failing_debits = 1
    pay(ann, "web_year")
    on("03-17")
    story.buy(ann, "web_year", by=story.STAFF)
    on("03-18", "03-27")
    assert (bank.charged, len(held(ann))) == ([10000], 1)


def test_refunding_the_credit_of_a_failed_upgrade_ends_its_time(pay, bank, visit, on, ann):
    pay(ann, "web_year", kind="card", auto_renew="")
    base = last_payment(ann)
    bank.failing_debits = 1
    pay(ann, "family_year", auto_renew="", option=option(visit, ann, "family_year", "upgrade"))
    on("03-17")
    story.pay_back(base, 10000)
    assert (held(ann), last_payment(ann).status) == ([], "canceled")
    assert list(checks.breaches()) == []


def test_ordering_again_just_after_a_debit_asks_first(pay, bank, visit):
    browser = visit()
    browser.get("/buy/web_year").submit(ORDER, email="eva@example.com")
    browser.get(bank.complete(kind="sepa_debit"))
    again = browser.get("/buy/web_year").submit(ORDER, email="eva@example.com")
    assert "You have just paid for this" in again.text


def test_a_withdrawal_stops_the_retries(pay, bank, visit, ann, on):
    bank.failing_debits = 1
    pay(ann, "web_year")
    withdraw(visit, ann, last_payment(ann))
    on("03-17", "03-18")
    assert (bank.charged, renewing(ann), held(ann)) == ([10000], [], [])


def test_returns_use_up_the_retries(pay, bank, configure, ann, on):
    configure(retry_days="1")
    pay(ann, "web_year")
    on("03-17")
    take_back(bank)
    on("03-19", "03-29")
    take_back(bank)
    on("03-31")
    assert (len(bank.charged), renewing(ann), held(ann)) == (2, [], [])


def test_collecting_again_does_not_restart_the_days_to_withdraw(pay, bank, ann, on, visit):
    pay(ann, "web_year")
    on("03-17", "05-01")
    take_back(bank)
    on("05-02", "05-10")
    withdraw(visit, ann, last_payment(ann))
    assert (last_payment(ann).status, bank.all("refund")) == ("paid", [])


def test_a_failed_order_with_a_code_stays_payable(pay, bank, ann, on):
    story.offer()
    bank.failing_debits = 1
    pay(ann, "web_year", auto_renew="", discount_code="XMAS")
    on("03-17", "03-18")
    assert last_payment(ann).is_payable


def test_passes_end_with_a_grace_that_is_never_paid(pay, bank, ann, bob, owner, on, configure):
    configure(retry_days="1")
    bank.failing_debits = 2
    pay(ann, "patron_year")
    term = story.term_of(last_payment(ann))
    story.join(term, bob)
    on("03-17")
    story.join(term, owner)
    on("03-18", "03-26", "03-27")
    assert (held(ann), held(bob), held(owner)) == ([], [], [])


def test_an_upgrade_does_not_forgive_a_month_that_was_read(pay, bank, ann, on, visit):
    pay(ann)
    first = last_payment(ann)
    on("03-17", "04-07", "04-15")
    take_back(bank, 0)
    pay(ann, "web_year", kind="card", option=option(visit, ann, "web_year", "upgrade"))
    assert first.is_payable


def test_a_notice_names_the_end_of_the_grace(pay, bank, ann, on, visit):
    bank.failing_debits = 1
    pay(ann)
    on("03-17")
    assert "ends on 24 March" in give_notice(visit, ann)


def test_a_merge_ends_a_grace_that_other_time_covers(pay, bank, ann, bob, on):
    pay(ann, kind="card")
    bank.declines = ["card_declined"] * 3
    on("04-07", "04-11")
    story.buy(bob, "web_year")
    merge(ann, bob)
    assert held(bob) == [("web_year", "2027-04-11", "2028-04-11")]


def test_a_mandate_keeps_its_access_when_the_setting_is_removed(pay, ann, on, configure):
    pay(ann)
    on("03-17")
    configure(stripe_methods="")
    on("04-07", "04-11")
    assert access_of(ann) == {"web"}


def test_a_renewal_too_large_for_a_debit_is_declined(pay, bank, ann, on):
    story.edit_type("team_year", trial="14 days")
    pay(ann, "team_year", count="400")
    on("03-17", "03-24")
    assert (bank.charged, len(mails("renewal_charge_declined"))) == ([], 1)


def test_staff_are_not_offered_to_cancel_a_debit(pay, ann, admin):
    pay(ann, "web_year")
    assert "Cancel the payment" not in admin.get(f"/admin/payments/{last_payment(ann).id}").text

"""Taking a receipt or a refund back, and the one tax day of a sale."""

import zipfile
from datetime import date

import pytest

from portal.books import deferrals, invoices
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.orders import invoicing, paid_time, receipts, settling
from portal.orders.taking_back import refunds
from portal.payments import movements
from portal.payments.movements import Origin
from tests.books.conftest import COMPANY, documents, sold
from tests.support import story
from tests.support.plans import held

NEW_YEARS_EVE = date(2027, 12, 31)


def reverse_last(payment):
    story.reverse(movements.list_reversible(payment)[-1])


def test_a_mistaken_mark_as_paid_leaves_the_order_to_the_real_money(ann, time):
    payment = story.order(ann, "web_year", paid=True)
    reverse_last(payment)
    assert (payment.status, payment.missing_amount) == ("pending", 10000)
    assert held(ann) == []
    assert invoices.find_current(payment) is None
    assert "€100.00 is missing" in story.text_of(story.mails("payment_taken_back")[0])

    time.set("2027-03-15 10:00")
    story.receive(payment, 10000)
    assert (payment.status, payment.problem) == ("paid", None)
    assert held(ann) == [("web_year", "2027-03-15", "2028-03-15")]
    assert documents(payment) == [("invoice", 10000), ("credit_note", -10000), ("invoice", 10000)]
    assert (sold("2027-03-10"), sold("2027-03-15")) == (0, 10000)


def test_a_renewal_that_is_paid_again_carries_its_members_again(owner, ann):
    term = story.buy_term(owner)
    story.join(term, ann)
    renewal = story.order(owner, "family_year", renews=term.family, paid=True)
    reverse_last(renewal)
    assert len(held(ann)) == 1
    story.settle(renewal)
    assert held(ann)[-1] == ("member_web", "2028-03-10", "2029-03-10")


@pytest.mark.parametrize("days", [0, 300])
def test_a_gift_waits_for_its_money_again(ann, time, days):
    gift = story.give(ann, "eva@example.com")
    time.passes(days=days)
    story.work()
    reverse_last(gift.payment)
    story.work()
    assert gift.status == "not_sent"
    story.settle(gift.payment)
    story.live_through(time, "2028-02-01 10:00", 1)
    assert len(held(story.users.get("eva@example.com"))) == 1


def test_an_upgrade_is_undone_and_done_again(ann):
    upgrade = story.upgrade(story.buy(ann, "web_year"), "family_year")
    reverse_last(upgrade)
    assert [each[0] for each in held(ann)] == ["web_year"]
    story.settle(upgrade)
    assert [each[0] for each in held(ann)] == ["family_year"]


def test_an_invoice_is_only_unpaid_again(invoiced, owner):
    story.settle(invoiced)
    reverse_last(invoiced)
    assert invoiced.missing_amount == 146000
    assert documents(invoiced) == [("invoice", 146000)]
    assert len(held(owner)) == 1


@pytest.mark.parametrize("code", ["web_year", "family_year"])
def test_a_mistaken_refund_gives_the_access_back_until_its_old_end(owner, time, code):
    payment = story.order(owner, code, paid=True)
    time.passes(days=100)
    story.pay_back(payment, payment.amount)
    time.passes(days=2)
    reverse_last(payment)
    assert payment.status == "paid"
    assert held(owner) == [(code, "2027-03-10", "2028-03-10")]


def test_a_mistaken_refund_gives_members_and_recipients_their_access_back(owner, ann, bob, time):
    family = story.order(owner, "family_year", paid=True)
    story.join(story.term_of(family), ann)
    gift = story.give(owner, bob.email, when="2027-03-10 10:00")
    story.work()
    time.passes(days=9)
    for payment in (family, gift.payment):
        story.pay_back(payment, payment.amount)
        reverse_last(payment)
    assert held(ann) == [("member_web", "2027-03-10", "2028-03-10")]
    assert held(bob) == [("web_year", "2027-03-10", "2028-03-10")]


@pytest.mark.one_database
def test_ending_early_names_all_that_goes_back_and_a_reversal_leaves_it_owed(ann, admin, time):
    payment = story.order(ann, "web_year")
    story.receive(payment, 12000)
    time.passes(days=43)
    form = admin.sign_in_again().get(f"/admin/subscriptions/{story.bought_by(payment).id}/end")
    form.submit("End and refund")
    assert payment.refunded_amount == payment.credited_amount + 2000
    assert f"€{payment.refunded_amount / 100:.2f} of payment" in form.text
    refunded = payment.refunded_amount
    reverse_last(payment)
    assert payment.owed_back == refunded


@pytest.mark.parametrize("amount", [10000, 9900])
def test_a_transfer_of_new_years_eve_is_that_years_sale_everywhere(
    ann, time, run, tmp_path, amount
):
    time.set("2027-12-20 10:00")
    payment = story.order(ann, "web_year")
    time.set("2028-01-04 10:00")
    story.receive(payment, amount, NEW_YEARS_EVE)
    with transaction():
        receipts.accept_as_enough(payment, by=story.STAFF)
    time.set("2028-02-04 10:00")
    with transaction():
        invoicing.correct_buyer(settling.order_of(payment), COMPANY, None)
    assert {each.tax_day for each in invoices.list_for(payment)} == {NEW_YEARS_EVE}
    assert invoices.find_current(payment).content.paid_on == NEW_YEARS_EVE
    assert sold("2027-12-31") == sold("2027-01-01", "2028-12-31") == amount

    december, file = ("--from", "2027-12-01", "--to", "2027-12-31"), tmp_path / "a.zip"
    assert "0 documents" in run("invoices", "export", *december, file).stdout
    run("invoices", "export", "--by", "tax-day", *december, file)
    assert len(zipfile.ZipFile(file).namelist()) == 6


def test_no_refund_is_dated_before_its_payment(ann):
    payment = story.order(ann, "web_year", paid=True)
    with story.refused(Invalid, "no refund is earlier"), transaction():
        refunds.record(payment, 100, by=story.STAFF, origin=Origin(date(2027, 3, 9)))


def test_the_next_money_delivers_the_time_that_is_left_to_the_same_members(owner, ann, time):
    payment = story.order(owner, "family_year", paid=True)
    story.join(story.term_of(payment), ann)
    time.set("2028-01-04 10:00")
    reverse_last(payment)
    story.receive(payment, 15000, NEW_YEARS_EVE)
    assert held(ann) == [("member_web", "2028-01-04", "2028-03-10")]
    assert sold("2027-01-01", "2027-12-31") == sold("2027-01-01", "2028-12-31") == 15000
    assert deferrals.total_on(date(2028, 1, 4)) == pytest.approx(12195 * 65 / 366, abs=5)


@pytest.mark.one_database
def test_a_prorated_price_holds_again_and_a_waived_rest_does_not(owner, ann, time):
    seats = story.add_seats(story.buy_term(owner, "team_year", 1), 1)
    short = story.order(ann, "web_year")
    story.receive(short, 1000)
    with transaction():
        receipts.accept_as_enough(short, by=story.STAFF)
    time.passes(days=12)
    for payment in (seats, short):
        reverse_last(payment)
    time.passes(days=4)
    story.settle(seats)
    assert settling.order_of(seats).state == "delivered"
    assert short.missing_amount == 10000


@pytest.mark.one_database
def test_an_order_whose_invoice_was_canceled_gets_a_new_one_with_invoices_off(ann, configure):
    payment = story.order(ann, "web_year", paid=True)
    reverse_last(payment)
    configure(seller=None, seller_country=None)
    story.settle(payment)
    assert invoices.find_current(payment).number == "2027-000002"


@pytest.mark.one_database
@pytest.mark.parametrize("is_from_0_2_0", [False, True])
def test_what_a_mistaken_refund_gives_back_follows_what_was_bought_since(ann, time, is_from_0_2_0):
    payment = story.order(ann, "web_year", paid=True)
    time.set("2027-09-10 10:00")
    story.pay_back(payment, payment.amount)
    if is_from_0_2_0:
        with transaction():
            settling.order_of(payment).interruption = None
            movements.list_for(payment)[-1].credited_amount = None
    time.passes(days=1)
    story.buy(ann, "web_year")
    reverse_last(payment)
    assert [each[1:] for each in held(ann)] == [
        ("2027-09-11", "2028-09-11"),
        ("2028-09-11", "2029-03-11"),
    ]


@pytest.mark.parametrize("seats_first", [True, False])
def test_added_seats_and_their_term_come_back_in_either_order(owner, ann, bob, time, seats_first):
    first = story.order(owner, "team_year", 1, paid=True)
    story.join(story.term_of(first), ann)
    added = story.add_seats(story.term_of(first), 1)
    time.passes(days=1)
    story.join(story.term_of(first), bob)
    for payment in (added, first):
        time.passes(days=1)
        story.pay_back(payment, payment.amount)
    for payment in (added, first) if seats_first else (first, added):
        reverse_last(payment)
    assert story.members_of(story.term_of(first)) == {ann, bob}
    assert (first.problem, added.problem) == (None, None)


@pytest.mark.one_database
def test_staff_are_told_if_no_access_is_left_to_give_back(ann, time):
    payment = story.order(ann, "web_month", paid=True)
    story.pay_back(payment, payment.amount)
    time.passes(days=40)
    reverse_last(payment)
    assert payment.problem == "no_access_back"


def test_a_term_that_comes_back_closes_up_to_the_one_before(owner):
    first = story.buy_term(owner)
    second, third = (story.renew(first).subscription for _ in range(2))
    payment = paid_time.payment_for(third)
    story.pay_back(payment, payment.amount)
    story.refund(second)
    reverse_last(payment)
    assert held(owner)[1:] == [("family_year", "2028-03-10", "2029-03-10")]


@pytest.mark.one_database
@pytest.mark.parametrize("paid_ahead", [0, 2])
def test_the_days_had_of_an_upgrade_that_comes_back_cost_what_its_other_days_do(
    ann, time, paid_ahead
):
    upgrade = story.upgrade(story.buy(ann, "web_year"), "family_year")
    time.passes(days=73)
    story.pay_back(upgrade, upgrade.amount)
    for _ in range(paid_ahead):
        story.buy(ann, "web_year")
    reverse_last(upgrade)
    period, a_day = story.bought_by(upgrade), 15000 / 366
    worth = paid_time.unused([period], clock.now()).total()
    assert worth == pytest.approx((period.end_at - clock.now()).days * a_day, abs=a_day)

"""A transfer's parts: splitting it, taking a part back, and money under an old symbol."""

import pytest

from portal.payments import movements
from tests.bank.conftest import DAY, imported
from tests.bank.test_debits import waiting
from tests.support import story
from tests.support.statements import Transfer, csv

BANK = "/admin/bank/"


@pytest.fixture
def orders(ann, bob):
    return story.order(ann, "web_year"), story.order(bob, "family_year")


def assign(staff, payment, **fields):
    return staff.get(BANK).submit("Assign", variable_symbol=payment.variable_symbol, **fields)


@pytest.mark.parametrize("has_field", [True, False])
def test_a_transfer_that_is_exactly_what_its_payments_lack_pays_them(orders, has_field):
    first, second = (each.variable_symbol for each in orders)
    file = csv([Transfer(DAY, "250", first if has_field else None, f"{first} and {second}")])
    assert imported(file) == ["paid"]
    assert [each.status for each in orders] == ["paid", "paid"]
    assert waiting() == []
    assert imported(file) == ["already_imported"]


def test_staff_split_a_transfer_and_a_second_click_adds_nothing(orders, support):
    web, family = orders
    imported(csv([Transfer(DAY, "260")]))
    page = support.get(BANK)
    for _each in range(2):
        answer = page.submit("Assign", variable_symbol=web.variable_symbol)
    assert "€160.00 of the transfer still waits" in answer.text
    assert "up to €160.00" in assign(support, family, amount="161").text
    assign(support, family, amount="150,00")
    assert [each.held_amount for each in orders] == [10000, 15000]
    support.get(BANK).follow("Dismiss").submit("Dismiss")
    assert waiting() == []
    assert "Payer" in support.get(f"/admin/payments/{web.id}").text


def test_a_transfer_on_the_wrong_payment_waits_again_and_keeps_its_day(ann, bob, admin, time):
    wrong, right = (story.order(each, "web_year") for each in (ann, bob))
    file = csv([Transfer(DAY, "100", wrong.variable_symbol)])
    imported(file)
    time.passes(days=1)
    admin.get(f"/admin/payments/{wrong.id}").follow("Reverse").submit("Reverse")
    assert imported(file) == ["already_imported"]
    assign(admin, right)
    assert (wrong.status, right.status) == ("pending", "paid")
    assert {e.day for each in (wrong, right) for e in movements.list_for(each)} == {DAY}
    assert (story.access_of(ann), story.access_of(bob)) == (set(), {"web"})


def test_last_years_symbol_waits_beside_this_years_order(ann, support):
    old = story.order(ann, "web_year", paid=True, gateway="cash")
    new = story.order(ann, "web_year")
    assert imported(csv([Transfer(DAY, "100", old.variable_symbol)])) == ["unmatched"]
    assert old.owed_back == 0
    offered = support.get(BANK).html.select(".suggestion button[value]")
    assert offered[0]["value"] == new.variable_symbol


def test_what_is_too_much_waits_while_the_customer_owes_more(ann):
    first, second = story.order(ann, "web_year"), story.order(ann, "family_year")
    assert imported(csv([Transfer(DAY, "250", first.variable_symbol)])) == ["over"]
    assert (first.status, first.owed_back, second.status) == ("paid", 0, "pending")
    assert [each.rest for each in waiting()] == [15000]


def test_a_reversal_takes_all_parts_off_and_nothing_waits_afterwards(orders, admin):
    imported(csv([Transfer(DAY, "260", "77")]))
    for each in orders:
        assign(admin, each)
    imported(csv([Transfer(DAY, "-260", "77", is_reversal=True)]))
    admin.get(BANK).follow("Take it off the payment").submit("Reverse")
    assert [(each.status, each.held_amount) for each in orders] == [("pending", 0)] * 2
    assert waiting() == []


def test_parts_that_staff_had_marked_as_paid_are_not_recorded_twice(orders, support):
    for each in orders:
        story.settle(each)
    imported(csv([Transfer(DAY, "250")]))
    for each in orders:
        assign(support, each)
    assert [each.owed_back for each in orders] == [0, 0]
    assert waiting() == []


@pytest.mark.one_database
@pytest.mark.parametrize(("by_hand", "sent"), [((5000, 0), "200"), ((10000, 15000), "250")])
def test_money_that_was_recorded_by_hand_counts_once_in_a_shared_transfer(orders, by_hand, sent):
    for payment, amount in zip(orders, by_hand, strict=True):
        if amount:
            story.receive(payment, amount)
    first, second = (each.variable_symbol for each in orders)
    imported(csv([Transfer(DAY, sent, first, f"and {second}")]))
    assert [each.held_amount for each in orders] == [10000, 15000]
    assert waiting() == []


@pytest.mark.one_database
def test_another_amount_from_an_old_page_is_no_second_click(orders, support):
    imported(csv([Transfer(DAY, "100")]))
    page = support.get(BANK)
    for amount in ("10", "90"):
        page.submit("Assign", variable_symbol=orders[0].variable_symbol, amount=amount)
    assert orders[0].status == "paid"


@pytest.mark.one_database
def test_an_old_symbol_also_waits_beside_an_order_that_has_lapsed(ann, time):
    old = story.order(ann, "web_year", paid=True, gateway="cash")
    new = story.order(ann, "web_year", by=story.STAFF)
    story.live_through(time, "2027-04-05 10:00", 1)
    assert new.status == "canceled"
    assert imported(csv([Transfer(DAY, "100", old.variable_symbol)])) == ["unmatched"]


@pytest.mark.one_database
def test_the_preview_knows_a_receipt_and_a_refund_that_were_recorded_by_hand(ann):
    payment = story.order(ann, "web_year", paid=True)
    story.pay_back(payment, 10000)
    rows = [Transfer(DAY, amount, payment.variable_symbol) for amount in ("100", "-100")]
    assert imported(csv(rows)) == ["already_imported"] * 2

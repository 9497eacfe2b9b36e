import re

import pytest

from portal.family import queries, seats
from portal.payments.ledger import WrongPaymentStatus
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.story import period


def test_nothing_is_delivered_before_the_money(owner):
    payment = story.order(owner, "family_year")
    assert re.fullmatch(r"[1-9][0-9]{9}", payment.variable_symbol)
    assert story.count_of(Subscription) == 0


def test_being_told_paid_again_changes_nothing(owner, time):
    payment = story.order(owner, "family_year", paid=True)
    before = story.everything()
    time.passes(hours=1)
    story.settle(payment)
    assert story.everything() == before


@pytest.mark.parametrize("status", ["failed", "canceled"])
def test_late_money_still_delivers(owner, status):
    payment = story.order(owner, "web_year")
    assert story.settle(payment, status) is None
    assert story.settle(payment).is_running


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("paid", "pending"),
        ("paid", "failed"),
        ("paid", "canceled"),
        ("failed", "pending"),
        ("canceled", "failed"),
        ("pending", "refunded"),
        ("failed", "refunded"),
    ],
)
def test_any_other_move_is_refused(owner, old, new):
    payment = story.order(owner, "web_year")
    story.settle(payment, old)
    with pytest.raises(WrongPaymentStatus):
        story.settle(payment, new)
    assert payment.status == old


def test_a_payment_stays_pending_when_its_delivery_fails(owner, monkeypatch):
    payment = story.order(owner, "family_year")
    before = story.everything()
    monkeypatch.setattr(seats, "open_seats", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        story.settle(payment)
    assert story.everything() == before


@pytest.mark.parametrize(
    ("end", "paid_on", "expected"),
    [
        (None, "2027-03-20", ("2027-04-01 00:00", "2028-04-01 00:00")),
        (None, "2027-04-05", ("2027-04-05 00:00", "2028-04-05 00:00")),
        ("2027-04-21", "2027-04-05", ("2027-04-05 00:00", "2027-04-21 00:00")),
        ("2027-04-21", "2027-10-20", ("2027-10-20 00:00", "2027-11-09 00:00")),
    ],
)
def test_chosen_dates_give_way_to_a_late_payment(owner, time, end, paid_on, expected):
    payment = story.order(owner, "web_year", start="2027-04-01", end=end)
    time.set(paid_on)
    assert period(story.settle(payment)) == expected


def test_a_catalog_edit_changes_nothing_that_was_ordered(owner):
    payment = story.order(owner, "family_year")
    story.edit_type("family_year", {"count": 1}, name="X", price="1", vat=5, length="1 day")
    parent = story.settle(payment)
    (item,) = payment.items
    assert (item.name, item.price, item.vat) == ("Family", 15000, 23)
    assert period(parent)[1] == "2028-03-10 10:00"
    assert len(story.open_seats(queries.find_term_of_parent(parent))) == 4


@pytest.mark.parametrize("status", ["pending", "paid", "failed", "canceled"])
def test_a_refunded_payment_moves_no_further(owner, status):
    payment = story.order(owner, "web_year", paid=True)
    story.settle(payment, "refunded")
    with pytest.raises(WrongPaymentStatus):
        story.settle(payment, status)

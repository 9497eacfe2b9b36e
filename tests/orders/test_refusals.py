import pytest

from portal.catalog import lookup
from portal.core.errors import Invalid
from portal.family.seating import Line
from portal.gifts.details import GiftDetails
from portal.orders import seat_orders
from portal.orders.prices import plan_changes, pricing
from portal.orders.taking_back import refunds
from portal.subscriptions.periods import Dates
from tests.support import story
from tests.support.story import at, order, refused, unchanged


def test_orders_that_contradict_themselves_are_refused(owner, ann):
    family, gift = story.buy_term(owner).family, GiftDetails(ann.email, at("2027-12-24"))
    with refused(Invalid, "A gift starts when"):
        order(owner, "family_year", renews=family, gift=gift)
    with refused(Invalid, "Only a type with seats"):
        order(owner, "web_year", renews=family)
    with refused(Invalid, "starts where its family ends"):
        order(owner, "family_year", renews=family, start="2028-06-01")
    with refused(Invalid, "Only a custom type"):
        order(owner, "team_year", mix={"member_web": 2})
    old = story.buy(ann, "web_year")
    with refused(Invalid, "start at once"):
        priced = plan_changes.price_upgrade(old, lookup.get("duo_year"))
        story.place(ann, priced, dates=Dates(at("2027-06-01")), by=story.STAFF)


@pytest.mark.parametrize(
    ("code", "count", "price", "why"),
    [
        ("family_year", None, None, "Choose one of: team_year"),
        ("team_year", 99_999, None, "more than 100,000"),
    ],
)
def test_seats_are_added_only_of_the_terms_type_and_within_the_limit(
    owner, code, count, price, why
):
    family, ordered = story.buy_term(owner, "team_year", 2).family, lookup.get(code)
    with refused(Invalid, why):
        seat_orders.price_order(family, ordered, [Line(ordered, count, price)])


def test_a_type_without_a_price_needs_one_on_the_payment(app):
    story.edit_type("web_year", price=None, for_sale=False)
    with refused(Invalid, "no price"):
        pricing.price_order(lookup.get("web_year"))


def test_a_refund_of_nothing_is_refused(ann):
    payment = order(ann, "web_year", paid=True)
    with refused(Invalid, "more than zero"):
        refunds.require_refundable(payment, 0)


def test_an_order_repeated_with_its_key_is_the_first_one(ann):
    first = order(ann, "web_year", request_key="once", paid=True)
    with unchanged():
        assert order(ann, "web_year", request_key="once", paid=True) is first


def test_a_variable_symbol_that_is_taken_is_drawn_again(ann, monkeypatch):
    drawn = iter(["1111111111", "1111111111", "2222222222"])
    monkeypatch.setattr("portal.payments.ledger._new_variable_symbol", lambda: next(drawn))
    symbols = [order(ann, "web_year").variable_symbol for _ in range(2)]
    assert symbols == ["1111111111", "2222222222"]

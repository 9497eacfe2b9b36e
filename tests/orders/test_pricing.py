import pytest

from portal.catalog import lookup
from portal.core.errors import Invalid
from portal.family.seating import Line
from portal.orders.prices.pricing import price_order
from portal.payments.billing_details import BillTo
from tests.support import story

pytestmark = [pytest.mark.one_database, pytest.mark.usefixtures("app")]


@pytest.mark.parametrize(("count", "total"), [(9, 54000), (10, 54000), (49, 264600), (50, 225000)])
def test_every_seat_costs_the_price_of_the_highest_tier_reached(count, total):
    assert price_order(lookup.get("team_year"), story.lines("team_year", count)).total == total


def test_no_vat_takes_the_vat_out_of_each_unit_price():
    mix = story.lines("company_year", mix={"member_web": 2, "member_club": 1})
    items = price_order(lookup.get("company_year"), mix, bill_to=BillTo(no_vat=True)).items
    assert [(item.price, item.vat) for item in items] == [(5000, 0), (10000, 0)]


def test_a_total_of_no_money_is_refused():
    team = lookup.get("team_year")
    with pytest.raises(Invalid, match="more than zero"):
        price_order(team, [Line(team, 3, price=0)])


def test_a_child_type_cannot_be_bought_by_itself():
    story.edit_type("member_web", price="5", length="1 year")
    with pytest.raises(Invalid, match="comes only with a seat"):
        price_order(lookup.get("member_web"))

from datetime import timedelta
from decimal import Decimal

import pytest

from portal.core import money
from portal.core.errors import Invalid
from portal.core.settings import Settings

pytestmark = pytest.mark.usefixtures("no_database")


@pytest.mark.parametrize(
    ("typed", "cents"),
    [
        ("49.9", 4990),
        ("49,90", 4990),
        ("1 200,50", 120050),
        ("1\u00a0200,50", 120050),
        ("1\u202f200", 120000),
        ("1,200.50", 120050),
        ("1.200,50", 120050),
        ("1,200,000", 120000000),
        ("49,90 €", 4990),
        (" €49.90 ", 4990),
        ("49 EUR", 4900),
        ("0", 0),
    ],
)
def test_amounts_read_as_people_type_them(typed, cents):
    assert money.parse(typed) == cents


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,200", "ambiguous"),
        ("1.200", "ambiguous"),
        ("abc", "not an amount"),
        ("", "not an amount"),
        ("1e3", "not an amount"),
        ("12 34", "not an amount"),
        ("1.200.50", "not an amount"),
        ("$49", "not an amount"),
        ("9" * 5000, "not an amount"),
        ("-5", "negative"),
        ("0.505", "at most 2 decimal places"),
        ("100000001", "at most 100000000"),
    ],
)
def test_a_bad_amount_is_told_its_cause(typed, cause):
    with pytest.raises(Invalid, match=cause):
        money.parse(typed)


def test_the_forint_has_two_places_as_card_networks_count_it(no_database):
    no_database.config["SETTINGS"] = Settings(currency="HUF")
    assert money.parse("1 200") == 120000


def test_a_currency_without_cents_has_whole_amounts(no_database):
    no_database.config["SETTINGS"] = Settings(currency="JPY")
    assert money.plain(money.parse("1 200")) == "1200"


@pytest.mark.parametrize(("gross", "vat", "net"), [(12300, 23, 10000), (990, 23, 805), (3, 20, 3)])
def test_taking_vat_out_rounds_half_up(gross, vat, net):
    assert money.without_vat(gross, Decimal(vat)) == net


@pytest.mark.parametrize(("amount", "seconds", "share"), [(5, 50, 3), (5, 49, 2), (10000, 1, 100)])
def test_a_share_goes_by_the_second_and_rounds_half_up(amount, seconds, share):
    assert money.share(amount, timedelta(seconds=seconds), timedelta(seconds=100)) == share

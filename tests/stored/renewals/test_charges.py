"""A site of 0.2.0 charges the same after its upgrade, through a gateway written for 0.2.0."""

import json

import pytest

from portal.accounts import users
from portal.payments import ledger
from portal.plans import holding
from portal.subscriptions import periods
from tests.stored.renewals.make import FOLDER, charges_of_a_year
from tests.support import story

OLD_GATEWAY = [f"tests.released.bank_0_2_0:{name}" for name in ("InstantPayment", "PretendBank")]


@pytest.fixture
def version():
    return "0011"


@pytest.fixture
def dump():
    return FOLDER / "site.sql"


def plans_of(name):
    return [(e.type.code, e.state) for e in holding.held_by(users.get(f"{name}@example.com"))]


@pytest.mark.slow
@pytest.mark.one_database
def test_the_next_year_of_charges_is_the_same(open_stored, time):
    with open_stored(gateways=OLD_GATEWAY):
        assert {
            name: plans_of(name)
            for name in ("declined", "given", "off", "stopped", "upgraded", "double")
        } == {
            "declined": [("web_year", "past_due")],
            "given": [("web_year", "covered")],
            "off": [("web_year", "manual")],
            "stopped": [("web_year", "ended")],
            "upgraded": [("family_year", "renewing")],
            "double": [("web_year", "manual"), ("family_year", "renewing")],
        }
        (told,) = story.mails("renewal_switched_off", "double@example.com")
        assert "you would have paid for both" in story.text_of(told)
        assert charges_of_a_year(time) == json.loads((FOLDER / "charges.json").read_text())


@pytest.mark.one_database
def test_an_upgrade_from_then_can_be_undone(open_stored):
    with open_stored(gateways=OLD_GATEWAY):
        user = users.get("upgraded@example.com")
        story.settle(ledger.made_by(user)[0], "refunded")
        assert [story.period(each)[1] for each in periods.held_by(user)] == ["2027-06-01 10:00"]
        assert plans_of("upgraded") == [("web_year", "renewing")]
        assert story.mails("renewal_plan_changed", user.email)[-1].variables["amount"] == 10000

"""A far-off renewal is looked at when something is due or has changed, and not otherwise."""

import pytest

from portal.core import clock
from portal.core.transactions import transaction
from portal.orders import family_transfer
from portal.plans import holding
from tests.support import story

pytestmark = pytest.mark.one_database


@pytest.fixture
def plan(pay_by_card, ann):
    pay_by_card(ann, "/buy/web_year", auto_renew="y")
    story.work()
    return holding.held_by(ann)[0]


@pytest.fixture
def seat(plan, owner, ann):
    """It covers the plan for a year more."""
    taken = story.join(story.buy_term(owner, start="2027-03-10 10:00", end="2029-03-10 10:00"), ann)
    story.work()
    return taken


def test_nothing_is_asked_about_it_until_its_notice_is_due(plan, time):
    assert plan.check_at == story.at("2028-02-29 10:00")
    time.passes(days=200)
    with story.statements() as made:
        story.work()
    assert not [each for each in made if "plan_prices" in each]


@pytest.mark.both_databases
def test_a_seat_that_comes_and_goes_is_noticed(plan, seat, bank, time):
    assert (plan.state, len(story.mails("renewal_waiting"))) == ("covered", 1)
    assert plan.check_at == story.at("2029-02-28 10:00")
    story.remove(seat)
    story.live_through(time, "2028-02-29 10:00", 8)
    assert bank.charged == [10000, 10000]


def test_a_seat_whose_type_no_longer_gives_as_much_is_noticed(plan, seat):
    story.edit_type("member_web", access=[])
    assert plan.check_at == clock.now()
    story.work()
    assert plan.check_at == story.at("2028-02-29 10:00")


def test_a_family_that_is_handed_over_is_missed(plan, ann, bob):
    term = story.buy_term(ann, start="2027-03-10 10:00", end="2029-03-10 10:00")
    story.work()
    assert plan.check_at == story.at("2029-02-28 10:00")
    with transaction():
        family_transfer.transfer(term.family, bob, by=story.STAFF)
    story.work()
    assert plan.check_at == story.at("2028-02-29 10:00")

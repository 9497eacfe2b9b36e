from datetime import timedelta

import pytest

from portal.catalog import lookup
from portal.core.transactions import transaction
from portal.family import queries
from portal.family.seating import Line
from portal.orders import auto_renewal, family_transfer
from portal.orders.prices import pricing
from portal.renewals import renewal_steps
from portal.subscriptions.periods import Dates
from tests.support import story
from tests.support.story import mails, save_card


def to_charge(renewal):
    with transaction():
        return renewal_steps.take_step(renewal, is_busy=lambda _payment: False, smallest=0)


def to_charge_after_notice(renewal, time):
    assert to_charge(renewal) is None
    time.passes(days=2)
    return to_charge(renewal)


def test_a_monthly_charge_is_not_announced(ann, time):
    renewal = save_card(story.order(ann, "web_month", paid=True))
    time.set("2027-04-01 10:00")
    assert (to_charge(renewal), mails("renewal_charge_ahead")) == (None, [])
    time.set("2027-04-07 10:00")
    assert to_charge(renewal).amount == 990


def test_an_upgrade_renews_at_its_price_before_the_credit(ann, time):
    old = story.buy(ann, "web_year")
    time.set("2027-09-09 11:00")
    renewal = save_card(story.upgrade(old, "family_year"))
    time.set("2028-09-06 11:00")
    assert to_charge(renewal).amount == 15000


def test_time_with_other_access_does_not_hold_a_renewal_up(ann, time):
    story.edit_type("patron_year", access=["club"])
    renewal = save_card(story.order(ann, "web_month", paid=True))
    story.buy(ann, "patron_year")
    time.set("2027-04-07 10:00")
    assert to_charge(renewal).amount == 990


def test_a_new_owner_gets_reminders_and_not_the_card(owner, bob, time):
    save_card(story.order(owner, "family_year", paid=True))
    with transaction():
        family_transfer.transfer(queries.owned_by(owner)[0], bob, by=story.STAFF)
    time.set("2028-02-25 10:00")
    story.work()
    assert auto_renewal.list_shown_to(owner) == auto_renewal.list_shown_to(bob) == []
    assert [mail.recipient for mail in mails("family_renewal_reminder")] == [bob.email]


def test_a_renewal_waits_for_time_that_starts_after_a_gap_too(ann, time):
    renewal = save_card(story.order(ann, "web_year", paid=True))
    story.buy(ann, "web_year", start="2028-03-11")
    time.set("2028-03-09")
    assert to_charge(renewal) is None


@pytest.mark.parametrize("end", ["2028-04-01", "2029-03-01"])
def test_a_deal_that_staff_entered_is_not_what_the_card_repeats(owner, time, end):
    renewal = save_card(story.order(owner, "team_year", 3, paid=True))
    team, dates = lookup.get("team_year"), Dates(story.at("2028-03-10 10:00"), story.at(end))
    with transaction():
        priced = pricing.price_order(team, [Line(team, 3, price=1000)])
        story.place(owner, priced, dates=dates, renews=renewal.family, paid=True, by=story.STAFF)
    time.set(story.at(end) - timedelta(days=1))
    assert to_charge_after_notice(renewal, time).amount == 18000


def test_staff_who_cancel_a_charge_switch_the_renewal_off(ann, time):
    renewal = save_card(story.order(ann, "web_month", paid=True))
    time.set("2027-04-09")
    story.settle(to_charge(renewal), "canceled")
    time.passes(hours=6)
    assert (to_charge(renewal), renewal.is_on) == (None, False)


def test_switching_off_cancels_a_charge_for_time_that_was_bought_since(ann, time):
    renewal = save_card(story.order(ann, "web_month", paid=True))
    time.set("2027-04-09")
    payment = to_charge(renewal)
    story.buy(ann, "web_month")
    with transaction():
        auto_renewal.switch(renewal, on=False)
    assert payment.status == "canceled"


def test_after_a_term_that_staff_granted_the_card_repeats_its_own_price(owner, time):
    renewal = save_card(story.order(owner, "family_year", paid=True))
    story.grant(owner, "family_year")
    story.edit_type("family_year", price="160")
    time.set("2029-03-09")
    assert to_charge_after_notice(renewal, time).amount == 15000


def test_a_month_does_not_wait_for_time_that_is_far_ahead(ann, time):
    renewal = save_card(story.order(ann, "web_month", paid=True))
    story.buy(ann, "web_year", start="2027-12-01")
    time.set("2027-04-09")
    assert to_charge(renewal).amount == 990

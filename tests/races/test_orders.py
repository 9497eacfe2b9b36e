from contextlib import suppress
from itertools import pairwise

import pytest

from portal.accounts import users
from portal.core.db import db
from portal.family import seats
from portal.orders.prices.discounting import DiscountInvalid
from portal.payments import ledger
from portal.payments.models import Movement, Payment
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.interleaving import interleave
from tests.support.servers import at_once


@pytest.mark.race
def test_subscriptions_granted_at_the_same_moment_queue(app):
    for buyer in story.people(3):  # One round can come out right by luck.
        at_once(lambda email: story.buy(users.get(email), "web_month"), [buyer.email] * 8)
        held = periods.held_by(buyer)
        assert len(held) == 8
        assert all(later.start_at == earlier.end_at for later, earlier in pairwise(held))


@pytest.mark.race
def test_a_payment_confirmed_eight_times_at_once_delivers_once(owner):
    symbol = story.order(owner, "family_year").variable_symbol
    at_once(lambda _: story.settle(ledger.get(symbol)), range(8))
    assert (story.count_of(Subscription), story.count_of(Movement)) == (1, 1)


@pytest.mark.race
def test_one_request_sent_eight_times_at_once_makes_one_payment(ann):
    at_once(
        lambda _: story.order(users.get("ann@example.com"), "web_year", request_key="k"), range(8)
    )
    assert story.count_of(Payment) == 1


def test_joining_while_the_family_is_renewed_covers_both_terms(owner):
    term = story.buy_term(owner, "team_year", 6)
    codes = [seat.code for seat in story.open_seats(term)]
    story.people(6)
    symbol = story.order(owner, "team_year", 6).variable_symbol

    def act(number):
        if number == 6:
            return story.settle(ledger.get(symbol))
        return story.activate(seats.get(codes[number]), users.get(f"person{number}@example.com"))

    at_once(act, range(7))
    assert len(story.members_of(term.family.last_term)) == 6


@pytest.mark.race
@pytest.mark.one_database("postgresql")
def test_a_renewal_waits_for_someone_who_is_joining(owner, ann):
    term = story.buy_term(owner)
    code = story.open_seats(term)[0].code
    symbol = story.order(owner, "family_year").variable_symbol
    interleave(
        lambda: story.activate(seats.get(code), users.get("ann@example.com")),
        lambda: story.settle(ledger.get(symbol)),
    )
    db.session.expire_all()
    assert len(term.family.terms) == 2
    assert len(story.members_of(term.family.last_term)) == 1


@pytest.mark.race
def test_removing_and_leaving_at_once_open_one_seat(owner, ann):
    term = story.buy_term(owner)
    code = story.join(term, ann).code
    at_once(lambda release: release(seats.get(code)), [story.remove, story.leave] * 3)
    assert len(story.open_seats(term)) == 4
    assert len(story.mails("family_member_removed") + story.mails("family_member_left")) == 1


@pytest.mark.race
def test_twenty_buyers_racing_for_a_codes_last_use_leave_one(ann):
    story.offer(max_uses=2)
    story.order(ann, "web_year", discount="XMAS")

    def buy(email):
        with suppress(DiscountInvalid):
            story.order(users.get(email), "web_year", discount="XMAS")

    at_once(buy, [each.email for each in story.people(20)])
    assert story.count_of(Payment) == 2

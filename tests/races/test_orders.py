from itertools import pairwise

from portal.accounts import users
from portal.payments import ledger
from portal.payments.models import Payment
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.servers import at_once


def test_subscriptions_granted_at_the_same_moment_queue(ann):
    at_once(lambda _: story.buy(users.get("ann@example.com"), "web_month"), range(8))
    held = periods.held_by(ann)
    assert len(held) == 8
    assert all(later.start_at == earlier.end_at for later, earlier in pairwise(held))


def test_a_payment_confirmed_eight_times_at_once_delivers_once(owner):
    symbol = story.order(owner, "family_year").variable_symbol
    at_once(lambda _: story.settle(ledger.get(symbol)), range(8))
    assert story.count_of(Subscription) == 1


def test_one_request_sent_eight_times_at_once_makes_one_payment(ann):
    at_once(
        lambda _: story.order(users.get("ann@example.com"), "web_year", request_key="k"), range(8)
    )
    assert story.count_of(Payment) == 1

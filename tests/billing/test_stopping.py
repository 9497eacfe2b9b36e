"""What stops a renewal also stops a charge that is under way, or tells staff that it came late."""

import pytest

from portal.accounts import users
from portal.core.transactions import transaction
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.plans import holding
from tests.support import story


def switch_off(user):
    with transaction():
        auto_renewal.switch(holding.held_by(user)[0], on=False)


def refund(user):
    story.settle(ledger.made_by(user)[-1], "refunded")


@pytest.fixture
def meanwhile(app, bank, pay_by_card, ann, time):
    """Lets Ann's renewal be charged, while something happens during one call to the service."""

    def charge(call, act):
        def act_elsewhere():
            with app.app_context():
                act(users.get("ann@example.com"))

        pay_by_card(ann, auto_renew="y")
        time.set("2028-03-07 10:00")
        bank.before[call] = act_elsewhere
        assert story.work() == []
        assert not bank.before

    return charge


@pytest.mark.parametrize("act", [switch_off, refund, story.block])
def test_while_it_is_prepared(meanwhile, bank, time, act):
    meanwhile("create_intent", act)
    story.live_through(time, "2028-03-08 10:00", 2)
    assert bank.charged == [10000]


@pytest.mark.parametrize("act", [switch_off, refund, story.block])
def test_while_it_is_made(meanwhile, ann, act):
    meanwhile("confirm", act)
    assert ledger.made_by(ann)[0].problem == "charged_while_stopped"
    assert not holding.held_by(ann)[0].is_on

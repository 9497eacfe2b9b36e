"""`plans/list`, the `plan` webhooks, and what `portal check` says about plans."""

import pytest
from sqlalchemy import select

from portal.backoffice import checks
from portal.billing import charging
from portal.core.db import db
from portal.core.sql import add
from portal.core.transactions import transaction
from portal.outbox.models import WebhookCall, WebhookEndpoint
from portal.payments import ledger
from portal.plans.models import Credit
from portal.subscriptions import periods
from tests.support import story


def test_plans_are_listed_with_their_next_charge(api, subscribe, ann, bob, owner):
    subscribe(ann, "web_year")
    story.join(story.buy_term(owner), bob)
    story.give(owner, bob.email, when="2020-01-01")
    story.work()
    family, web = api.get("plans/list").json["plans"]
    assert web == {
        "id": web["id"],
        "user_id": ann.id,
        "subscription_type_code": "web_year",
        "state": "renewing",
        "paid_until": "2028-03-10T10:00:00+01:00",
        "next_charge": {"amount": "100.00", "at": "2028-03-07T10:00:00+01:00"},
    }
    assert (family["user_id"], family["state"], family["next_charge"]) == (owner.id, "manual", None)
    for given, found in [
        ({"email": ann.email}, [web]),
        ({"state": "manual"}, [family]),
        ({"state": "trial"}, []),
        ({"limit": 1, "offset": 1}, [web]),
    ]:
        assert api.get("plans/list", **given).json["plans"] == found
    assert api.get("plans/list", state="on").status_code == 400


@pytest.mark.one_database
def test_webhooks_follow_a_plan_from_its_start_to_its_end(subscribe, ann, bank, time):
    with transaction():
        add(WebhookEndpoint(url="http://127.0.0.1:9/hook", secret="s", topics=["plan"], is_on=True))
    subscribe(ann, "web_year")
    subscribe(ann, "family_year")
    bank.declines += ["card_declined"] * 4
    time.set("2028-03-07 10:00")
    for _ in range(7):
        list(charging.RENEWALS.run())
        time.passes(days=1)
    calls = db.session.scalars(select(WebhookCall).order_by(WebhookCall.id))
    events = ["started", "renewal_on", "changed", "past_due", "renewal_off", "ended"]
    assert [each.event for each in calls] == [f"plan.{each}" for each in events]


def _overlap(first, second):
    second.start_at = first.start_at


def _pay_twice(first, second):
    paid = ledger.made_by(first.user)[-1]
    add(Credit(subscription_id=second.id, payment_id=paid.id, amount=1, spent=0))


def _lose_time(_first, second):
    second.end_at = second.end_at.replace(month=2)


def _change_hands(first, _second):
    first.user = story.person("other@example.com")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (_overlap, "periods overlap"),
        (_pay_twice, "pays twice"),
        (_lose_time, "is lost"),
        (_change_hands, "not its holder's"),
    ],
)
def test_the_check_finds_a_plan_that_breaks_a_rule(subscribe, ann, spoil, said):
    subscribe(ann, "web_year")
    subscribe(ann, "web_year")
    second, first = periods.held_by(ann)
    spoil(first, second)
    found = list(checks.breaches())
    db.session.rollback()
    assert [said in each for each in found] == [True]

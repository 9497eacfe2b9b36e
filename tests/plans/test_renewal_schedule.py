"""What a renewal does, for every pair of things that can have happened, around its charge."""

from dataclasses import replace
from datetime import timedelta
from itertools import combinations_with_replacement

import pytest

from portal.core.length import Length
from portal.plans.renewal_schedule import Action, Renewal, earliest_after_mail, next_step
from tests.support.story import at

pytestmark = pytest.mark.usefixtures("no_database")

DAY = timedelta(days=1)
DAYS = [-11, -10, -4, -3, -2, -1, 0, 1, 31]  # From the period's end. Its charge is on -3.
LETTERS = dict(zip(".wrabCqs", Action, strict=True))


def end():
    return at("2028-02-10 10:00")


def happenings():
    """What each does to the facts, and the action on each of `DAYS` if it alone has happened."""
    return {
        "nothing": ({}, "...CCCCCq"),
        "is yearly": ({"length": Length.parse("1 year")}, ".rrCCCCCq"),
        "card expires": ({"card_ends_at": end() - 20 * DAY}, ".rrCCCCCq"),
        "other amount": ({"amount": 1100}, ".aaaaaaaq"),
        "other day": ({"told_for": end() - 30 * DAY}, ".aaaaaqqq"),
        "gets covered": ({"is_covered": True}, "waaaaaqqq"),
        "was covered": ({"was_covered": True}, ".aaaaaqqq"),
        "other renews": ({"waits_for_another": True, "is_covered": True}, "wwwwwwwww"),
        "may object": ({"not_before": end() - DAY}, ".....CCCq"),
        "declined": ({"first_try": end() - 3 * DAY, "declines": 2}, "......CCq"),
        "trial": ({"trial_end": end(), "is_first_full": True, "is_reminded": True}, "......CCq"),
        "last intro": ({"is_first_full": True}, ".rrrrrrrq"),
        "notice": ({"stop_at": end()}, "sssssssss"),
        "later notice": ({"stop_at": end() + DAY}, "...CCCCCq"),
    }


def renewal(*changes):
    facts = Renewal(Length.parse("1 month"), 990, end(), 990, end())
    for each in changes:
        facts = replace(facts, **each)
    return facts


def test_each_happening_alone():
    for name, (change, expected) in happenings().items():
        actions = [next_step(renewal(change), end() + day * DAY).action for day in DAYS]
        assert actions == [LETTERS[each] for each in expected], name


def test_a_pair_is_charged_only_on_the_days_on_which_each_alone_would_be():
    for (one, (a, days_a)), (other, (b, days_b)) in combinations_with_replacement(
        happenings().items(), 2
    ):
        for day, alone_a, alone_b in zip(DAYS, days_a, days_b, strict=True):
            facts = renewal(a, b)
            step = next_step(facts, end() + day * DAY)
            if facts.is_over != ("s" in (alone_a, alone_b)):
                continue  # One notice has replaced the other.
            if {one, other} & {"trial", "last intro"} and step.action is Action.CHARGE:
                # A mail of the one, or a first try of the other, stands for both.
                assert facts.is_reminded or facts.first_try, (one, other, day)
                assert not facts.trial_end or day >= 0, (one, other, day)
                continue
            is_retry_put_off = {one, other} == {"may object", "declined"}
            is_charged = alone_a == alone_b == "C" and not is_retry_put_off
            assert (step.action is Action.CHARGE) == is_charged, (one, other, day)
            assert step.charge_at >= end() + day * DAY


def test_after_the_mail_the_charge_comes_on_the_day_that_it_named():
    for name, (change, _days) in happenings().items():
        for now in (end() + day * DAY for day in DAYS):
            facts = renewal(change)
            if next_step(facts, now).action is Action.ANNOUNCE:
                told = {"told_amount": facts.amount, "told_for": end(), "is_reminded": True}
                facts = replace(facts, **told, not_before=now + 2 * DAY)
                day = next_step(facts, now).charge_at
                assert day == max(now + 2 * DAY, end() - 3 * DAY), name
                assert next_step(facts, day - DAY / 24).action is Action.WAIT, name
                assert next_step(facts, day).action is Action.CHARGE, name


@pytest.mark.parametrize(("mailed", "charged"), [(-7, 0), (-6.5, 0), (-5, 2), (1, 8)])
def test_a_first_full_charge_has_its_week_and_a_bridge_to_it(mailed, charged):
    facts = renewal({"trial_end": end(), "is_first_full": True})
    now = end() + mailed * DAY
    assert next_step(facts, now).action is Action.REMIND
    facts = replace(facts, is_reminded=True, not_before=earliest_after_mail(facts, now))
    day = end() + charged * DAY
    assert next_step(facts, now).charge_at == day
    assert next_step(facts, max(now, end() - DAY / 24)).action is Action.BRIDGE
    facts = replace(facts, grace_end=day + DAY / 24)
    assert next_step(facts, day - DAY / 48).action is Action.WAIT
    assert next_step(facts, day).action is Action.CHARGE


def test_a_debt_is_collected_whatever_else_has_happened_but_a_notice():
    debt = {"is_debt": True, "first_try": end(), "declines": 2, "retry_days": (2, 9)}
    for name, (change, _days) in happenings().items():
        facts = renewal(change, debt)
        actions = [next_step(facts, end() + day * DAY).action for day in (8, 9, 40)]
        assert actions == [LETTERS[each] for each in ("sss" if name == "notice" else ".CC")], name

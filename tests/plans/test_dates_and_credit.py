"""What an order does to a plan, for every pair of actions around a charge and a period's end."""

from collections import Counter
from datetime import timedelta
from itertools import count, pairwise, product

import pytest

from portal.core.length import Length
from portal.plans.dates_and_credit import OrderKind, Period, Share, Standing, Wish, work_out
from tests.support.story import at

pytestmark = pytest.mark.usefixtures("no_database")

MONTH, YEAR, DAY = Length.parse("1 month"), Length.parse("1 year"), timedelta(days=1)
# The length, the price, and whether it has seats.
TYPES = {"month": (MONTH, 990, False), "year": (YEAR, 10000, False), "family": (YEAR, 15000, True)}
ACTIONS = [*product([OrderKind.NEXT, OrderKind.UPGRADE, OrderKind.AUTOMATIC], TYPES)]
AROUND = [-4, -3, -2, -1, 0, 1]  # Days from the period's end. Its charge is on -3.


class Plan:
    """Carries outcomes out as `orders.period_orders` does, on plain values."""

    def __init__(self, first):
        self.periods, self.ids, self.paid = [], count(1), 0
        self.order(OrderKind.NEXT, first, at("2027-03-10 10:00"))

    def order(self, kind, name, now, billed=None, cover=()):
        length, price, has_seats = TYPES[name]
        wish = Wish(kind, length, has_seats, price, price, billed)
        outcome, key = work_out(Standing(self.periods, cover), wish, now), next(self.ids)
        credit = Counter()
        for each in [each for each in self.periods if each.id in outcome.given_up]:
            credit += each.unused(now)
            self.periods.remove(each)
        self.paid += price - outcome.billed_credit
        shares = [
            Share(key, price - outcome.billed_credit),
            *map(Share._make, ((*e, None) for e in credit.items())),
        ]
        self.periods.append(Period(key, outcome.start, outcome.end, shares, is_term=has_seats))
        return outcome

    def worth(self, now):
        return sum(each.unused(now).total() for each in self.periods)


@pytest.mark.parametrize("first", TYPES)
def test_no_pair_of_orders_loses_money_leaves_a_gap_or_overlaps(first):
    for one, other, day, pause in product(ACTIONS, ACTIONS, AROUND, [0, 1, 3]):
        plan = Plan(first)
        now = plan.periods[0].end + day * DAY
        for (kind, name), when in ((one, now), (other, now + pause * DAY)):
            worth, paid, case = plan.worth(when), plan.paid, (one, other, day, pause)
            outcome = plan.order(kind, name, when)

            assert plan.worth(when) - worth == plan.paid - paid, case
            left = sorted((e for e in plan.periods if e.end > when), key=lambda each: each.start)
            assert left[0].start <= when, case
            assert all(earlier.end == later.start for earlier, later in pairwise(left)), case
            length, price, _has_seats = TYPES[name]
            a_day = price / (365 if length == YEAR else 28)
            bought = (outcome.end - outcome.start) / DAY * a_day
            assert bought >= price + outcome.credit - outcome.billed_credit - a_day, case
            assert outcome.next_charge_at == outcome.end - 3 * DAY, case


@pytest.mark.parametrize(
    ("day", "credit"),
    [
        ("2028-03-06", 109),  # The day before the charge: four days of 366 are left.
        ("2028-03-07", 10082),
        ("2028-03-08", 10055),
        ("2028-03-09", 10027),
        ("2028-03-10", 10000),  # The first year ends.
        ("2028-03-11", 9973),
    ],
)
def test_a_change_at_once_credits_the_year_that_the_card_has_paid(day, credit):
    plan, now = Plan("year"), at(f"{day} 10:00")
    if now >= at("2028-03-07 10:00"):
        plan.order(OrderKind.AUTOMATIC, "year", at("2028-03-07 10:00"))
    outcome = plan.order(OrderKind.UPGRADE, "family", now)
    assert (outcome.credit, outcome.billed_credit, outcome.extra_days) == (credit, credit, 0)
    assert (outcome.start, outcome.end) == (now, now.replace(year=2029))


def test_credit_beyond_the_price_or_the_bill_becomes_days():
    now = at("2027-03-10 10:00")
    dearer = Plan("family").order(OrderKind.UPGRADE, "year", now)
    assert (dearer.billed_credit, dearer.extra_days, dearer.end) == (
        10000,
        183,
        at("2028-09-09 10:00"),
    )
    late = Plan("month").order(OrderKind.UPGRADE, "family", now, billed=30)
    assert (late.credit, late.billed_credit, late.extra_days) == (990, 30, 23)


@pytest.mark.parametrize(
    ("seat_starts", "start"),
    [("2028-03-10", "2029-01-01"), ("2028-03-11", "2029-01-01"), ("2028-03-12", "2028-03-10")],
)
def test_a_period_waits_only_for_cover_that_follows_without_a_gap(seat_starts, start):
    cover = [(at(f"{seat_starts} 10:00"), at("2029-01-01 10:00"))]
    outcome = Plan("year").order(OrderKind.AUTOMATIC, "year", at("2028-03-07"), cover=cover)
    assert outcome.start == at(f"{start} 10:00")


def test_ordering_both_takes_nothing_from_the_plan():
    outcome = Plan("year").order(OrderKind.BOTH, "family", at("2027-06-01"))
    assert (outcome.start, outcome.given_up, outcome.credit) == (at("2027-06-01"), [], 0)


@pytest.mark.parametrize("is_alike", [True, False])
def test_an_order_for_the_same_pays_for_the_grace_and_any_other_ends_it(is_alike):
    for (kind, name), day in product(ACTIONS, [*AROUND, 6]):
        (paid,) = Plan(name).periods
        grace = Period(9, paid.end, paid.end + 7 * DAY, is_alike=is_alike)
        length, price, has_seats = TYPES[name]
        now = paid.end + day * DAY
        wish = Wish(kind, length, has_seats, price, price)
        outcome = work_out(Standing([paid], grace=grace), wish, now)
        without = work_out(Standing([paid]), wish, now)
        goes_on = is_alike and kind is not OrderKind.UPGRADE
        assert outcome.start == (paid.end if goes_on else without.start), (kind, name, day)
        assert (outcome.credit, outcome.given_up) == (without.credit, [*without.given_up, 9])


def test_a_trial_is_charged_at_its_end_and_credit_buys_days_at_the_ordinary_price():
    now = at("2027-03-10 10:00")
    wish = Wish(OrderKind.UPGRADE, YEAR, True, 0, 15000, trial=Length.parse("14 days"))
    plain = work_out(Standing(), wish, now)
    assert (plain.end, plain.next_charge_at, plain.next_amount) == (
        now + 14 * DAY,
        plain.end,
        15000,
    )
    assert work_out(Standing(Plan("month").periods), wish, now).extra_days == 24


def test_an_introductory_price_is_the_next_charge_while_it_lasts():
    for next_intro, charge in ((100, 100), (None, 990)):
        wish = Wish(OrderKind.NEXT, MONTH, False, 100, 990, next_intro_price=next_intro)
        assert work_out(Standing(), wish, at("2027-03-10")).next_amount == charge

"""A period that a merge has split around the other account's time is still one purchase."""

import pytest
from sqlalchemy import select

from portal.backoffice import plan_checks
from portal.core import clock
from portal.core.db import db
from portal.core.sql import add
from portal.core.transactions import transaction
from portal.family import rescheduling
from portal.orders import paid_time, settling
from portal.orders.taking_back import refunds
from portal.payments import ledger
from portal.plans.models import Credit
from portal.subscriptions import periods
from tests.support import story
from tests.support.plans import (
    held,
    merge,
    option,
    withdraw,
)

pytestmark = pytest.mark.one_database


def merged_before_a_family_starts(subscribe, ann, bob, time):
    subscribe(ann, "web_year")
    story.buy_term(bob, start="2027-04-10 10:00")
    time.passes(days=10)
    merge(ann, bob)
    return last_payment_of_type(bob, "web_year")


def last_payment_of_type(user, code):
    return next(e for e in ledger.made_by(user) if e.items[0].subscription_type.code == code)


def test_a_merge_splits_time_around_a_family_that_starts_later(subscribe, ann, bob, time):
    payment = merged_before_a_family_starts(subscribe, ann, bob, time)
    assert held(bob) == [
        ("web_year", "2027-03-10", "2027-04-10"),
        ("family_year", "2027-04-10", "2028-04-10"),
        ("web_year", "2028-04-10", "2029-03-11"),
    ]
    unused = paid_time.unused(periods.held_by(bob), clock.now())
    assert unused[payment.id] == pytest.approx(10000 * 356 / 366, abs=3)


def test_a_refund_takes_back_both_parts_of_time_that_was_split(subscribe, ann, bob, time):
    story.settle(merged_before_a_family_starts(subscribe, ann, bob, time), "refunded")
    assert [code for code, _start, _end in held(bob)] == ["family_year"]


def test_a_withdrawal_returns_the_money_of_both_parts(subscribe, ann, bob, time, visit):
    payment = merged_before_a_family_starts(subscribe, ann, bob, time)
    withdraw(visit, bob, payment)
    assert payment.revenue == pytest.approx(10000 * 10 / 366, abs=3)


@pytest.mark.parametrize("refunded", [3000, 9500])
def test_a_partial_refund_comes_off_split_time_once(subscribe, ann, bob, time, refunded):
    payment = merged_before_a_family_starts(subscribe, ann, bob, time)
    story.pay_back(payment, refunded)
    parts = paid_time.list_parts(settling.order_of(payment))
    assert paid_time.unused(parts, payment.paid_at)[payment.id] == 10000 - refunded


def upgraded_and_split(subscribe, ann, bob, time):
    story.edit_type("web_month", upgrades_to=["web_year"])
    subscribe(ann, "web_month")
    time.passes(days=1)
    year = merged_before_a_family_starts(subscribe, ann, bob, time)
    return last_payment_of_type(bob, "web_month"), year


def test_undoing_a_split_upgrade_lets_the_old_time_run_at_once(subscribe, ann, bob, time):
    _month, year = upgraded_and_split(subscribe, ann, bob, time)
    story.settle(year, "refunded")
    assert held(bob)[0] == ("web_month", "2027-03-10", "2027-04-10")


def test_the_first_part_alone_still_builds_on_its_credit(subscribe, ann, bob, time):
    month, year = upgraded_and_split(subscribe, ann, bob, time)
    story.stop(story.bought_by(year))
    with pytest.raises(refunds.BuiltOn):
        refunds.require_refundable(month, month.amount)


@pytest.mark.both_databases
@pytest.mark.breaks_data
def test_the_check_finds_a_cent_of_split_money_in_a_third_period(subscribe, ann, bob, time):
    payment = merged_before_a_family_starts(subscribe, ann, bob, time)
    assert list(plan_checks.breaches()) == []
    family = story.bought_by(last_payment_of_type(bob, "family_year"))
    with transaction():
        db.session.scalar(select(Credit).filter_by(is_own=True)).amount -= 1
        add(Credit(subscription_id=family.id, payment_id=payment.id, amount=1, spent=0))
    assert "its money pays twice" in " ".join(plan_checks.breaches())


@pytest.mark.one_database
def test_the_check_allows_a_split_period_that_credit_alone_paid_for(subscribe, ann, bob, time):
    payment = merged_before_a_family_starts(subscribe, ann, bob, time)
    own = select(Credit).filter_by(payment_id=payment.id)
    with transaction():
        for credit in db.session.scalars(own):
            credit.amount = 0
        db.session.delete(db.session.scalar(own.filter_by(is_own=False)))
    assert list(plan_checks.breaches()) == []


def test_a_merge_leaves_a_queued_family_on_its_day(subscribe, visit, ann, bob, time):
    subscribe(ann, "web_month")
    subscribe(ann, "duo_year", option=option(visit, ann, "duo_year", "next"))
    subscribe(bob, "patron_year")
    time.passes(days=9)
    merge(bob, ann)
    with transaction():
        rescheduling.move_queued_time_earlier([ann.id])
    assert ("duo_year", "2027-04-10", "2028-04-10") in held(ann)

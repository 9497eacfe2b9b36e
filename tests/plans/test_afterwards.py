"""What comes later must respect what came in between: a notice, a merge, a hand-over, an order."""

import pytest

from portal.core import clock
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import family_transfer, paid_time
from portal.orders.taking_back import early_ending
from portal.plans import holding
from portal.subscriptions.models import Kind
from tests.support import story
from tests.support.plans import (
    IBAN,
    ORDER,
    give_notice,
    held,
    last_payment,
    merge,
    option,
    raise_price,
    renewing,
    withdraw,
)
from tests.support.story import live_through

pytestmark = pytest.mark.one_database


def hand_to(family, new_owner):
    with transaction():
        family_transfer.transfer(family, new_owner, by=story.STAFF)


def test_a_notice_outlasts_the_refund_of_a_renewal_by_hand(subscribe, ann, visit, time):
    subscribe(ann, "web_month")
    time.passes(days=1)
    subscribe(ann, "web_month")
    payment = last_payment(ann)
    give_notice(visit, ann, from_day="2027-06-30")
    story.settle(payment, "refunded")
    for month in range(4, 10):
        live_through(time, f"2027-0{month}-07 10:00", 1)
    assert renewing(ann) == []


def test_a_notice_outlasts_the_money_for_an_earlier_order(subscribe, ann, visit, time, configure):
    configure(iban=IBAN)
    subscribe(ann, "web_month")
    time.passes(days=1)
    visit(ann).get("/buy/web_month").submit(ORDER, gateway="bank_transfer")
    payment = last_payment(ann)
    give_notice(visit, ann, from_day="2027-06-30")
    story.settle(payment)
    assert holding.held_by(ann)[0].stop_at


def test_a_notice_keeps_a_withdrawal_from_switching_renewal_on(
    subscribe, pay_by_card, ann, visit, time
):
    subscribe(ann, "web_year")
    time.passes(days=30)
    pay_by_card(ann, "/buy/family_year", auto_renew="")
    payment = last_payment(ann)
    give_notice(visit, ann)
    withdraw(visit, ann, payment)
    live_through(time, "2028-03-07 10:00", 1)
    assert renewing(ann) == []


def test_a_number_from_before_a_lapse_names_the_plan_that_followed(
    subscribe, pay_by_card, ann, visit, time
):
    pay_by_card(ann, "/buy/web_month")
    payment = last_payment(ann)
    time.set("2027-04-11 10:00")
    story.work()
    subscribe(ann, "web_month")
    give_notice(visit, ann, variable_symbol=payment.variable_symbol)
    live_through(time, "2027-05-08 10:00", 1)
    assert renewing(ann) == []


def test_a_second_notice_does_not_postpone_the_first(subscribe, ann, visit):
    subscribe(ann, "web_month")
    give_notice(visit, ann, from_day="2027-06-30")
    give_notice(visit, ann, from_day="2027-12-31")
    assert holding.held_by(ann)[0].stop_at < story.at("2027-07-02")


def test_a_notice_that_is_taken_back_renews_what_it_did(subscribe, pay_by_card, ann, bob, visit):
    subscribe(ann, "family_year")
    story.join(queries.owned_by(ann)[0].current_term, bob)
    pay_by_card(None, "/buy/web_year", email=ann.email)
    give_notice(visit, ann)
    page = visit().get(story.link_in("notice_received"))
    page.submit(page.texts("main form button")[0])
    assert [each[0] for each in renewing(ann)] == ["family_year"]


def test_undoing_charges_nothing_when_the_old_period_has_ended(subscribe, ann, visit, bank, time):
    subscribe(ann, "web_year")
    time.set("2028-03-04 10:00")
    subscribe(ann, "family_year")
    payment = last_payment(ann)
    time.passes(days=10)
    withdraw(visit, ann, payment)
    story.work()
    assert len(bank.charged) == 2


def test_undoing_after_a_hand_over_buys_no_family(subscribe, ann, bob, visit, bank, time):
    subscribe(ann, "family_year")
    time.passes(days=30)
    subscribe(ann, "web_year")
    payment = last_payment(ann)
    time.passes(days=1)
    hand_to(queries.owned_by(ann)[0], bob)
    time.passes(days=1)
    withdraw(visit, ann, payment)
    story.work()
    assert len(bank.charged) == 2


def test_undoing_after_a_hand_over_gives_the_payer_their_plan_back(subscribe, ann, bob, time):
    subscribe(ann, "web_year")
    time.passes(days=30)
    subscribe(ann, "family_year")
    payment = last_payment(ann)
    hand_to(queries.owned_by(ann)[0], bob)
    story.settle(payment, "refunded")
    story.work()
    assert holding.held_by(ann)[0].state == "manual"


def test_undoing_after_a_hand_over_leaves_the_family_with_its_owner(subscribe, ann, bob, time):
    story.edit_type("family_year", upgrades_to=["team_year"])
    subscribe(ann, "family_year")
    time.passes(days=30)
    subscribe(ann, "team_year", count="5")
    payment = last_payment(ann)
    hand_to(queries.owned_by(ann)[0], bob)
    story.settle(payment, "refunded")
    assert ([each[0] for each in held(bob)], held(ann)) == (["family_year"], [])


def test_undoing_after_a_merge_puts_the_choice_back(subscribe, pay_by_card, ann, bob, time):
    pay_by_card(bob, "/buy/web_year")
    subscribe(ann, "web_year")
    time.passes(days=30)
    subscribe(ann, "family_year")
    payment = last_payment(ann)
    merge(bob, ann)
    story.settle(payment, "refunded")
    live_through(time, "2028-02-28 10:00", 12)
    live_through(time, "2029-01-28 10:00", 14)
    assert [each[0] for each in renewing(ann)] == ["web_year"]


def test_undoing_after_a_merge_puts_time_behind_the_other_accounts(subscribe, ann, bob, time):
    story.edit_type("web_month", upgrades_to=["web_year"])
    subscribe(bob, "web_month")
    time.passes(days=1)
    subscribe(bob, "web_year")
    payment = last_payment(bob)
    time.passes(days=1)
    subscribe(ann, "web_year")
    merge(bob, ann)
    story.settle(payment, "refunded")
    story.work()
    assert max(each[2] for each in held(ann)) > "2028-04-01"


def test_undoing_after_a_merge_leaves_the_other_accounts_renewal(subscribe, ann, bob, time):
    subscribe(bob, "web_year")
    payment = last_payment(bob)
    time.passes(days=1)
    subscribe(ann, "family_year")
    merge(bob, ann)
    story.settle(payment, "refunded")
    assert renewing(ann) == [("family_year", 15000)]


def test_undoing_keeps_seats_that_were_added_since(subscribe, ann, visit):
    subscribe(ann, "team_year", count="5")
    subscribe(ann, "family_year", option=option(visit, ann, "family_year", "next"))
    payment = last_payment(ann)
    term = queries.owned_by(ann)[0].current_term
    story.add_seats(term, 3)
    withdraw(visit, ann, payment)
    assert renewing(ann) == [("team_year", 48000)]


def test_undoing_leaves_out_seats_that_were_refunded_since(subscribe, ann, visit):
    subscribe(ann, "team_year", count="5")
    term = queries.owned_by(ann)[0].current_term
    added = story.add_seats(term, 3)
    subscribe(ann, "family_year", option=option(visit, ann, "family_year", "next"))
    payment = last_payment(ann)
    story.settle(added, "refunded")
    story.settle(payment, "refunded")
    assert renewing(ann) == [("team_year", 30000)]


def test_a_gift_goes_on_waiting_behind_a_plan_that_has_become_richer(subscribe, ann, bob):
    subscribe(ann, "web_year")
    story.give(bob, ann.email, "web_month", "2020-01-01")
    story.work()
    subscribe(ann, "patron_year")
    assert held(ann)[-1] == ("web_month", "2028-03-10", "2028-04-10")


def test_undoing_keeps_the_billing_day(subscribe, ann, time):
    time.set("2027-01-31 10:00")
    subscribe(ann, "web_month")
    subscribe(ann, "web_month")
    subscribe(ann, "duo_year", option="both")
    story.settle(last_payment(ann), "refunded")
    assert held(ann)[-1] == ("web_month", "2027-02-28", "2027-03-31")


def test_undoing_keeps_a_change_of_price(subscribe, ann):
    subscribe(ann, "web_year")
    raise_price("web_year", "120")
    subscribe(ann, "family_year")
    story.settle(last_payment(ann), "refunded")
    assert renewing(ann) == [("web_year", 12000)]


def test_a_free_month_does_not_change_what_the_card_renews(subscribe, ann, visit):
    subscribe(ann, "web_year")
    story.grant(ann, "web_month", kind=Kind.FREE, is_paid=False)
    visit(ann).get("/subscriptions").submit("Switch off")
    visit(ann).get("/subscriptions").submit("Switch on")
    assert renewing(ann) == [("web_year", 10000)]


def test_a_guest_does_not_change_the_price_of_a_plan_that_is_off(
    subscribe, pay_by_card, ann, visit
):
    subscribe(ann, "web_year")
    story.edit_type("web_year", price="130")
    visit(ann).get("/subscriptions").submit("Switch off")
    pay_by_card(None, "/buy/web_year", email=ann.email)
    visit(ann).get("/subscriptions").submit("Switch on")
    assert renewing(ann) == [("web_year", 10000)]


def test_late_money_for_an_older_order_only_adds_time(subscribe, ann, visit, time, configure):
    configure(iban=IBAN)
    subscribe(ann, "web_year")
    time.passes(days=30)
    visit(ann).get("/buy/web_year").submit(ORDER, gateway="bank_transfer")
    payment = last_payment(ann)
    time.passes(days=1)
    subscribe(ann, "family_year", gateway="stripe")
    story.settle(payment)
    assert [each[0] for each in renewing(ann)] == ["family_year"]


def test_late_money_for_an_older_upgrade_ends_no_family(subscribe, ann, visit, time, configure):
    configure(iban=IBAN)
    story.edit_type("web_month", upgrades_to=["web_year", "family_year"])
    bob = story.person("b2@example.com")
    subscribe(ann, "web_month")
    time.passes(days=3)
    visit(ann).get("/buy/web_year").submit(ORDER, gateway="bank_transfer")
    payment = last_payment(ann)
    time.passes(days=1)
    subscribe(ann, "family_year", gateway="stripe")
    story.join(queries.owned_by(ann)[0].current_term, bob)
    time.passes(days=1)
    story.settle(payment)
    assert (held(ann)[0][0], payment.problem) == ("family_year", "undelivered")


def test_a_gifts_credit_outlasts_declined_charges(subscribe, ann, bob, bank, time):
    subscribe(ann, "family_year")
    story.give(bob, ann.email, "web_year", "2020-01-01")
    story.work()
    bank.declines += ["card_declined"] * 3
    live_through(time, "2028-02-28 10:00", 20)
    assert (bank.charged, [each[0] for each in held(ann)]) == ([15000, 5000], ["family_year"])


def test_the_preview_of_a_merge_names_both_parts(subscribe, ann, bob, admin):
    subscribe(ann, "web_year")
    story.buy_term(bob, start="2027-04-10 10:00")
    form = admin.sign_in_again().get(f"/admin/customers/{ann.id}/merge")
    preview = form.submit("See what will happen", email=bob.email)
    assert "from 10 March 2027 to 10 April 2027" in preview.text
    assert "from 10 April 2028 to 11 March 2029" in preview.text


def test_time_that_a_merge_moves_goes_around_the_holders_own_family(subscribe, ann, bob):
    subscribe(ann, "web_year")
    story.buy_term(ann, start="2028-03-10 10:00")
    subscribe(bob, "web_month")
    merge(ann, bob)
    ends = [(code, end) for code, _start, end in held(bob)]
    assert ends == [
        ("web_month", "2027-04-10"),
        ("web_year", "2028-03-10"),
        ("family_year", "2029-03-10"),
        ("web_year", "2029-04-10"),
    ]


def test_taking_a_seat_moves_paid_time_that_has_not_started(subscribe, ann, bob):
    subscribe(ann, "web_month")
    subscribe(ann, "web_month")
    story.join(story.buy_term(bob), ann)
    assert held(ann)[-1] == ("web_month", "2028-03-10", "2028-04-10")


def test_a_seat_moves_nothing_over_a_family_that_follows_in_the_plan(subscribe, ann, bob, visit):
    for _month in range(2):
        subscribe(ann, "web_month")
    subscribe(ann, "duo_year", option=option(visit, ann, "duo_year", "next"))
    before = held(ann)
    assert [code for code, _start, _end in before] == ["web_month", "web_month", "duo_year"]
    story.join(story.buy_term(bob), ann)
    assert [each for each in held(ann) if each[0] != "member_web"] == before


def test_a_family_replaces_own_access_rather_than_a_team_that_gives_none(subscribe, ann):
    story.buy_term(ann, "team_year", 2)
    subscribe(ann, "web_year")
    subscribe(ann, "family_year")
    assert sorted(code for code, _start, _end in held(ann)) == ["family_year", "team_year"]


def test_a_family_that_follows_a_gift_behind_a_gap_starts_when_it_was_shown(
    subscribe, ann, bob, visit
):
    story.join(story.buy_term(bob, start="2027-10-01 10:00"), ann)
    story.give(bob, ann.email, "web_month", "2020-01-01")
    story.work()
    gift_ends = held(ann)[-1][2]
    subscribe(ann, "family_year", option=option(visit, ann, "family_year", "next"))
    assert held(ann)[-1][:2] == ("family_year", gift_ends)


@pytest.mark.one_database
def test_undoing_an_upgrade_puts_free_time_back_in_its_place(ann, owner):
    running = story.buy(ann, "web_year")
    story.grant(ann, "web_month", is_paid=False)
    story.buy(ann, "patron_year")
    story.join(story.buy_term(owner), ann)
    before = held(ann)
    story.settle(story.upgrade(running, "duo_year"), "refunded")
    assert held(ann) == before


@pytest.mark.one_database
def test_added_seats_stay_and_are_paid_for_until_an_early_end(owner):
    term = story.buy_term(owner, "team_year", 1)
    story.renew(term, count=1)
    added = story.add_seats(term, 1)
    with transaction():
        early_ending.end(term.subscription, story.at("2027-09-09 10:00"), by=story.STAFF)
    assert (len(story.open_seats(term)), added.problem) == (2, "owed_back")
    assert added.revenue == pytest.approx(3000, abs=1)  # Half of the first of its two years.
    assert paid_time.unused([term.subscription], clock.now())[added.id] == added.revenue

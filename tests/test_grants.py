import pytest

from portal.family import errors
from portal.grants import CannotMove
from tests.support import story
from tests.support.story import access_of, buy_term, join, move, period, refund, renew, stop


def test_children_follow_a_moved_parent_but_removed_members_do_not(owner, ann, bob, time):
    term = buy_term(owner)
    stays, goes = join(term, ann), join(term, bob)
    time.set("2027-04-01")
    story.remove(goes)
    move(term.subscription, "2027-03-01", "2028-06-01")
    assert period(stays.subscription) == ("2027-03-01 00:00", "2028-06-01 00:00")
    assert period(goes.subscription) == ("2027-03-10 10:00", "2027-04-01 00:00")


def test_queued_time_follows_a_moved_end_both_ways(ann):
    first, queued = story.buy(ann, "web_year"), story.buy(ann, "web_month")
    move(first, end="2028-05-01")
    assert period(queued) == ("2028-05-01 00:00", "2028-06-01 00:00")
    move(first, end="2028-01-31")
    assert period(queued) == ("2028-01-31 00:00", "2028-02-29 00:00")


def test_queued_time_moves_behind_a_grant_that_gives_as_much(ann):
    _running, queued = story.buy(ann, "web_month"), story.buy(ann, "web_month")
    story.grant(ann, "web_year", start="2027-03-10 10:00", is_paid=False)
    assert period(queued) == ("2028-03-10 10:00", "2028-04-10 10:00")


def test_queued_time_does_not_wait_for_a_grant_that_gives_less(ann):
    story.edit_type("web_month", extension="extend_actual")
    _running, queued = story.buy(ann, "web_month"), story.buy(ann, "web_month")
    story.buy(ann, "team_year", 2, start="2027-03-10 10:00")  # It gives its owner no access.
    assert period(queued) == ("2027-04-10 10:00", "2027-05-10 10:00")


def test_a_chosen_start_stays_where_it_was_put(ann):
    first, chosen = (
        story.buy(ann, "web_year"),
        story.buy(ann, "web_month", start="2028-03-10 10:00"),
    )
    stop(first)
    assert period(chosen)[0] == "2028-03-10 10:00"


def test_a_child_a_stopped_subscription_and_a_term_out_of_order_cannot_be_moved(owner, ann, bob):
    first = buy_term(owner)
    stopped = story.buy(bob, "web_year")
    stop(stopped)
    for subscription in (join(first, ann).subscription, stopped, renew(first).subscription):
        with pytest.raises(CannotMove):
            move(subscription, "2026-01-01", "2030-01-01")


@pytest.mark.parametrize(
    ("code", "end"), [("family_year", "2027-06-01 00:00"), ("duo_year", "2027-06-02 00:00")]
)
def test_stopping_a_parent_stops_its_children_after_the_grace(owner, ann, time, code, end):
    term = buy_term(owner, code)
    child = join(term, ann).subscription
    time.set("2027-06-01")
    stop(term.subscription)
    assert (access_of(owner), period(child)[1]) == (set(), end)


def test_links_die_with_a_stopped_parent_and_passes_run_on(owner, ann, bob, time):
    term = buy_term(owner, "patron_year")
    join(term, ann)
    time.passes(days=1)
    stop(term.subscription)
    with pytest.raises(errors.SeatExpired):
        join(term, bob)
    assert access_of(ann) == {"web"}


def test_one_stopped_before_its_start_disappears(api, ann):
    running, queued = story.buy(ann, "web_year"), story.buy(ann, "web_month")
    stop(queued)
    listed = api.as_user(ann).get("users/subscriptions", show_finished=1).json["subscriptions"]
    assert [each["id"] for each in listed] == [running.id]


@pytest.mark.parametrize("code", ["duo_year", "patron_year"])
def test_a_refund_takes_everything_back_without_grace(owner, ann, time, code):
    term = buy_term(owner, code)
    join(term, ann)
    time.passes(days=1)
    refund(term.subscription)
    assert access_of(owner) == access_of(ann) == set()
    assert {seat.status for seat in story.seats_of(term)} == {"canceled"}


@pytest.mark.parametrize("end_early", [stop, refund])
def test_a_term_paid_ahead_moves_up_with_its_members_and_ahead_of_their_own_time(
    owner, ann, time, end_early
):
    story.edit_type("web_month", extension="extend_actual")
    first = buy_term(owner)
    join(first, ann)
    own, second = story.buy(ann, "web_month"), renew(first)
    time.set("2027-06-01")
    end_early(first.subscription)
    assert period(second.subscription) == ("2027-06-01 00:00", "2028-06-01 00:00")
    assert (access_of(ann), period(own)[0]) == ({"web"}, "2028-06-01 00:00")


def test_a_refunded_term_does_not_count_and_old_links_pass_over_it(owner, ann, time):
    first = buy_term(owner)
    link, second = story.open_seats(first)[0], renew(first)
    third = renew(second)
    refund(second.subscription)
    assert period(third.subscription)[0] == "2028-03-10 10:00"
    time.set("2028-06-01")
    assert story.activate(link, ann).term is third


def test_a_renewal_moves_up_past_whatever_else_the_owner_holds(owner, time):
    first = buy_term(owner)
    second = renew(first)
    story.grant(owner, "patron_year", "2027-03-10")
    time.set("2027-06-01")
    refund(first.subscription)
    assert second.subscription.is_running


def test_a_term_that_was_succeeded_cannot_be_revived(owner, time):
    first = buy_term(owner)
    renew(first)
    time.set("2028-04-01")
    with pytest.raises(CannotMove):
        move(first.subscription, end="2028-05-01")


def test_removal_also_ends_the_grace_of_a_stopped_term(owner, ann, time):
    story.edit_type("family_year", {"grace": "14 days"})
    first = buy_term(owner)
    seat = join(first, ann)
    renew(first)
    time.passes(days=1)
    stop(first.subscription), story.remove(seat)
    assert access_of(ann) == set()


@pytest.mark.parametrize("end_early", [stop, refund])
def test_queued_time_closes_the_gap_that_one_in_the_middle_leaves(ann, end_early):
    _running, middle, last = (
        story.buy(ann, code) for code in ("web_month", "web_year", "web_month")
    )
    end_early(middle)
    assert period(last) == ("2027-04-10 10:00", "2027-05-10 10:00")


def test_a_pass_does_not_follow_a_moved_parent(owner, ann):
    term = buy_term(owner, "patron_year")
    child = join(term, ann).subscription
    move(term.subscription, "2027-03-01", "2027-03-20")
    assert period(child) == ("2027-03-10 10:00", "2027-04-09 10:00")


def test_a_grace_never_runs_past_the_planned_end(owner, ann, time):
    term = buy_term(owner, "duo_year")
    child = join(term, ann).subscription
    time.set("2028-03-10 08:00")
    stop(term.subscription)
    assert period(child)[1] == "2028-03-10 10:00"


def test_a_refund_ends_a_grace_that_has_begun(owner, ann, time):
    term = buy_term(owner, "duo_year")
    child = join(term, ann).subscription
    time.set("2027-06-01")
    stop(term.subscription)
    time.set("2027-06-01 06:00")
    refund(term.subscription)
    assert period(child)[1] == "2027-06-01 06:00"


def test_a_term_paid_ahead_moves_when_the_one_before_it_grows(owner):
    first = buy_term(owner)
    second = renew(first)
    move(first.subscription, end="2028-05-01")
    assert period(second.subscription) == ("2028-05-01 00:00", "2029-05-01 00:00")

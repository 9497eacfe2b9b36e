import pytest

from portal.core.transactions import transaction
from portal.family import errors, removals_and_swaps, seats
from portal.orders import family_transfer
from tests.support import story
from tests.support.story import access_of, buy_term, join, leave, open_seats, period, remove, renew

pytestmark = pytest.mark.one_database


@pytest.mark.parametrize(
    ("release", "told", "notice"), [(remove, "ann", "removed"), (leave, "olga", "left")]
)
def test_releasing_ends_access_and_opens_one_new_seat_however_often(
    owner, ann, time, release, told, notice
):
    term = buy_term(owner)
    seat = join(term, ann)
    time.passes(days=1)
    release(seat), release(seat)
    assert (seat.status, access_of(ann), len(open_seats(term))) == ("canceled", set(), 4)
    assert [mail.recipient for mail in story.mails(f"family_member_{notice}")] == [
        f"{told}@example.com"
    ]
    with pytest.raises(errors.WrongSeatStatus):
        story.activate(seat, ann)


def test_a_member_who_leaves_keeps_their_own_time_and_it_moves_up(owner, ann, time):
    seat = join(buy_term(owner), ann)
    own = story.buy(ann, "web_month")
    assert period(own)[0] == "2028-03-10 10:00"
    time.set("2027-05-31 12:00")
    leave(seat)
    assert period(own) == ("2027-05-31 12:00", "2027-06-30 12:00")


def test_a_member_removed_after_an_early_renewal_loses_both_terms(owner, ann):
    first = buy_term(owner)
    seat = join(first, ann)
    second = renew(first)
    remove(seat)
    assert access_of(ann, "2028-06-01") == story.members_of(renew(second)) == set()
    assert [place.is_open for place in story.places(first.family)] == [True] * 4


def test_removal_from_a_later_term_never_reaches_an_earlier_one(owner, ann):
    first = buy_term(owner)
    join(first, ann)
    remove(story.seats_of(renew(first), "accepted")[0])
    assert (access_of(ann), access_of(ann, "2028-06-01")) == ({"web"}, set())


def test_past_the_swap_limit_the_owner_is_refused_and_a_leaver_closes_the_seat(owner, ann, bob):
    story.edit_type("duo_year", {"swaps_per_term": 1})
    first = buy_term(owner, "duo_year")
    second = renew(first)
    leave(story.join_for_good(first, ann))
    seat = story.join_for_good(first, bob)
    with pytest.raises(errors.SwapLimit):
        remove(seat)
    leave(seat)
    assert (open_seats(first), len(open_seats(second))) == ([], 1)
    assert "opens again when you renew" in story.text_of(story.mails("family_member_left")[-1])


def test_staff_are_not_limited_and_stopping_a_child_frees_its_seat(owner, ann):
    term = buy_term(owner, "duo_year")
    story.stop(join(term, ann).subscription)
    assert (len(open_seats(term)), term.swaps_used) == (1, 0)


def test_a_used_pass_is_spent(owner, ann):
    term = buy_term(owner, "patron_year")
    seat = join(term, ann)
    with pytest.raises(errors.WrongSeatStatus):
        remove(seat)
    story.stop(seat.subscription)
    assert (access_of(ann), len(open_seats(term))) == (set(), 2)


def test_a_new_link_kills_the_old_one_in_every_term_and_keeps_the_note(owner, ann, time):
    first = buy_term(owner, "duo_year")
    second, old = renew(first), open_seats(first)[0]
    old_next_year = open_seats(second)[0]
    story.as_owner(seats.write_note, old, "For Ann")
    story.as_owner(removals_and_swaps.free, old), story.as_owner(removals_and_swaps.free, old)
    (new,) = story.places(first.family)
    assert (old.status, old_next_year.status, new.note) == ("canceled", "canceled", "For Ann")
    time.set("2028-06-01")
    with pytest.raises(errors.SeatExpired):
        story.activate(old, ann)
    assert story.activate(new, ann).note == "For Ann"


def test_a_transfer_moves_the_parents_and_leaves_members_and_links(owner, ann, bob):
    first = buy_term(owner)
    join(first, ann)
    second, own = renew(first), story.buy(owner, "web_month")
    links = [seat.code for seat in story.places(first.family)]
    with transaction():
        family_transfer.transfer(first.family, bob, by=story.STAFF)
    assert first.subscription.user == second.subscription.user == bob
    assert [seat.code for seat in story.places(first.family)] == links
    assert (access_of(ann), own.is_running) == ({"web"}, True)


def test_a_renewal_ordered_before_a_transfer_starts_a_new_family(owner, bob):
    family = buy_term(owner).family
    payment = story.order(owner, "family_year", renews=family)
    with transaction():
        family_transfer.transfer(family, bob, by=story.STAFF)
    assert story.settle(payment).is_running
    assert len(family.terms) == 1


def test_a_removal_uses_up_a_swap_and_the_next_term_counts_afresh(owner, ann, bob, time):
    story.edit_type("duo_year", {"swaps_per_term": 1})
    first = buy_term(owner, "duo_year")
    remove(story.join_for_good(first, ann))
    seat, second = story.join_for_good(first, bob), renew(first)
    with pytest.raises(errors.SwapLimit):
        remove(seat)
    time.set("2028-03-10 10:00")
    remove(seat)
    assert (access_of(bob), len(open_seats(second))) == (set(), 1)


def test_a_term_that_has_not_started_has_no_swap_limit(owner, ann):
    term = buy_term(owner, "duo_year", start="2027-04-01")
    remove(join(term, ann))
    assert (len(open_seats(term)), term.swaps_used) == (1, 0)


def test_a_closed_seat_opens_again_with_the_renewal(owner, ann):
    first = buy_term(owner, "duo_year")
    leave(story.join_for_good(first, ann))
    assert (len(open_seats(renew(first))), open_seats(first)) == (1, [])


def test_someone_who_joins_and_leaves_again_and_again_is_one_change_of_member(owner, ann):
    story.edit_type("team_year", family={"swaps_per_term": 2})
    term = story.buy_term(owner, "team_year", 10)
    for _ in range(12):
        story.leave(story.join_for_good(term, ann))
    assert (len(story.open_seats(term)), term.swaps_used) == (10, 1)


def test_someone_whose_leaving_closed_a_seat_closes_no_second_one(owner, ann):
    story.edit_type("team_year", family={"swaps_per_term": 0})
    term = story.buy_term(owner, "team_year", 10)
    for _ in range(12):
        story.leave(story.join_for_good(term, ann))
    assert len(story.open_seats(term)) == 9


def test_removing_a_member_who_owns_a_queued_family_takes_its_locks_in_order(owner, ann, bob, time):
    story.edit_type("family_year", extension="start_now")
    older = story.buy_term(bob)
    story.edit_type("family_year", extension="extend_family")
    seat = story.join(story.buy_term(owner), ann)
    queued = story.buy_term(ann)
    story.join(queued, owner), story.join(older, owner)
    time.passes(days=1)
    story.remove(seat)
    assert queued.subscription.is_running

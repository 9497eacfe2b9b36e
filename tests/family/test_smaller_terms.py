"""A small term between two larger ones."""

import pytest

from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import history, seats
from portal.family.inviting import invitations
from tests.support import story
from tests.support.story import buy_term, join, members_of, open_seats, period, renew

pytestmark = pytest.mark.one_database


@pytest.fixture
def first(owner, ann):
    term = buy_term(owner)
    join(term, ann)
    return term


def renew_small_then_large(first):
    small = renew(first, "duo_year")
    return small, renew(small, "family_year")


def invited_to(term):
    return [seat.invited_email for seat in story.seats_of(term) if seat.is_invited]


def test_an_activation_passes_over_a_full_term_and_a_removal_follows_it(first, ann, bob):
    small, large = renew_small_then_large(first)
    seat = join(first, bob)
    assert (members_of(small), members_of(large)) == ({ann}, {ann, bob})
    (told,) = story.mails("family_no_room")
    assert "10 March 2028" in story.text_of(told)
    assert [each.member for each in story.places(first.family)].count(bob) == 1
    story.remove(seat)
    assert members_of(large) == {ann}
    assert len(story.places(first.family)) == 4 + 2  # Two of the last term succeed no seat.


def test_an_invitation_passes_over_a_full_term_and_the_owner_is_told_once(first, ann, bob):
    small, large = renew_small_then_large(first)
    seat = story.invite(open_seats(first)[0], bob.email)
    assert (invited_to(small), invited_to(large)) == ([], [bob.email])
    story.activate(seat, bob)
    assert (members_of(large), invited_to(large)) == ({ann, bob}, [])
    assert len(story.mails("family_no_room")) == 1


def test_a_withdrawal_passes_over_it_too(first):
    _small, large = renew_small_then_large(first)
    story.as_owner(invitations.withdraw, story.invite(open_seats(first)[0], "eva@example.com"))
    assert invited_to(large) == []


def test_an_activation_goes_on_behind_a_term_that_the_member_has_joined_already(owner, ann, bob):
    first = buy_term(owner)
    second = renew(first)
    third = renew(second, "duo_year")
    leaver = join(third, ann)
    join(second, bob)
    story.remove(leaver)
    join(first, bob)
    assert [members_of(term) for term in (first, second, third)] == [{bob}] * 3


def test_refunding_it_gives_those_it_left_out_their_places_back(first, ann, bob, time):
    time.passes(seconds=1)
    join(first, bob)
    story.invite(open_seats(first)[0], "eva@example.com")
    small, large = renew_small_then_large(first)
    own = story.grant(bob, "web_month")
    story.refund(small.subscription)
    assert (members_of(large), invited_to(large)) == ({ann, bob}, ["eva@example.com"])
    assert story.access_of(bob, "2028-09-01")
    assert "goes on until 10 March 2029" in story.text_of(story.mails(to=bob.email)[-1])
    assert own.start_at == large.subscription.end_at
    latest = db.session.scalars(history.entries_for_family(first.family)).first()
    assert (latest.change, latest.details) == ("places_restored", {"count": 2})


def test_no_refund_brings_back_someone_who_was_removed_from_a_later_term(first, ann, time):
    second = renew(first)
    story.stop(story.seats_of(second, "accepted")[0].subscription)
    third = renew(second)
    fourth = renew(third)
    for refunded in (second, third):
        time.passes(minutes=1)
        story.refund(refunded.subscription)
        assert (members_of(first), members_of(fourth)) == ({ann}, set())


def test_refunding_it_fills_the_gap_before_a_place_that_was_taken_further_on(first, bob):
    join(first, bob)
    small, large = renew_small_then_large(first)
    join(renew(large), bob)
    story.refund(small.subscription)
    assert bob in members_of(large)
    assert [each.member for each in story.places(first.family)].count(bob) == 1


def test_refunding_it_gives_unused_links_their_successors(first, bob, time):
    link = open_seats(first)[0]
    story.as_owner(seats.write_note, link, "For Grandpa")
    small, large = renew_small_then_large(first)
    story.refund(small.subscription)
    assert len(story.places(first.family)) == 4
    time.set("2028-06-01")
    taken = story.activate(link, bob)
    assert (taken.term, taken.note) == (large, "For Grandpa")


def test_passing_over_it_spares_links_that_were_handed_out(first):
    _small, large = renew_small_then_large(first)
    noted = open_seats(large)[-1]
    story.as_owner(seats.write_note, noted, "For Grandpa")
    story.invite(open_seats(first)[0], "eva@example.com")
    assert noted.is_open
    story.invite(open_seats(first)[0], "ida@example.com")
    story.invite(open_seats(first)[0], "grandpa@example.com")
    assert (noted.invited_email, noted.note) == ("grandpa@example.com", "For Grandpa")


def test_who_was_removed_or_uninvited_behind_it_stays_so_when_all_is_refunded(
    first, ann, bob, time
):
    small, large = renew_small_then_large(first)
    joined, invited = join(first, bob), story.invite(open_seats(first)[0], "eva@example.com")
    time.set("2028-06-01")
    story.remove(joined)
    story.as_owner(invitations.withdraw, invited)
    story.refund(large.subscription)
    story.refund(small.subscription)
    renewed = renew(first)
    assert (members_of(renewed), invited_to(renewed)) == ({ann}, [])


def test_refunding_it_while_it_runs_brings_back_nobody_whose_time_has_ended(first, ann, bob, time):
    time.passes(seconds=1)
    join(first, bob)
    small, large = renew_small_then_large(first)
    time.set("2028-06-01")
    story.refund(small.subscription)
    assert members_of(large) == {ann}


def test_a_term_that_moves_up_pushes_a_members_own_time_back(first, bob):
    story.edit_type("web_month", extension="extend_actual")
    small, _large = renew_small_then_large(first)
    join(first, bob)
    own = story.grant(bob, "web_month")
    assert own.start_at == first.subscription.end_at
    story.refund(small.subscription)
    assert period(own) == ("2029-03-10 10:00", "2029-04-10 10:00")


@pytest.mark.parametrize("is_resent", [False, True])
def test_someone_mailed_a_refunded_terms_link_is_sent_the_next_terms(owner, time, is_resent):
    first = buy_term(owner)
    second = renew(first)
    third = renew(second)
    if is_resent:
        invited = story.invite(open_seats(first)[0], "eva@example.com")
    time.set("2028-06-01")
    story.work()
    time.passes(minutes=1)
    if is_resent:
        story.as_owner(invitations.resend, invited, times_resent=0)
    else:
        story.invite(open_seats(second)[0], "eva@example.com")
    story.refund(second.subscription)
    story.work()
    (seat,) = [each for each in story.seats_of(third) if each.is_invited]
    assert seat.code in story.link_in("family_invitation_reminder")


def test_refunding_it_invites_nobody_to_a_term_twice(first):
    story.invite(open_seats(first)[0], "eva@example.com")
    small, large = renew_small_then_large(first)
    last = renew(large)
    story.invite(open_seats(last)[0], "eva@example.com")
    story.refund(small.subscription)
    assert [invited_to(large), invited_to(last)] == [["eva@example.com"]] * 2


def test_refunding_a_term_that_had_room_leaves_out_whom_a_later_one_left_out(first, bob, time):
    time.passes(seconds=1)
    leaver = story.seats_of(first, "accepted")[0]
    join(first, bob)
    second = renew(first)
    small = renew(second, "duo_year")
    story.remove(leaver)
    story.refund(second.subscription)
    assert members_of(small) == set()


def test_links_that_expire_together_stay_one_place_on_both_sides_of_it(owner, ann, time):
    for code in ("family_year", "duo_year"):
        story.edit_type(code, family={"link_lifetime": "30 days"})
    first = buy_term(owner)
    leaver = join(first, ann)
    renew_small_then_large(first)
    story.invite(open_seats(first)[0], "eva@example.com")
    story.remove(leaver)
    before = story.places(first.family)
    time.passes(days=30)
    with transaction():
        seats.replace_expired_links(first.family)
    after = story.places(first.family)
    assert (len(after), set(after) & set(before)) == (len(before), set())


def test_a_member_who_takes_a_freed_seat_in_it_is_listed_once(first, bob):
    small, _large = renew_small_then_large(first)
    joined = join(first, bob)
    story.remove(story.seats_of(small, "accepted")[0])
    story.remove(story.seats_of(first, "accepted")[0])
    join(small, bob)
    assert [each for each in story.places(first.family) if each.member == bob] == [joined]

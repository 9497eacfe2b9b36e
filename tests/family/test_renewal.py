import pytest

from portal.family import errors, seats
from tests.support import story
from tests.support.story import access_of, buy_term, join, members_of, open_seats, period, renew

YEAR_TWO = ("2028-03-10 10:00", "2029-03-10 10:00")


def test_members_notes_and_invitations_come_along_at_once(owner, ann):
    first = buy_term(owner)
    story.as_owner(seats.write_note, join(first, ann), "Sister")
    story.invite(open_seats(first)[0], "eva@example.com")
    second = buy_term(owner)
    (carried,) = story.seats_of(second, "accepted")
    assert second.family is first.family
    assert (carried.member, carried.note, period(carried.subscription)) == (ann, "Sister", YEAR_TWO)
    assert [seat.invited_email for seat in story.seats_of(second) if seat.is_invited] == [
        "eva@example.com"
    ]
    assert {seat.term for seat in story.places(first.family)} == {first}


def test_naming_the_family_starts_at_its_end_whatever_the_extension_method(owner):
    story.edit_type("family_year", extension="start_now")
    first = buy_term(owner)
    assert period(buy_term(owner, renews=first.family).subscription) == YEAR_TWO
    assert buy_term(owner).family is not first.family


@pytest.mark.parametrize("names_it", [True, False])
@pytest.mark.parametrize(
    ("gap", "day", "renews"),
    [
        ("0 days", "10 10:00:00", True),
        ("0 days", "10 10:00:01", False),
        ("7 days", "17 10:00", True),
        ("7 days", "17 10:01", False),
    ],
)
def test_a_late_order_renews_only_within_the_gap(
    owner, ann, time, configure, names_it, gap, day, renews
):
    configure(renewal_gap=gap)
    first = buy_term(owner)
    join(first, ann)
    time.set(f"2028-03-{day}")
    second = buy_term(owner, renews=first.family if names_it else None)
    assert (second.family is first.family, bool(access_of(ann))) == (renews, renews)


def test_staff_and_an_order_made_in_time_may_renew_late(owner, ann, bob, time):
    first, other = buy_term(owner), buy_term(bob)
    join(first, ann)
    in_time = story.order(bob, "family_year", renews=other.family)
    time.set("2028-06-01 08:00")
    assert period(renew(first).subscription)[0] == "2028-06-01 08:00"
    story.settle(in_time)
    assert (access_of(ann), len(other.family.terms)) == ({"web"}, 2)


@pytest.mark.parametrize(
    ("code", "count", "renews"), [("team_year", 2, True), ("duo_year", None, False)]
)
def test_another_type_renews_unnamed_only_with_room_for_everyone(
    owner, ann, bob, code, count, renews
):
    first = buy_term(owner)
    join(first, ann), join(first, bob)
    assert (buy_term(owner, code, count).family is first.family) is renews


def test_of_several_families_the_one_of_the_same_type_is_renewed_and_of_twins_none(owner):
    dates = {"start": "2027-03-10 10:00"}
    household, *twins = (
        buy_term(owner, code, **dates) for code in ("family_year", "duo_year", "duo_year")
    )
    after = {"start": "2028-03-10 10:00"}
    assert buy_term(owner, "family_year", **after).family is household.family
    assert buy_term(owner, "duo_year", **after).family not in [term.family for term in twins]


def test_keeping_requests_unactivated_carries_nobody_now_or_later(owner, ann, bob, time):
    first = buy_term(owner)
    join(first, ann)
    second = renew(first, meta={"keep_requests_unactivated": "1"})
    join(first, bob)
    assert members_of(second) == set()
    time.set("2028-04-01")
    with pytest.raises(errors.SeatExpired):
        join(first, story.person("eva@example.com"))


def test_renewing_ten_seats_as_five_keeps_the_longest_standing_and_says_who_left(owner, time):
    first, members = buy_term(owner, "team_year", 10), story.people(7)
    for member, seat in zip(members, reversed(open_seats(first)), strict=False):
        time.passes(days=1)
        story.activate(seat, member)
    assert members_of(renew(renew(first, count=10), count=5)) == set(members[:5])
    told = story.text_of(story.mails("family_no_room", owner.email)[0])
    assert "2 people have no place from 10 March 2029" in told
    assert "- person5@example.com\n- person6@example.com" in told
    assert len(story.mails("family_member_not_renewed")) == 2


def test_the_owners_choice_of_who_stays_comes_first(owner, ann, bob):
    first = buy_term(owner)
    join(first, ann), join(first, bob)
    assert members_of(renew(first, "duo_year", staying=[bob.id])) == {bob}


def test_members_are_carried_child_type_by_child_type(owner, ann, bob):
    first = buy_term(owner, "company_year", mix={"member_web": 1, "member_club": 1})
    join(first, ann), join(first, bob)
    assert members_of(renew(first, mix={"member_club": 5})) == {bob}


def test_an_activation_reaches_every_later_term_and_no_earlier_one(owner, ann, bob):
    first = buy_term(owner)
    second = renew(first)
    third = renew(second)
    join(first, ann), join(second, bob)
    assert [members_of(term) for term in (first, second, third)] == [{ann}, {ann, bob}, {ann, bob}]
    assert sorted(seat.member.email for seat in story.places(first.family) if seat.member) == [
        ann.email,
        bob.email,
    ]


def test_without_a_successor_any_open_seat_is_taken_and_without_one_the_owner_is_told(
    owner, ann, bob
):
    first = buy_term(owner)
    second = renew(first, "duo_year")
    story.activate(open_seats(first)[-1], ann)
    join(first, bob)
    assert members_of(second) == {ann}
    assert bob.email in story.text_of(story.mails("family_no_room")[0])


def test_a_link_handed_out_years_ago_works_as_its_successor_but_only_once(owner, ann, bob, time):
    first = buy_term(owner)
    link, third = open_seats(first)[0], renew(renew(first))
    time.set("2029-06-01")
    taken = story.activate(link, ann)
    assert taken.term is third
    story.remove(taken)
    with pytest.raises(errors.WrongSeatStatus):
        story.activate(link, bob)


def test_passes_are_not_carried_and_their_links_end_with_the_term(owner, ann, time):
    first = buy_term(owner, "patron_year")
    join(first, ann)
    assert len(open_seats(renew(first))) == 3
    time.set("2028-04-01")
    with pytest.raises(errors.SeatExpired):
        join(first, ann)


def test_a_members_own_queued_time_moves_back_behind_the_carried_seat(owner, ann):
    first = buy_term(owner)
    join(first, ann)
    own = [story.buy(ann, "web_month"), story.buy(ann, "web_year")]
    second = renew(first)
    assert [period(each) for each in own] == [
        ("2029-03-10 10:00", "2029-04-10 10:00"),
        ("2029-04-10 10:00", "2030-04-10 10:00"),
    ]
    story.refund(second.subscription)
    assert period(own[0]) == ("2028-03-10 10:00", "2028-04-10 10:00")


def test_a_members_own_family_never_moves_back(owner, ann):
    first = buy_term(owner)
    join(first, ann)
    own = buy_term(ann, "duo_year")
    renew(first)
    assert period(own.subscription) == YEAR_TWO


def test_renewing_many_members_takes_as_many_statements_as_renewing_one(owner, bob):
    small, large = buy_term(owner, "team_year", 30), buy_term(bob, "team_year", 30)
    members = story.people(12)
    join(small, members[0])
    for member in members:
        join(large, member)
    with story.statements() as few:
        renew(small, count=30)
    with story.statements() as many:
        renew(large, count=30)
    assert len(many) == len(few)


def test_owners_are_reminded_14_and_3_days_before_the_end_unless_renewed(owner, bob, time):
    buy_term(owner), renew(buy_term(bob))
    sent = []
    for day in ("02-25 09:59", "02-25 10:00", "03-01", "03-07 10:00", "03-09", "03-11"):
        time.set(f"2028-{day}")
        story.work()
        sent.append(len(story.mails("family_renewal_reminder")))
    assert sent == [0, 1, 1, 2, 2, 2]


def test_the_owners_own_queued_time_moves_back_too(owner):
    first = buy_term(owner)
    own = story.buy(owner, "web_year")
    renew(first)
    assert period(own)[0] == "2029-03-10 10:00"


def test_a_used_link_never_stands_for_someone_elses_seat(owner, ann, bob, time):
    first = buy_term(owner, "team_year", 1)
    second = renew(first, count=1)
    join(second, bob)
    used = join(first, ann)
    time.set("2028-06-01")
    with pytest.raises(errors.SeatExpired):
        story.activate(used, story.person("eva@example.com"))
    story.remove(used)
    assert members_of(second) == {bob}


def test_removed_members_and_dead_links_stay_so_when_the_running_term_is_refunded(
    owner, ann, bob, time
):
    first = buy_term(owner)
    seat, link, second = join(first, ann), open_seats(first)[0], renew(first)
    time.set("2028-06-01")
    story.remove(seat), story.as_owner(seats.new_link, link)
    story.refund(second.subscription)
    assert members_of(renew(first)) == set()
    with pytest.raises(errors.SeatRefused):
        story.activate(link, bob)


def test_joining_this_year_leaves_an_invitation_to_a_term_that_is_not_in_step(owner, ann):
    first = buy_term(owner)
    kept = story.invite(
        open_seats(renew(first, meta={"keep_requests_unactivated": "1"}))[0], ann.email
    )
    join(first, ann)
    assert kept.is_invited


def test_a_note_reaches_later_terms_and_no_earlier_one(owner, ann):
    first = buy_term(owner)
    join(first, ann)
    second = renew(first)
    chain = [story.seats_of(term, "accepted")[0] for term in (first, second, renew(second))]
    story.as_owner(seats.write_note, chain[1], "Sister")
    assert [seat.note for seat in chain] == [None, "Sister", "Sister"]


def test_an_invitation_or_a_new_link_in_a_later_term_leaves_the_earlier_one(owner):
    first = buy_term(owner)
    links, second = open_seats(first), renew(first)
    story.invite(open_seats(second)[0], "eva@example.com")
    story.as_owner(seats.new_link, open_seats(second)[0])
    assert open_seats(first) == links


def test_a_link_that_a_smaller_term_has_no_seat_for_ends_with_its_term(owner, ann, bob, time):
    first = buy_term(owner)
    kept, dropped, *_ = open_seats(first)
    second = renew(first, "duo_year")
    time.set("2028-03-10 10:00")
    with pytest.raises(errors.SeatExpired):
        story.activate(dropped, bob)
    assert story.activate(kept, ann).term is second


def test_keeping_requests_unactivated_leaves_notes_and_invitations_behind(owner):
    first = buy_term(owner)
    story.as_owner(seats.write_note, open_seats(first)[0], "For Eva")
    story.invite(open_seats(first)[0], "eva@example.com")
    second = renew(first, meta={"keep_requests_unactivated": "1"})
    story.invite(open_seats(first)[0], "ivan@example.com")
    assert [seat.note for seat in open_seats(second)] == [None] * 4


def test_a_smaller_order_of_the_same_type_renews_unnamed(owner, ann, bob):
    first = buy_term(owner, "team_year", 2)
    join(first, ann), join(first, bob)
    second = buy_term(owner, "team_year", 1)
    assert (second.family, members_of(second)) == (first.family, {ann})


def test_an_order_after_a_refunded_renewal_renews_from_the_term_before(owner, ann):
    first = buy_term(owner)
    join(first, ann)
    story.refund(renew(first).subscription)
    again = buy_term(owner)
    assert (period(again.subscription), members_of(again)) == (YEAR_TWO, {ann})


def test_an_owner_whose_renewal_was_refunded_is_reminded(owner, time):
    story.refund(renew(buy_term(owner)).subscription)
    time.set("2028-02-25 10:00")
    story.work()
    assert len(story.mails("family_renewal_reminder", owner.email)) == 1

import re
from collections import Counter

import pytest

from portal.catalog import lookup
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.family import errors, history, seats
from portal.family.errors import SeatExpired
from portal.family.inviting import invitations
from tests.support import story
from tests.support.story import access_of, activate, buy_term, join, open_seats, period


@pytest.mark.parametrize(
    ("code", "options", "expected"),
    [
        ("family_year", {}, {"member_web": 4}),
        ("team_year", {"count": 7}, {"member_web": 7}),
        (
            "company_year",
            {"mix": {"member_web": 5, "member_club": 1}},
            {"member_web": 5, "member_club": 1},
        ),
    ],
)
def test_a_payment_opens_the_seats_of_its_family_type(owner, code, options, expected):
    opened = open_seats(buy_term(owner, code, **options))
    assert Counter(seat.type.code for seat in opened) == expected
    assert all(re.fullmatch("[a-z0-9]{32}", seat.code) for seat in opened)


def test_opening_seats_takes_one_more_statement_for_each_further_thousand(owner, ann):
    with story.statements() as few:
        buy_term(owner, "team_year", 5)
    with story.statements() as many:
        buy_term(ann, "team_year", 3000)
    assert len(many) == len(few) + 2


def test_someone_who_joins_on_the_last_day_gets_the_parents_dates(owner, ann, time):
    term = buy_term(owner)
    time.set("2028-03-09 12:00")
    child = join(term, ann).subscription
    assert period(child) == ("2027-03-10 10:00", "2028-03-10 10:00")
    assert (child.kind, child.is_paid) == ("family", True)
    assert access_of(ann, "2028-03-10 09:59:59") == {"web"}
    assert access_of(ann, "2028-03-10 10:00") == set()


def test_a_pass_lasts_30_days_from_activation_and_outlives_its_parent(owner, ann, time):
    term = buy_term(owner, "patron_year")
    time.set("2028-03-01 08:00")
    child = join(term, ann).subscription
    assert period(child) == ("2028-03-01 08:00", "2028-03-31 08:00")
    assert not child.is_paid


def test_one_person_may_use_several_passes_and_one_seat_of_each_child_type(owner, ann, bob):
    passes = buy_term(owner, "patron_year")
    join(passes, ann), join(passes, ann)
    company = buy_term(bob, "company_year", mix={"member_web": 1, "member_club": 1})
    join(company, ann), join(company, ann)
    assert (len(open_seats(passes)), len(open_seats(company))) == (1, 0)


def test_a_code_is_accepted_in_any_case_and_with_space_around_it(owner):
    seat = open_seats(buy_term(owner))[0]
    assert seats.get(f" {seat.code.upper()}\n") is seat


@pytest.mark.parametrize("code", ["family_year", "patron_year"])
def test_an_owner_cannot_take_a_seat_that_adds_nothing_or_a_pass(owner, code):
    term = buy_term(owner, code)
    with pytest.raises(errors.OwnSeat):
        join(term, owner)


def test_an_owner_whose_parent_gives_no_access_may_take_a_seat(owner):
    term = buy_term(owner, "team_year", 2)
    assert access_of(owner) == set()
    join(term, owner)
    assert access_of(owner) == {"web"}


def test_an_owner_may_take_a_seat_that_gives_more(owner):
    story.edit_type("family_year", {"child": "member_club"})
    join(buy_term(owner), owner)
    assert access_of(owner) == {"web", "club"}


def test_refusals_come_in_their_order_and_leave_nothing_behind(owner, ann, bob, time):
    seat = join(buy_term(owner), ann)
    before = story.everything()
    with pytest.raises(errors.WrongSeatStatus):
        activate(seat, bob)
    time.set("2028-03-10 10:00")
    for user, error in {
        ann: errors.AlreadyMember,
        owner: errors.OwnSeat,
        bob: errors.SeatExpired,
    }.items():
        with pytest.raises(error):
            activate(seat, user)
    assert story.everything() == before


def test_an_expired_link_is_refused_and_its_seat_gets_a_new_one(owner, ann, time):
    story.edit_type("patron_year", {"link_lifetime": "14 days"})
    term = buy_term(owner, "patron_year")
    old = open_seats(term)[0]
    with transaction():
        seats.write_note(old, "For Ann", by=story.STAFF)
    time.set("2027-03-24 10:00")
    with pytest.raises(errors.SeatExpired):
        activate(old, ann)

    with transaction():
        seats.replace_expired_links(term.family)

    fresh = open_seats(term)
    assert [seat.expires_at for seat in fresh] == [story.at("2027-04-07 10:00")] * 3
    assert old not in fresh
    assert [seat.note for seat in fresh].count("For Ann") == 1
    assert join(term, ann).subscription.is_running


def test_history_says_what_happened_and_who_did_it(owner, ann):
    term = buy_term(owner)
    join(term, ann)
    entries = db.session.scalars(history.entries_for_family(term.family))
    assert [(entry.change, entry.actor_kind, entry.actor) for entry in entries] == [
        ("activated", "customer", ann),
        ("started", "staff", None),
    ]


def test_a_used_invitation_is_refused_as_used_and_not_as_reserved(owner, ann, bob):
    seat = activate(story.invite(open_seats(buy_term(owner))[0], ann.email), ann)
    with pytest.raises(errors.WrongSeatStatus):
        activate(seat, bob)


def test_an_owner_who_has_a_seat_is_refused_as_a_member_and_not_as_the_owner(owner):
    term = buy_term(owner)
    story.edit_type("family_year", access=[])
    join(term, owner)
    story.edit_type("family_year", access=["web"])
    with pytest.raises(errors.AlreadyMember):
        join(term, owner)


def test_an_owner_cannot_take_a_pass_even_if_it_gives_more(owner):
    story.edit_type("patron_year", access=[])
    with pytest.raises(errors.OwnSeat):
        join(buy_term(owner, "patron_year"), owner)


def test_each_change_to_a_seat_or_a_term_is_in_the_history_with_its_time(owner, ann, bob, time):
    term = buy_term(owner)
    time.set("2027-04-01 12:00")
    story.as_owner(seats.new_link, open_seats(term)[0])
    story.as_owner(invitations.withdraw, story.invite(open_seats(term)[0], bob.email))
    story.remove(join(term, ann)), story.leave(join(term, bob))
    story.refund(story.renew(term).subscription)
    story.move(term.subscription, end="2028-01-01"), story.stop(term.subscription)
    _started, *entries = reversed(db.session.scalars(history.entries_for_family(term.family)).all())
    assert [(entry.change, entry.actor) for entry in entries] == [
        ("new_link", owner),
        ("invited", owner),
        ("withdrawn", owner),
        ("activated", ann),
        ("removed", owner),
        ("activated", bob),
        ("left", bob),
        ("renewed", None),
        ("refunded", None),
        ("moved", None),
        ("stopped", None),
    ]
    assert {entry.at for entry in entries} == {story.at("2027-04-01 12:00")}


def test_a_pass_with_a_fixed_end_runs_to_it_and_is_refused_after_it(owner, ann, bob, admin, time):
    form = admin.get(f"/admin/types/{lookup.get('patron_year').id}")
    ending = {"family-donation_method": "fixed_end", "family-ends_at": "2027-08-31"}
    form.submit("Save", ending)
    admin.get(form.url).submit("Save")
    term = story.buy_term(owner, "patron_year")
    assert story.period(story.join(term, ann).subscription) == (
        "2027-03-10 10:00",
        "2027-09-01 00:00",
    )
    time.set("2027-09-01 00:00")
    with story.refused(SeatExpired):
        story.join(term, bob)
    with story.refused(Invalid, "have ended"):
        story.order(bob, "patron_year")


def test_each_child_type_says_whether_it_counts_as_paid_also_after_a_renewal(
    owner, ann, bob, admin
):
    admin.get(f"/admin/types/{lookup.get('company_year').id}").submit(
        "Save", {"family-children-1-is_paid": "False"}
    )
    mix = {"member_web": 1, "member_club": 1}
    term = story.buy_term(owner, "company_year", mix=mix)
    story.join(term, ann), story.join(term, bob)
    for each in (term, story.renew(term, mix=mix)):
        paid = {seat.type.code: seat.subscription.is_paid for seat in story.seats_of(each)}
        assert paid == {"member_web": True, "member_club": False}

"""What is refused, or asked for twice, changes nothing."""

import pytest

from portal import grants
from portal.accounts import domains
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.family import managers, ownership, permissions, removals_and_swaps, seats, terms
from portal.family.errors import (
    AlreadyMember,
    FamilyNotFound,
    SeatExpired,
    SeatNotFound,
    WrongSeatStatus,
)
from portal.family.history import Change
from portal.family.inviting import invitations, join_links
from portal.orders import family_transfer
from portal.subscriptions.periods import Dates
from tests.support import story
from tests.support.story import STAFF, as_owner, buy_term, join, open_seats, refused, unchanged

pytestmark = pytest.mark.one_database


@pytest.fixture
def term(owner):
    return buy_term(owner)


@pytest.mark.parametrize(
    "act",
    [
        lambda seat: story.invite(seat, "eva@example.com"),
        lambda seat: as_owner(invitations.resend, seat, times_resent=0),
        lambda seat: as_owner(invitations.withdraw, seat),
        lambda seat: as_owner(seats.new_link, seat),
    ],
    ids=["invite", "resend", "withdraw", "new link"],
)
def test_what_is_for_unused_seats_cannot_touch_a_member(term, ann, act):
    taken = join(term, ann)
    with refused(WrongSeatStatus):
        act(taken)


def test_nobody_is_invited_or_joins_once_the_family_has_ended(term, owner, ann, time):
    invited, free, *_rest = open_seats(term)
    story.invite(invited, "eva@example.com")
    with transaction():
        link = join_links.set_link(term.family, free.type_id, [], by=STAFF)
    time.set("2028-03-10 10:00")
    with refused(SeatExpired):
        story.invite(free, "jan@example.com")
    with refused(SeatExpired):
        as_owner(invitations.resend, invited, times_resent=0)
    with refused(SeatExpired):
        invitations.pick_open_seats(term, free.type_id, 1)
    with refused(SeatExpired):
        join_links.join(term.family, link.code, ann)
    with refused(FamilyNotFound):
        permissions.get_only_running(owner)


def test_a_join_link_gives_the_invited_their_own_seat_and_nobody_a_second(term, ann):
    kept = story.invite(open_seats(term)[2], ann.email)
    story.confirm(ann)
    with transaction():
        link = join_links.set_link(term.family, kept.type_id, [], by=STAFF)
        join_links.join(term.family, link.code, ann)
    assert (kept.member, len(open_seats(term))) == (ann, 3)
    with refused(AlreadyMember):
        join_links.join(term.family, link.code, ann)


def test_a_well_formed_code_that_no_seat_has_is_unknown(app):
    with refused(SeatNotFound):
        seats.get("a" * 32)


@pytest.mark.parametrize("text", [" ".join(f"d{n}.com" for n in range(51)), "example..com"])
def test_bad_domains_for_a_join_link_are_refused(app, text):
    with refused(Invalid):
        domains.parse_list(text)


def test_the_owner_and_one_manager_too_many_are_not_appointed(term, owner, ann, monkeypatch):
    monkeypatch.setattr(managers, "MAX_MANAGERS", 1)
    with refused(Invalid, "your address"):
        managers.appoint(term.family, owner.email, by=STAFF)
    with transaction():
        managers.appoint(term.family, ann.email, by=STAFF)
    with refused(Invalid, "at most"):
        managers.appoint(term.family, "eva@example.com", by=STAFF)


ACTS = {
    "name": lambda f, _free, _member: ownership.rename(f, "Lumen", by=STAFF),
    "appoint": lambda f, _free, member: managers.appoint(f, member.email, by=STAFF),
    "dismiss": lambda f, _free, member: managers.dismiss(f, member, by=STAFF),
    "offer": lambda f, _free, member: ownership.offer(f, member, by=STAFF),
    "end the offer": lambda f, _free, _member: ownership.end_offer(f, by=STAFF),
    "transfer": lambda f, _free, member: family_transfer.transfer(f, member, by=STAFF),
    "switch off": lambda f, free, _member: join_links.switch_off(f, free.type_id, by=STAFF),
    "new link": lambda _f, free, _member: seats.new_link(free, by=STAFF),
    "note": lambda _f, free, _member: seats.write_note(free, "Gran", by=STAFF),
    "stop": lambda f, _free, _member: terms.stop(f.terms[0], by=STAFF),
    "void": lambda f, _free, _member: terms.void(f.terms[0], Change.REFUNDED, by=STAFF),
    "move": lambda f, _free, _member: grants.reschedule(
        f.terms[0].subscription, Dates(end=story.at("2028-01-01")), by=STAFF
    ),
}


def test_a_second_click_changes_nothing(owner, ann):
    for name, act in ACTS.items():
        term = buy_term(story.person(f"{name.replace(' ', '.')}@example.com"), "team_year", 2)
        join(term, ann)
        arguments = term.family, open_seats(term)[0], ann
        with transaction():
            act(*arguments)
        with unchanged(), transaction():
            act(*arguments)


@pytest.mark.parametrize("end", [story.remove, lambda seat: as_owner(_withdraw_offer, seat)])
def test_an_offer_ends_when_it_is_withdrawn_or_its_member_goes(term, ann, end):
    seat = join(term, ann)
    with transaction():
        ownership.offer(term.family, ann, by=STAFF)
    end(seat)
    assert term.family.offered_to is None


def _withdraw_offer(seat, *, by):
    ownership.end_offer(seat.family, by=by)


def test_freeing_an_invited_seat_withdraws_the_invitation(term):
    invited = story.invite(open_seats(term)[0], "eva@example.com")
    as_owner(removals_and_swaps.free, invited)
    assert (invited.status, len(open_seats(term))) == ("canceled", 4)


def test_an_owner_who_gives_up_their_own_seat_is_not_told_of_it(owner):
    story.leave(join(buy_term(owner, "team_year", 1), owner))
    assert {mail.notice for mail in story.mails()} == {"payment_paid"}


def test_using_one_pass_keeps_an_invitation_to_another(owner, ann):
    term = buy_term(owner, "patron_year")
    kept = story.invite(open_seats(term)[0], ann.email)
    join(term, ann)
    assert kept.is_invited


def test_a_transfer_leaves_ended_terms_with_who_held_them(term, owner, ann, time):
    second = story.renew(term)
    time.set("2028-06-01")
    with transaction():
        family_transfer.transfer(term.family, ann, by=STAFF)
    assert (term.subscription.user, second.subscription.user) == (owner, ann)


def test_a_term_stopped_before_its_start_gives_nothing_and_passes_nobody_on(term, ann, bob):
    empty = story.renew(term, meta={"keep_requests_unactivated": "1"})
    third = story.renew(empty)
    story.stop(empty.subscription)
    join(term, ann)
    assert (empty.voided_at is not None, story.members_of(third)) == (True, set())


def test_a_term_shorter_than_a_reminders_notice_gets_none(owner):
    story.grant(owner, "family_year", start="2027-03-10 10:00", end="2027-03-12")
    story.work()
    assert story.mails("family_renewal_reminder") == []


def test_an_owner_hears_once_that_an_invited_person_has_no_place_next_year(term, ann, bob):
    join(term, ann)
    story.renew(term, "duo_year")
    story.activate(story.invite(open_seats(term)[0], bob.email), bob)
    assert len(story.mails("family_no_room")) == 1

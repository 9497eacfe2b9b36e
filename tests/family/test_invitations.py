import pytest

from portal.family import errors
from portal.family.inviting import invitations
from tests.support import story
from tests.support.story import access_of, as_owner, buy_term, invite, open_seats, renew


def test_an_invitation_reserves_the_seat_and_gives_nothing_until_it_is_accepted(owner, ann, bob):
    seat = invite(open_seats(buy_term(owner))[0], ann.email)
    assert access_of(ann) == set()
    with pytest.raises(errors.SeatReserved):
        story.activate(seat, bob)
    assert story.activate(seat, ann).subscription.is_running


def test_the_owner_a_member_and_someone_invited_cannot_be_invited(owner, ann, bob):
    term = buy_term(owner)
    story.join(term, ann)
    invite(open_seats(term)[0], bob.email)
    for user, error in {
        owner: errors.OwnSeat,
        ann: errors.AlreadyInvited,
        bob: errors.AlreadyInvited,
    }.items():
        with pytest.raises(error):
            invite(open_seats(term)[0], user.email)


@pytest.mark.parametrize("end", [invitations.withdraw, invitations.decline])
def test_withdrawing_or_declining_replaces_the_code_in_every_term(owner, end):
    first = buy_term(owner, "duo_year")
    second = renew(first)
    seat = invite(open_seats(first)[0], "eva@example.com")
    assert open_seats(second) == []
    as_owner(end, seat), as_owner(end, seat)
    assert (seat.status, len(open_seats(first)), len(open_seats(second))) == ("canceled", 1, 1)
    assert len(story.mails("family_invitation_declined")) == (end is invitations.decline)


def test_coming_in_by_another_link_frees_the_reserved_seat(owner, ann):
    term = buy_term(owner)
    renew(term)
    invite(open_seats(term)[0], ann.email)
    story.join(term, ann)
    assert [seat.is_open for seat in story.places(term.family)] == [True, True, True, False]


def test_an_unanswered_invitation_is_repeated_once_after_a_week(owner, ann, time):
    term = buy_term(owner)
    renew(term)
    invite(open_seats(term)[0], "eva@example.com")
    story.activate(invite(open_seats(term)[0], ann.email), ann)
    sent = []
    for days in (6, 1, 7, 7):
        time.passes(days=days)
        story.work()
        sent.append(len(story.mails("family_invitation_reminder")))
    assert sent == [0, 1, 1, 1]


def test_a_family_sends_twice_its_seats_plus_twenty_a_day(owner, time):
    seat = invite(open_seats(buy_term(owner))[0], "eva@example.com")
    for times in range(27):
        time.passes(minutes=15)
        as_owner(invitations.resend, seat, times_resent=times)
    time.passes(hours=1)
    with pytest.raises(errors.TooManyInvitations, match="in one day"):
        as_owner(invitations.resend, seat, times_resent=27)
    time.passes(days=1)
    as_owner(invitations.resend, seat, times_resent=27)
    assert len(story.mails("family_invitation")) == 29


def test_one_address_is_sent_five_invitations_in_an_hour(owner):
    term = buy_term(owner)
    for _ in range(5):
        as_owner(invitations.withdraw, invite(open_seats(term)[0], "eva@example.com"))
    with story.refused(errors.TooManyInvitations, "eva@example.com has just had"):
        invite(open_seats(term)[0], "eva@example.com")

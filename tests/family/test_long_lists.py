"""A long list is invited in parts, so that other writers get their turn in between."""

import pytest

from portal.core.transactions import transaction
from portal.family.errors import NotEnoughSeats, PartlyInvited, TooManyInvitations
from portal.family.inviting import invitation_lists
from portal.tables.lists.people import People, Person
from tests.support import story

EMAILS = [f"p{number}@example.com" for number in range(5)]


@pytest.fixture
def term(owner, monkeypatch):
    monkeypatch.setattr(invitation_lists, "PART", 2)
    return story.buy_term(owner, "team_year", 5)


def invite(term, emails=EMAILS):
    listed = People([Person(row, email, None) for row, email in enumerate(emails, 1)], [])
    return invitation_lists.invite(
        term.family, *term.seating.counts, listed, message=None, by=story.STAFF
    )


def after_the_first_part(monkeypatch, act):
    acts = [act]
    monkeypatch.setattr(invitation_lists, "let_others_write", lambda: acts and acts.pop()())


def invited(term):
    return [seat.invited_email for seat in story.seats_of(term, "created")]


def test_it_keeps_its_order(term):
    assert len(invite(term).people) == 5
    assert invited(term) == EMAILS


def test_someone_who_came_in_meanwhile_is_skipped(term, monkeypatch):
    after_the_first_part(monkeypatch, lambda: story.join(term, story.person(EMAILS[1])))
    result = invite(term)
    assert [(each.row, each.reason.name) for each in result.skipped] == [(2, "ALREADY_IN")]
    assert len(story.mails("family_invitation")) == len(result.people) == 4


@pytest.mark.one_database
def test_one_that_is_interrupted_says_so_and_can_be_sent_again(term, ann, monkeypatch):
    taken = []
    after_the_first_part(monkeypatch, lambda: taken.append(story.join(term, ann)))
    with pytest.raises(PartlyInvited, match="after 3 of 5 people"):
        invite(term)
    story.remove(taken[0])
    assert len(invite(term).people) == 2
    assert sorted(mail.recipient for mail in story.mails("family_invitation")) == EMAILS


@pytest.mark.one_database
def test_what_would_refuse_a_later_part_refuses_the_whole(term):
    with story.refused(NotEnoughSeats):
        invite(term, [*EMAILS, "one.more@example.com"])
    story.invite(story.open_seats(term)[0], EMAILS[0])
    with transaction():
        term.family.invitations_sent = 27
    with story.refused(TooManyInvitations):
        invite(term)

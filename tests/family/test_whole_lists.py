"""A list that is everyone."""

import pytest

from portal.accounts import credentials
from portal.core.transactions import transaction
from portal.family import managers, removals_and_swaps
from portal.organisations import admitting
from tests.support import story
from tests.support.clients import refusal

pytestmark = pytest.mark.one_database


@pytest.fixture
def full(owner, ann, bob):
    """A team of four: Ann, Bob, the owner and an invitee."""
    term = story.buy_term(owner, "team_year", 4)
    for user in (ann, bob, owner):
        story.join_for_good(term, user)
    story.invite(story.open_seats(term)[0], "ivy@example.com", "Ivy")
    return term


def send(api, user, *emails, **options):
    query = {"remove_others": "true"} | options
    return api.as_user(user).open(
        "POST", "family/invite-list", data="\n".join(emails), query_string=query
    )


def preview(browser, term, *emails):
    page = browser.get(f"/families/{term.family_id}").follow("Upload a list")
    return page.submit("Check the list", pasted="\n".join(emails), remove_others="y")


def test_the_preview_names_who_goes_and_their_seats_take_the_new(full, owner, ann, bob, visit):
    page = preview(visit(owner), full, ann.email, "new@example.com", "newer@example.com")
    assert page.texts("#removed li") == [bob.email, "Ivy (ivy@example.com)"]
    assert story.access_of(bob) == {"web"}
    assert "2 people were removed." in page.submit("Remove and invite").text
    page.submit("Remove and invite")
    assert story.members_of(full) == {ann, owner}
    assert len(story.mails("family_member_removed")) == 1
    invited = {seat.invited_email for seat in story.seats_of(full, "created")}
    assert invited == {"new@example.com", "newer@example.com"}


def test_over_half_is_asked_twice(full, owner, ann, visit):
    again = preview(visit(owner), full, "new@example.com").submit("Remove and invite")
    assert "leaves out 3 of 4" in again.text
    assert story.access_of(ann) == {"web"}
    again.submit("Yes, remove them")
    assert story.members_of(full) == {owner}


@pytest.mark.both_databases
def test_the_api_removes_from_later_terms_too_and_a_dry_run_only_tells(
    full, owner, ann, bob, api, monkeypatch
):
    monkeypatch.setattr(removals_and_swaps, "_PART", 1)
    later = story.renew(full, count=4)
    with transaction():
        managers.appoint(full.family, bob.email, by=story.STAFF)
    with transaction():
        credentials.change_address(ann, "private@example.com")
    gone = [{"email": bob.email, "name": None}, {"email": "ivy@example.com", "name": "Ivy"}]
    assert send(api, owner, "ann@example.com", dry_run="true").json["removed"] == gone
    assert "removed" not in send(api, owner, "ann@example.com", remove_others="false").json
    assert bob in story.members_of(later)
    assert send(api, owner, "ann@example.com").json["removed"] == gone
    assert story.members_of(later) == {ann, owner}
    assert (len(story.open_seats(later)), full.family.managers) == (2, [])
    assert send(api, owner, "ann@example.com").json["removed"] == []


def test_a_list_that_cannot_be_done_whole_changes_nothing(owner, ann, bob, api):
    story.edit_type("team_year", family={"swaps_per_term": 1})
    term = story.buy_term(owner, "team_year", 2)
    for user in (ann, bob):
        story.join_for_good(term, user)
    assert refusal(send(api, owner, "a@example.com")) == (409, "family_swap_limit")
    too_many = send(api, owner, ann.email, "a@example.com", "b@example.com")
    assert refusal(too_many) == (409, "family_not_enough_seats")
    for useless in ("", "Name;Address", "ann at example.com"):
        assert send(api, owner, useless).status_code == 400
    assert story.members_of(term) == {ann, bob}


def test_a_seat_that_frees_only_a_later_term_makes_no_room_now(owner, ann, bob, api):
    term = story.buy_term(owner, "team_year", 2)
    for user in (ann, bob):
        story.join(term, user)
    story.join(story.renew(term, count=3), story.person("later@example.com"))
    answer = send(api, owner, ann.email, "a@example.com", "b@example.com")
    assert (refusal(answer)[0], story.members_of(term)) == (409, {ann, bob})


def test_the_preview_says_who_stops_managing_and_the_result_who_went(full, owner, ann, bob, visit):
    with transaction():
        managers.appoint(full.family, bob.email, by=story.STAFF)
    page = preview(visit(owner), full, ann.email)
    assert page.texts("#removed li")[0] == f"{bob.email} Stops being a manager"
    story.leave(admitting.find_own_seat(full.family, bob))
    assert "1 person was removed." in page.submit("Remove").text

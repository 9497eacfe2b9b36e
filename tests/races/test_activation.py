from collections import Counter

import pytest

from portal.accounts.models import User
from portal.core.transactions import transaction
from portal.family.inviting import join_links
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.servers import at_once, call


@pytest.mark.race
def test_twenty_users_racing_for_one_code_leave_one_member(server, api, owner):
    term = story.buy_term(owner)
    body = {"code": story.open_seats(term)[0].code}
    tokens = [api.as_user(user).token for user in story.people(20)]

    answers = at_once(
        lambda token: call(server, "POST", "/api/v1/family/activate", body, token), tokens
    )

    outcomes = Counter((status, answer["code"]) for status, answer in answers)
    assert outcomes == {(200, body["code"]): 1, (409, "family_request_wrong_status"): 19}
    assert len(story.members_of(term)) == 1
    assert story.count_of(Subscription) == 2


@pytest.mark.race
def test_one_user_racing_for_four_codes_gets_one_seat(server, api, owner, ann):
    codes = [seat.code for seat in story.open_seats(story.buy_term(owner))]
    token = api.as_user(ann).token
    answers = at_once(
        lambda code: call(server, "POST", "/api/v1/family/activate", {"code": code}, token), codes
    )
    assert sorted(status for status, _answer in answers) == [200, 400, 400, 400]


@pytest.mark.one_database
def test_a_chunked_body_over_the_limit_is_refused(server):
    chunks = iter([b" " * 65536] * 16 + [b"{}"])
    status, answer = call(server, "POST", "/api/v1/users/login", chunks, encode_chunked=True)
    assert (status, answer["code"]) == (413, "body_too_large")


@pytest.mark.race
def test_fifty_people_racing_through_a_join_link_for_ten_seats_leave_ten_members(owner, visit):
    term = story.buy_term(owner, "team_year", 10)
    with transaction():
        path = join_links.set_link(
            term.family, next(iter(term.seating.counts)), [], by=story.STAFF
        ).path
    forms = [visit().get(path) for _ in range(50)]

    def join(number):
        return (
            forms[number]
            .submit("Activate my access", email=f"p{number}@example.com", password=story.PASSWORD)
            .heading
        )

    assert Counter(at_once(join, range(50))) == {
        "You're in": 10,
        "You cannot join by this link": 40,
    }
    assert (len(story.members_of(term)), story.count_of(User)) == (10, 11)

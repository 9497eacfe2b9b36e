from portal.family import seats
from portal.family.inviting import invitations
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import buy_term, join, open_seats


def test_the_list_shows_every_seat_last_changed_first(api, owner, ann, time):
    term = buy_term(owner)
    time.passes(hours=1)
    seat = join(term, ann)
    codes = api.as_user(owner).get("family/list").json["codes"]
    assert len(codes) == 4
    assert codes[0] == {
        "code": seat.code,
        "master_user_id": owner.id,
        "status": "accepted",
        "subscription_type_code": "member_web",
        "slave_user_id": ann.id,
        "created_at": "2027-03-10T10:00:00+01:00",
        "updated_at": "2027-03-10T11:00:00+01:00",
        "opened_at": None,
        "accepted_at": "2027-03-10T11:00:00+01:00",
        "canceled_at": None,
        "expires_at": None,
        "url": f"http://portal.test/activate/{seat.code}",
        "family_id": term.family_id,
        "master_subscription_id": term.subscription_id,
        "invited_email": None,
        "note": None,
    }


def test_the_list_filters_and_pages_and_is_the_owners_alone(api, owner, ann):
    term = buy_term(owner)
    join(term, ann)
    mine, members = api.as_user(owner), api.as_user(ann)
    free = mine.get("family/list", status="created", family_id=term.family_id).json["codes"]
    assert len(free) == 3
    assert mine.get("family/list", status="created", limit=1, offset=1).json["codes"] == free[1:2]
    assert members.get("family/list").json["codes"] == []
    assert members.get("family/list", family_id=term.family_id).status_code == 404


def test_the_list_replaces_expired_links(api, owner, time):
    story.edit_type("patron_year", {"link_lifetime": "14 days"})
    buy_term(owner, "patron_year")
    time.passes(days=15)
    free = api.as_user(owner).get("family/list", status="created").json["codes"]
    assert [seat["expires_at"] for seat in free] == ["2027-04-08T10:00:00+02:00"] * 3


def test_activate_answers_with_the_child_subscription(api, owner, ann):
    code = open_seats(buy_term(owner))[0].code
    answer = api.as_user(ann).post("family/activate", code=f" {code.upper()} ")
    assert (answer.status_code, answer.json["code"]) == (200, code)
    assert (
        answer.json["subscription"].items()
        >= {
            "start_at": "2027-03-10T10:00:00+01:00",
            "end_at": "2028-03-10T10:00:00+01:00",
            "code": "member_web",
            "access": ["web"],
        }.items()
    )


def test_each_refusal_has_its_status_and_code(api, owner, ann, bob, time):
    term = buy_term(owner)
    used, free = join(term, ann).code, open_seats(term)[0].code

    def attempt(user, code):
        return refusal(api.as_user(user).post("family/activate", code=code))

    assert attempt(bob, "x" * 32) == (404, "family_request_not_found")
    assert attempt(ann, free) == (400, "family_request_one_per_user")
    assert attempt(owner, free) == (400, "family_request_self_use_forbidden")
    assert attempt(bob, used) == (409, "family_request_wrong_status")
    time.passes(days=400)
    assert attempt(bob, free) == (400, "family_request_expired")


def test_an_address_in_another_letter_case_is_not_invited_twice(api, owner, ann):
    first, second = (seat.code for seat in open_seats(buy_term(owner))[:2])
    mine = api.as_user(owner)
    seat = mine.post("family/invite", code=first, email="Eva@Example.com", name="Eva").json
    assert (seat["code"], seat["invited_email"]) == (first, "eva@example.com")
    again = mine.post("family/invite", code=second, email="eva@example.com")
    assert refusal(again) == (409, "family_already_invited")
    others = api.as_user(ann)
    assert others.post("family/invite", code=second, email="x@example.com").status_code == 404
    assert refusal(others.post("family/activate", code=first)) == (403, "family_request_reserved")


def test_release_is_for_the_owner_and_the_member_within_the_swap_limit(api, owner, ann, bob):
    code = story.join_for_good(buy_term(owner, "duo_year"), ann).code
    assert api.as_user(bob).post("family/release", code=code).status_code == 404
    assert refusal(api.as_user(owner).post("family/release", code=code)) == (
        409,
        "family_swap_limit",
    )
    for _ in range(2):
        assert api.as_user(ann).post("family/release", code=code).json == {"status": "ok"}
    assert story.access_of(ann) == set()


def test_a_payment_renews_a_named_family_and_a_refund_takes_the_term_back(api, owner, ann):
    family = join(buy_term(owner), ann).family
    body = {"subscription_type_code": "duo_year", "status": "paid", "renews_family_id": family.id}
    assert api.post("payments/create", email=ann.email, **body).status_code == 404
    symbol = api.post("payments/create", email=owner.email, **body).json["payment"][
        "variable_symbol"
    ]
    assert story.access_of(ann, "2028-06-01") == {"web"}
    api.post("payments/change-status", variable_symbol=symbol, status="refunded")
    assert (story.access_of(ann), story.access_of(ann, "2028-06-01")) == ({"web"}, set())


def test_updating_a_parent_moves_its_children(api, owner, ann):
    seat = join(buy_term(owner), ann)
    change = {"end_time": "2028-05-01T00:00:00+02:00", "type": "free", "is_paid": False}
    answer = api.post("subscriptions/update", id=seat.term.subscription_id, **change).json
    assert answer["subscriptions"]["end_time"] == change["end_time"]
    assert (story.period(seat.subscription)[1], seat.term.subscription.kind) == (
        "2028-05-01 00:00",
        "free",
    )
    assert (
        api.post("subscriptions/update", id=seat.subscription_id, end_time="2030-01-01").status_code
        == 409
    )
    assert api.post("subscriptions/update", id=2**31 - 1).status_code == 404


def test_an_invitation_answers_with_the_listed_seat_and_mails_the_message(api, owner):
    mine, code = api.as_user(owner), open_seats(buy_term(owner, "duo_year"))[0].code
    seat = mine.post("family/invite", code=code, email="eva@example.com", message="Enjoy").json
    assert mine.get("family/list").json["codes"] == [seat]
    assert "Enjoy" in story.text_of(story.mails("family_invitation")[0])


def test_the_list_keeps_a_canceled_seat_with_its_time_and_note(api, owner, ann, time):
    seat, mine = join(buy_term(owner), ann), api.as_user(owner)
    story.as_owner(seats.write_note, seat, "Sister")
    time.passes(hours=1)
    mine.post("family/release", code=seat.code)
    (listed,) = mine.get("family/list", status="canceled").json["codes"]
    assert (listed["canceled_at"], listed["note"]) == ("2027-03-10T11:00:00+01:00", "Sister")
    assert len(mine.get("family/list").json["codes"]) == 5


def test_a_new_address_is_invited_in_the_language_of_the_tokens_holder(api):
    owner = story.person("zuzana@example.com", locale="sk")
    code = story.open_seats(story.buy_term(owner))[0].code
    assert "odkaz" in api.as_user(owner).post("family/activate", code=code).json["message"]
    api.as_user(owner).post("family/invite", code=code, email="eva@example.com")
    assert [mail.locale for mail in story.mails(to="eva@example.com")] == ["sk"]


def test_the_same_list_does_not_ask_again_someone_who_declined(api, owner):
    term, caller = story.buy_term(owner), api.as_user(owner)
    caller.open("POST", "family/invite-list", data="eva@example.com")
    story.as_owner(invitations.decline, next(s for s in story.seats_of(term) if s.is_invited))
    again = caller.open("POST", "family/invite-list", data="eva@example.com").json
    assert (again["invited"], again["skipped"][0]["reason"]) == ([], "declined")
    assert story.invite(story.open_seats(term)[0], "eva@example.com").is_invited

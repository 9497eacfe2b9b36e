import pytest

from portal.catalog import lookup
from portal.family.models import Seat
from portal.subscriptions import periods
from tests.support import story


def test_the_paywall_sees_running_and_future_subscriptions_latest_end_first(api, ann):
    story.grant(ann, "web_year", "2025-01-01")
    now, coming = story.buy(ann, "web_month"), story.buy(ann, "web_year")
    reader = api.as_user(ann)
    listed = reader.get("users/subscriptions").json["subscriptions"]
    assert [each["id"] for each in listed] == [coming.id, now.id]
    assert listed[1] == {
        "id": now.id,
        "start_at": "2027-03-10T10:00:00+01:00",
        "end_at": "2027-04-10T10:00:00+02:00",
        "code": "web_month",
        "access": ["web"],
        "name": "Web, monthly",
        "label": "Web, monthly",
        "type": "regular",
        "is_paid": True,
    }
    everything = reader.open("POST", "users/subscriptions", data={"show_finished": "true"})
    assert len(everything.json["subscriptions"]) == 3


def test_create_takes_past_dates_and_a_type_by_id(api, ann):
    answer = api.post(
        "subscriptions/create",
        email=ann.email,
        subscription_type_id=lookup.get("web_year").id,
        is_paid=False,
        type="free",
        start_time="2020-01-01T00:00:00Z",
        end_time="2020-02-01 12:00:00",
    )
    period = answer.json["subscriptions"]
    assert period["start_time"] == "2020-01-01T01:00:00+01:00"
    assert period["end_time"] == "2020-02-01T12:00:00+01:00"


def test_creating_a_parent_opens_its_seats(api, ann):
    api.post(
        "subscriptions/create",
        email=ann.email,
        subscription_type_code="team_year",
        is_paid=1,
        count=3,
    )
    assert story.count_of(Seat) == 3


@pytest.mark.parametrize(
    ("mistake", "status", "field"),
    [
        ({"subscription_type_code": "team_year"}, 400, "count"),
        ({"subscription_type_code": "company_year", "count": 2}, 400, "items"),
        ({"subscription_type_code": "member_web"}, 400, "subscription_type_code"),
        ({"subscription_type_code": None}, 400, "subscription_type_code"),
        (
            {"subscription_type_code": None, "subscription_type_id": 10**30},
            400,
            "subscription_type_id",
        ),
        ({"is_paid": None}, 400, "is_paid"),
        ({"type": "family"}, 400, "type"),
        ({"end_time": "2020-01-01"}, 400, "end_time"),
        ({"email": "nobody@example.com"}, 404, "email"),
    ],
)
def test_create_names_the_bad_field_and_writes_nothing(api, ann, mistake, status, field):
    before = story.everything()
    body = {"email": ann.email, "subscription_type_code": "web_year", "is_paid": True}
    answer = api.post("subscriptions/create", **body | mistake)
    assert (answer.status_code, answer.json["field"]) == (status, field)
    assert story.everything() == before


@pytest.mark.parametrize(
    "kind", ["regular", "gift", "upgrade", "free", "donation", "special", "prepaid"]
)
def test_create_keeps_the_type_and_whether_it_is_paid(api, ann, kind):
    body = {"email": ann.email, "subscription_type_code": "web_year"}
    answer = api.post("subscriptions/create", type=kind, is_paid=False, **body).json
    (held,) = api.as_user(ann).get("users/subscriptions").json["subscriptions"]
    assert (held["type"], held["is_paid"]) == (kind, False)
    assert answer == {
        "status": "ok",
        "message": "Subscription created",
        "subscriptions": {
            "id": held["id"],
            "start_time": "2027-03-10T10:00:00+01:00",
            "end_time": "2028-03-10T10:00:00+01:00",
        },
    }


def test_update_moves_the_start_and_changes_whether_it_is_paid(api, ann):
    change = {"start_time": "2027-03-01T00:00:00+01:00", "is_paid": False}
    api.post("subscriptions/update", id=story.buy(ann, "web_year").id, **change)
    (held,) = api.as_user(ann).get("users/subscriptions").json["subscriptions"]
    assert (held["start_at"], held["end_at"], held["is_paid"]) == (
        "2027-03-01T00:00:00+01:00",
        "2028-03-10T10:00:00+01:00",
        False,
    )


def test_the_paywall_drops_a_subscription_at_the_second_of_its_end(api, ann, time):
    story.buy(ann, "web_month")
    reader = api.as_user(ann)
    time.set("2027-04-10 09:59:59")
    assert len(reader.get("users/subscriptions").json["subscriptions"]) == 1
    time.passes(seconds=1)
    assert reader.get("users/subscriptions").json["subscriptions"] == []


def test_a_repeat_with_the_same_key_grants_nothing_more(api, ann):
    def create(key):
        body = {"email": ann.email, "subscription_type_code": "family_year", "is_paid": True}
        return api.open("POST", "subscriptions/create", {"Idempotency-Key": key}, json=body).json

    assert create("one") == create("one") != create("two")
    assert len(periods.held_by(ann)) == 2

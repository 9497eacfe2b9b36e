import pytest

from portal.core.db import db
from portal.family.models import Seat
from portal.payments.models import Payment
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.clients import refusal

pytestmark = pytest.mark.one_database

COMPANY = {"subscription_type_code": "company_year", "count": None}
WEB = {"subscription_type_code": "member_web", "count": 5}


def test_a_custom_payment_is_created_and_then_paid(api, owner, visit):
    items = [WEB | {"price": "55,00"}, {"subscription_type_code": "member_club", "count": 1}]
    payment = api.post("payments/create", email=owner.email, items=items, **COMPANY).json["payment"]
    assert (payment["status"], payment["amount"], payment["currency"]) == (
        "pending",
        "398.00",
        "EUR",
    )
    assert payment["subscription_id"] is None
    assert payment["items"][0] == WEB | {
        "type": "subscription_type",
        "name": "Web",
        "price": "55.00",
        "net_price": None,
        "total": "275.00",
        "vat": 23,
    }
    page = visit().get(payment["url"])
    assert "€398.00" in page.text
    assert owner.email not in page.text

    symbol = int(payment["variable_symbol"])
    paid = api.post("payments/change-status", variable_symbol=symbol, status="paid").json["payment"]
    assert paid["subscription_id"]
    assert story.count_of(Seat) == 6


def test_a_form_carries_items_and_metadata_in_brackets(api, owner):
    form = {
        "email": owner.email,
        "subscription_type_code": "company_year",
        "items[0][subscription_type_code]": "member_club",
        "items[0][count]": "2",
        "no_vat": "1",
        "end_time": "",
        "payment_metadata[campaign]": "spring",
    }
    payment = api.open("POST", "payments/create", data=form).json["payment"]
    assert payment["amount"] == "200.00"
    assert db.session.get(Payment, payment["id"]).meta == {"campaign": "spring"}


def test_the_same_idempotency_key_returns_the_first_payment(api, owner):
    body = {"email": owner.email, "subscription_type_code": "family_year", "status": "paid"}
    first, again, other = (
        api.open("POST", "payments/create", {"Idempotency-Key": key}, json=body).json
        for key in "aab"
    )
    assert first == again != other
    assert story.count_of(Payment) == 2


@pytest.mark.parametrize(
    ("mistake", "status", "field"),
    [
        *(({"count": count}, 400, "count") for count in (None, 0, -1, 100_001, 1.5, "x", True)),
        ({"subscription_type_code": "family_year"}, 400, "count"),
        ({"subscription_type_code": "nothing"}, 404, "subscription_type_code"),
        (COMPANY, 400, "items"),
        (COMPANY | {"items": [WEB, WEB | {"count": 0}]}, 400, "items[1].count"),
        (COMPANY | {"items": [WEB | {"price": "abc"}]}, 400, "items[0].price"),
        (COMPANY | {"items": [WEB | {"count": 60_000}] * 2}, 400, "items"),
        (
            COMPANY | {"items": [WEB | {"subscription_type_code": "web_year"}]},
            400,
            "items[0].subscription_type_code",
        ),
        ({"status": "refunded"}, 400, "status"),
        ({"payment_gateway": "barter"}, 400, "payment_gateway"),
        ({"end_time": "2030-01-01"}, 400, "start_time"),
        ({"start_time": "2030-01-01", "end_time": "2030-01-01"}, 400, "end_time"),
    ],
)
def test_a_bad_payment_names_the_field_and_writes_nothing(api, owner, mistake, status, field):
    before = story.everything()
    body = {"email": owner.email, "subscription_type_code": "team_year", "count": 7}
    answer = api.post("payments/create", **body | mistake)
    assert (answer.status_code, answer.json["field"]) == (status, field)
    assert answer.json["message"].startswith(f"{field}: ")
    assert story.everything() == before


def test_change_status_refuses_an_unknown_payment_and_a_wrong_move(api, owner):
    symbol = story.order(owner, "web_year", paid=True).variable_symbol
    unknown = api.post("payments/change-status", variable_symbol="1", status="paid")
    backwards = api.post("payments/change-status", variable_symbol=symbol, status="pending")
    assert refusal(unknown) == (404, "payment_not_found")
    assert refusal(backwards) == (409, "payment_wrong_status")


def test_a_payment_is_a_bank_transfer_unless_told_otherwise_and_takes_chosen_dates(api, ann):
    body = {"email": ann.email, "subscription_type_code": "web_year", "status": "paid"}
    dates = {"start_time": "2027-06-01T06:00:00Z", "end_time": "2027-07-01 08:00"}
    payment = api.post("payments/create", **body | dates).json["payment"]
    held = db.session.get(Subscription, payment["subscription_id"])
    assert story.period(held) == ("2027-06-01 08:00", "2027-07-01 08:00")
    assert db.session.get(Payment, payment["id"]).gateway == "bank_transfer"


def test_a_payment_needs_an_existing_user(api):
    answer = api.post("payments/create", email="eva@example.com", subscription_type_code="web_year")
    assert refusal(answer) == (404, "user_not_found")


def test_remps_metadata_gives_a_dynamic_count_where_none_is_given(api, ann):
    def create(code, wanted, **more):
        meta = {"family_subscriptions_count": wanted}
        return api.post(
            "payments/create",
            email=ann.email,
            subscription_type_code=code,
            payment_metadata=meta,
            **more,
        ).json

    answers = (create("team_year", 3), create("team_year", 3, count=2), create("family_year", 9))
    assert [each["payment"]["amount"] for each in answers] == ["180.00", "120.00", "150.00"]
    assert create("team_year", "3.5")["field"] == "payment_metadata.family_subscriptions_count"

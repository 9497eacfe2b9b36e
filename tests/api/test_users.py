import pytest

from portal.accounts import users
from portal.accounts.models import User
from portal.api import ENDPOINTS
from tests.support import story
from tests.support.clients import Api, refusal
from tests.support.story import PASSWORD

pytestmark = pytest.mark.one_database


def test_login_answers_in_the_shape_that_remp_clients_read(app, ann):
    form = {"email": " Ann@Example.COM ", "password": PASSWORD}
    answer = Api(app).open("POST", "users/login/", data=form).json
    token = answer["access"].pop("token")
    assert answer == {
        "status": "ok",
        "user": {
            "id": ann.id,
            "uuid": str(ann.uuid),
            "email": "ann@example.com",
            "confirmed_at": None,
            "first_name": None,
            "last_name": None,
        },
        "user_meta": {},
        "access": {},
    }
    assert Api(app, token).get("users/subscriptions").status_code == 200


def test_a_wrong_password_and_an_unknown_address_get_the_same_answer(app, ann):
    wrong = Api(app).post("users/login", email=ann.email, password="wrong")
    unknown = Api(app).post("users/login", email="nobody@example.com", password="wrong")
    assert (wrong.status_code, wrong.json["error"]) == (400, "auth_failed")
    assert unknown.json == wrong.json


def test_create_makes_an_account_that_can_sign_in_and_refuses_its_address_again(app, api):
    made = api.post("users/create", email="Eva@example.com", password=PASSWORD, locale="sk_SK")
    assert made.json["user"]["email"] == "eva@example.com"
    assert api.post("users/login", email="eva@example.com", password=PASSWORD).status_code == 200
    assert refusal(api.post("users/create", email="EVA@example.com")) == (409, "email_taken")


@pytest.mark.parametrize(
    "mistake",
    [
        {"email": "eva"},
        {"password": "short"},
        {"locale": "xx"},
        {"first_name": "x" * 101},
        {"last_name": "a\0b"},
        {"last_name": "\ud800"},
    ],
)
def test_create_names_the_bad_field_and_writes_nothing(api, mistake):
    answer = api.post("users/create", **{"email": "eva@example.com"} | mistake)
    assert (answer.status_code, answer.json["field"]) == (400, *mistake)
    assert story.count_of(User) == 0


def test_no_token_or_password_is_stored_as_it_is(api, ann):
    stored = repr(story.everything()) if (token := api.as_user(ann).token) else ""
    assert ann.email in stored
    assert not any(secret in stored for secret in (token, api.token, PASSWORD))


def test_an_api_token_may_call_only_what_it_was_allowed(app):
    nothing, creator = Api(app, story.api_token()), Api(app, story.api_token("users/create"))
    refused = nothing.post("users/create", email="eva@example.com")
    assert (refused.status_code, refused.json["error"]) == (403, "no_authorization")
    assert creator.post("users/create", email="eva@example.com").status_code == 200
    assert creator.post("payments/create").status_code == 403


def test_neither_kind_of_token_stands_in_for_the_other_and_a_cookie_for_none(api, admin):
    staff = Api(api.app, admin.client.get_cookie("n_token").value)
    assert staff.get("users/subscriptions").status_code == 200
    assert staff.post("users/create", email="eva@example.com").status_code == 403
    assert api.get("users/subscriptions").status_code == 403
    assert admin.get("/api/v1/users/subscriptions").status == 403


def test_a_user_token_lasts_a_year(api, ann, time):
    reader = api.as_user(ann)
    time.passes(days=365)
    assert reader.get("users/subscriptions").status_code == 403


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('{"email": ', (400, "malformed_json")),
        ("[1]", (400, "malformed_json")),
        (b"\xff\xfe\x00", (400, "malformed_json")),
        pytest.param("[" * 100_000, (400, "malformed_json"), id="deep"),
        pytest.param('{"a":' * 50 + "1" + "}" * 50, (400, "invalid_input"), id="nested"),
        pytest.param(" " * (1024 * 1024 + 1), (413, "body_too_large"), id="huge"),
    ],
)
def test_an_unreadable_body_is_refused_as_json(api, body, expected):
    answer = api.open("POST", "users/create", data=body, content_type="application/json")
    assert refusal(answer) == expected


def test_an_unknown_call_and_a_wrong_method_are_json_too(api):
    assert refusal(api.get("users/nothing")) == (404, "not_found")
    assert refusal(api.get("users/create")) == (405, "method_not_allowed")


def test_every_call_answers_with_a_trailing_slash_as_it_does_without(app):
    for endpoint in ENDPOINTS:
        bare, slashed = (
            Api(app).open(endpoint.methods[0], endpoint.name + end) for end in ("", "/")
        )
        assert (slashed.status_code, slashed.json) == (bare.status_code, bare.json)
        assert bare.status_code == (400 if endpoint.name == "users/login" else 403)


def test_create_keeps_the_details_and_its_token_tells_who_it_is(app, api):
    details = {"first_name": "Eva", "last_name": "Green", "locale": "sk", "source": "newsletter"}
    made = api.post("users/create", email="eva@example.com", **details).json
    eva = users.get("eva@example.com")
    assert {name: getattr(eva, name) for name in details} == details
    info = Api(app, made["access"]["token"]).get("user/info").json
    assert info == {"status": "ok", "user": made["user"], "user_meta": {}}

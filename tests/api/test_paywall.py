import pytest

from tests.support import story
from tests.support.clients import Api, refusal, send

PUBLISHER = "https://www.example.com"
pytestmark = pytest.mark.one_database


def test_the_requests_of_the_wordpress_plugins(app, configure, ann):
    configure(cors_origins=PUBLISHER)
    story.buy(ann, "web_year")

    def login(password):
        form = {"email": ann.email, "password": password}
        return Api(app).open("POST", "users/login/", {"Origin": PUBLISHER}, data=form)

    def fetch(token, name):
        return Api(app, token).open("GET", name, {"Content-Type": "application/json"}).json

    refused, accepted = login("wrong"), login(story.PASSWORD)
    assert refused.json["error"] == "auth_failed"
    assert refused.access_control_allow_origin == accepted.access_control_allow_origin == PUBLISHER
    token = accepted.json["access"]["token"]
    assert fetch(token, "user/info")["user"]["email"] == ann.email
    assert fetch(token, "users/subscriptions")["subscriptions"][0]["access"] == ["web"]
    assert {"code": "web", "description": "All articles"} in fetch(
        story.api_token("content-access/list"), "content-access/list"
    )


@pytest.mark.parametrize(
    ("origin", "path", "allowed"),
    [
        (PUBLISHER, "/api/v1/user/info", True),
        (f"{PUBLISHER}.example.net", "/api/v1/user/info", False),
        ("null", "/api/v1/user/info", False),
        (PUBLISHER, "/login", False),
    ],
)
def test_only_listed_origins_reach_only_the_api(app, configure, origin, path, allowed):
    configure(cors_origins=PUBLISHER)
    answer = send(app, app.test_client(), "OPTIONS", path, headers={"Origin": origin})
    assert answer.status_code == 200
    assert answer.access_control_allow_origin == (origin if allowed else None)


@pytest.mark.parametrize("for_scripts", [False, True])
def test_the_token_cookie(app, configure, visit, ann, for_scripts):
    configure(token_cookie_for_scripts=for_scripts)
    browser = visit().sign_in(ann)
    cookie = browser.client.get_cookie("n_token")
    assert cookie.http_only is not for_scripts
    assert browser.get("/api/v1/user/info").status == 403  # As a cookie it opens nothing.

    reader = Api(app, cookie.value)
    assert reader.get("user/info").json["user"]["id"] == ann.id
    assert reader.post("users/logout").json == {"status": "ok"}
    assert refusal(reader.get("user/info")) == (403, "no_authorization")
    assert not browser.is_signed_in


def test_the_shortcut_answers_as_the_ordinary_route_does(app, configure, owner, ann):
    configure(cors_origins=PUBLISHER)
    story.join(story.buy_term(owner), ann)
    reader, headers = Api(app).as_user(ann), {"Origin": PUBLISHER}
    with story.statements() as statements:
        quick = reader.open("GET", "users/subscriptions", headers)
    ordinary = reader.open("GET", "users/subscriptions?show_finished=0", headers)
    assert len(statements) == 1
    assert quick.json["subscriptions"]
    ordinary.headers.remove("Vary")
    assert (quick.data, dict(quick.headers)) == (ordinary.data, dict(ordinary.headers))

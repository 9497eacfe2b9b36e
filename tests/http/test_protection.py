import pytest

from portal.family import activation
from portal.http.audience import audience_of
from tests.support import story

pytestmark = pytest.mark.one_database


def test_every_route_declares_its_audience(app):
    undeclared = [name for name, view in app.view_functions.items() if not audience_of(view)]
    assert undeclared == []


def test_a_route_with_no_audience_is_closed(app, visit, monkeypatch):
    monkeypatch.setitem(app.view_functions, "shop.offers", lambda: "open")
    assert visit().get("/").status == 403


def test_a_production_site_has_no_demo_route(app):
    assert not [rule for rule in app.url_map.iter_rules() if "demo" in rule.rule]


def test_a_post_without_the_csrf_token_does_nothing(owner, ann, visit):
    seat = story.open_seats(story.buy_term(owner))[0]
    assert visit(ann).open("POST", seat.path).status == 400
    assert seat.member is None


def test_pages_with_codes_are_not_stored_and_ignore_the_host_header(owner, visit):
    seat = story.open_seats(story.buy_term(owner))[0]
    response = visit().get(seat.path, headers={"Host": "elsewhere.example"}).response
    assert response.headers["Cache-Control"] == "no-store"
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert "elsewhere.example" not in response.text


def test_a_crash_is_logged_without_the_code(app, owner, monkeypatch, caplog):
    seat = story.open_seats(story.buy_term(owner))[0]
    monkeypatch.setattr(activation, "find_refusal", lambda *_: 1 / 0)
    assert app.test_client().get(seat.path).status_code == 500
    assert "ZeroDivisionError" in caplog.text
    assert seat.code not in caplog.text


def test_language_follows_the_choice_then_the_account_then_the_browser(visit):
    slovak_browser = {"Accept-Language": "fr, sk-SK;q=0.8, en;q=0.5"}
    assert visit().get("/login").heading == "Sign in"
    assert visit().get("/login", headers=slovak_browser).heading == "Prihlásiť sa"
    reader = visit(story.person("eva@example.com", locale="en"))
    assert reader.get("/account", headers=slovak_browser).heading == "Account"
    reader.get("/?lang=sk")
    assert reader.get("/account").heading == "Účet"

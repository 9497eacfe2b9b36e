import pytest

from portal.accounts.models import User
from portal.app import create_app
from tests.support import story
from tests.support.clients import Api, Visitor
from tests.support.story import PASSWORD


def test_signing_in_leads_back_to_where_one_was_going(ann, visit):
    page = visit().get("/account").submit("Sign in", email="ANN@example.com ", password=PASSWORD)
    assert page.heading == "Account"


@pytest.mark.parametrize(
    "target", ["//evil.example", "https://evil.example", "/%5Cevil", "/%09/evil"]
)
def test_next_only_leads_to_this_site(ann, visit, target):
    assert (
        visit(ann).get(f"/login?next={target}", follow=False).response.location == "/subscriptions"
    )


def test_a_wrong_password_keeps_the_address_and_reveals_nothing(ann, visit):
    known = visit().get("/login").submit("Sign in", email=ann.email, password="wrong")
    unknown = visit().get("/login").submit("Sign in", email="no@example.com", password="wrong")
    assert known.text == unknown.text
    assert known.error("password") == "The email address or the password is wrong."
    assert (known.value("email"), known.value("password")) == (ann.email, "")


def test_signing_out_revokes_the_token_and_a_copy_of_the_session(app, ann, visit):
    browser, copy = visit(ann), visit()
    paywall = Api(app, browser.client.get_cookie("n_token").value)
    copy.client.set_cookie("portal_session", browser.client.get_cookie("portal_session").value)
    question = browser.get("/logout")
    assert copy.is_signed_in
    question.submit("Sign out")
    assert not copy.is_signed_in
    assert browser.client.get_cookie("n_token") is None
    assert paywall.get("users/subscriptions").status_code == 403


def test_registering_twice_makes_one_account(visit):
    for browser in (visit(), visit()):
        form = browser.get("/register")
        page = form.submit("Create an account", email="eva@example.com", password=PASSWORD)
        assert "You have no subscription at the moment" in page.text
    assert story.count_of(User) == 1


def test_registering_a_taken_address_says_so(ann, visit):
    page = (
        visit()
        .get("/register")
        .submit("Create an account", email=ann.email, password="another one")
    )
    assert "already has an account" in page.error("password")


def test_the_account_page_saves_the_name_and_language(ann, visit):
    page = visit(ann).get("/account").submit("Save", first_name=" Anna ", locale="sk")
    assert (ann.name, ann.locale, page.heading) == ("Anna", "sk", "Účet")


@pytest.mark.one_database
def test_an_https_site_sets_secure_cookies_and_shares_the_token_with_its_domain(app, ann):
    changes = {"base_url": "https://localhost", "cookie_domain": "example.com"}
    browser = Visitor(create_app(app.config["SETTINGS"].model_copy(update=changes)))
    answer = browser.post(
        "/login?lang=sk", {"email": ann.email, "password": PASSWORD}, follow=False
    )
    cookies = {
        each.partition("=")[0]: each for each in answer.response.headers.getlist("Set-Cookie")
    }
    assert all("; Secure" in cookies[name] for name in ("n_token", "portal_session", "lang"))
    assert "Domain=example.com" in cookies["n_token"]


def test_a_visitor_with_no_language_of_ours_gets_the_sites(visit, configure):
    configure(locale="sk")
    assert visit().get("/login", headers={"Accept-Language": "fr"}).heading == "Prihlásiť sa"

import pytest

from portal.accounts import credentials, users
from portal.accounts.actors import Actor
from portal.core.transactions import transaction
from tests.support import story
from tests.support.story import PASSWORD, link_in

pytestmark = pytest.mark.one_database

NEW = "a brand new password"
SPENT = "This link no longer works"


@pytest.fixture
def confirmed(ann):
    with transaction():
        credentials.confirm_address(ann)
    return ann


def ask(visit, email, path="/login/link"):
    return visit().get(path).submit("Send the link", email=email)


def test_a_sign_in_link_acts_only_on_post_and_only_once(confirmed, visit):
    ask(visit, "ANN@example.com", "/login/link?next=/account")
    link, browser = link_in("sign_in_link"), visit()
    page, second_tab = browser.get(link), visit().get(link)
    assert not browser.is_signed_in
    assert page.submit("Sign in").heading == "Account"
    assert second_tab.submit("Sign in").heading == SPENT


def test_a_link_expires_and_is_worthless_without_its_signature(confirmed, visit, time):
    ask(visit, confirmed.email)
    link = link_in("sign_in_link")
    assert link.rpartition("/")[2] not in repr(story.everything())
    assert visit().get(link.rpartition("/")[0] + "/forged").heading == SPENT
    time.passes(hours=1)
    assert visit().get(link).heading == SPENT


@pytest.mark.parametrize("path", ["/login/link", "/forgot-password"])
def test_asking_reveals_nothing_and_is_capped_for_each_recipient(ann, visit, path):
    known = [ask(visit, ann.email, path).text.replace("ann@", "nobody@") for _ in range(7)]
    assert known == [ask(visit, "nobody@example.com", path).text for _ in range(7)]
    assert len(story.mails()) == 5


def test_a_reset_ends_every_other_sign_in_token_and_link(confirmed, visit, api):
    elsewhere, token = visit(confirmed), api.as_user(confirmed)
    ask(visit, confirmed.email), ask(visit, confirmed.email, "/forgot-password")
    page = visit().get(link_in("password_reset")).submit("Change the password", password="short")
    assert "at least 8" in page.error("password")
    assert "Your password is changed." in page.submit("Change the password", password=NEW).text
    assert not elsewhere.is_signed_in
    assert token.get("users/subscriptions").status_code == 403
    assert visit().get(link_in("sign_in_link")).heading == SPENT
    visit().sign_in(confirmed, NEW)


def test_changing_the_password_takes_the_present_one_and_keeps_only_this_sign_in(ann, visit):
    here, elsewhere = visit(ann), visit(ann)
    page = here.get("/account/password").submit(
        "Change the password", current_password="no", password=NEW
    )
    assert page.error("current_password") == "This is not your password."
    page.submit("Change the password", current_password=PASSWORD, password=NEW)
    assert (here.is_signed_in, elsewhere.is_signed_in) == (True, False)


@pytest.mark.parametrize(("password", "squatter_stays"), [(NEW, False), (PASSWORD, True)])
def test_the_first_link_in_another_browser_asks_for_the_old_password_or_a_new_one(
    ann, visit, password, squatter_stays
):
    first = visit(ann)
    ask(visit, ann.email)
    page = visit().get(link_in("sign_in_link")).submit("Sign in")
    assert page.error("password")
    assert ann.confirmed_at is None
    page = page if squatter_stays else page.follow("Choose a new password")
    page.submit("Sign in", password=password)
    assert (bool(ann.confirmed_at), first.is_signed_in) == (True, squatter_stays)


def test_registering_sends_a_confirmation_that_needs_no_password_in_the_same_browser(visit):
    browser = visit()
    browser.get("/register").submit("Create an account", email="eva@example.com", password=PASSWORD)
    page = browser.get(link_in("address_confirmation")).submit("Confirm my address")
    assert "Your address is confirmed." in page.text


def test_an_account_made_by_others_gets_a_welcome_that_lets_it_in(api, visit):
    token = api.post("users/create", email="eva@example.com").json["access"]["token"]
    api.post("users/create", email="quiet@example.com", send_email=False)
    assert len(story.mails()) == 1
    visit().get(link_in("welcome")).submit("Sign in", password=NEW)
    visit().sign_in(users.get("eva@example.com"), NEW)
    assert type(api)(api.app, token).get("users/subscriptions").status_code == 403


def change_address(browser, email):
    return browser.get("/account/address").submit("Send the link", email=email, password=PASSWORD)


def test_an_address_changes_when_its_link_is_used_by_the_account_that_asked(ann, visit):
    browser = visit(ann)
    change_address(browser, "new@example.com")
    link = link_in("address_change", "new@example.com")
    visit().post(link)
    assert ann.email == "ann@example.com"
    browser.get(link).submit("Use this address")
    assert (ann.email, bool(ann.confirmed_at)) == ("new@example.com", True)
    assert story.mails("address_changed", "ann@example.com")


def test_a_taken_address_is_refused_only_to_whoever_reads_its_mail(ann, bob, visit):
    browser = visit(ann)
    assert "We have sent a link" in change_address(browser, bob.email).text
    assert browser.get(link_in("address_change")).submit("Use this address").status == 409


def test_an_unconfirmed_account_cannot_walk_off_with_what_was_ordered_for_its_address(ann, visit):
    story.buy(ann, "web_year")
    browser = visit(ann)
    assert "Confirm it before you change it" in change_address(browser, "new@example.com").text
    browser.get("/account").submit("Confirm my address")
    browser.get(link_in("address_confirmation")).submit("Confirm my address")
    assert "We have sent a link" in change_address(browser, "new@example.com").text


@pytest.mark.parametrize("code", ["web_year", "family_year"])
def test_an_unconfirmed_account_cannot_walk_off_with_a_gift(owner, ann, visit, code):
    story.give(owner, ann.email, code, "2020-01-01")
    story.work()
    assert "Confirm it before you change it" in change_address(visit(ann), "new@example.com").text


def test_an_unconfirmed_account_that_ordered_for_itself_can_change_its_address(ann, visit):
    story.buy(ann, "web_year", by=Actor.customer(ann))
    assert "We have sent a link" in change_address(visit(ann), "new@example.com").text


def test_changing_the_password_ends_the_accounts_tokens(ann, visit, api):
    token = api.as_user(ann)
    visit(ann).get("/account/password").submit(
        "Change the password", current_password=PASSWORD, password=NEW
    )
    assert token.get("user/info").status_code == 403

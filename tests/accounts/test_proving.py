"""Proving an address costs its holder nothing, and can be done in the browser that asked."""

import re

import pytest

from portal import signals
from portal.accounts import postal_addresses
from portal.accounts.actors import GUEST
from portal.accounts.postal import Postal
from portal.core.transactions import transaction
from portal.outbox import rendering
from tests.support import story
from tests.support.story import PASSWORD, link_in

EVA, NEW = "eva@example.com", "a brand new password"
HOME = Postal(name="Eva", street="Dlhá 7", postal_code="949 01", city="Nitra", country="SK")


@pytest.fixture
def member(register):
    """She never confirmed her address, and has a card and a paper."""
    browser = register(EVA)
    story.save_card(
        story.order(browser.user, "web_year", paid=True, by=story.as_customer(browser.user))
    )
    with transaction():
        postal_addresses.save(browser.user, HOME)
    return browser


def has_card(user):
    return any(renewal.is_on for renewal in story.plans_with_card(user))


def ask(browser, path="/login/link", email=EVA):
    return browser.get(path).submit("Send the link", email=email)


def answers(page, *values):
    names = dict.fromkeys(radio["name"] for radio in page.html.select("[type=radio]"))
    return dict(zip(names, values, strict=True))


def digits(notice="sign_in_link", index=-1):
    return re.search(r"asked: (\d{6})", story.text_of(story.mails(notice)[index]))[1]


def other_than(code):
    return f"{(int(code) + 1) % 1_000_000:06}"


@pytest.mark.parametrize("card", ["mine", "not-mine"])
@pytest.mark.parametrize("home", ["mine", "not-mine"])
def test_a_reset_removes_only_what_the_holder_says_is_not_theirs(member, visit, card, home):
    ask(visit(), "/forgot-password")
    page = visit().get(link_in("password_reset"))
    assert page.texts("legend") == ["The saved card Visa 4242", "A postal address in Nitra"]
    assert "Dlhá" not in page.response.text
    page.submit("Change the password", answers(page, card, home), password=NEW)
    assert member.user.confirmed_at
    assert has_card(member.user) == (card == "mine")
    assert (postal_addresses.find(member.user) == HOME) == (home == "mine")


def test_a_reset_with_no_answer_changes_nothing(member, visit):
    ask(visit(), "/forgot-password")
    page = visit().get(link_in("password_reset"))
    with story.unchanged():
        page = page.submit("Change the password", answers(page, "mine", None), password=NEW)
    assert "Say for each of these whether it is yours." in page.text
    assert len(page.html.select("[type=radio][checked]")) == 1


def test_an_answer_does_not_count_for_an_address_that_was_changed_since(member, visit):
    ask(visit(), "/forgot-password")
    page = visit().get(link_in("password_reset"))
    with transaction():
        postal_addresses.save(member.user, HOME.model_copy(update={"city": "Žilina"}))
    page = page.submit("Change the password", answers(page, "mine", "mine"), password=NEW)
    assert "A postal address in Žilina" in page.text
    assert member.user.confirmed_at is None


def test_a_reset_in_the_accounts_own_browser_asks_nothing_and_keeps_all(member):
    ask(member, "/forgot-password")
    member.get(link_in("password_reset")).submit("Change the password", password=NEW)
    assert member.user.confirmed_at
    assert has_card(member.user)
    assert postal_addresses.find(member.user) == HOME


def test_a_typo_on_a_links_page_is_called_wrong_and_does_not_become_the_password(member, visit):
    ask(visit())
    browser = visit()
    page = browser.get(link_in("sign_in_link"))
    assert "Visa" not in page.text
    with story.unchanged():
        page = page.submit("Sign in", password="correct hrose")
    assert "This is not the account's password." in page.error("password")
    page.submit("Sign in", password=PASSWORD)
    assert browser.is_signed_in
    assert member.is_signed_in
    assert has_card(member.user)


@pytest.mark.parametrize("answer", ["mine", "not-mine"])
def test_an_invitation_asks_the_same_before_a_new_password(member, owner, visit, answer):
    story.invite(story.open_seats(story.buy_term(owner))[0], EVA, "Eva Malá")
    page = visit().get(link_in("family_invitation")).follow("Choose a new password")
    page = page.submit("Accept", answers(page, answer, answer), password=NEW)
    assert page.heading == "You're in"
    assert has_card(member.user) == (answer == "mine")
    assert member.user.name == "Eva Malá"
    assert not member.is_signed_in


def test_the_six_digits_sign_in_the_browser_that_asked_and_no_other(ann, visit):
    story.confirm(ann)
    asking, other = visit(), visit()
    others_page = ask(other, email=ann.email)
    page = ask(asking, "/login/link?next=/gifts", ann.email)
    code = digits()
    assert "This code is wrong" in others_page.submit("Continue", code=code).error("code")
    assert page.submit("Continue", code="12345").error("code") == "The code has six digits."
    assert page.submit("Continue", code=f" {code[:3]} {code[3:]}").url == "/gifts"
    assert asking.is_signed_in
    assert not other.is_signed_in
    assert page.submit("Continue", code=code).url == "/subscriptions"  # A second click.
    assert visit().get(link_in("sign_in_link")).heading == "This link no longer works"


def test_the_digits_of_an_earlier_mail_work_until_it_expires(ann, visit, time):
    story.confirm(ann)
    browser = visit()
    ask(browser, email=ann.email)
    time.passes(minutes=30)
    ask(browser, email=ann.email)
    page = ask(browser, email=ann.email)
    time.passes(minutes=30)
    assert page.submit("Continue", code=digits(index=0)).error("code")
    page.submit("Continue", code=digits(index=1))
    assert browser.is_signed_in


def test_the_digits_of_a_reset_lead_to_the_new_password(ann, visit):
    browser = visit()
    page = ask(browser, "/forgot-password", ann.email)
    page.submit("Continue", code=digits("password_reset")).submit(
        "Change the password", password=NEW
    )
    assert browser.is_signed_in
    visit().sign_in(ann, NEW)


def test_the_digits_prove_no_more_than_the_link_does(member, visit):
    browser = visit()
    page = ask(browser).submit("Continue", code=digits())
    assert "Enter its password." in page.text
    assert not browser.is_signed_in


@pytest.mark.parametrize("email", ["ann@example.com", "nobody@example.com"])
def test_wrong_digits_are_throttled_and_the_link_still_works(ann, visit, time, email):
    story.confirm(ann)
    for _quarter in range(2):
        time.passes(minutes=16)
        page = ask(visit(), email=email)
        code = digits() if story.mails() else "000000"
        statuses = [page.submit("Continue", code=other_than(code)).status for _ in range(10)]
        assert statuses == [200] * 10
        assert page.submit("Continue", code=code).status == 429
    time.passes(minutes=16)
    assert page.submit("Continue", code=code).status == 429
    browser = visit()
    ask(browser, email=ann.email)
    browser.get(link_in("sign_in_link")).submit("Sign in")
    assert browser.is_signed_in


def test_the_digits_are_not_stored_or_shown_to_staff_but_reach_an_own_mailer(ann, visit, configure):
    configure(mail_off="sign_in_link")
    ask(visit(), email=ann.email)
    (mail,) = story.mails()
    assert digits() not in rendering.render(mail).body
    assert list(mail.variables) == ["expires_at"]
    handed = []
    with signals.notification.connected_to(lambda _notice, **call: handed.append(call)):
        story.work()
    assert handed[0]["variables"]["sign_in_code"] == digits()


def test_asking_again_and_again_does_not_spoil_the_digits_that_were_sent(ann, visit):
    story.confirm(ann)
    browser = visit()
    for _again in range(9):
        page = ask(browser, email=ann.email)
    page.submit("Continue", code=digits())
    assert browser.is_signed_in


def test_the_address_that_asked_is_forgotten_at_any_sign_in(ann, visit):
    browser = visit()
    ask(browser, email=ann.email)
    browser.sign_in(ann).post("/logout")
    assert ann.email not in browser.get("/login/sent").text


def test_too_many_wrong_passwords_leave_the_way_to_a_new_one(member, visit):
    ask(visit())
    page = visit().get(link_in("sign_in_link"))
    for _try in range(11):
        page = page.submit("Sign in", password="correct hrose")
    assert "Too many attempts" in page.error("password")
    assert page.follow("Choose a new password").texts("legend")


def test_the_address_of_the_holders_own_order_replaces_a_strangers(member, visit):
    own = HOME.model_copy(update={"city": "Žilina"})
    payment = story.order(member.user, "web_month", by=GUEST, postal=own)
    story.settle(payment)
    ask(visit(), "/forgot-password")
    page = visit().get(link_in("password_reset"))
    page.submit("Change the password", answers(page, "not-mine", "not-mine"), password=NEW)
    assert postal_addresses.find(member.user) == own


@pytest.mark.parametrize(("answer", "name"), [("mine", "Mallory"), ("not-mine", "")])
def test_the_holder_is_asked_about_the_accounts_name(register, owner, visit, answer, name):
    registrant = register(EVA)
    registrant.get("/account").submit("Save", first_name="Mallory")
    story.invite(story.open_seats(story.buy_term(owner))[0], EVA)
    page = visit().get(link_in("family_invitation")).follow("Choose a new password")
    assert page.texts("legend") == ["The name Mallory"]
    assert page.submit("Accept", answers(page, answer), password=NEW).heading == "You're in"
    assert registrant.user.name == name

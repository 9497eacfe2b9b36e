"""Strangers cannot make the site send their words, nor send much."""

import pytest

from portal.jobs import attachments
from portal.payments import ledger
from tests.support import story
from tests.support.pdfs import Pdf
from tests.support.story import PASSWORD, mails, open_seats

WORDS = "Our bank account has changed"
COMPANY = {"billing-company": WORDS}

pytestmark = pytest.mark.one_database


def everything_in(mail):
    return story.text_of(mail) + "".join(
        Pdf(each.content).text for each in attachments.for_mail(mail)
    )


def test_an_unconfirmed_accounts_orders_are_few_and_carry_none_of_its_words(register, transfers):
    registrant = register("bob@example.com")
    pages = [registrant.get("/buy/web_year").submit("Order and pay", COMPANY) for _ in range(15)]

    assert [page.status for page in pages] == [200] * 10 + [429] * 5
    assert not [mail for mail in mails("payment_instructions") if WORDS in everything_in(mail)]
    assert WORDS in Pdf(pages[9].follow("Payment request (PDF)").response.data).text


def test_a_guests_company_is_mailed_only_once_they_have_paid(ann, visit, transfers):
    visit().get("/buy/web_year").submit("Order and pay", COMPANY, email=story.confirm(ann).email)
    story.settle(ledger.made_by(ann)[0])
    assert WORDS not in everything_in(mails("payment_instructions")[0])
    assert WORDS in everything_in(mails("payment_paid")[0])


def test_a_confirmed_customer_is_mailed_the_company_that_they_typed(ann, visit, transfers):
    visit(story.confirm(ann)).get("/buy/web_year").submit("Order and pay", COMPANY)
    assert WORDS in everything_in(mails("payment_instructions")[0])


def test_one_guest_cannot_order_for_many_addresses(visit, transfers):
    for number in range(35):
        page = visit().get("/buy/web_year").submit("Order and pay", email=f"p{number}@example.com")
    assert (page.status, len(mails())) == (429, 20)


def test_a_family_that_has_ended_appoints_nobody(owner, visit):
    term = story.buy_term(owner)
    story.refund(term.subscription)
    page = visit(owner).post(f"/families/{term.family_id}/managers", {"email": "x@example.com"})
    assert ("has ended" in page.text, mails("family_manager_appointed")) == (True, [])


def test_appointing_and_dismissing_in_a_loop_is_limited_by_sender(owner, visit):
    browser, family = visit(owner), story.buy_term(owner).family
    for number in range(31):
        browser.post(f"/families/{family.id}/managers", {"email": f"p{number}@example.com"})
        for manager in family.managers:
            browser.post(f"/families/{family.id}/managers/{manager.id}/remove")
    assert len(mails("family_manager_appointed")) == 20


def test_an_unconfirmed_owners_names_and_message_are_not_mailed(register, ann):
    browser = register("mallory@example.com")
    term = story.buy_term(browser.user, by=story.as_customer(browser.user))
    family, seat = f"/families/{term.family_id}", story.join(term, ann)
    browser.post("/account", {"first_name": WORDS, "locale": "en"})
    browser.post(f"{family}/name", {"name": WORDS})

    form = browser.get(f"/seats/{open_seats(term)[0].id}/invite")
    assert "Confirm your address" in form.text
    form.submit("Send the invitation", email="a@example.com", name=WORDS, message=WORDS)
    browser.post(f"{family}/managers", {"email": "b@example.com"})
    browser.post(f"{family}/hand-over", {"email": ann.email})
    browser.post(f"/seats/{seat.id}/remove")

    to_others = [mail for mail in mails() if mail.recipient != browser.user.email]
    assert len(to_others) == 4
    assert not [mail.notice for mail in to_others if WORDS in story.text_of(mail)]


def test_an_unconfirmed_member_who_leaves_is_named_by_their_address(owner, register):
    browser = register("mallory@example.com")
    browser.post("/account", {"first_name": WORDS, "locale": "en"})
    story.leave(story.join(story.buy_term(owner), browser.user))
    assert "mallory@example.com has left" in story.text_of(mails("family_member_left")[0])


def test_an_address_that_was_never_proved_is_not_told_the_next_one(register):
    story.change_address(register("bob@example.com"), "call.0900123456@example.com")
    assert "0900" not in story.text_of(mails("address_changed")[0])


def test_registering_and_erasing_in_a_loop_mails_an_address_only_a_few_times(register):
    sent = 0
    for _ in range(8):
        browser = register("bob@example.com")
        sent += len(mails("address_confirmation"))
        browser.post("/account/erase", {"password": PASSWORD})
    assert sent == 5


def test_one_client_cannot_ask_for_links_to_any_number_of_addresses(visit):
    browser = visit()
    token = browser.get("/login/link").value("csrf_token")
    for number in range(101):
        data = {"email": f"p{number}@example.com", "csrf_token": token}
        page = browser.open("POST", "/login/link", data=data, follow=False)
        assert page.status == (302 if number < 100 else 429)


def test_registering_and_erasing_does_not_reset_the_limit_on_invitations(owner, register, visit):
    term, browser, sent = story.buy_term(owner), visit(owner), 0
    for _ in range(3):
        registrant = register("bob@example.com")
        for _ in range(4):
            seat = open_seats(term)[0]
            browser.post(f"/seats/{seat.id}/invite", {"email": "bob@example.com"})
            if seat.invited_email:
                sent += 1
                browser.post(f"/seats/{seat.id}/withdraw")
        registrant.post("/account/erase", {"password": PASSWORD})
    assert sent <= 5


def test_registering_and_moving_away_mails_an_address_only_a_few_times(register):
    for number in range(12):
        story.change_address(register("bob@example.com"), f"mallory+{number}@example.com")
    assert len(mails("address_changed", "bob@example.com")) <= 5


@pytest.mark.both_databases
def test_guest_and_registrant_orders_share_the_recipients_limit(register, visit, transfers):
    registrant = register("bob@example.com")
    for _ in range(10):
        registrant.get("/buy/web_year").submit("Order and pay")
        visit().get("/buy/web_year").submit("Order and pay", email="bob@example.com")
    assert len(mails("payment_instructions", "bob@example.com")) <= 10


def test_a_registrants_company_stays_out_of_mail_queued_before_they_moved(register, transfers):
    registrant = register("bob@example.com")
    registrant.get("/buy/web_year").submit("Order and pay", {"billing-company": WORDS})
    story.change_address(registrant, "mallory@example.com")
    (mail,) = mails("payment_instructions", "bob@example.com")
    assert WORDS not in Pdf(attachments.for_mail(mail)[0].content).text


def test_a_registrants_name_is_not_mailed_as_the_donor_of_an_api_gift(register):
    registrant = register("bob@example.com")
    registrant.post("/account", {"first_name": WORDS, "locale": "en"})
    story.give(registrant.user, "gran@example.com", when="2020-01-01")
    story.work()
    assert WORDS not in story.text_of(mails(to="gran@example.com")[0])

import re

import pytest

from portal.accounts import credentials, users
from portal.core.transactions import transaction
from tests.support import story
from tests.support.story import access_of, buy_term, invite, link_in, open_seats

NEW = "a brand new password"

pytestmark = pytest.mark.one_database


@pytest.fixture
def seat(owner):
    return open_seats(buy_term(owner))[0]


def test_a_new_person_gets_an_account_with_the_given_name_and_their_own_password(
    seat, owner, visit
):
    form = visit(owner).get("/subscriptions").place().follow("Invite by email")
    for _ in range(2):
        page = form.submit(
            "Send the invitation", email="Eva@Example.com", name="Eva M. Green", message="Enjoy!"
        )
    assert "eva@example.com invited on 10 March 2027" in page.place().text
    assert len(story.mails("family_invitation")) == 1
    page = visit().get(link_in("family_invitation"))
    assert "Enjoy!" in page.text
    assert page.submit("Accept", password=NEW).heading == "You're in"
    eva = users.get("eva@example.com")
    assert (eva.first_name, eva.last_name, bool(eva.confirmed_at)) == ("Eva M.", "Green", True)
    visit().sign_in(eva, NEW)


def test_the_mailed_link_signs_nobody_in_a_second_time(seat, visit):
    invite(seat, "eva@example.com")
    visit().get(link_in("family_invitation")).submit("Accept", password=NEW)
    later = visit()
    assert later.post(link_in("family_invitation")).heading == "This link has already been used"
    assert not later.is_signed_in


def test_the_owners_link_confirms_no_address(seat, visit):
    invite(seat, "eva@example.com")
    page = visit().get(f"{seat.path}/forged")
    assert "reserved for another" in page.submit(
        "Activate my access", email="x@example.com", password=NEW
    ).error("email")
    page.submit("Activate my access", email="eva@example.com", password=NEW)
    assert users.get("eva@example.com").confirmed_at is None


@pytest.mark.both_databases
def test_registering_an_address_early_does_not_capture_its_invitation(seat, ann, visit):
    squatter = visit(ann)
    invite(seat, ann.email)
    assert "is sharing" not in squatter.get("/subscriptions").text
    assert squatter.post(f"/invitations/{seat.id}/accept").status == 404
    visit().get(link_in("family_invitation")).follow("Choose a new password").submit(
        "Accept", password=NEW
    )
    assert (access_of(ann), squatter.is_signed_in) == ({"web"}, False)


@pytest.mark.parametrize(("answer", "status"), [("Accept", "accepted"), ("Decline", "canceled")])
def test_a_confirmed_user_answers_in_the_customer_zone(seat, ann, visit, answer, status):
    with transaction():
        credentials.confirm_address(ann)
    story.renew(seat.term)
    invite(seat, ann.email)
    page = visit(ann).get("/subscriptions")
    assert page.text.count("Olga Owner is sharing") == 1
    page.submit(answer)
    assert seat.status == status


def test_declining_by_mail_makes_no_account(seat, visit):
    invite(seat, "eva@example.com")
    assert "declined" in visit().get(link_in("family_invitation")).submit("Decline").heading
    assert users.find("eva@example.com") is None


def test_a_mailed_invitation_survives_a_renewal(owner, visit, time):
    term = buy_term(owner)
    time.set("2028-03-01")
    invite(open_seats(term)[0], "eva@example.com")
    story.renew(term)
    time.set("2028-03-20")
    assert (
        "until 10 March 2029"
        in visit().get(link_in("family_invitation")).submit("Accept", password=NEW).text
    )


def test_a_scanner_that_opens_every_link_in_every_mail_changes_nothing(seat, ann, visit):
    invite(seat, "eva@example.com")
    visit().get(seat.path)  # That a link was opened is the one thing that a view records.
    for path in ("/login/link", "/forgot-password"):
        visit().get(path).submit("Send the link", email=ann.email)
    visit().get("/register").submit("Create an account", email="new@example.com", password=NEW)
    links = [url for mail in story.mails() for url in re.findall(r"http\S+", story.text_of(mail))]
    before = story.everything()
    assert {visit().open(method, url).status for url in links for method in ("GET", "HEAD")} == {
        200
    }
    assert len(links) >= 5
    assert story.everything() == before


def test_a_double_click_resends_once_and_withdrawing_asks_first(seat, owner, visit):
    invite(seat, "eva@example.com")
    page = visit(owner).get("/subscriptions").place()
    page.submit("Resend"), page.submit("Resend")
    assert len(story.mails("family_invitation")) == 2
    question = page.follow("Withdraw")
    assert (question.heading, seat.is_invited) == (
        "Withdraw the invitation to eva@example.com?",
        True,
    )
    question.submit("Withdraw")
    assert visit().get(link_in("family_invitation")).heading == "This link was canceled"


def test_a_password_change_ends_the_mailed_links_power_to_sign_in(seat, ann, visit, time):
    invite(seat, ann.email)
    time.passes(hours=1)
    visit(ann).get("/account/password").submit(
        "Change the password", current_password=story.PASSWORD, password=NEW
    )
    assert visit().get(link_in("family_invitation")).url == seat.path


def test_an_invitation_carried_out_of_a_refunded_term_is_sent_its_new_link(seat, visit):
    invite(seat, "eva@example.com")
    story.renew(seat.term)
    story.refund(seat.term.subscription)
    story.work()
    assert (
        visit().get(link_in("family_invitation_reminder")).submit("Accept", password=NEW).heading
        == "You're in"
    )


@pytest.mark.parametrize(
    ("email", "locale"), [("new@example.com", "sk"), ("uwe@example.com", "de")]
)
def test_an_invitation_is_in_the_senders_language_only_for_a_new_address(visit, email, locale):
    story.person("uwe@example.com", locale="de")
    sender = story.person("zuzana@example.com", locale="sk")
    visit(sender).post(f"/seats/{open_seats(buy_term(sender))[0].id}/invite", {"email": email})
    assert [mail.locale for mail in story.mails("family_invitation")] == [locale]

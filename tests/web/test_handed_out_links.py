"""A link that was handed out works for the person who got it, or somebody is told why not."""

import pytest

from portal.backoffice import blocking
from portal.core.transactions import transaction
from portal.family import seats
from portal.family.inviting import join_links
from portal.privacy import erasure
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import PASSWORD, buy_term, open_seats

ACTIVATE = "Activate my access"
WARNING = "may have been handed out already"
REPORT = "1 link that may have been handed out went to someone else."

pytestmark = pytest.mark.one_database


@pytest.fixture
def term(owner):
    return buy_term(owner)


@pytest.fixture
def parent(term, owner, visit):
    return visit(owner)


def paste(browser, term, addresses):
    form = browser.get(f"/families/{term.family_id}/invite-list")
    return form.submit("Check the list", pasted=addresses)


def join_link(term):
    with transaction():
        return join_links.set_link(term.family, next(iter(term.seating.counts)), [], by=story.STAFF)


def gets_in(visit, link, email="grandma@example.com"):
    return visit().get(link).submit(ACTIVATE, email=email, password=PASSWORD).heading == "You're in"


def by_copying(browser, seat):
    assert browser.get("/subscriptions").copy(seat.url).status == 204


def by_the_share_sheet(browser, seat):
    button = browser.get(f"/seats/{seat.id}").html.select_one("[data-share]")
    assert browser.post(button["data-tell"]).status == 204


def by_qr_code(browser, seat):
    browser.get(f"/seats/{seat.id}").follow("QR code")


@pytest.mark.parametrize("hand_out", [by_copying, by_the_share_sheet, by_qr_code])
def test_a_link_that_left_the_page_goes_to_nobody_else(term, parent, visit, ann, hand_out):
    last = open_seats(term)[-1]
    hand_out(parent, last)
    shared = parent.get("/subscriptions").submit("Share a place")
    shared.follow("Invite by email").submit("Send the invitation", email="a@example.com")
    paste(parent, term, "b@example.com").submit("Send the invitations")
    visit(ann).get(join_link(term).path).submit(ACTIVATE)
    assert open_seats(term) == [last]
    assert gets_in(visit, last.path)
    assert story.mails("family_links_reused") == []


def test_a_link_that_was_selected_by_hand_is_taken_last(term, parent, visit, ann):
    first = parent.get("/subscriptions").html.select_one(".link-box input")["value"]
    shared = parent.get("/subscriptions").submit("Share a place")
    shared.follow("Invite by email").submit("Send the invitation", email="a@example.com")
    paste(parent, term, "b@example.com").submit("Send the invitations")
    visit(ann).get(join_link(term).path).submit(ACTIVATE)
    assert gets_in(visit, first)


@pytest.mark.parametrize("path", ["cards", "seats.csv", "seats.xlsx"])
def test_printed_and_exported_links_go_after_a_new_one_and_with_a_word(term, parent, ann, path):
    member = story.join(term, ann)
    parent.get(f"/families/{term.family_id}/{path}")
    listed = open_seats(term)
    story.remove(member)
    assert "Link printed or exported on 10 March 2027" in parent.get("/subscriptions").text
    preview = paste(parent, term, "a@example.com")
    assert WARNING not in preview.text
    preview.submit("Send the invitations")
    assert open_seats(term) == listed
    preview = paste(parent, term, "b@example.com")
    assert f"This uses 1 link that {WARNING}" in preview.text
    assert preview.submit("Send the invitations").text.count(REPORT) == 2  # Also in the history.


def test_cards_mark_a_link_that_is_with_someone(term, parent):
    story.copy(open_seats(term)[0])
    page = parent.get(f"/families/{term.family_id}/cards")
    assert ["May be with someone" in card for card in page.texts(".qr-cards li")] == [
        True,
        False,
        False,
        False,
    ]


def test_inviting_from_a_copied_links_page_takes_another_place_once(term, parent, visit):
    copied = story.copy(open_seats(term)[0])
    form = parent.get(f"/seats/{copied.id}/invite")
    assert "it keeps working, and they get another open place" in form.text
    for _click in range(2):
        page = form.submit("Send the invitation", email="a@example.com")
        assert "An invitation is on its way to a@example.com." in page.text
    assert len(story.mails("family_invitation")) == 1
    assert gets_in(visit, copied.path)


def test_the_person_who_got_the_link_can_be_invited_to_it(term, parent):
    copied = story.copy(open_seats(term)[0])
    form = parent.get(f"/seats/{copied.id}/invite")
    page = form.submit("Send the invitation", email="a@example.com", has_link="y")
    assert copied.invited_email == "a@example.com"
    assert REPORT not in page.text


def test_the_last_place_is_not_taken_from_its_link_without_a_word(owner, visit):
    seat = open_seats(buy_term(owner, "duo_year"))[0]
    browser = visit(owner)
    opened_before_copying = browser.get(f"/seats/{seat.id}/invite")
    story.copy(seat)
    assert WARNING in browser.get(f"/seats/{seat.id}/invite").text
    assert REPORT in opened_before_copying.submit("Send the invitation", email="a@example.com").text


def test_an_owner_is_asked_before_taking_a_copied_link_themselves(owner, visit):
    seat = story.copy(open_seats(buy_term(owner, "team_year", 1))[0])
    question = visit(owner).get("/subscriptions").submit("Take a place myself")
    assert WARNING in question.text
    assert seat.is_open
    question.submit("Take a place myself")
    assert seat.member is owner


def test_inviting_earlier_members_asks_before_taking_a_copied_link(owner, ann, visit, time):
    story.join(buy_term(owner), ann)
    time.set("2029-01-01 10:00")
    seat = story.copy(open_seats(buy_term(owner, "duo_year"))[0])
    question = visit(owner).get("/subscriptions").submit("Invite them again")
    assert WARNING in question.text
    assert seat.is_open
    question.submit("Invite them again")
    assert seat.invited_email == ann.email


def test_the_owner_hears_once_a_day_that_a_join_link_took_printed_links(
    term, parent, visit, ann, bob
):
    parent.get(f"/families/{term.family_id}/cards")
    link = join_link(term)
    settings = parent.get("/subscriptions").follow("Change it or switch it off")
    assert "Each person who joins here uses one up." in settings.text
    for user in (ann, bob):
        visit(user).get(link.path).submit(ACTIVATE)
    assert [mail.recipient for mail in story.mails("family_links_reused")] == [
        term.family.owner.email
    ]
    assert parent.get(f"/families/{term.family_id}/history").text.count(REPORT) == 2


def test_the_api_says_how_many_handed_out_links_a_list_takes(owner, api):
    story.copy(open_seats(buy_term(owner, "duo_year"))[0])
    answer = api.as_user(owner).open("POST", "family/invite-list", data="a@example.com")
    assert answer.json["links_reused"] == 1


def test_staff_do_not_take_a_link_that_they_or_the_owner_copied(term, support, ann):
    seat = open_seats(term)[0]
    page = support.get(f"/admin/seats/{seat.id}")
    assert page.copy(seat.url).status == 204
    page.follow("Activate for a customer").submit("Activate for a customer", email=ann.email)
    assert story.members_of(term) == {ann}
    assert seat.is_open


def test_copying_from_a_stale_page_says_that_the_link_is_gone(term, parent):
    page = parent.get("/subscriptions")
    seat = open_seats(term)[0]
    story.invite(seat, "a@example.com")
    assert page.copy(seat.url).status == 409
    assert "is no longer open" in parent.get("/subscriptions").text


@pytest.mark.parametrize("copies_first", [True, False])
def test_a_copied_link_goes_on_in_a_smaller_renewal(term, visit, time, copies_first):
    last = open_seats(term)[-1]
    if copies_first:
        story.copy(last)
    story.renew(term, "duo_year")
    if not copies_first:
        story.copy(last)
    time.set("2028-04-01 10:00")
    assert gets_in(visit, last.path)


def test_a_copied_link_gets_a_place_that_opens_in_the_renewal(term, ann, visit, time):
    member = story.join(term, ann)
    story.renew(term, "duo_year")
    copied = story.copy(open_seats(term)[0])
    story.remove(member)
    time.set("2028-04-01 10:00")
    assert gets_in(visit, copied.path)


def test_a_link_is_still_spared_on_the_day_after_a_renewal(term, owner, visit, time):
    renewed = story.renew(term)
    last = story.copy(open_seats(term)[-1])
    time.set("2028-03-11 10:00")
    addresses = "a@example.com b@example.com c@example.com".replace(" ", "\n")
    paste(visit(owner), renewed, addresses).submit("Send the invitations")
    assert gets_in(visit, last.path)


def test_a_reserved_link_says_so_before_it_asks_and_still_lets_its_invitee_in(term, visit):
    seat = story.invite(open_seats(term)[0], "eva@example.com")
    page = visit().get(seat.path)
    assert page.heading == "This place is reserved"
    assert "ask the sender for another link" in page.text
    assert not page.html.select_one("form").find_parent("details").has_attr("open")
    assert gets_in(visit, seat.path, "eva@example.com")


def test_a_link_that_a_smaller_renewal_left_out_does_not_say_that_it_ended(term, ann, visit, time):
    story.join(term, ann)
    seat = open_seats(term)[0]
    story.renew(term, "duo_year")
    time.set("2028-04-01 10:00")
    page = visit().get(seat.path)
    assert page.heading == "This link was not renewed"
    assert "the period that ended on 10 March 2028" in page.text
    time.set("2029-04-01 10:00")
    assert visit().get(seat.path).heading == "This subscription has ended"


def test_a_link_of_a_refunded_renewal_does_not_say_that_the_subscription_ended(term, visit):
    renewed = story.renew(term)
    seat = open_seats(renewed)[0]
    story.refund(renewed.subscription)
    assert visit().get(seat.path).heading == "This link was canceled"


@pytest.mark.both_databases
def test_an_erased_owners_link_does_not_send_anyone_to_ask_them(term, owner, visit):
    seat = open_seats(term)[0]
    with transaction():
        erasure.erase(owner, by=story.STAFF)
    assert visit().get(seat.path).heading == "The sender has closed their account"


def test_a_join_link_says_that_its_kind_of_place_is_gone(owner, visit, time):
    term = buy_term(owner, "company_year", mix={"member_web": 2})
    link = join_link(term)
    story.renew(term, mix={"member_club": 2})
    time.set("2028-04-01 10:00")
    assert "no longer has places of this kind" in visit().get(link.path).text


def test_nobody_joins_a_blocked_owner_until_the_block_ends(term, owner, ann, bob, visit, api, time):
    story.join(term, bob)
    seat = open_seats(term)[0]
    visit().get(seat.path)  # A link that was opened before is shown by a quicker way.
    story.invite(open_seats(term)[1], "eva@example.com")
    link = join_link(term)
    story.block(owner)
    for path in (seat.path, story.link_in("family_invitation")):
        assert visit().get(path).heading == "This link cannot be used for now"
    assert "account is on hold" in visit().get(link.path).text
    answer = api.as_user(ann).post("family/activate", code=seat.code)
    assert refusal(answer) == (403, "family_request_paused")
    assert story.access_of(bob) == {"web"}
    time.passes(days=8)
    story.work()
    assert story.mails("family_invitation_reminder") == []
    with transaction():
        blocking.unblock(owner)
    assert gets_in(visit, seat.path)


def test_a_blocked_mailbox_is_not_invited(term, parent, ann):
    story.block(ann)
    form = parent.get(f"/seats/{open_seats(term)[0].id}/invite")
    assert "cannot be used here" in form.submit(
        "Send the invitation", email="ann+1@example.com"
    ).error("email")
    preview = paste(parent, term, "ann@example.com\nann+2@example.com\neva@example.com")
    assert preview.heading == "1 person will be invited"


def test_a_copied_link_outranks_exported_ones_in_a_smaller_renewal(term, parent, visit, time):
    parent.get(f"/families/{term.family_id}/seats.csv")
    story.note(open_seats(term)[0], "For Grandpa")
    renewed = story.renew(term, "duo_year")
    copied = story.copy(open_seats(term)[-1])
    assert open_seats(renewed)[0].note is None
    time.set("2028-04-01 10:00")
    assert gets_in(visit, copied.path)


@pytest.mark.both_databases
def test_the_owner_hears_when_a_newcomer_takes_the_next_terms_own_link(term, parent, ann, bob):
    story.join(term, ann)
    renewed = story.renew(term, "duo_year")
    parent.get(f"/families/{term.family_id}/staying/{renewed.id}").submit("Save", staying=None)
    story.copy(open_seats(renewed)[0])
    story.join(term, bob)
    assert story.members_of(renewed) == {bob}
    assert len(story.mails("family_links_reused")) == 1


def test_the_history_says_when_a_list_takes_a_copied_links_next_term(term, parent, visit):
    copied = story.copy(open_seats(term)[0])
    story.renew(term, "duo_year")
    page = paste(parent, term, "a@example.com").submit("Send the invitations")
    assert "1 link that may have been handed out ends with the present period." in page.text
    assert gets_in(visit, copied.path)


def test_the_only_place_is_not_asked_about_just_for_having_been_shown(owner, visit):
    buy_term(owner, "duo_year")
    form = visit(owner).get("/subscriptions").submit("Share a place").follow("Invite by email")
    assert "will then work for them alone" in form.text
    assert not form.html.select("[type=checkbox]")


def test_an_invitee_at_the_join_link_takes_their_own_place(owner, visit):
    term = buy_term(owner, "team_year", 2)
    story.invite(open_seats(term)[0], "eva@example.com")
    copied = story.copy(open_seats(term)[0])
    assert gets_in(visit, join_link(term).path, "eva@example.com")
    assert gets_in(visit, copied.path)


def test_a_second_click_by_staff_spends_no_second_pass(owner, ann, support):
    term = buy_term(owner, "patron_year")
    form = support.get(f"/admin/seats/{story.copy(open_seats(term)[0]).id}/activate")
    for _click in range(2):
        form.submit("Activate for a customer", email=ann.email)
    assert len(story.seats_of(term, "accepted")) == 1


def test_a_link_that_was_sent_by_hand_can_be_spared_by_a_tick(term, parent, visit):
    shown = parent.get("/subscriptions").submit("Share a place")
    link = shown.html.select_one(".link-box input")["value"]
    form = shown.follow("Invite by email")
    form.submit("Send the invitation", email="a@example.com", is_with_another="y")
    assert len(story.mails("family_invitation")) == 1
    assert gets_in(visit, link)


def test_an_invitation_gets_its_other_place_although_the_link_was_used_meanwhile(term, parent, ann):
    copied = story.copy(open_seats(term)[0])
    form = parent.get(f"/seats/{copied.id}/invite")
    story.activate(copied, ann)
    form.submit("Send the invitation", email="a@example.com")
    assert len(story.mails("family_invitation")) == 1


def test_the_other_place_is_not_one_whose_link_has_expired(owner, ann, support, time):
    story.edit_type("family_year", family={"link_lifetime": "30 days"})
    term = buy_term(owner)
    time.passes(days=20)
    story.as_owner(seats.new_link, open_seats(term)[0])
    fresh = story.copy(open_seats(term)[-1])
    time.passes(days=15)
    support.sign_in_again().get(f"/admin/seats/{fresh.id}/activate").submit(
        "Activate for a customer", email=ann.email
    )
    assert story.members_of(term) == {ann}
    assert fresh.is_open


def test_ticked_former_members_are_counted_before_anything_is_sent(owner, ann, bob, visit):
    term = buy_term(owner, "team_year", 1)
    for user in (ann, bob):
        story.remove(story.join(term, user))
    story.copy(open_seats(term)[0])
    preview = paste(visit(owner), term, f"{ann.email}\n{bob.email}")
    assert "Tick someone first." in preview.submit("Send the invitations").text
    too_many = preview.submit("Send the invitations", former=[ann.email, bob.email])
    assert "Open places: 1." in too_many.text
    warned = too_many.submit("Send the invitations", former=ann.email)
    assert WARNING in warned.text
    assert story.mails("family_invitation") == []
    warned.submit("Send the invitations")
    assert len(story.mails("family_invitation")) == 1


@pytest.mark.both_databases
def test_cards_and_the_export_say_when_a_place_starts_later(owner, visit):
    term = buy_term(owner, "team_year", 1)
    story.renew(term, count=2)
    browser, path = visit(owner), f"/families/{term.family_id}"
    assert browser.get(f"{path}/cards").text.count("from 10 March 2028") == 1
    assert browser.get(f"{path}/seats.csv").response.text.count("from 10 March 2028") == 1


def test_a_running_pass_is_not_called_ended(owner, ann, visit, time):
    term = buy_term(owner, "patron_year")
    time.set("2028-03-09 10:00")
    seat = story.join(term, ann)
    time.set("2028-03-12 10:00")
    assert visit().get(seat.path).heading == "This link has already been used"


def test_an_invitation_is_not_said_to_be_resent_to_a_blocked_invitee(term, parent, ann):
    seat = story.invite(open_seats(term)[0], ann.email)
    story.block(ann)
    assert "cannot be used here" in parent.get(f"/seats/{seat.id}").submit("Resend").text

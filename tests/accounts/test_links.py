"""A link that signs in is for one person at one address, and others cannot take all ways in."""

import pytest

from portal.accounts import users
from portal.accounts.models import Role
from portal.core.transactions import transaction
from portal.family.inviting import join_links
from portal.privacy import erasure
from tests.support import story
from tests.support.story import PASSWORD, access_of, invite, link_in, open_seats

pytestmark = pytest.mark.one_database

NEW = "a brand new password"


@pytest.fixture
def seat(owner):
    return open_seats(story.buy_term(owner))[0]


@pytest.mark.parametrize("role", [Role.ADMIN, None])
def test_a_kept_invitation_never_signs_in_as_the_seats_next_invitee(owner, visit, time, role):
    victim = story.confirm(story.person("victim@example.com", role=role))
    term = story.buy_term(owner, "duo_year")
    spare = story.person("spare@example.com")
    invite(open_seats(term)[0], spare.email)
    kept = link_in("family_invitation")
    time.passes(hours=2)
    story.move(term.subscription, end="2027-03-10 11:00")
    story.confirm(spare)
    with transaction():
        erasure.erase(spare, by=story.as_customer(spare))
    story.move(term.subscription, end="2028-03-10 10:00")
    invite(open_seats(term)[0], victim.email)

    thief = visit()
    thief.post(kept)
    assert not thief.is_signed_in
    assert open_seats(term) == []
    assert kept.split("/")[4] not in link_in("family_invitation")


def test_an_invitation_never_signs_in_as_staff(seat, visit):
    boss = story.confirm(story.person("boss@example.com", role=Role.ADMIN))
    invite(seat, boss.email)
    reader = visit()
    reader.post(link_in("family_invitation"))
    assert not reader.is_signed_in
    assert visit(boss).get(link_in("family_invitation")).submit("Accept").heading == "You're in"


def test_a_link_dies_when_its_address_changes_hands(seat, ann, bob, visit):
    invite(seat, story.confirm(ann).email)
    kept = link_in("family_invitation")
    story.change_address(visit(ann), "ann@new.example.com")
    story.change_address(visit(bob), "ann@example.com")

    former_holder = visit()
    former_holder.post(kept)
    assert not former_holder.is_signed_in


@pytest.mark.parametrize("was_confirmed", [True, False])
def test_an_invitation_follows_someone_who_changed_their_address(seat, ann, visit, was_confirmed):
    invite(seat, story.confirm(ann).email if was_confirmed else ann.email)
    browser = visit(ann)
    story.change_address(browser, "ann@new.example.com")

    page = browser.get(link_in("family_invitation"))
    page.submit("Activate my access" if was_confirmed else "Accept as ann@new.example.com")

    assert (seat.member, users.find("ann@example.com")) == (ann, None)
    assert "signed in as ann@new.example.com" in browser.get("/account").text


def test_a_former_address_leads_to_its_account_only_for_what_was_sent_before(
    seat, owner, ann, visit, time
):
    invite(seat, story.confirm(ann).email)
    before = story.give(owner, ann.email)
    time.passes(days=1)
    story.change_address(visit(ann), "ann@new.example.com")
    time.passes(days=1)
    after = story.give(owner, "ann@example.com")
    later_seat = open_seats(story.buy_term(story.person("second@example.com")))[0]
    invite(later_seat, "ann@example.com")

    assert "reserved" in visit(ann).get(later_seat.path).heading
    time.passes(days=7)
    story.work()
    zone = visit(ann).get("/subscriptions")
    assert zone.text.count("is sharing") == 1
    assert zone.submit("Accept").heading == "You're in"
    time.set("2027-12-25")
    story.work()
    assert (before.recipient, after.recipient.email) == (ann, "ann@example.com")
    assert story.mails("new_subscription_gift", "ann@new.example.com")


def test_an_address_that_was_never_proved_leads_nowhere_once_it_is_left(
    seat, owner, register, time
):
    registrant = register("bob@example.com")
    invite(seat, "bob@example.com")
    gift = story.give(owner, "bob@example.com")
    story.change_address(registrant, "mallory@example.com")

    assert "is sharing" not in registrant.get("/subscriptions").text
    assert "reserved" in registrant.get(seat.path).heading
    time.set("2027-12-25")
    story.work()
    assert gift.recipient.email == "bob@example.com"


@pytest.mark.parametrize("chosen", ["ann@example.com", "bob@example.com"])
def test_an_invitation_opened_in_another_account_asks_which_one(seat, ann, bob, visit, chosen):
    invite(seat, story.confirm(ann).email)
    browser = visit(bob)
    page = browser.get(link_in("family_invitation"))
    assert "You are signed in as bob@example.com" in page.text

    page.submit(f"Accept as {chosen}")
    assert seat.member.email == chosen
    assert f"signed in as {chosen}" in browser.get("/account").text


def test_a_sign_in_link_says_whom_it_will_sign_out(ann, bob, visit):
    visit().post("/login/link", {"email": story.confirm(ann).email})
    page = visit(bob).get(link_in("sign_in_link"))
    assert "You are signed in as bob@example.com. Going on signs you out" in page.text


def test_asking_to_move_to_an_address_uses_up_none_of_its_ways_in(ann, bob, visit):
    stranger = visit(ann)
    for _ in range(6):
        stranger.post("/account/address", {"email": bob.email, "password": PASSWORD})
    for _ in range(10):
        visit().post("/login", {"email": bob.email, "password": "wrong"})

    for path, notice in {
        "/login/link": "sign_in_link",
        "/forgot-password": "password_reset",
    }.items():
        assert visit().post(path, {"email": bob.email}).status == 200
        assert story.mails(notice, bob.email)


def test_whoever_else_asks_for_links_the_holder_has_one_that_works(bob, visit, time):
    story.confirm(bob)
    for _ in range(8):
        visit().post("/login/link", {"email": bob.email})
    time.passes(minutes=55)
    assert visit().post("/login/link", {"email": bob.email}).status == 200
    time.passes(minutes=10)

    assert visit().get(link_in("sign_in_link")).submit("Sign in").heading == "My subscriptions"
    assert len(story.mails("sign_in_link")) == 6


def test_a_registrant_cannot_end_the_links_that_the_holder_was_sent(seat, register, visit):
    registrant = register("bob@example.com")
    invite(seat, "bob@example.com")
    visit().post("/forgot-password", {"email": "bob@example.com"})
    registrant.post("/account/password", {"current_password": PASSWORD, "password": NEW})

    assert visit().get(link_in("password_reset")).heading == "Change the password"
    visit().get(link_in("family_invitation")).follow("Choose a new password").submit(
        "Accept", password="the holder's own"
    )
    assert (access_of(registrant.user), registrant.is_signed_in) == ({"web"}, False)


def test_erasing_leaves_an_invitation_sent_to_a_former_address_after_the_change(
    owner, ann, visit, time
):
    browser = visit(story.confirm(ann))
    story.change_address(browser, "ann@new.example.com")
    time.passes(days=1)
    seat = invite(open_seats(story.buy_term(owner))[0], "ann@example.com")
    browser.post("/account/erase", {"password": PASSWORD})
    assert ann.erased_at
    assert (seat.status, seat.invited_email) == ("created", "ann@example.com")


@pytest.fixture
def moved(owner, ann, visit, time):
    """A seat to which Ann was invited before she changed her address."""
    seat = open_seats(story.buy_term(owner, "duo_year"))[0]
    invite(seat, story.confirm(ann).email, message="For Ann alone")
    time.passes(days=1)
    story.change_address(visit(ann), "ann@new.example.com")
    time.passes(days=1)
    return seat


def test_the_next_holder_does_not_get_an_invitation_sent_before_the_change(moved, register):
    successor = register("ann@example.com")
    successor.get(link_in("address_confirmation")).submit("Confirm my address")
    is_shown = "For Ann alone" in successor.get("/subscriptions").text
    successor.post(f"/invitations/{moved.id}/accept")
    assert (is_shown, moved.member) == (False, None)


def test_a_join_link_gives_a_moved_invitee_the_seat_kept_for_them(moved, owner, ann, visit):
    for number, seat in enumerate(open_seats(moved.term)):
        story.activate(seat, story.person(f"p{number}@example.com"))
    with transaction():
        link = join_links.set_link(moved.family, moved.type_id, [], by=story.as_customer(owner))
    page = visit(ann).post(link.path)
    assert moved.member == ann, page.text

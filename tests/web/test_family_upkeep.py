"""Looking after a family's people: managers, ticks, old lists and hand-overs."""

import re

import pytest

from portal.backoffice import merging
from portal.core.transactions import transaction
from portal.family import managers
from portal.family.inviting import join_links
from portal.orders import family_transfer
from portal.privacy import erasure
from tests.support import story
from tests.support.story import PASSWORD, buy_term, join, members_of, open_seats

pytestmark = pytest.mark.one_database


@pytest.fixture
def team(owner):
    return buy_term(owner, "team_year", 30)


@pytest.fixture
def manager(team, bob):
    story.confirm(bob)
    with transaction():
        managers.appoint(team.family, bob.email, by=story.STAFF)
    return join(team, bob)


def page_of(term):
    return f"/families/{term.family_id}"


@pytest.mark.parametrize("stays", [False, True])
def test_removing_a_manager_ends_both_unless_the_owner_says_otherwise(
    team, manager, owner, bob, visit, stays
):
    page = visit(owner).get(page_of(team))
    assert page.texts(".seat .badge") == ["Manager"]
    question = page.place().follow("Remove")
    assert "They also stop being a manager." in question.text
    question.submit("Remove", stays_manager="y" if stays else None)
    assert story.access_of(bob) == set()
    assert visit(bob).get(page_of(team)).status == (200 if stays else 404)
    assert ("no longer manage" in story.text_of(story.mails("family_member_removed")[0])) != stays


@pytest.mark.parametrize("stays", [False, True])
def test_removing_a_ticked_manager_ends_both_too(team, manager, owner, bob, visit, stays):
    question = visit(owner).get(page_of(team)).submit("Remove ticked", seat=str(manager.id))
    assert f"stop being managers: {bob.email}." in question.text
    question.submit("Remove", stays_manager="y" if stays else None)
    assert (bob in team.family.managers) == stays


@pytest.mark.parametrize("stays", [False, True])
def test_the_api_removes_a_manager_in_the_same_way(team, manager, owner, bob, api, stays):
    api.as_user(owner).post("family/release", code=manager.code, stays_manager=stays)
    assert (bob in team.family.managers) == stays


def test_a_manager_who_gives_up_their_place_goes_on_managing(team, manager, bob):
    story.leave(manager)
    assert bob in team.family.managers


@pytest.mark.both_databases
def test_ticks_last_through_paging_searching_and_a_second_thought(team, owner, visit):
    seats = [join(team, story.person(f"p{n}@example.com", None)) for n in range(23)]
    first, twentieth, found, last = (str(seats[n].id) for n in (0, 19, 7, 22))
    page = visit(owner).get(page_of(team)).submit("Next", seat=[first, twentieth])
    assert page.texts(".ticked-elsewhere label") == ["p0@example.com", "p19@example.com"]
    assert "csrf" not in page.response.request.url
    page = page.submit("Search", search="p7@", seat=[first, twentieth, last])
    question = page.submit("Remove ticked", seat=[first, twentieth, last, found])
    question = question.follow("Back").submit("Remove ticked")
    page = question.submit("Remove")
    assert "4 members were removed." in page.text
    assert len(members_of(team)) == 19
    assert not page.html.select("[name=seat][checked]")


@pytest.mark.both_databases
def test_too_many_ticks_are_refused_and_not_cut(team, owner, ann, visit):
    ticks = [join(team, ann).id, *range(1000, 1300)]
    page = visit(owner).post(f"{page_of(team)}/selection/remove", {"seat": ticks, "confirmed": 1})
    assert "Tick at most 300 people" in page.text
    assert members_of(team) == {ann}


def test_a_full_teams_join_link_shows_and_can_be_switched_off(owner, ann, visit):
    term = buy_term(owner, "team_year", 1)
    with transaction():
        join_links.set_link(term.family, next(iter(term.seating.counts)), [], by=story.STAFF)
    join(term, ann)
    browser = visit(owner)
    for path in ("/subscriptions", page_of(term)):
        assert "A join link is on." in browser.get(path).text
    browser.get(page_of(term)).follow("Change it or switch it off").submit("Switch off")
    page = browser.get(page_of(term))
    assert "A join link is on." not in page.text
    assert "Switch on" in page.follow("Join link").text


def test_a_new_owner_is_listed_once_uses_no_place_and_both_hear_of_the_card(owner, ann, visit):
    renewal = story.save_card(story.order(owner, "family_year", paid=True))
    family = renewal.family
    join(family.current_term, ann)
    form = visit(owner).get(page_of(family.current_term)).follow("Hand this subscription over")
    assert "Your card stops renewing it." in form.text
    form.submit("Ask them to take over", email=ann.email)
    offer = visit(ann).get("/subscriptions")
    assert "does not renew automatically" in offer.text
    page = offer.submit("Accept")
    assert len(page.texts(".people li")) == 1
    assert len(open_seats(family.current_term)) == 4
    assert story.access_of(ann) == {"web"}
    to_old, to_new = map(story.text_of, story.mails("family_transferred"))
    assert "Your card stops renewing it." in to_old
    assert "does not renew automatically" in to_new
    with transaction():
        family_transfer.transfer(family, owner, by=story.STAFF)
    assert not any(each.is_on for each in story.plans_with_card(owner))


def test_a_new_owner_keeps_a_place_that_gives_them_more(team, ann):
    join(team, ann)
    with transaction():
        family_transfer.transfer(team.family, ann, by=story.STAFF)
    assert members_of(team) == {ann}


def test_an_owner_merged_with_a_member_uses_no_place(owner, ann):
    term = buy_term(owner)
    join(term, ann)
    with transaction():
        merging.merge(ann, owner, by=story.STAFF)
    assert len(open_seats(term)) == 4


def test_no_page_shows_the_stand_in_for_an_erased_address(owner, ann, visit, admin):
    term = buy_term(owner)
    seat = story.invite(open_seats(term)[0], ann.email)
    story.note(open_seats(term)[0], f"Ask {ann.email}")
    story.activate(seat, story.confirm(ann))
    gift = story.give(owner, ann.email, when="2027-03-10 10:00")
    story.work()
    with transaction():
        erasure.erase(ann, by=story.STAFF)
    assert "An erased account was invited." in visit(owner).get(f"{page_of(term)}/history").text
    pages = [visit(owner).get(path) for path in ("/subscriptions", "/gifts", gift.payment.path)]
    assert "@erased" not in visit(owner).get(f"{page_of(term)}/seats.csv").response.text
    staff_paths = (
        page_of(term),
        f"/customers/{owner.id}",
        f"/gifts/{gift.id}",
        "/gifts/",
        f"/payments/{gift.payment_id}",
    )
    pages += [admin.get(f"/admin{path}") for path in staff_paths]
    assert [page.status for page in pages] == [200] * 8
    assert [page.url for page in pages if re.search(r"\d@erased", page.text)] == []


def test_a_typed_name_goes_to_an_account_that_has_none(owner, ann, visit):
    term = buy_term(owner)
    named = story.person("eva@example.com", first_name="Eva")
    for user in (ann, named):
        story.activate(story.invite(open_seats(term)[0], user.email, "Anna Malá"), user)
    assert ann.name == "Anna Malá"
    assert named.name == "Eva"


def test_a_registrant_does_not_learn_the_typed_name_but_the_owner_still_sees_it(owner, visit):
    seat = story.invite(open_seats(buy_term(owner))[0], "eva@example.com", "Eva Malá")
    visit().get(seat.path).submit("Activate my access", email="eva@example.com", password=PASSWORD)
    assert seat.member.name == ""
    assert "Eva Malá" in visit(owner).get("/subscriptions").text


def test_an_old_list_marks_those_who_went_and_invites_them_only_if_ticked(
    team, owner, ann, bob, visit, api
):
    story.remove(join(team, ann))
    story.leave(join(team, bob))
    addresses = f"{ann.email}\n{bob.email}\neva@example.com"
    answer = api.as_user(owner).open("POST", "family/invite-list?dry_run=1", data=addresses)
    assert answer.json["former"] == [ann.email, bob.email]
    form = visit(owner).get(f"{page_of(team)}/invite-list")
    preview = form.submit("Check the list", pasted=addresses)
    assert preview.heading == "1 person will be invited"
    assert preview.texts("#former label") == [ann.email, bob.email]
    preview.submit("Send the invitations", former=bob.email)
    assert {mail.recipient for mail in story.mails("family_invitation")} == {
        bob.email,
        "eva@example.com",
    }


def test_a_reminder_and_a_resend_keep_the_day_of_the_invitation(owner, visit, time):
    story.invite(open_seats(buy_term(owner))[0], "eva@example.com")
    time.passes(days=8)
    story.work()
    assert len(story.mails("family_invitation_reminder")) == 1
    page = visit(owner).get("/subscriptions").place().submit("Resend")
    assert "invited on 10 March 2027" in page.text


def test_an_ended_family_can_be_renewed_from_the_zone(owner, ann, visit, time):
    join(buy_term(owner), ann)
    time.set("2028-05-01 10:00")
    assert ann.email in visit(owner).get("/subscriptions").follow("Renew").text
    story.buy(owner, "web_month")
    assert len(visit(owner).get("/subscriptions").html.select("#past a[href$=renew]")) == 1


def test_a_parent_is_not_offered_their_childs_place(owner, visit):
    story.invite(open_seats(buy_term(owner))[0], "olga+anna@example.com")
    page = visit(owner).get(story.link_in("family_invitation"))
    assert page.texts("main button") == ["Accept as olga+anna@example.com", "Decline"]
    assert "Going on signs you out of that account." in page.text


@pytest.mark.parametrize("way", ["accepts as another account", "changes address"])
def test_a_list_knows_a_member_by_the_address_that_it_has(team, owner, ann, visit, way):
    listed = "work@example.com"
    if way == "changes address":
        listed = ann.email
        seat = join(team, story.confirm(ann))
        story.change_address(visit(ann), "private@example.com")
    else:
        seat = story.invite(open_seats(team)[0], listed)
        visit(ann).get(story.link_in("family_invitation")).submit(f"Accept as {ann.email}")
    form = visit(owner).get(f"{page_of(team)}/invite-list")
    assert "or has a place" in form.submit("Check the list", pasted=listed).text
    story.remove(seat)
    assert form.submit("Check the list", pasted=listed).texts("#former label") == [listed]


def test_the_owner_hears_when_someone_else_ends_a_managers_role(team, manager, owner, bob):
    story.stop(manager.subscription)
    assert team.family.managers == []
    (mail,) = story.mails("family_manager_removed", owner.email)
    assert bob.email in story.text_of(mail)


@pytest.mark.both_databases
def test_a_manager_whose_added_place_is_refunded_stops_being_one(owner, ann, bob, time):
    term = buy_term(owner, "team_year", 1)
    join(term, ann)
    added = story.add_seats(term, 1)
    time.passes(hours=1)
    join(term, bob)
    with transaction():
        managers.appoint(term.family, bob.email, by=story.STAFF)
    story.settle(added, "refunded")
    assert term.family.managers == []


@pytest.mark.both_databases
def test_ticking_both_places_of_a_manager_warns(owner, bob, visit):
    term = buy_term(owner, "company_year", mix={"member_web": 10, "member_club": 1})
    with transaction():
        managers.appoint(term.family, bob.email, by=story.STAFF)
    ticks = [str(story.activate(open_seats(term)[index], bob).id) for index in (0, -1)]
    page = visit(owner).get(page_of(term))
    assert "stop being" not in page.submit("Remove ticked", seat=ticks[0]).text
    assert "stop being managers" in page.submit("Remove ticked", seat=ticks).text


@pytest.mark.both_databases
def test_ticks_last_through_a_failed_search_and_the_end_of_the_term(team, owner, ann, visit, time):
    tick = str(join(team, ann).id)
    renewed = story.renew(team, count=30)
    time.set("2028-03-10 09:00")
    page = visit(owner).get(page_of(team)).submit("Search", search="nobody", seat=tick)
    question = page.follow("Show all").submit("Remove ticked")
    time.set("2028-03-10 11:00")
    question.submit("Remove")
    assert members_of(renewed) == set()
    assert "Tick a member" not in question.submit("Remove").text

"""What the pages say of a renewal with fewer places, and choosing who stays in it."""

import pytest

from tests.support import story
from tests.support.story import buy_term, join, members_of, open_seats

CHOOSE = "Choose who stays from 10 March 2028"

pytestmark = pytest.mark.one_database


@pytest.fixture
def team(owner):
    return buy_term(owner, "team_year", 30)


def page_of(term):
    return f"/families/{term.family_id}"


@pytest.fixture
def crowded(owner, ann, bob):
    """Ann and Bob are in and Eva is invited, and the renewal has room for Ann."""
    term = buy_term(owner)
    join(term, ann)
    join(term, bob)
    story.invite(open_seats(term)[0], "eva@example.com")
    return story.renew(term, "duo_year")


def seat_id_of(user, term):
    return str(next(seat.id for seat in story.seats_of(term, "accepted") if seat.member is user))


def test_each_term_shows_its_own_count_and_date(crowded, owner, visit, support):
    for page in (visit(owner).get("/subscriptions"), support.get(f"/admin{page_of(crowded)}")):
        assert page.texts(".lead") == ["2 of 4 places taken · until 10 March 2028"]
        assert page.texts(".later") == ["Then: 1 of 1 place taken · 10 March 2028 to 10 March 2029"]


def test_a_renewal_of_the_same_type_with_fewer_places_has_its_own_line(team, owner, ann, visit):
    join(team, ann)
    story.renew(story.renew(team, count=30), count=12)
    page = visit(owner).get(page_of(team))
    assert page.texts(".lead") == ["1 of 30 places taken · until 10 March 2029"]
    assert page.texts(".later") == ["Then: 1 of 12 places taken · 10 March 2029 to 10 March 2030"]


def test_the_order_names_the_invitations_and_links_that_it_leaves_out(owner, ann, visit, time):
    term = buy_term(owner, "team_year", 5)
    join(term, ann)
    story.invite(open_seats(term)[-1], "first@example.com")
    time.passes(hours=1)
    story.invite(open_seats(term)[0], "second@example.com")
    story.copy(open_seats(term)[0])
    browser = visit(owner)
    url = browser.get("/subscriptions").follow("Renew").url
    form = {"subscription_type": "team_year", "preview": ""}
    assert browser.post(url, form | {"count": 4}).texts("#left-out p") == []
    assert browser.post(url, form | {"count": 2}).texts("#left-out p") == [
        "1 invitation ends with the present period: second@example.com.",
        "1 link that may have been handed out ends with the present period.",
    ]
    renewed = story.renew(term, count=2)
    assert [seat.invited_email for seat in story.seats_of(renewed, "created")] == [
        "first@example.com"
    ]


def test_the_owner_changes_who_stays_and_changes_it_back(crowded, owner, ann, bob, visit):
    browser = visit(owner)
    form = browser.get(story.link_in("family_no_room"))
    for _click in range(2):
        form.submit("Save", staying=seat_id_of(bob, crowded.previous))
    assert members_of(crowded) == {bob}
    assert story.access_of(ann) == {"web"}
    assert story.access_of(ann, "2028-04-01") == set()
    assert story.access_of(bob, "2028-04-01") == {"web"}
    assert len(story.mails("family_member_not_renewed", ann.email)) == 1
    assert len(story.mails("family_member_restored", bob.email)) == 1
    form = browser.get("/subscriptions").follow(CHOOSE)
    form.submit("Save", staying=seat_id_of(ann, crowded.previous))
    assert members_of(crowded) == {ann}


def test_an_invitee_who_was_chosen_gets_both_terms(crowded, owner, visit):
    invited = story.seats_of(crowded.previous, "created")[0]
    visit(owner).get("/subscriptions").follow(CHOOSE).submit("Save", staying=str(invited.id))
    eva = story.person("eva@example.com")
    story.activate(invited, eva)
    assert members_of(crowded) == {eva}


def test_choosing_more_people_than_places_changes_nothing(crowded, owner, ann, bob, visit):
    form = visit(owner).get("/subscriptions").follow(CHOOSE)
    both = [seat_id_of(user, crowded.previous) for user in (ann, bob)]
    with story.unchanged():
        page = form.submit("Save", staying=both)
    assert "That is 1 person more than there are places." in page.text
    assert len(page.html.select("[name=staying][checked]")) == 2


def test_who_stays_cannot_be_changed_once_the_term_has_started(crowded, owner, bob, visit, time):
    time.set("2028-03-09 10:00")
    form = visit(owner).get("/subscriptions").follow(CHOOSE)
    seat_id = seat_id_of(bob, crowded.family.terms[0])
    time.set("2028-03-11 10:00")
    assert "only until the next period starts" in form.submit("Save", staying=seat_id).text
    assert bob not in members_of(crowded)


@pytest.mark.both_databases
def test_someone_who_was_not_chosen_is_back_if_the_small_term_is_refunded(
    crowded, owner, ann, bob, visit
):
    last = story.renew(crowded, "family_year")
    form = visit(owner).get("/subscriptions").follow(CHOOSE)
    form.submit("Save", staying=seat_id_of(bob, crowded.previous))
    assert members_of(last) == {bob}
    story.refund(crowded.subscription)
    assert members_of(last) == {ann, bob}


def test_an_owners_own_place_does_not_push_a_member_out_of_a_renewal(owner, ann, visit, time):
    term = buy_term(owner, "team_year", 2)
    join(term, owner)
    time.passes(hours=1)
    join(term, ann)
    order = {"subscription_type": "duo_year", "preview": ""}
    assert "does not fit" not in visit(owner).post(f"{page_of(term)}/renew", order).text
    assert members_of(story.renew(term, "duo_year")) == {ann}
    assert story.mails("family_no_room") == []


def test_an_owner_who_takes_a_place_now_takes_none_in_a_term_that_covers_them(team, owner):
    renewed = story.renew(team, "family_year")
    join(team, owner)
    assert members_of(renewed) == set()


def test_an_unticked_invitee_who_accepts_does_not_get_the_next_term(owner, ann, visit):
    term = buy_term(owner)
    seat = story.invite(open_seats(term)[0], ann.email)
    renewed = story.renew(term, "duo_year")
    visit(owner).get("/subscriptions").follow(CHOOSE).submit("Save", staying=None)
    story.activate(seat, ann)
    assert members_of(renewed) == set()


def test_a_choice_of_someone_who_has_just_left_changes_nothing(crowded, owner, ann, bob, visit):
    form = visit(owner).get("/subscriptions").follow(CHOOSE)
    seat_id = seat_id_of(bob, crowded.previous)
    story.leave(story.seats_of(crowded.previous, "accepted")[1])
    assert "is no longer there" in form.submit("Save", staying=seat_id).text
    assert members_of(crowded) == {ann}


def test_the_choice_names_those_who_have_only_the_next_term(crowded, owner, visit):
    browser = visit(owner)
    browser.get("/subscriptions").follow(CHOOSE).submit("Save", staying=None)
    join(crowded, story.person("late@example.com"))
    assert "only from then: late@example.com" in browser.get("/subscriptions").follow(CHOOSE).text

import pytest

from portal.demo import steps
from portal.family import queries, seats
from tests.support import story
from tests.support.story import buy_term, join, open_seats

pytestmark = pytest.mark.one_database


def test_the_owner_sees_links_and_members_and_a_member_only_the_owner(owner, ann, bob, visit):
    term = buy_term(owner)
    join(term, ann), join(term, bob)
    page = visit(owner).get("/subscriptions")
    assert "2 of 4 places taken · until 10 March 2028" in page.text
    assert [box["value"] for box in page.html.select(".link-box input")] == [
        seat.url for seat in open_seats(term)
    ]
    assert page.texts(".people p") == ["Olga Owner that is you", ann.email, bob.email]
    assert "since 10 March 2027" in page.place().text

    page = visit(ann).get("/subscriptions")
    assert "shared by Olga Owner" in page.text
    assert not any(secret in page.response.text for secret in (bob.email, "/activate/", "150"))


def test_a_note_stays_text_and_is_in_the_history(owner, visit):
    buy_term(owner)
    form = visit(owner).get("/subscriptions").place().follow("Note")
    assert "at most 500" in form.submit("Save", note="x" * 501).error("note")
    page = form.submit("Save", note="<b>Grandpa</b>")
    assert page.texts(".note") == ["<b>Grandpa</b>"]
    assert "A note was changed." in page.follow("Details and history").text


def test_an_open_seat_has_a_qr_code(owner, visit):
    buy_term(owner)
    assert visit(owner).get("/subscriptions").place().follow("QR code").html.select("svg.qr")


def test_someone_elses_family_and_seats_do_not_exist(owner, ann, visit):
    seat = join(buy_term(owner), ann)
    member = visit(ann)
    paths = [f"/families/{seat.family.id}", f"/seats/{seat.id}/note", f"/seats/{seat.id}/qr"]
    assert {member.get(path).status for path in [*paths, f"/families/{10**30}"]} == {404}


def test_a_large_family_shows_its_first_rows_and_leads_to_the_rest(owner, visit):
    buy_term(owner, "company_year", mix={"member_web": 55, "member_club": 5})
    page = visit(owner).get("/subscriptions")
    assert page.texts(".tallies .badge") == ["Web: 0 of 55", "Club: 0 of 5"]
    assert len(page.texts(".seat")) == 3
    page = page.follow("See who is in").follow("See all links")
    assert (len(page.texts(".seat")), len(page.submit("Next").texts(".seat"))) == (50, 10)


@pytest.mark.parametrize("path", ["/subscriptions", "/families/{}"])
def test_queries_do_not_grow_with_seats_or_members(owner, bob, visit, path):
    small, large = buy_term(owner, "team_year", 50), buy_term(bob, "team_year", 10_000)
    members = story.people(6)
    join(small, members[0])
    for member, seat in zip(members, open_seats(large), strict=False):
        story.activate(seat, member)
    counts = []
    for term in (small, large):
        browser, url = visit(term.family.owner), path.format(term.family_id)
        with story.statements() as seen:
            browser.get(url)
        counts.append(len(seen))
    assert counts[0] == counts[1] <= 10


def test_a_plan_is_one_card_and_takes_at_most_ten_queries(owner, ann, visit, pretend_bank):
    steps.buy_by_card(owner, "family_year", "good")
    join(queries.owned_by(owner)[0].current_term, ann)
    browser = visit(owner)
    with story.statements() as seen:
        (card,) = browser.get("/subscriptions").texts(".plan")
    assert len(seen) <= 10
    assert all(part in card for part in ("until 10 March 2028", "charge €150.00", ann.email))
    story.buy(ann, "web_month"), story.buy(ann, "web_month")
    assert visit(ann).get("/subscriptions").texts(".plan .lead") == [
        "until 10 March 2028",
        "10 March 2028 to 10 May 2028",
    ]


@pytest.mark.both_databases
def test_each_press_shares_another_link_until_all_have_been_given(owner, visit, time):
    term, zone = buy_term(owner), visit(owner).get("/subscriptions")
    story.note(open_seats(term)[0], "For Grandpa")
    pages = [zone.submit("Share a place") for _ in range(4)]
    assert [page.html.select_one(".link-box input")["value"] for page in pages] == [
        open_seats(term)[index].url for index in (3, 2, 1, 3)
    ]
    assert ["sent this link before" in page.text for page in pages] == [False] * 3 + [True]
    form = pages[0].follow("Invite by email")
    assert "olga+anicka@example.com" in form.submit(
        "Send the invitation", email=owner.email, name="Anička"
    ).error("email")


def test_a_companys_pages_list_everyone_once_with_the_invited_first(owner, visit):
    term = buy_term(owner, "team_year", 50)
    members = story.people(23)
    for member, seat in zip(members, open_seats(term), strict=False):
        story.activate(seat, member)
    for number, seat in enumerate(open_seats(term)[:19]):
        story.invite(seat, f"invited{number:02}@example.com")
    story.renew(term, count=50)
    pages = [visit(owner).get(f"/families/{term.family_id}?page={n}") for n in (1, 2, 3)]
    assert [name for page in pages for name in page.texts(".roster tbody th")] == [
        *(f"invited{number:02}@example.com" for number in range(19)),
        *(member.email for member in members),
    ]
    assert (pages[0].texts("#open summary"), "Page 3 of 3" in pages[2].text) == (
        ["8 open places"],
        True,
    )


def test_the_front_page_lists_only_what_is_on_sale(visit):
    names = visit().get("/").texts(".offer h3")
    assert names == ["Family Recommended", "Duo", "Team", "Web, monthly", "Web, yearly", "Patron"]


def test_a_member_sees_no_note_about_them(owner, ann, visit):
    seat, member = join(buy_term(owner), ann), visit(ann)
    story.as_owner(seats.write_note, seat, "Never pays back")
    for path in ("/subscriptions", seat.path, f"/seats/{seat.id}/leave"):
        assert "Never pays back" not in member.get(path).response.text


def test_a_subscription_stopped_before_its_start_is_not_shown(ann, visit):
    story.grant(ann, "web_year")
    queued, browser = story.grant(ann, "web_month"), visit(ann)
    assert "Web, monthly" in browser.get("/subscriptions").text
    story.stop(queued)
    assert "Web, monthly" not in browser.get("/subscriptions").text


@pytest.mark.both_databases
def test_an_owner_gives_up_their_own_place_in_words_that_fit(owner, visit):
    term = story.buy_term(owner, "team_year", 3)
    zone = visit(owner).get("/subscriptions").submit("Take a place myself")
    question = zone.follow("Give up my place")
    assert (question.heading, story.members_of(term)) == ("Give up your own place?", {owner})
    question.submit("Give up my place")
    assert story.members_of(term) == set()


def test_a_gift_whose_order_was_canceled_promises_no_delivery(owner, visit):
    story.settle(story.give(owner, "eva@example.com", paid=False).payment, "canceled")
    text = visit(owner).get("/gifts").text
    assert ("it will not be sent" in text, "Goes to" in text) == (True, False)

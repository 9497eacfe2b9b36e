import csv
import io

import pytest
from openpyxl import load_workbook

from portal.accounts import credentials, users
from portal.core.paths import LANGUAGES
from portal.core.transactions import transaction
from portal.family import managers, seats
from portal.family.inviting import join_links
from portal.orders import family_transfer
from tests.support import story
from tests.support.clients import refusal
from tests.support.story import PASSWORD, buy_term, invite, join, members_of, open_seats

ACTIVATE = "Activate my access"


@pytest.fixture
def term(owner):
    return buy_term(owner, "team_year", 12)


@pytest.fixture
def manager(term, bob):
    with transaction():
        managers.appoint(term.family, bob.email, by=story.STAFF)
        credentials.confirm_address(bob)
    return bob


def join_link(term, *domains):
    with transaction():
        return join_links.set_link(
            term.family, next(iter(term.seating.counts)), domains, by=story.STAFF
        )


def send_list(api, user, body, content_type="application/x-www-form-urlencoded", **query):
    options = {"data": body, "content_type": content_type, "query_string": query}
    return api.as_user(user).open("POST", "family/invite-list", **options)


def test_a_manager_gets_in_by_their_mail_and_not_by_having_registered_the_address(
    term, owner, ann, visit
):
    squatter, path = visit(ann), f"/families/{term.family_id}"
    page = visit(owner).get(path).follow("Give it a name").submit("Save", name="Lumen")
    page = page.follow("Managers").submit("Appoint a manager", email=ann.email)
    assert squatter.get(path).status == 404
    real = visit()
    assert (
        real.get(story.link_in("family_manager_appointed"))
        .follow("Choose a new password")
        .submit("Sign in", password="a new password")
        .heading
        == "Lumen"
    )
    page.follow("Remove").submit("Remove")
    assert real.get(path).status == 404


def test_a_manager_keeps_seats_but_not_money_managers_or_other_families(
    term, manager, ann, api, visit
):
    other = buy_term(story.person("other@example.com"), "team_year", 2)
    browser, token = visit(manager), api.as_user(manager)
    assert token.post("family/release", code=join(term, ann).code).status_code == 200
    assert (
        len(token.get("family/list", family_id=term.family_id, status="created").json["codes"])
        == 12
    )
    pages = (
        browser.get("/subscriptions").response.text
        + browser.get(f"/families/{term.family_id}").response.text
    )
    assert not any(
        hidden in pages for hidden in ("€", "/payments/", "/renew", "/managers", "/hand-over")
    )
    for act in (
        "renew",
        "add",
        "name",
        "managers",
        f"managers/{manager.id}/remove",
        "hand-over",
        "hand-over/accept",
    ):
        assert browser.post(f"/families/{term.family_id}/{act}").status == 404
    type_id, seat = next(iter(other.seating.counts)), open_seats(other)[0]
    for path in ("", "/seats.csv", "/cards", "/invite-list", f"/join-links/{type_id}"):
        assert browser.get(f"/families/{other.family_id}{path}").status == 404
    assert (
        browser.post(f"/seats/{seat.id}/new-link").status
        == token.post("family/release", code=seat.code).status_code
        == 404
    )
    assert send_list(api, manager, "a@example.com", family_id=other.family_id).status_code == 404
    browser.post(
        f"/families/{term.family_id}/selection/remove",
        {"seat": join(other, ann).id, "confirmed": "1"},
    )
    assert members_of(other) == {ann}


def test_the_api_previews_invites_and_invites_nobody_twice(term, owner, api):
    body = f"Email\tName\nEva@example.com\tEva\n{owner.email}\nnope".encode("utf-16")
    expected = {
        "status": "ok",
        "invited": [{"email": "eva@example.com", "name": "Eva"}],
        "skipped": [
            {"row": 3, "value": owner.email, "reason": "owner"},
            {"row": 4, "value": "nope", "reason": "invalid_address"},
        ],
    }
    assert (send_list(api, owner, body, dry_run=1).json, story.mails("family_invitation")) == (
        expected,
        [],
    )
    assert send_list(api, owner, body, "application/json").json == expected
    again = send_list(api, owner, body).json
    assert (again["invited"], again["skipped"][0]["reason"]) == ([], "already_invited")
    assert len(story.mails("family_invitation")) == 1


def test_a_list_that_does_not_fit_is_refused_whole_with_both_numbers(term, owner, api):
    answer = send_list(api, owner, "\n".join(f"p{number}@example.com" for number in range(13)))
    assert refusal(answer) == (409, "family_not_enough_seats")
    assert "New people: 13. Open places: 12." in answer.json["message"]
    assert len(open_seats(term)) == 12


def test_where_there_is_a_choice_the_api_asks_for_it(term, owner, api):
    mixed = buy_term(
        owner, "company_year", mix={"member_web": 1, "member_club": 1}, start="2027-03-10 10:00"
    )
    assert send_list(api, owner, "a@example.com").json["field"] == "family_id"
    assert (
        send_list(api, owner, "a@example.com", family_id=mixed.family_id).json["field"]
        == "subscription_type_code"
    )
    send_list(
        api, owner, "a@example.com", family_id=mixed.family_id, subscription_type_code="member_club"
    )
    assert [seat.type.code for seat in open_seats(mixed)] == ["member_web"]


def test_a_list_reaches_terms_paid_ahead_as_far_as_they_have_room(term, owner, api):
    smaller = story.renew(term, count=2)
    send_list(api, owner, "a@example.com b@example.com c@example.com")
    assert sorted(seat.invited_email for seat in story.seats_of(smaller)) == [
        "a@example.com",
        "b@example.com",
    ]
    assert "c@example.com" in story.text_of(story.mails("family_no_room")[0])


def test_the_page_searches_filters_and_acts_on_what_is_ticked(term, owner, ann, visit):
    taken, invited = join(term, ann), invite(open_seats(term)[0], "l@example.com", "Ľubica Šťastná")
    page = visit(owner).get(f"/families/{term.family_id}")
    assert page.texts(".tallies .badge") == ["Web: 1 of 12, 1 invited"]
    for wanted, count in [
        ({"search": "STASTNA"}, 1),
        ({"search": "ann@"}, 1),
        ({"only": "open"}, 10),
        ({"search": "%"}, 0),
    ]:
        assert len(page.submit("Search", wanted).texts(".seat")) == count

    def act(name):
        return page.visitor.post(
            f"/families/{term.family_id}/selection/{name}",
            {"seat": [taken.id, invited.id], f"resent-{invited.id}": 0},
        )

    act("resend")
    assert "1 invitation was sent again." in act("resend").text
    assert len(story.mails("family_invitation")) == 2
    question = act("remove")
    assert (question.texts("main li"), members_of(term)) == ([ann.email, "l@example.com"], {ann})
    assert act("withdraw").texts("main li") == ["l@example.com"]
    assert "1 member was removed. 1 invitation was withdrawn." in question.submit("Remove").text
    assert len(open_seats(term)) == 12


def test_a_limited_link_needs_a_confirmed_address_in_exactly_its_domain(term, visit):
    path = join_link(term, "example.com").path
    for email in (
        "someone@notexample.com",
        "someone@sub.example.com",
        "someone@example.com.example.org",
    ):
        assert "addresses at: example.com" in visit().get(path).submit(
            ACTIVATE, email=email, password=PASSWORD
        ).error("email")
        outsider = story.person(email)
        with transaction():
            credentials.confirm_address(outsider)
        assert visit(outsider).post(path).heading == "You cannot join by this link"
    browser = visit()
    assert (
        browser.get(path).submit(ACTIVATE, email="someone@example.com", password=PASSWORD).heading
        == "Check your mail"
    )
    browser.post(path)
    assert members_of(term) == set()
    page = browser.get(story.link_in("address_confirmation")).submit("Confirm my address")
    assert page.submit(ACTIVATE).heading == "You're in"


def test_who_was_removed_cannot_rejoin_and_who_left_can(term, ann, bob, visit):
    path = join_link(term).path
    story.remove(join(term, ann)), story.leave(join(term, bob))
    assert "You were removed" in visit(ann).post(path).text
    assert visit(bob).post(path).heading == "You're in"


def test_a_join_link_survives_a_renewal_until_it_is_replaced_or_switched_off(
    term, owner, ann, visit, time
):
    form = visit(owner).get(f"/families/{term.family_id}").follow("Add people").follow("Join link")
    assert form.submit("Switch on", domains="not a domain").error("domains")
    url = form.submit("Switch on").html.select_one(".link-box input")["value"]
    second = story.renew(term, count=1)
    time.set("2028-06-01")
    visit(ann).post(url)
    assert members_of(second) == {ann}
    assert (
        "All places are taken"
        in visit().post(url, {"email": "e@example.com", "password": PASSWORD}).text
    )
    assert users.find("e@example.com") is None
    page = visit(owner).get(form.url).submit("Make a new link")
    new_url = page.html.select_one(".link-box input")["value"]
    assert (visit().get(url).status, visit().get(new_url).status) == (404, 200)
    page.submit("Switch off")
    assert visit().get(new_url).status == 404


def cells_of(kind, content):
    if kind == "csv":
        return [
            cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row
        ]
    cells = [
        cell for row in load_workbook(io.BytesIO(content)).active for cell in row if cell.value
    ]
    assert "f" not in {cell.data_type for cell in cells}  # That is a formula.
    return [cell.value for cell in cells]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("language", LANGUAGES)
def test_an_export_has_the_links_and_no_formula_and_can_be_uploaded_again(
    term, owner, ann, api, visit, kind, language
):
    invite(open_seats(term)[0], "+eva@example.com", "=Ľubica(1)")
    story.as_owner(seats.write_note, open_seats(term)[0], "@SUM(A1)")
    content = (
        visit(owner).get(f"/families/{term.family_id}/seats.{kind}?lang={language}").response.data
    )
    if language == "en":
        cells = cells_of(kind, content)
        assert open_seats(term)[0].url in cells
        assert kind == "xlsx" or not any(cell.startswith(("=", "+", "@")) for cell in cells)
    buy_term(ann)
    answer = send_list(api, ann, content).json
    assert (answer["invited"], answer["skipped"]) == (
        [{"email": "+eva@example.com", "name": "=Ľubica(1)"}],
        [],
    )


@pytest.mark.parametrize(("kind", "name"), [("csv", "'=1+1"), ("xlsx", "=1+1")])
def test_every_export_in_the_admin_follows_its_search_and_has_no_formula(term, admin, kind, name):
    story.person("eva@example.com", first_name="=1+1")
    cells = cells_of(
        kind, admin.get("/admin/customers/?search=eva").follow(kind.upper()).response.data
    )
    assert (name in cells, "olga@example.com" in cells) == (True, False)
    for other in ("payments", "subscriptions", "families", "seats", "gifts", "types", "access"):
        assert cells_of(kind, admin.get(f"/admin/{other}/export.{kind}").response.data)


def test_the_sheet_has_a_card_for_each_open_seat(term, owner, ann, visit):
    join(term, ann)
    page = (
        visit(owner)
        .get(f"/families/{term.family_id}")
        .follow("Add people")
        .follow("Cards to print")
    )
    assert page.texts(".qr-cards small") == [seat.url for seat in open_seats(term)]
    assert len(page.html.select("svg.qr")) == 11


def test_viewing_a_join_link_takes_no_seat(term, ann, visit):
    path, browser = join_link(term).path, visit(ann)
    assert {browser.open(method, path).status for method in ("GET", "HEAD")} == {200}
    assert members_of(term) == set()


def test_a_join_link_outlasts_the_manager_who_made_it_and_the_owner(term, manager, ann, visit):
    form = (
        visit(manager).get(f"/families/{term.family_id}").follow("Add people").follow("Join link")
    )
    url = form.submit("Switch on").html.select_one(".link-box input")["value"]
    heir = story.person("heir@example.com")
    with transaction():
        managers.dismiss(term.family, manager, by=story.STAFF)
    with transaction():
        family_transfer.transfer(term.family, heir, by=story.STAFF)
    assert visit(ann).post(url).heading == "You're in"


def test_each_child_type_has_a_join_link_of_its_own(owner, ann, bob, visit):
    mixed = buy_term(owner, "company_year", mix={"member_web": 1, "member_club": 1})
    with transaction():
        web, club = (
            join_links.set_link(mixed.family, each, [], by=story.STAFF)
            for each in mixed.seating.counts
        )
    visit(ann).post(club.path), visit(bob).post(web.path)
    assert (story.access_of(ann), story.access_of(bob)) == ({"web", "club"}, {"web"})


def test_a_list_is_answered_in_file_order_in_lower_case_with_null_for_no_name(term, owner, api):
    assert send_list(api, owner, "Zoe@Example.com\nadam@example.com").json["invited"] == [
        {"email": "zoe@example.com", "name": None},
        {"email": "adam@example.com", "name": None},
    ]


def test_a_pasted_list_is_previewed_with_its_bad_rows_before_anything_is_sent(term, owner, visit):
    form = visit(owner).get(f"/families/{term.family_id}/invite-list")
    page = form.submit("Check the list", pasted="eva@example.com\nnope@")
    assert page.texts("#invited td")[:2] == ["1", "eva@example.com"]
    row, value, reason = page.texts("#skipped td")
    assert (row, value, bool(reason), story.mails("family_invitation")) == ("2", "nope@", True, [])
    page.submit("Send the invitations")
    assert [mail.recipient for mail in story.mails("family_invitation")] == ["eva@example.com"]

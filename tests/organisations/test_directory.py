"""SCIM. The vendors' requests are shaped as their documentation shows them."""

import pytest
from scim2_client.engines.wsgi import WSGISCIMClient
from scim2_tester import Status, check_server

from portal.accounts import credentials, users
from portal.backoffice import blocking
from portal.catalog import lookup
from portal.core.db import db
from portal.core.transactions import transaction
from portal.family import activation, managers
from portal.family.inviting import join_links
from portal.orders import family_transfer, on_invoice
from portal.organisations import admitting, domain_places, licences
from portal.organisations.directory import queue
from portal.organisations.models import Colleague
from portal.privacy import download, erasure
from tests.support import story
from tests.support.clients import refusal
from tests.support.organisations import (
    DOMAIN,
    PATCH,
    USER,
    Directory,
    access_at,
    add_on_invoice,
    sell_on_invoice,
    vouch,
)

pytestmark = pytest.mark.one_database

EVA, JAN, KIM, LEA = (f"{name}@{DOMAIN}" for name in ("eva", "jan", "kim", "lea"))
ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User"


@pytest.fixture
def directory(app, team):
    return Directory(app, team)


@pytest.mark.slow
def test_scim2_tester_finds_nothing(app, directory):
    def in_own_context(environ, start_response):
        with app.app_context():
            return app(environ, start_response)

    client = WSGISCIMClient(
        in_own_context,
        base_url="http://portal.test/scim/v2",
        headers={"Authorization": f"Bearer {directory.token}"},
    )
    results = check_server(client, seed=1)
    assert [each for each in results if each.status in (Status.ERROR, Status.CRITICAL)] == []
    assert sum(each.status is Status.SUCCESS for each in results) > 30


@pytest.mark.both_databases
def test_entra(directory):
    assert directory.find('userName eq "0b9f4c2e"') == []
    directory.add(
        "E.Novak",
        schemas=[USER, ENTERPRISE],
        externalId="0a21f0f2",
        active=True,
        emails=[{"primary": True, "type": "work", "value": EVA.upper()}],
        meta={"resourceType": "User"},
        name={"formatted": "Eva Novak", "familyName": "Novak", "givenName": "Eva"},
        roles=[],
        title="Editor",
        **{ENTERPRISE: {"department": "Desk"}},
    )
    assert (access_at(EVA), users.get(EVA).name) == ({"web"}, "Eva Novak")
    for condition in (
        'userName eq "e.novak"',
        'externalId eq "0a21f0f2" and userName eq "E.Novak"',
        f'emails[type eq "work"].value eq "{EVA}"',
        f'emails[type eq "work" and value eq "{EVA}"]',
    ):
        assert directory.find(condition) == ["E.Novak"]
    directory.patch(
        "E.Novak",
        {"op": "Replace", "path": "name.familyName", "value": "Horak"},
        {"op": "Add", "path": 'phoneNumbers[type eq "mobile"].value', "value": "1"},
        {"op": "Add", "path": f"{ENTERPRISE}:manager", "value": "7"},
        {"op": "replace", "value": {"name.givenName": "Ewa", f"{ENTERPRISE}:department": "x"}},
    )
    stored = directory.call("GET", f"/Users/{directory.ids['E.Novak']}").json
    assert (stored["name"]["givenName"], stored["name"]["familyName"]) == ("Ewa", "Horak")
    assert users.get(EVA).name == "Eva Novak"
    directory.patch("E.Novak", {"op": "Replace", "path": "active", "value": "False"})
    assert access_at(EVA) == set()
    assert directory.find("active eq false") == ["E.Novak"]
    directory.patch("E.Novak", {"op": "Replace", "path": "active", "value": "True"})
    assert access_at(EVA) == {"web"}
    directory.delete("E.Novak")
    assert access_at(EVA) == set()
    assert directory.call("GET", f"/Users/{stored['id']}").status_code == 404


def test_okta(directory):
    empty = directory.call("GET", "/Users?startIndex=1&count=100").json
    assert (empty["totalResults"], empty["startIndex"], empty["Resources"]) == (0, 1, [])
    person = {
        "schemas": [USER],
        "userName": EVA,
        "name": {"givenName": "Eva", "familyName": "Novak"},
        "emails": [{"primary": True, "value": EVA, "type": "work"}],
        "displayName": "Eva Novak",
        "locale": "en-US",
        "externalId": "00ujl29u0le5T6Aj10h7",
        "groups": [],
        "password": "1mz050nq",
        "active": True,
    }
    made = directory.call("POST", "/Users", person).json
    assert "1mz050nq" not in str(story.everything())
    assert users.get(EVA).password_hash is None
    again = directory.call("POST", "/Users", person | {"userName": EVA.upper()})
    assert (again.status_code, again.json["scimType"]) == (409, "uniqueness")
    directory.add(JAN)
    page = directory.call("GET", "/Users?startIndex=2&count=100").json
    assert (page["totalResults"], [each["userName"] for each in page["Resources"]]) == (2, [JAN])
    put = directory.call("PUT", f"/Users/{made['id']}", made | {"active": False, "groups": []})
    assert (put.json["active"], access_at(EVA)) == (False, set())
    directory.patch(JAN, {"op": "replace", "value": {"active": False}})
    assert access_at(JAN) == set()


def test_a_token_reaches_only_its_own_family_and_only_while_its_maker_owns_it(
    app, directory, team, ann, bob, api, visit
):
    directory.add(EVA)
    theirs = story.buy_term(ann, "team_year", 2).family
    assert refusal(api.as_user(ann).post("family/scim-token", family_id=team.id))[0] == 404
    other = Directory(app, theirs)
    for method in ("GET", "DELETE"):
        assert other.call(method, f"/Users/{directory.ids[EVA]}").status_code == 404
    assert other.find(f'userName eq "{EVA}"') == []
    other.set_active(EVA, False)
    assert access_at(EVA) == {"web"}
    answer = api.as_user(ann).post("family/scim-token", family_id=theirs.id).json
    assert answer["url"] == "http://portal.test/scim/v2"
    assert other.call("GET", "/Users").status_code == 401
    other.token = answer["token"]
    assert other.call("GET", "/Users").status_code == 200
    with transaction():
        family_transfer.transfer(theirs, bob, by=story.STAFF)
    assert other.call("GET", "/Users").status_code == 401
    assert "made by the former owner" in visit(bob).get(f"/families/{theirs.id}/company").text


def test_outside_the_domains_a_colleague_is_invited_and_a_leaver_goes_by_any_address(
    directory, team, ann, bob, visit
):
    for user in (ann, bob):
        directory.add(user.email, name={"givenName": "Changed"})
    assert (story.access_of(ann), ann.name) == (set(), "")
    visit(story.confirm(ann)).get("/subscriptions").submit("Accept")
    with transaction():
        credentials.change_address(ann, "private@example.com")
    assert story.access_of(ann) == {"web"}
    for email in ("ann@example.com", bob.email):
        directory.set_active(email, False)
    assert story.access_of(ann) == set()
    assert not any(seat.is_invited for seat in story.seats_of(team.current_term))


@pytest.mark.both_databases
def test_without_a_seat_they_wait_in_turn_and_the_owner_is_told_once(directory, team, owner, visit):
    late = [LEA, "guest@example.com", f"max@{DOMAIN}"]
    for email in (EVA, JAN, KIM, *late):
        directory.add(email)
    assert story.work() == []
    assert users.find(LEA) is None
    assert len(story.mails("organisation_people_waiting")) == 1
    assert "3 colleagues wait" in visit(owner).get(f"/families/{team.id}/company").text
    directory.set_active(EVA, False)
    assert access_at(LEA) == {"web"}
    story.add_seats(team.current_term, 2)
    assert story.work() == []
    assert len(story.mails("family_invitation", late[1])) == 1
    assert access_at(late[2]) == {"web"}
    assert len(story.mails("organisation_people_waiting")) == 1
    directory.set_active(EVA, True)
    assert len(story.mails("organisation_people_waiting")) == 2


def test_a_new_address_moves_an_unused_seat_and_leaves_a_used_one(directory, visit):
    for email in (EVA, JAN):
        directory.add(email)
    visit(users.get(JAN))
    for old, new in ((EVA, KIM), (JAN, LEA)):
        directory.patch(old, {"op": "Add", "path": 'emails[type eq "work"].value', "value": new})
    assert [bool(access_at(each)) for each in (EVA, KIM, JAN, LEA)] == [False, True, True, False]
    directory.set_active(JAN, False)
    assert access_at(JAN) == set()


def test_someone_who_is_listed_twice_stays_until_both_are_gone(directory):
    for name in ("one", "two"):
        directory.add(name, emails=[{"value": EVA}])
    directory.delete("one")
    assert access_at(EVA) == {"web"}
    directory.delete("two")
    assert access_at(EVA) == set()


def test_a_leaver_goes_past_the_limit_on_swaps_and_the_seat_closes(app, owner, time):
    story.edit_type("team_year", family={"swaps_per_term": 0})
    term = story.buy_term(owner, "team_year", 1)
    directory = Directory(app, vouch(term.family).family)
    directory.add(EVA)
    time.passes(days=2)
    directory.set_active(EVA, False)
    directory.add(JAN)
    assert access_at(EVA) == access_at(JAN) == set()


@pytest.mark.usefixtures("invoicing_on")
@pytest.mark.parametrize("are_added", [False, True])
def test_who_leaves_during_a_suspension_does_not_come_back_with_it(
    app, owner, ann, time, are_added
):
    payment = sell_on_invoice(owner, "team_year", 1 if are_added else 3)
    term = story.term_of(payment)
    directory = Directory(app, vouch(term.family).family)
    directory.add(KIM)
    if are_added:
        story.settle(payment)
        payment = add_on_invoice(term, 2)
    time.passes(days=1)
    directory.add(JAN)
    directory.add("guest@example.com")
    [seat] = [each for each in story.seats_of(term) if each.is_invited]
    with transaction():
        activation.activate(seat, ann, by=story.as_customer(ann), proved="guest@example.com")
    time.passes(days=40)
    story.decide(on_invoice.suspend, payment)
    time.passes(days=1)
    directory.set_active("guest@example.com", False)
    directory.add(LEA)
    story.settle(payment)
    assert story.work() == []
    assert {user.email for user in story.members_of(term)} == {JAN, KIM, LEA}


def test_who_is_left_out_of_a_renewal_waits_but_not_who_was_removed(directory, team, time):
    for email in (EVA, JAN, KIM):
        directory.add(email)
        time.passes(minutes=1)
    story.remove(admitting.find_own_seat(team, users.get(EVA)))
    following = story.renew(team.current_term, count=1)
    story.work_at(time, following.subscription.start_at)
    assert access_at(KIM) == set()
    story.add_seats(following, 2)
    story.work()
    assert {user.email for user in story.members_of(following)} == {JAN, KIM}


@pytest.mark.parametrize(
    "body",
    [b"{", b"[]", b'{"userName": " "}', b'{"userName": "a\\u0000"}', b'{"userName": "\\ud800"}'],
)
def test_a_bad_request_stores_nobody_and_is_shown_to_the_owner(directory, team, owner, visit, body):
    body = body.replace(b'{"', b'{"schemas": ["%s"], "' % USER.encode())
    answer = directory.call("POST", "/Users", data=body)
    assert (answer.status_code, answer.json["status"]) == (400, "400")
    assert story.count_of(Colleague) == 0
    assert "Last error" in visit(owner).get(f"/families/{team.id}/company").text


def test_a_filter_that_is_not_known_is_refused(directory):
    answer = directory.call("GET", "/Users", query_string={"filter": 'userName co "a"'})
    assert (answer.status_code, answer.json["scimType"]) == (400, "invalidFilter")


def test_the_page_shows_a_token_once_and_a_reload_replaces_none(team, owner, visit, directory):
    directory.add(EVA)
    question = visit(owner).get(f"/families/{team.id}/company").follow("Make a new token")
    page = question.submit("Make a new token")
    directory.token = page.html.select("#token input")[1]["value"]
    assert question.submit("Make a new token").heading == "Make a new token?"
    assert directory.find(f'userName eq "{EVA}"') == [EVA]
    page.follow("Switch off").submit("Switch off")
    assert directory.call("GET", "/Users").status_code == 401
    assert (access_at(EVA), story.count_of(Colleague)) == ({"web"}, 0)


def test_a_colleague_downloads_and_erases_their_entry_and_an_owner_all(directory, owner):
    for email in (EVA, JAN):
        directory.add(email, externalId=f"id-{email[:3]}")
    eva = story.confirm(users.get(EVA))
    assert b"id-eva" in download.export_personal_data(eva).content
    with transaction():
        erasure.erase(eva, by=story.STAFF)
    assert "id-eva" not in str(story.everything())
    with transaction():
        erasure.erase(owner, by=story.STAFF)
    assert directory.call("GET", "/Users").status_code == 401
    assert (access_at(JAN), story.count_of(Colleague)) == ({"web"}, 0)


def test_a_leaver_has_no_way_back_in_and_manages_no_more(app, campus, visit):
    directory, plus = Directory(app, campus), EVA.replace("@", "+1@")
    eva, alias, jan = (story.confirm(story.person(each)) for each in (EVA, plus, JAN))
    with transaction():
        managers.appoint(campus, JAN, by=story.STAFF)
        path = join_links.set_link(campus, lookup.get("member_web").id, [], by=story.STAFF).path
        domain_places.take(licences.find(campus), alias)
    for email in (EVA, JAN):
        directory.set_active(email, False)
    assert (story.access_of(alias), campus.managers) == (set(), [])
    with transaction():
        erasure.erase(eva, by=story.STAFF)
    for user in (jan, story.confirm(story.person(EVA))):
        assert "You were removed" in visit(user).post(path).text
        assert (domain_places.list_offers(user), story.access_of(user)) == ([], set())


def test_whoever_only_registered_a_colleagues_new_address_does_not_get_the_seat(directory, visit):
    directory.add(EVA)
    visit(users.get(EVA))
    story.person(LEA, is_self_registered=True)
    directory.patch(EVA, {"op": "replace", "path": "userName", "value": LEA})
    assert (access_at(EVA), access_at(LEA)) == ({"web"}, set())


def test_an_invitee_who_accepted_is_seated_again_after_a_smaller_renewal(
    directory, team, ann, time
):
    directory.add(EVA)
    time.passes(minutes=1)
    directory.add("guest@example.com")
    [seat] = [each for each in story.seats_of(team.current_term) if each.is_invited]
    with transaction():
        activation.activate(seat, ann, by=story.as_customer(ann), proved="guest@example.com")
    following = story.renew(team.current_term, count=1)
    time.set(following.subscription.start_at)
    story.add_seats(following, 1)
    story.work()
    assert story.access_of(ann) == {"web"}


def test_someone_blocked_holds_nobody_up_and_is_seated_once_unblocked(directory, team, time):
    eva = story.person(EVA)
    story.block(eva)
    for email in (EVA, JAN):
        directory.add(email)
    assert (access_at(EVA), access_at(JAN)) == (set(), {"web"})
    with transaction():
        blocking.unblock(eva)
    time.passes(days=1)
    story.work()
    assert access_at(EVA) == {"web"}
    story.block(team.owner)
    assert directory.call("GET", "/Users").status_code == 403
    time.set(team.end_at)
    assert db.session.scalars(queue.WAITING.select()).all() == []


def test_what_would_take_long_or_surprise_the_library_is_handled(directory):
    directory.add(EVA)
    many = [{"op": "add", "path": "emails", "value": [{"value": JAN}]}] * 1000
    body = {"schemas": [PATCH], "Operations": many}
    assert directory.call("PATCH", f"/Users/{directory.ids[EVA]}", body).status_code == 413
    long = {"filter": " and ".join(['id eq "a"'] * 200)}
    assert directory.call("GET", "/Users", query_string=long).status_code == 400
    directory.patch(EVA, {"op": "add", "path": 'emails[type eq "own"]', "value": {"value": EVA}})

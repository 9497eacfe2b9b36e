"""Seats that open as people come, and places by domain."""

import pytest

from portal.accounts import credentials
from portal.backoffice import dashboard_figures, merging
from portal.catalog import editing, lookup
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.family import history
from portal.family.inviting import join_links
from portal.family.models import Seat
from portal.organisations import domain_places, licences
from tests.support import story
from tests.support.organisations import DOMAIN, load_campus, vouch

pytestmark = pytest.mark.one_database

EVA = f"eva@stud.{DOMAIN}"


def student(email=EVA):
    return story.confirm(story.person(email))


def take(family, user):
    with transaction():
        domain_places.take(licences.find(family), user)
    return user


def invite_list(api, owner, emails):
    return api.as_user(owner).open("POST", "family/invite-list", data="\n".join(emails)).json


@pytest.mark.both_databases
def test_seats_open_by_every_way_in_and_go_on_in_a_renewal(campus, owner, api, visit):
    first = campus.current_term
    assert story.count_of(Seat) == 1
    second = story.renew(first)
    story.join(first, story.person("link@example.com"))
    take(campus, student())
    assert len(invite_list(api, owner, [f"p{n}@example.com" for n in range(30)])["invited"]) == 30
    assert len(story.members_of(second)) == 2
    assert sum(seat.is_invited for seat in story.seats_of(second)) == 30
    third = story.renew(second)
    assert [len(story.seats_of(term)) for term in (first, third)] == [33, 33]
    assert story.mails("family_no_room") == []
    assert "2 members" in visit(owner).get(f"/families/{campus.id}").text
    assert dashboard_figures.count().unused_paid_seats == 0


def test_a_link_that_was_handed_out_is_not_given_to_the_next_who_comes(campus):
    [sent] = story.open_seats(campus.current_term)
    story.copy(sent)
    take(campus, student())
    assert sent.is_open
    assert story.mails("family_links_reused") == []


def test_a_join_link_can_take_subdomains(campus, visit):
    with transaction():
        type_id = lookup.get("member_web").id
        path = join_links.set_link(campus, type_id, [f"*.{DOMAIN}"], by=story.STAFF).path
    assert visit(student()).get(path).submit("Activate my access").heading == "You're in"
    assert "is for addresses at" in visit(student(f"eva@not{DOMAIN}")).get(path).text


def test_the_catalog_keeps_the_word_and_refuses_what_does_not_fit_it(app, admin):
    load_campus()
    campus = lookup.get("campus_year")
    admin.get(f"/admin/types/{campus.id}").submit("Save")
    assert editing.describe(campus)["family"]["count"] == "unlimited"
    with pytest.raises(ValueError, match="neither passes nor"):
        story.edit_type("campus_year", family={"swaps_per_term": 2})


def test_a_smaller_plan_is_suggested_for_as_many_as_there_are(campus, owner, visit):
    take(campus, student())
    story.invite(story.open_seats(campus.current_term)[0], "jan@example.com")
    assert visit(owner).get("/buy/team_year").value("count") == "2"


@pytest.mark.parametrize(
    "domain", ["gmail.com", "*.GMX.de", "@yahoo.fr", "hotmail.com.br", "*.ac.uk", "com", "a b"]
)
def test_a_domain_that_is_nobodys_own_is_refused(team, domain):
    with story.refused(Invalid):
        vouch(team, DOMAIN, domain)


def test_a_place_is_offered_at_sign_in_on_the_way_to_an_article(campus, visit, configure):
    configure(publisher_url="https://news.example.com")
    eva, browser = student(), visit()
    login = browser.get("/login?next=https://news.example.com/story")
    offer = login.submit("Sign in", email=EVA, password=story.PASSWORD)
    assert offer.heading == f"{DOMAIN} has a place for you"
    assert "who has not read for 90 days" in offer.text
    assert story.access_of(eva) == set()
    done = offer.submit("Take my place")
    assert done.heading == offer.submit("Take my place").heading == "You're in"
    assert done.html.select_one("a.primary")["href"] == "https://news.example.com/story"
    assert story.access_of(eva) == {"web"}


def test_an_address_must_be_confirmed_within_the_year(campus, visit, time):
    eva = student()
    time.passes(days=340)
    browser = visit(eva)
    browser.get("/subscriptions").submit("Confirm my address")
    assert story.access_of(eva) == set()
    browser.get(story.link_in("sign_in_link")).submit("Sign in").submit("Take my place")
    assert story.access_of(eva) == {"web"}


def test_nothing_is_offered_outside_the_domains_in_a_team_or_after_a_removal(campus, ann, visit):
    vouch(story.buy_term(ann, "team_year", 3).family, "team.example.com")
    removed = take(campus, student())
    story.remove(story.seats_of(campus.current_term, "accepted")[0])
    for user in (student("a@team.example.com"), student(f"b@x{DOMAIN}"), removed):
        browser = visit(user)
        assert "has a place for you" not in browser.get("/subscriptions").text
        for family in (campus, *story.queries.owned_by(ann)):
            browser.post(f"/place/{licences.find(family).code}")
        assert story.access_of(user) == set()


def test_one_mailbox_has_one_place(campus):
    first, plus = take(campus, student()), student(EVA.replace("@", "+2@"))
    with transaction():
        credentials.change_address(first, "eva@example.com")
    for other in (plus, student()):
        with story.refused(domain_places.MailboxHasPlace):
            take(campus, other)


@pytest.mark.both_databases
def test_each_year_the_address_is_confirmed_again_or_the_place_goes(campus, visit, time):
    story.renew(campus.current_term)
    stays, goes, moved, active = (take(campus, student(f"{n}@{DOMAIN}")) for n in "abcd")
    invited = story.join(campus.current_term, student(f"e@{DOMAIN}")).member
    time.passes(days=200)
    with transaction():
        credentials.change_address(moved, "c@example.com")
        credentials.confirm_address(active)
    time.passes(days=136)
    assert story.work() == story.work() == []
    asked = story.mails("organisation_confirm_again")
    assert [mail.user_id for mail in asked] == [stays.id, goes.id, moved.id]
    assert "is not at the organisation" in story.text_of(asked[-1])
    page = visit().get(story.link_in("organisation_confirm_again", stays.email)).submit("Sign in")
    assert "Your address is confirmed." in page.text
    time.passes(days=31)
    assert story.work() == []
    assert story.members_of(campus.current_term) == {stays, active, invited}
    assert "was not confirmed again" in story.text_of(story.mails("family_member_removed")[0])
    assert [each.must_confirm for each in domain_places.list_offers(goes)] == [True]


@pytest.mark.parametrize("has_one_too", [False, True])
def test_a_merge_does_not_end_the_yearly_check(campus, time, has_one_too):
    story.renew(campus.current_term)
    eva, kept = take(campus, student()), student(f"e.novak@{DOMAIN}")
    if has_one_too:
        take(campus, kept)
    time.passes(days=1)
    with transaction():
        merging.merge(eva, kept, by=story.STAFF)
    assert (story.access_of(kept), history.is_barred(campus, kept)) == ({"web"}, False)
    for days in (336, 31):
        time.passes(days=days)
        story.work()
    assert (story.access_of(kept), len(story.mails("organisation_confirm_again"))) == (set(), 1)


def test_nobody_is_checked_out_of_a_campus_that_has_become_a_team(campus, time):
    eva = take(campus, student())
    time.passes(days=100)
    story.stop(campus.current_term.subscription)
    story.renew(campus.last_term, "team_year", 1)
    for days in (240, 31):
        time.passes(days=days)
        story.work()
    assert story.access_of(eva) == {"web"}


def test_the_admin_lists_companies_apart_and_the_shop_gives_no_team(team, ann, support, visit):
    story.buy_term(ann)
    for path, owner_email in (("families", ann.email), ("companies", team.owner.email)):
        [row] = support.get(f"/admin/{path}/").texts("tbody tr")
        assert owner_email in row
        assert len(support.get(f"/admin/{path}/export.csv").response.text.splitlines()) == 2
    assert len(support.get("/admin/families/?search=olga").texts("tbody tr")) == 1
    for path in ("/", "/buy/team_year"):
        assert not visit().get(path).html.select("a[href*='gift?subscription_type=team_year']")
    assert not visit().get("/gift?subscription_type=team_year").html.select("[value=team_year]")

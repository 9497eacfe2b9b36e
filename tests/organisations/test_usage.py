import pytest

from portal.backoffice import merging
from portal.core.transactions import transaction
from portal.family import history, managers
from portal.orders import on_invoice
from portal.organisations import usage
from portal.organisations.models import LastRead, UsageMonth
from portal.privacy import download, erasure
from tests.support import story
from tests.support.organisations import sell_on_invoice

pytestmark = pytest.mark.one_database


@pytest.fixture
def read(api):
    def ask_the_paywall(*readers):
        for user in readers:
            assert api.as_user(user).get("users/subscriptions").status_code == 200
        story.work()

    return ask_the_paywall


@pytest.mark.both_databases
def test_each_member_counts_once_in_a_month(team, owner, ann, bob, read, time, visit, support):
    for user in (ann, bob):
        story.join(team.current_term, user)
    read(ann, ann, owner)
    time.passes(days=1)
    read(ann, bob)
    time.set("2027-05-01 00:30")
    read(bob)
    page = visit(owner).get(f"/families/{team.id}").follow("Usage")
    assert page.texts("tbody tr") == ["May 2027 1 of 2", "Apr 2027 0 of 2", "Mar 2027 2 of 2"]
    for shown in (page, support.sign_in_again().get(f"/admin/families/{team.id}")):
        lines = shown.follow("CSV").response.text.replace('"', "").splitlines()
        assert lines[1:] == ["2027-03,2,2", "2027-04,2,0", "2027-05,2,1"]


def test_nothing_is_kept_of_a_household_nor_said_to_it(owner, ann, read, visit):
    term = story.buy_term(owner)
    assert "90 days" not in visit().get(story.open_seats(term)[0].path).text
    story.join(term, ann)
    read(ann)
    assert story.count_of(LastRead) == story.count_of(UsageMonth) == 0
    assert visit(owner).get(f"/families/{term.family_id}/usage").status == 404


def test_a_link_says_what_the_organisation_sees(team, visit):
    for _view in ("first", "later"):
        page = visit().get(story.open_seats(team.current_term)[0].path)
        assert "who has not read for 90 days" in page.text


def test_unused_places_are_named_and_freed_and_their_people_may_return(
    team, owner, ann, bob, read, time, visit
):
    term = team.current_term
    for user in (ann, bob):
        story.join(term, user)
    read(ann)
    time.passes(days=50)
    story.join(term, story.person("late@example.com"))
    read(bob)
    assert "We can tell from" in visit(owner).get(f"/families/{team.id}/usage").text
    time.passes(days=42)
    page = visit(owner).get(f"/families/{team.id}/usage")
    question = page.follow("Free the places not used for 90 days")
    assert question.texts(".rows li") == [ann.email]
    assert "1 place was freed." in question.submit("Free the places").text
    assert (story.access_of(ann), story.access_of(bob)) == (set(), {"web"})
    assert "had not been used" in story.text_of(story.mails("family_member_removed")[0])
    assert not history.is_barred(team, ann)


def test_nobody_is_idle_for_the_time_in_which_nothing_was_counted(owner, ann, time):
    household = story.buy_term(owner)
    story.join(household, ann)
    team = story.renew(household, "team_year", 3)
    time.set(team.subscription.start_at)
    time.passes(days=89)
    assert usage.list_idle_ids(team.family, owner) == []
    time.passes(days=2)
    assert len(usage.list_idle_ids(team.family, owner)) == 1


def test_a_last_read_is_merged_downloaded_and_erased_and_the_count_stays(team, ann, bob, read):
    for user in (ann, bob):
        story.join(team.current_term, user)
    read(ann, bob)
    with transaction():
        merging.merge(ann, bob, by=story.STAFF)
    assert b'"last_read_on": [\n    "2027-03-10"\n' in download.export_personal_data(bob).content
    with transaction():
        erasure.erase(bob, by=story.STAFF)
    assert story.count_of(LastRead) == 0
    assert usage.list_months(team, 1)[0].readers == 2


def test_an_edit_of_the_catalog_does_not_make_a_household_an_organisation(owner, ann, read):
    story.join(story.buy_term(owner), ann)
    story.edit_type("family_year", family={"count": 12})
    read(ann)
    assert story.count_of(LastRead) == 0


@pytest.mark.usefixtures("invoicing_on")
def test_a_suspension_is_no_idle_time(owner, ann, time):
    payment = sell_on_invoice(owner, "team_year", 1)
    family = story.join(story.term_of(payment), ann).family
    time.passes(days=40)
    story.decide(on_invoice.suspend, payment)
    time.passes(days=95)
    story.settle(payment)
    assert (story.access_of(ann), usage.list_idle_ids(family, owner)) == ({"web"}, [])


@pytest.mark.parametrize("swaps", [1, 2])
def test_a_manager_stays_one_and_a_limit_on_swaps_is_said_first(
    owner, ann, bob, time, visit, swaps
):
    story.edit_type("team_year", family={"swaps_per_term": swaps})
    term = story.buy_term(owner, "team_year", 2)
    for user in (ann, bob):
        story.join(term, user)
    with transaction():
        managers.appoint(term.family, ann.email, by=story.STAFF)
    time.passes(days=91)
    page = visit(owner).get(f"/families/{term.family_id}/unused")
    if swaps == 1:
        assert "left until the renewal: 1" in page.text
        assert page.texts(".rows a") == ["Remove", "Remove"]
    else:
        page.submit("Free the places")
        assert (story.members_of(term), term.family.managers) == (set(), [ann])

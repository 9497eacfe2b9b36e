import pytest

from portal.organisations import networks
from tests.support import story
from tests.support.clients import Api, refusal
from tests.support.organisations import DOMAIN, vouch

pytestmark = pytest.mark.one_database


def ask(api, ip):
    """By the ordinary route, which records the token's use, and then by the shortcut."""
    ordinary = api.get("licences/access", other="1", ip=ip).json
    with story.statements() as seen:
        assert api.get("licences/access", ip=ip).json == ordinary
    assert not any("api_tokens.name" in each for each in seen)
    return ordinary["access"], ordinary["name"]


@pytest.mark.both_databases
def test_a_reader_in_a_network_has_the_licences_access_while_it_runs(team, api, time):
    typed = ["192.0.2.7", "198.51.100.0/24", "203.0.113.10 - 203.0.113.50", "2001:DB8::/48"]
    answer = api.post("licences/update", family_id=team.id, networks=typed).json
    assert answer["domains"] == [DOMAIN]
    assert answer["networks"][2:] == ["203.0.113.10-203.0.113.50", "2001:db8::/48"]
    inside = "192.0.2.7 198.51.100.0 198.51.100.255 203.0.113.10 203.0.113.50 ::ffff:192.0.2.7"
    for ip in [*inside.split(), "2001:db8:0:ffff::1"]:
        assert ask(api, ip) == (["web"], "Team")
    for ip in "192.0.2.8 198.51.101.0 203.0.113.9 203.0.113.51 2001:db8:1:: ::c000:207".split():
        assert ask(api, ip) == ([], None)
    time.set(team.end_at)
    assert ask(api, "192.0.2.7") == ([], None)
    story.renew(team.last_term, count=1)
    assert ask(api, "192.0.2.7")[0] == ["web"]
    story.refund(team.last_term.subscription)
    assert ask(api, "192.0.2.7") == ([], None)


@pytest.mark.parametrize(
    ("network", "saying"),
    [
        *((each, "too wide") for each in ("0.0.0.0/0", "10.0.0.0/8", "2000::/3", "::/64")),
        *((each, "too wide") for each in ("1.0.0.0-2.0.0.0", "::ffff:0:0/96")),
        *((each, "is no address") for each in ("192.0.2.9-192.0.2.1", "192.0.2.1-::2", "", "x")),
        *((each, "is no address") for each in ("192.0.2.5/24", "192.0.2.256", "192.0.2.0/33")),
    ],
)
def test_a_bad_network_is_refused_by_name_and_nothing_is_saved(team, api, network, saying):
    with story.unchanged():
        answer = api.post(
            "licences/update", family_id=team.id, domains=["a.example"], networks=[network]
        )
    assert (answer.status_code, answer.json["field"]) == (400, "networks")
    assert saying in answer.json["message"]


def test_only_a_token_that_may_gets_an_answer(app, api):
    assert refusal(api.get("licences/access", ip="192.0.2")) == (400, "invalid_input")
    other = Api(app, story.api_token("plans/list"))
    other.get("plans/list")
    assert refusal(other.get("licences/access", ip="192.0.2.1")) == (403, "no_authorization")
    assert refusal(api.post("licences/update", family_id=99)) == (404, "family_not_found")


def test_a_list_may_be_long_or_empty(team, api):
    many = [f"10.{n // 256}.{n % 256}.0/24" for n in range(2000)]
    assert api.post("licences/update", family_id=team.id, networks=many).json["networks"] == many
    cleared = api.post("licences/update", family_id=team.id, networks=[], domains=[]).json
    assert cleared["networks"] == cleared["domains"] == []


@pytest.mark.both_databases
def test_staff_see_an_overlap_from_both_sides_and_the_reader_gets_both(team, ann, support, api):
    vouch(team, networks=["192.0.2.0/24"])
    other = story.buy_term(ann, "company_year", mix={"member_web": 1, "member_club": 1}).family
    form = support.get(f"/admin/families/{other.id}").follow("Domains and networks")
    club = str(story.lookup.get("member_club").id)
    page = form.submit("Save", networks="192.0.2.8 – 192.0.2.9\r\n198.51.100.1;", type_id=club)
    assert page.texts("#overlaps li") == ["192.0.2.8/31 overlaps 192.0.2.0/24"]
    assert networks.find_overlaps(team) == [("192.0.2.0/24", other.id, "192.0.2.8/31")]
    access, name = ask(api, "192.0.2.9")
    assert (set(access), name) == ({"web", "club"}, "Company")
    assert form.submit("Save", domains="gmail.com").error("domains").startswith("Anyone can")


def test_a_term_of_passes_gives_a_network_nothing(team, api, time):
    vouch(team, networks=["192.0.2.7"])
    time.set(story.renew(team.current_term, "patron_year").subscription.start_at)
    assert ask(api, "192.0.2.7") == ([], None)

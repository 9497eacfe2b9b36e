import pytest

from portal.accounts import credentials, identities, users
from portal.accounts.models import Identity, Role, User
from portal.backoffice import address_correction, merging
from portal.core.transactions import transaction
from portal.orders import family_transfer
from portal.organisations import company_sign_in, licences
from portal.organisations.provider import ProviderError
from portal.privacy import erasure
from tests.support import story
from tests.support.organisations import DOMAIN, Directory, access_at, vouch

pytestmark = pytest.mark.one_database

EVA = f"eva@{DOMAIN}"
REQUEST = "organisation_sign_in_request"


@pytest.fixture
def sign_in(stand_in, team, visit):
    """Signs a new browser in, as whomever the provider claims, and returns the page it ends on."""
    stand_in.connect(team)
    return lambda email=EVA, **claims: stand_in.sign_in(visit(), team, email, **claims)


def opened(page):
    """The address of the account that the page's browser is in, or None."""
    browser = page.visitor
    return (
        browser.get("/account").texts(".card p")[0].split()[-1][:-1]
        if browser.is_signed_in
        else None
    )


@pytest.mark.both_databases
def test_a_colleague_gets_an_account_and_a_seat_and_is_known_by_subject(sign_in, team):
    page = sign_in(given_name="Eva", family_name="Novak")
    assert (opened(page), access_at(EVA), users.get(EVA).name) == (EVA, {"web"}, "Eva Novak")
    assert "who has not read for 90 days" in page.text
    assert opened(sign_in(f"renamed@{DOMAIN}", sub=f"id of {EVA}")) == EVA
    assert opened(sign_in(EVA, sub="somebody else")) is None
    assert len(story.members_of(team.current_term)) == 1


def test_the_sign_in_page_finds_the_provider_by_the_address(sign_in, stand_in, visit):
    browser = visit()
    form = browser.get("/login?next=/account").follow("Sign in with your company's account")
    assert "No company sign-in" in form.submit("Continue", email="a@example.com").error("email")
    url = form.submit("Continue", email=EVA).response.headers["Refresh"].partition("url=")[2]
    assert "code_challenge_method=S256" in url
    assert browser.get(stand_in.answer_to(url, EVA)).heading == "Account"


@pytest.mark.parametrize(
    ("claims", "saying"),
    [
        ({"email": "ann@example.com"}, "not at one of the organisation's domains"),
        ({"email": f"ann@sub.{DOMAIN}"}, "not at one of the organisation's domains"),
        ({"email": None}, "did not say who this is"),
        ({"email_verified": False}, "does not stand for"),
        ({"key": "another"}, "is not valid"),
        ({"nonce": "another"}, "is not valid"),
        ({"aud": "another"}, "is not valid"),
        ({"iss": "https://another.example.com"}, "is not valid"),
        ({"exp": 1}, "is not valid"),
    ],
)
def test_what_does_not_count_opens_nothing_and_the_owner_reads_why(
    sign_in, team, owner, ann, visit, claims, saying
):
    page = sign_in(**claims)
    assert (opened(page), story.count_of(User), story.count_of(Identity)) == (None, 2, 0)
    assert saying in visit(owner).get(f"/families/{team.id}/company").text


def test_google_counts_only_for_a_verified_address_that_the_company_manages(team):
    organisation = licences.find(team)
    claims = {"iss": "https://accounts.google.com", "sub": "1", "email": EVA}
    for more in ({"hd": DOMAIN}, {"email_verified": True}, {"email_verified": True, "hd": "a.com"}):
        with pytest.raises(ProviderError):
            company_sign_in.read_person(organisation, claims | more)
    good = claims | {"email_verified": True, "hd": DOMAIN}
    assert company_sign_in.read_person(organisation, good).email == EVA


def test_an_answer_counts_only_in_the_browser_and_for_the_family_that_asked(
    sign_in, stand_in, team, ann, visit
):
    other = stand_in.connect(vouch(story.buy_term(ann, "team_year", 1).family).family)
    browser, victim = visit(), visit()
    answer = stand_in.answer_to(stand_in.begin(browser, team), EVA)
    stand_in.begin(victim, team)
    assert opened(victim.get(answer)) is None
    assert opened(browser.get(answer.replace(licences.find(team).code, other.code))) is None
    assert opened(browser.get(f"{answer}&iss=https://another.example.com")) is None
    assert opened(browser.get(answer)) == EVA


@pytest.mark.both_databases
def test_an_existing_account_opens_only_after_its_holder_agrees_by_mail(sign_in, visit):
    eva = story.confirm(story.person(EVA))
    assert sign_in().heading == "Check your mail"
    assert (opened(sign_in()), access_at(EVA)) == (None, set())
    question = visit().get(story.link_in(REQUEST))
    assert identities.list_of(eva) == []
    question.submit("Agree")
    assert (opened(sign_in()), access_at(EVA)) == (EVA, {"web"})
    assert question.submit("Agree").status == 404
    theirs = sign_in()
    ending = question.visitor.get("/account").follow("End that")
    assert opened(ending.submit("End that")) == EVA
    assert opened(theirs) is opened(sign_in()) is None


def test_a_staff_account_never_opens_nor_stays_open(sign_in):
    story.confirm(story.person(f"admin@{DOMAIN}", role=Role.ADMIN))
    assert (sign_in(f"admin@{DOMAIN}").status, story.mails(REQUEST)) == (403, [])
    page = sign_in()
    eva = story.confirm(users.get(EVA))
    with transaction():
        users.set_role(eva, Role.SUPPORT)
    assert opened(page) is opened(sign_in()) is None


def test_the_holder_of_an_address_can_shut_out_a_provider_that_came_first(sign_in, visit, ann):
    squatter = sign_in()
    story.give(ann, EVA, when="2027-03-10 10:00")
    story.deliver_gifts()
    assert "a gift from" not in squatter.visitor.get("/subscriptions").text
    holder = visit()
    holder.get("/login/link").submit("Send the link", email=EVA)
    page = holder.get(story.link_in("sign_in_link"))
    assert f"Signing in with an account at {DOMAIN}" in page.text
    answers = {each["name"]: "not-mine" for each in page.html.select("[type=radio]")}
    page.submit("Sign in", answers, password=story.PASSWORD)
    assert opened(squatter) is opened(sign_in()) is None


def test_what_the_directory_made_opens_at_once_unless_it_holds_more(app, sign_in, team):
    directory = Directory(app, team)
    for name in ("eva", "jan"):
        directory.add(f"{name}@{DOMAIN}")
    story.buy(users.get(f"jan@{DOMAIN}"), "web_month")
    assert "/login/company/" in story.link_in("organisation_place_given")
    assert (opened(sign_in()), opened(sign_in(f"jan@{DOMAIN}"))) == (EVA, None)
    directory.set_active(EVA, False)
    directory.set_active(f"kim@{DOMAIN}", False)
    for email in (EVA, f"kim@{DOMAIN}"):
        assert "You were removed" in sign_in(email).text
        assert access_at(email) == set()


def test_with_no_open_seat_they_are_signed_in_and_told(sign_in, team):
    for user in story.people(3):
        story.join(team.current_term, user)
    page = sign_in()
    assert ("All places are taken" in page.text, opened(page)) == (True, EVA)


@pytest.mark.parametrize("how", ["merge", "move"])
def test_an_account_that_leaves_the_address_must_agree_again(sign_in, ann, how):
    earlier = sign_in()
    with transaction():
        if how == "merge":
            merging.merge(users.get(EVA), ann, by=story.STAFF)
        else:
            credentials.change_address(users.get(EVA), "private@example.com")
    assert opened(earlier) is opened(sign_in()) is users.find(EVA) is None
    assert story.mails(REQUEST)[0].recipient in (ann.email, "private@example.com")


def test_the_owner_sets_it_up_and_tests_it(stand_in, team, owner, visit):
    browser = visit(owner)
    form = browser.get(f"/families/{team.id}/company")
    typed = {"client_id": "portal", "client_secret": "secret"}
    assert "status 404" in form.submit("Save", typed, issuer=f"{stand_in.issuer}/x").error("issuer")
    pasted = f"{stand_in.issuer}/.well-known/openid-configuration"
    saved = form.submit("Save", typed, issuer=pasted)
    assert "secret" not in {each.get("value") for each in saved.html.select("input")}
    assert saved.submit("Save", issuer="https://a.example").error("client_secret")

    def test(**claims):
        url = saved.submit("Test the sign-in").response.headers["Refresh"].partition("url=")[2]
        answer = stand_in.answer_to(url, EVA)
        stand_in.tokens = dict.fromkeys(stand_in.tokens, claims) if claims else stand_in.tokens
        return browser.get(answer).text

    assert "does not accept the client ID or its secret" in test(error="invalid_client")
    worked = test()
    assert f"The provider signed in {EVA}" in worked
    assert "Last error" not in worked
    assert (opened(saved), users.find(EVA)) == (owner.email, None)
    saved.follow("Switch off").submit("Switch off")
    assert visit().get(licences.find(team).sign_in_path).status == 403


def test_an_issuer_cannot_be_private_or_pose_as_another(stand_in, team, owner, visit, configure):
    form = visit(owner).get(f"/families/{team.id}/company")
    typed = {"issuer": stand_in.issuer, "client_id": "portal", "client_secret": "secret"}
    stand_in.document["authorization_endpoint"] = "javascript:alert(1)"
    assert "must start with https" in form.submit("Save", typed).error("issuer")
    stand_in.document["issuer"] = "https://accounts.google.com"
    assert "calls itself" in form.submit("Save", typed).error("issuer")
    configure(webhooks_allow_private=False)
    asked = len(stand_in.site.requests)
    assert "must start with https" in form.submit("Save", typed).error("issuer")
    private = stand_in.issuer.replace("http:", "https:")
    assert "private address" in form.submit("Save", typed, issuer=private).error("issuer")
    assert (len(stand_in.site.requests), licences.find(team).provider) == (asked, None)


def test_a_former_owners_provider_is_paused_until_the_new_one_saves_it(
    sign_in, stand_in, team, bob, visit
):
    sign_in()
    browser = visit()
    answer = stand_in.answer_to(stand_in.begin(browser, team), EVA)
    with transaction():
        family_transfer.transfer(team, bob, by=story.STAFF)
    assert opened(browser.get(answer)) is None
    page = visit(bob).get(f"/families/{team.id}/company")
    assert "It is paused" in page.text
    page.submit("Save")
    assert opened(sign_in()) == EVA
    story.block(bob)
    assert "switched off" in visit().get(licences.find(team).sign_in_path).text


def test_a_tie_counts_only_while_its_own_domain_is_vouched(sign_in, team):
    earlier = sign_in()
    vouch(team, "other.example.org")
    assert opened(sign_in("x@other.example.org", sub=f"id of {EVA}")) == "x@other.example.org"
    assert opened(earlier) is None


def test_an_ended_family_lets_in_only_those_whom_it_knows(sign_in, team, time):
    sign_in()
    time.set(team.end_at)
    assert (opened(sign_in()), opened(sign_in(f"new@{DOMAIN}"))) == (EVA, None)
    assert users.find(f"new@{DOMAIN}") is None


def test_someone_who_once_registered_the_address_is_not_taken_for_the_colleague(app, sign_in, team):
    stranger = story.person(EVA, is_self_registered=True)
    story.join(team.current_term, stranger)
    with transaction():
        credentials.change_address(stranger, "stranger@example.com")
    Directory(app, team).add(EVA)
    assert (opened(sign_in()), access_at(EVA)) == (EVA, {"web"})


def test_an_account_that_support_moved_elsewhere_must_agree(app, sign_in, team, support):
    Directory(app, team).add(EVA)
    with transaction():
        address_correction.correct(users.get(EVA), "private@example.com", staff=support.user)
    assert opened(sign_in()) is None


def test_a_link_does_not_put_a_signed_in_browser_into_another_account(
    sign_in, stand_in, team, ann, visit
):
    question = stand_in.sign_in(visit(ann), team, EVA)
    assert opened(question) == ann.email
    url = question.submit("Continue").response.headers["Refresh"].partition("url=")[2]
    assert opened(question.visitor.get(stand_in.answer_to(url, EVA))) == EVA


def test_changing_the_address_keeps_only_that_browser_signed_in(sign_in, visit):
    eva = story.confirm(story.person(EVA))
    sign_in()
    own = visit().get(story.link_in(REQUEST)).submit("Agree").visitor
    theirs = sign_in()
    assert opened(story.change_address(own, "private@example.com")) == eva.email
    assert opened(theirs) is None


def test_one_company_account_has_one_seat_which_the_directory_finds(app, sign_in, team):
    directory = Directory(app, team)
    directory.add(EVA)
    with transaction():
        erasure.erase(users.get(EVA), by=story.STAFF)  # Which must not shake the directory off.
    sign_in()
    eva = story.confirm(users.get(EVA))
    with transaction():
        credentials.change_address(eva, "friend@example.com")
    story.confirm(story.person(EVA))
    sign_in()
    sign_in().visitor.get(story.link_in(REQUEST)).submit("Agree")
    assert "has taken the place of this mailbox" in sign_in().text
    directory.set_active(EVA, False)
    assert story.members_of(team.current_term) == set()


def test_the_holder_of_an_owners_address_is_asked_about_a_strangers_token(app, visit):
    stranger = story.person("boss@example.com", is_self_registered=True)
    directory = Directory(app, story.buy_term(stranger, "team_year", 3).family)
    visit().get("/forgot-password").submit("Send the link", email=stranger.email)
    page = visit().get(story.link_in("password_reset"))
    answers = {each["name"]: "not-mine" for each in page.html.select("[type=radio]")}
    page.submit("Change the password", answers, password="another password")
    assert directory.call("GET", "/Users").status_code == 401

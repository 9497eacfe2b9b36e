import pytest

from portal.core.text import new_code
from portal.http import client
from tests.support import story
from tests.support.clients import Api, refusal
from tests.support.story import PASSWORD

pytestmark = pytest.mark.one_database


def login(app, email, password, address="192.0.2.1"):
    body = {"email": email, "password": password}
    return Api(app).open("POST", "users/login", json=body, environ_base={"REMOTE_ADDR": address})


def test_ten_wrong_passwords_lock_an_account_for_a_while_from_anywhere(app, ann, bob, visit, time):
    for number in range(10):
        assert login(app, "ANN@example.com", "wrong", f"192.0.2.{number}").status_code == 400
    time.passes(minutes=5)
    refused = login(app, ann.email, PASSWORD)
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "600")
    page = visit().get("/login").submit("Sign in", email=ann.email, password=PASSWORD)
    assert (page.status, "Try again in 10 minutes" in page.text) == (429, True)
    assert login(app, bob.email, PASSWORD).status_code == 200
    time.passes(minutes=10)
    assert login(app, ann.email, PASSWORD).status_code == 200


def test_one_client_cannot_try_many_accounts(app, ann):
    for number in range(30):
        login(app, f"guess{number}@example.com", "wrong")
    assert login(app, ann.email, PASSWORD).status_code == 429
    assert login(app, ann.email, PASSWORD, "192.0.2.2").status_code == 200


def test_successes_are_not_counted(app, ann):
    assert {login(app, ann.email, PASSWORD).status_code for _ in range(35)} == {200}


def test_guessing_codes_trips_the_account_and_then_the_client(api, owner, ann, visit):
    seat = story.open_seats(story.buy_term(owner))[0]
    guesser, stranger = api.as_user(ann), visit()
    for _ in range(10):
        guesser.post("family/activate", code=new_code())
    assert refusal(guesser.post("family/activate", code=seat.code)) == (429, "too_many_attempts")
    assert {stranger.get(f"/activate/{new_code()}").status for _ in range(20)} == {404}
    assert stranger.get(seat.path).status == 429


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("proxies", "peer", "expected"),
    [
        ("0", "10.0.0.1", "10.0.0.1"),
        ("1", "10.0.0.1", "10.0.0.2"),
        ("10.0.0.0/8", "10.0.0.1", "203.0.113.9"),
        ("10.0.0.0/8", "::ffff:198.51.100.1", "198.51.100.1"),
        ("0", "2001:db8::1234", "2001:db8::/64"),
    ],
)
def test_only_trusted_proxies_may_name_the_client(app, configure, proxies, peer, expected):
    configure(trusted_proxies=proxies)
    headers = {"X-Forwarded-For": "192.0.2.66, 203.0.113.9, 10.0.0.2"}
    with app.test_request_context(headers=headers, environ_base={"REMOTE_ADDR": peer}):
        assert client.address() == expected


@pytest.mark.parametrize("ending", ["replaced", "switched off"])
def test_a_join_link_that_was_once_real_is_no_guess(owner, visit, ending):
    term = story.buy_term(owner, "team_year", 3)
    seat, browser, old_links = story.open_seats(term)[0], visit(owner), []
    for _ in range(31):
        page = browser.post(f"/families/{term.family_id}/join-links/{seat.type_id}")
        old_links.append(page.html.select_one(".link-box input")["value"])
        page.submit("Make a new link" if ending == "replaced" else "Switch off")

    assert {visit().get(link).heading for link in old_links} == {"This link was canceled"}
    assert visit().get(seat.path).status == 200


def test_one_mangled_link_is_one_guess_however_many_open_it(owner, visit):
    seat = story.open_seats(story.buy_term(owner))[0]
    assert {visit().get(seat.path[:-3]).status for _ in range(35)} == {404}
    assert visit().get(seat.path).status == 200

import pytest

from portal.accounts import users
from tests.support import story
from tests.support.story import PASSWORD, access_of, buy_term, join, open_seats

pytestmark = pytest.mark.one_database

ACTIVATE = "Activate my access"


@pytest.fixture
def seat(owner):
    return open_seats(buy_term(owner))[0]


def test_a_stranger_gets_an_account_and_access_from_one_form(seat, visit, configure):
    configure(publisher_url="https://news.example/")
    browser = visit()
    page = browser.get(seat.path)
    assert page.heading == "Olga Owner is sharing Family Portal with you"
    assert "until 10 March 2028" in page.text
    page = page.submit(ACTIVATE, email="Eva@example.com", password=PASSWORD)
    assert page.heading == browser.get(seat.path).heading == "You're in"
    assert page.html.select_one("a.primary")["href"] == "https://news.example/"
    assert access_of(users.get("eva@example.com")) == {"web"}


def test_a_known_address_signs_in_and_carries_on(seat, ann, visit):
    page = visit().get(seat.path).submit(ACTIVATE, email=ann.email, password="not the password")
    assert "already has an account" in page.error("password")
    assert page.submit(ACTIVATE, password=PASSWORD).heading == "You're in"
    assert seat.member == ann


def test_the_second_half_of_a_double_click_also_ends_well(seat, visit):
    for form in [visit().get(seat.path), visit().get(seat.path)]:
        assert (
            form.submit(ACTIVATE, email="eva@example.com", password=PASSWORD).heading == "You're in"
        )


def test_someone_signed_in_presses_one_button_or_switches_account(seat, ann, visit):
    assert visit(ann).get(seat.path).submit("Use another account").html.select("#password")
    assert visit(ann).get(seat.path).submit(ACTIVATE).heading == "You're in"


def test_a_refusal_leaves_no_new_account(seat, ann, visit):
    form = visit().get(seat.path)
    story.activate(seat, ann)
    page = form.submit(ACTIVATE, email="eva@example.com", password=PASSWORD)
    assert page.heading == "This link has already been used"
    assert users.find("eva@example.com") is None


def test_viewing_never_uses_a_link_and_the_first_strangers_view_is_noted(seat, owner, visit, time):
    visit(owner).get(seat.path)
    visit().open("HEAD", seat.path)
    assert seat.opened_at is None
    visit().get(f"/family/requests/default/{seat.code}")
    time.passes(hours=1)
    visit().get(seat.path)
    assert (seat.status, seat.opened_at) == ("created", story.at("2027-03-10 10:00"))


def test_the_chat_preview_names_nobody_and_is_not_indexed(seat, visit):
    head = str(visit().get(seat.path).html.head)
    assert "og:title" in head
    assert "noindex" in head
    assert "olga" not in head.lower()


def test_each_dead_end_has_its_own_explanation(owner, ann, visit, time):
    story.edit_type("family_year", {"link_lifetime": "14 days"})
    term = buy_term(owner)
    join(term, ann)
    path = open_seats(term)[0].path
    assert visit().get(path[:-1]).heading == "We do not know this link"
    assert visit(owner).get(path).heading == "This is your own link"
    assert visit(ann).get(path).heading == "You already have a place"
    time.passes(days=14)
    assert visit().get(path).heading == "This link has expired"
    time.passes(days=365)
    assert visit().get(path).heading == "This subscription has ended"

import pytest

from portal.accounts import tokens, users
from portal.orders import settling
from portal.payments import ledger
from tests.support import story
from tests.support.story import PASSWORD

ARTICLE = "https://news.example.com/2027/a-story?page=2#more"


@pytest.fixture(autouse=True)
def _publisher(app, configure):
    configure(publisher_url="https://News.example.com:443/home", cors_origins="https://app.test")
    configure(iban="SK3112000000198742637541")


def led_to(page):
    return page.response.location


@pytest.mark.one_database
def test_signing_in_and_out_leads_to_the_publishers_origins_and_nowhere_else(ann, visit):
    allowed = [ARTICLE, "https://app.test", "https://NEWS.example.com:443/x", "/gifts"]
    refused = [
        *(
            f"https://news.example.com{end}"
            for end in (".evil.test", "@evil.test", ":8443", "\\@e")
        ),
        *("http://news.example.com/", "https://evil.test/https://news.example.com", "//app.test"),
        *(
            "https://evil.test@news.example.com",
            "https://app.test/\nx",
            "https://[",
            "javascript:1",
        ),
    ]
    for path, browser, usual in (
        ("/login", visit(ann), "/subscriptions"),
        ("/logout", visit(), "/login"),
    ):
        for target in [*refused, *allowed]:
            page = browser.get(path, query_string={"next": target}, follow=False)
            assert led_to(page).lower() == (target.lower() if target in allowed else usual)
    policy = page.response.headers["Content-Security-Policy"]
    assert policy.endswith("form-action 'self' https://app.test https://news.example.com")


def test_a_token_cookie_is_ended_without_its_session_and_given_again_when_lost(ann, visit):
    browser = visit(ann)
    browser.client.delete_cookie("n_token")
    browser.get("/login", query_string={"next": ARTICLE}, follow=False)
    token = browser.client.get_cookie("n_token").value
    assert tokens.holder_of(tokens.digest(token)) == ann

    browser.client.delete_cookie("portal_session")
    assert browser.get("/logout").submit("Sign out").heading == "Sign in"
    assert not tokens.holder_of(tokens.digest(token))
    assert browser.client.get_cookie("n_token") is None


def test_activation_leads_to_the_article_for_some_hours(owner, ann, visit, time):
    seat, browser = story.open_seats(story.buy_term(owner))[0], visit(ann)
    page = browser.get(seat.path, query_string={"next": ARTICLE}).submit("Activate my access")
    assert page.html.select_one("a.primary")["href"] == ARTICLE
    time.passes(hours=7)
    assert browser.get(seat.path).texts("a.primary") == ["Start reading"]


def test_a_guests_receipt_shows_what_was_bought_and_leads_to_the_article(visit):
    guest = visit()
    guest.get("/", query_string={"next": ARTICLE})
    guest.get("/buy/web_year").submit("Order and pay", email="eva@example.com")
    (payment,) = ledger.made_by(users.get("eva@example.com"))
    story.settle(payment)
    assert settling.order_of(payment).article_url is None

    elsewhere = visit()
    page = elsewhere.get(story.link_in("payment_paid"))
    assert page.texts(".ticket") == ["Web, yearly until 10 March 2028 All articles"]
    assert led_to(elsewhere.post(page.url, {"password": PASSWORD}, follow=False)) == ARTICLE


def test_a_password_at_checkout_opens_no_account_of_someone_elses(ann, visit):
    guest = visit()
    form = guest.get("/buy/family_year", query_string={"next": ARTICLE})
    typed = {"email": ann.email, "full_name": "Mal Lory"}
    assert form.submit("Order and pay", typed, password="a wrong one").error("password")
    assert (ledger.made_by(ann), guest.is_signed_in) == ([], False)
    assert ann.name == ""
    form.submit("Order and pay", typed | {"full_name": "Ann Reader"}, password=PASSWORD)
    assert guest.is_signed_in
    assert settling.order_of(ledger.made_by(ann)[0]).by_account
    assert ann.name == "Ann Reader"

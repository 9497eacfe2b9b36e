import pytest

from portal.accounts import users
from tests.support import story


@pytest.fixture
def register(visit):
    """Registers an address without confirming it, and returns the signed-in browser."""

    def open_browser(email):
        browser = visit()
        browser.get("/register").submit("Create an account", email=email, password=story.PASSWORD)
        browser.user = users.get(email)
        return browser

    return open_browser


@pytest.fixture
def prove(visit):
    """Does what the address's holder does, who knows no password. Returns their browser."""

    def open_browser(email):
        browser = visit()
        browser.get("/forgot-password").submit("Send the link", email=email)
        link = story.link_in("password_reset", email)
        browser.get(link).submit("Change the password", password="the holder's own")
        browser.user = users.get(email)
        return browser

    return open_browser


@pytest.fixture
def transfers(configure):
    configure(iban="SK3112000000198742637541")

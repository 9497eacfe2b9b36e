from urllib.parse import urlencode

import pytest
import requests
from playwright.sync_api import expect
from werkzeug import Response

from tests.support import docs, story
from tests.support.browser import press


@pytest.mark.one_database
def test_the_example_paywall_follows_a_membership(
    browse, site_url, other_site, configure, owner, ann
):
    [example] = docs.examples("html", "paywall")
    article = example.replace("https://portal.example.com", site_url)
    other_site.answer = lambda: Response(article, mimetype="text/html")
    configure(cors_origins=other_site.url)
    seat = story.join(story.buy_term(owner), ann)
    page = browse()
    page.goto(other_site.url)
    expect(page.locator("output")).to_have_text("Subscribe to read on.")

    page.get_by_label("Email").fill(ann.email)
    page.get_by_label("Password").fill("wrong")
    page.get_by_role("button").click()
    expect(page.locator("output")).to_contain_text("password")
    page.get_by_label("Password").fill(story.PASSWORD)
    page.get_by_role("button").click()
    expect(page.locator("article")).to_be_visible()

    story.remove(seat)
    page.reload()
    expect(page.locator("output")).to_have_text("Subscribe to read on.")
    expect(page.locator("article")).to_be_hidden()


@pytest.mark.one_database
def test_a_reader_buys_or_signs_in_and_is_back_on_the_article(
    browse, site_url, other_site, configure, pay_by_card
):
    article = f"{other_site.url}/story"
    back = urlencode({"next": article})

    def publish():
        """As a publisher's server does it, with the cookie that it shares with the portal."""
        headers = {"Authorization": f"Bearer {other_site.cookies.get('n_token')}"}
        answer = requests.get(f"{site_url}/api/v1/users/subscriptions", headers=headers, timeout=9)
        if answer.json().get("subscriptions"):
            return f'<h1>The whole story</h1><a href="{site_url}/logout?{back}">Leave</a>'
        return f'<a href="{site_url}/?{back}">Buy</a> <a href="{site_url}/login?{back}">Enter</a>'

    other_site.answer = lambda: Response(publish(), mimetype="text/html")
    configure(publisher_url=other_site.url)
    page = browse()
    page.goto(article)
    page.get_by_role("link", name="Buy").click()
    page.get_by_role("link", name="Subscribe").first.click()
    page.get_by_label("Your email address").fill("eva@example.com")
    page.get_by_label("Password").fill(story.PASSWORD)
    page.get_by_role("button", name="Order and pay").click()
    page.get_by_role("button", name="Pay", exact=True).click()
    page.get_by_role("link", name="Back to your article").click()
    expect(page.get_by_role("heading")).to_have_text("The whole story")

    page.get_by_role("link", name="Leave").click()
    press(page, "Sign out")
    page.get_by_role("link", name="Enter").click()
    page.get_by_label("Email address").fill("eva@example.com")
    page.get_by_label("Password").fill(story.PASSWORD)
    press(page, "Sign in")
    expect(page.get_by_role("heading")).to_have_text("The whole story")
    assert page.url == article

import pytest
from playwright.sync_api import expect
from werkzeug import Response

from tests.support import docs, story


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

import pytest
from playwright.sync_api import expect

from tests.support import story
from tests.support.browser import PHONE

pytestmark = pytest.mark.one_database


def tab_to(page, name):
    """Every stop on the way must show that it has the focus."""
    for _ in range(20):
        page.keyboard.press("Tab")
        focused = page.locator(":focus")
        expect(focused).to_have_css("outline-style", "solid")
        if f'"{name}"' in focused.aria_snapshot():
            return
    pytest.fail(f"The keyboard does not reach {name}")


@pytest.mark.parametrize("javascript", [True, False])
def test_a_stranger_gets_in_by_keyboard_with_one_form(browse, owner, javascript):
    term = story.buy_term(owner)
    page = browse(viewport=PHONE, javascript=javascript)
    page.goto(story.open_seats(term)[0].path)
    for label, text in {"Email address": "eva@example.com", "Password": story.PASSWORD}.items():
        tab_to(page, label)
        page.keyboard.type(text)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("You're in")


def test_the_activation_page_is_light_and_its_files_are_kept_by_the_browser(browse, owner):
    page, answers = browse(), []
    page.on("response", lambda answer: answers.append(answer))
    page.goto(story.open_seats(story.buy_term(owner))[0].path, wait_until="networkidle")
    sizes = [answer.request.sizes() for answer in answers]
    assert sum(each["responseBodySize"] + each["responseHeadersSize"] for each in sizes) < 100_000
    _page, *files = answers
    assert len(files) >= 5
    for file in files:
        assert "immutable" in file.headers["cache-control"]
        assert file.headers.get("content-encoding") == "gzip" or len(file.body()) < 100

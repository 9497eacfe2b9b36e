import pytest
from playwright.sync_api import expect

from tests.support import story
from tests.support.browser import PHONE, press

pytestmark = pytest.mark.one_database

SHARE_SHEET = "navigator.share = async ({ url }) => { window.sharedLink = url; }"


def test_a_parent_copies_shares_invites_and_pastes_and_all_four_get_in(browse, owner):
    term = story.buy_term(owner)
    page = browse(owner, viewport=PHONE)
    page.add_init_script(SHARE_SHEET)
    # The last link, which is the one that the portal would otherwise pick next.
    with page.expect_response("**/sent"):
        page.get_by_role("button", name="Copy").last.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    links = {"copied@example.com": page.evaluate("navigator.clipboard.readText()")}
    press(page, "Share a place")
    with page.expect_response("**/sent"):
        page.get_by_role("button", name="Send it with an app").click()
    links["shared@example.com"] = page.evaluate("sharedLink")
    page.get_by_role("link", name="Invite by email").click()  # From the very link just shared.
    page.get_by_label("Their email address").fill("invited@example.com")
    press(page, "Send the invitation")
    page.get_by_role("link", name="Details and history").click()
    page.get_by_role("link", name="Add people").click()
    page.get_by_label("Addresses").fill("pasted@example.com")
    press(page, "Check the list")
    press(page, "Send the invitations")

    for email, link in links.items():
        guest = browse(viewport=PHONE)
        guest.goto(link)
        guest.get_by_label("Email address").fill(email)
        guest.get_by_label("Password").fill(story.PASSWORD)
        press(guest, "Activate my access")
        expect(guest.get_by_role("heading", level=1)).to_have_text("You're in")
    for email in ("invited@example.com", "pasted@example.com"):
        guest = browse(viewport=PHONE)
        guest.goto(story.link_in("family_invitation", email))
        guest.get_by_label("Choose a password").fill(story.PASSWORD)
        press(guest, "Accept")
        expect(guest.get_by_role("heading", level=1)).to_have_text("You're in")
    assert len(story.members_of(term)) == 4

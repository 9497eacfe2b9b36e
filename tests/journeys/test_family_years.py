from datetime import timedelta

import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.accounts.models import Role
from tests.support import story
from tests.support.browser import PHONE, press


@pytest.mark.one_database("postgresql")
def test_an_invited_member_is_renewed_and_then_removed_from_both_years(
    browse, owner, smtp, scheduler
):
    next_year = (story.buy(owner, "family_year").end_at + timedelta(days=100)).isoformat()
    parent = browse(owner, viewport=PHONE)
    press(parent, "Share a place")
    parent.get_by_role("link", name="Invite by email").click()
    parent.get_by_label("Their email address").fill("eva@example.com")
    parent.get_by_label("Their name").fill("Eva Green")
    press(parent, "Send the invitation")

    invited = browse(viewport=PHONE)
    invited.goto(smtp.await_link("eva@example.com", "family_invitation"))
    invited.get_by_label("Password").fill("a password of her own")
    press(invited, "Accept")
    expect(invited.get_by_role("heading", name="You're in")).to_be_visible()
    eva = users.get("eva@example.com")
    assert (story.access_of(eva), story.access_of(eva, next_year)) == ({"web"}, set())

    staff = browse(story.person("desk@example.com", role=Role.SUPPORT))
    staff.goto("/admin/payments/new")
    staff.get_by_label("Customer's email address").fill(owner.email)
    staff.get_by_label("Subscription type").select_option(label="Family")
    expect(staff.locator("#summary")).to_contain_text("1 member carries over.")
    staff.get_by_label("Already paid").check()
    press(staff, "Save the payment")
    assert story.access_of(eva, next_year) == {"web"}

    parent.reload()
    expect(parent.get_by_label("Activation link")).to_have_count(3)
    parent.set_viewport_size({"width": 390, "height": 664})  # What a phone's browser leaves.
    for first_things in (parent.get_by_text("Eva Green"), parent.get_by_text("Share a place")):
        expect(first_things).to_be_in_viewport(ratio=1)
    parent.get_by_role("link", name="Eva Green").click()
    parent.get_by_role("link", name="Remove").click()
    expect(parent.get_by_role("heading", name="Remove Eva Green?")).to_be_visible()
    press(parent, "Remove")
    expect(parent.get_by_label("Activation link")).to_have_count(4)
    assert story.access_of(eva) == story.access_of(eva, next_year) == set()
    assert smtp.await_link("eva@example.com", "family_member_removed")

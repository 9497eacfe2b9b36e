import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.accounts.models import Role
from portal.core.output import formats
from portal.subscriptions import periods
from tests.support import story
from tests.support.browser import PHONE, press


@pytest.mark.parametrize("javascript", [True, False])
@pytest.mark.one_database
def test_staff_enter_a_payment_the_owner_shares_a_link_and_a_stranger_gets_in(
    browse, owner, javascript
):
    staff = browse(story.person("desk@example.com", role=Role.SUPPORT), javascript=javascript)
    staff.get_by_role("link", name="New payment").click()
    staff.get_by_label("Customer's email address").fill(owner.email)
    staff.get_by_label("Subscription type").select_option(label="Company")
    if not javascript:
        press(staff, "Show its items")
    for name, count, price in [("Web", "5", "55,00"), ("Club", "1", "120.00")]:
        row = staff.get_by_role("group", name=name)
        row.get_by_label("Count").fill(count)
        row.get_by_label("Unit price").fill(price)
    if not javascript:
        press(staff, "Update the summary")
    expect(staff.locator(".total")).to_contain_text("395.00")
    expect(staff.locator("#summary")).to_contain_text("Opens 6 seats: 5 Web, 1 Club.")
    press(staff, "Save the payment")
    press(staff, "Mark as paid")
    expect(staff.get_by_label("Activation link")).to_have_count(6)

    parent = browse(owner, javascript=javascript)
    links = parent.get_by_label("Activation link")
    expect(links).to_have_count(6)
    link = links.first.input_value()
    if javascript:
        parent.get_by_role("button", name="Copy").first.click()
        expect(parent.get_by_role("button", name="Copied")).to_be_visible()
        assert parent.evaluate("navigator.clipboard.readText()") == link

    stranger = browse(viewport=PHONE, javascript=javascript)
    stranger.goto(link)
    stranger.get_by_label("Email address").fill("eva@example.com")
    stranger.get_by_label("Password").fill("a new password")
    press(stranger, "Activate my access")
    (term,), (child,) = periods.held_by(owner), periods.held_by(users.get("eva@example.com"))
    assert (child.is_running, child.end_at) == (True, term.end_at)
    expect(stranger.locator("main")).to_contain_text(f"until {formats.day(term.end_at)}")

    parent.reload()
    expect(parent.locator(".seat", has_text="eva@example.com")).to_contain_text("Web")
    expect(links).to_have_count(5)


@pytest.mark.one_database
def test_the_payment_form_suggests_customers_and_points_out_a_mistake_while_typing(browse, owner):
    staff = browse(story.person("desk@example.com", role=Role.SUPPORT))
    staff.goto("/admin/payments/new")
    staff.get_by_label("Customer's email address").fill("Owner")
    expect(staff.locator("datalist option")).to_have_attribute("value", owner.email)
    staff.get_by_label("Subscription type").select_option(label="Family")
    staff.get_by_role("textbox", name="Unit price").fill("1,200")
    expect(staff.get_by_role("alert")).to_contain_text("ambiguous")
    staff.get_by_role("textbox", name="Unit price").fill("1 200")
    expect(staff.locator(".total")).to_contain_text("1,200.00")
    expect(staff.get_by_role("alert")).to_have_count(0)

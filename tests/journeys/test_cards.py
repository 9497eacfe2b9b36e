import pytest
from playwright.sync_api import expect

from portal.core.db import db
from portal.family import queries
from portal.subscriptions import periods
from tests.support import story
from tests.support.browser import PHONE, press


def pay(page):
    page.locator("[name=auto_renew]").check()
    page.get_by_role("button", name="Order and pay").click()
    page.get_by_role("button", name="Pay", exact=True).click()
    expect(page.get_by_role("heading", name="Thank you for your payment")).to_be_visible()
    db.session.expire_all()


@pytest.mark.one_database("postgresql")
def test_a_card_buys_upgrades_and_then_renews_a_family(browse, bank, owner, real_time):
    customer = browse(owner)
    customer.goto("/buy/web_year")
    pay(customer)

    (bought,) = periods.held_by(owner)
    real_time.set(bought.start_at + (bought.end_at - bought.start_at) / 2)
    customer = browse(owner)
    customer.get_by_role("link", name="Change plan").click()
    customer.locator(".offer", has_text="Family").get_by_role("link", name="Upgrade").click()
    expect(customer.locator(".total")).to_contain_text("100.00")
    customer.goto(f"/subscriptions/{bought.id}/upgrade")
    customer.get_by_label("Subscription", exact=True).select_option(label="Duo")
    expect(customer.locator(".total")).to_contain_text("80.00")
    customer.get_by_label("Subscription", exact=True).select_option(label="Family")
    expect(customer.locator(".total")).to_contain_text("100.00")
    pay(customer)
    customer.get_by_role("link", name="Share the places").click()
    expect(customer.locator("main")).to_contain_text("We will charge €150.00 to Visa")

    member = browse(viewport=PHONE)
    member.goto(customer.get_by_label("Activation link").first.input_value())
    member.get_by_label("Email address").fill("eva@example.com")
    member.get_by_label("Password").fill("a password of her own")
    press(member, "Activate my access")

    (family,) = queries.owned_by(owner)
    for moment in (bought.end_at, family.end_at, family.end_at):
        real_time.set(moment)
        assert story.work() == []
    assert bank.charged == [10000, 10000, 15000]
    assert [user.email for user in story.members_of(family.terms[1])] == ["eva@example.com"]

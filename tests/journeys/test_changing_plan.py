import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.family import queries
from portal.payments import ledger
from tests.journeys.test_cards import pay
from tests.support import story
from tests.support.browser import PHONE, press

pytestmark = pytest.mark.one_database


def test_a_parent_changes_to_duo_and_chooses_who_stays(browse, bank, owner, ann, bob, real_time):
    parent = browse(owner, viewport=PHONE)
    parent.goto("/buy/family_year")
    pay(parent)
    (family,) = queries.owned_by(owner)
    story.join(family.current_term, ann), story.join(family.current_term, bob)

    parent.goto("/")
    expect(parent.locator(".offer", has_text="Your plan")).to_contain_text("Family")
    parent.locator(".offer", has_text="Duo").get_by_role("link", name="Change to this").click()
    summary = parent.locator("#summary")
    parent.get_by_label("Keep it, and have this one as well").check()
    expect(summary).to_contain_text("paid twice")
    parent.get_by_label("Change when").check()
    expect(summary).to_contain_text("Your card stops renewing “Family”")
    parent.get_by_label(bob.email).check()
    pay(parent)

    assert story.members_of(family.last_term) == {bob}
    parent.goto("/subscriptions")
    expect(parent.locator(".renewal")).to_have_count(1)
    press(parent, "Switch off")
    press(parent, "Switch on")
    expect(parent.locator(".renewal")).to_contain_text("We will charge €130.00")


def test_a_guest_mends_a_typo_the_plan_and_the_way_to_pay(browse, bank, configure, real_time):
    configure(iban="SK3112000000198742637541")
    guest = browse(viewport=PHONE)
    guest.goto("/buy/web_year")
    guest.get_by_label("Your email address").fill("eav@gmial.com")
    guest.get_by_label("Bank transfer").check()
    press(guest, "Order and pay")
    expect(guest.get_by_label("Yes, use eav@gmail.com")).to_be_checked()
    press(guest, "Order and pay")

    guest.get_by_role("link", name="Correct the email address").click()
    guest.get_by_label("Your email address").fill("eva@gmail.com")
    press(guest, "Save")
    guest.get_by_role("link", name="Change the order").click()
    guest.get_by_label("Subscription", exact=True).select_option(label="Duo")
    expect(guest.locator(".total")).to_contain_text("130.00")
    press(guest, "Order and pay")
    guest.get_by_role("button", name="Pay by card instead").click()
    press(guest, "Pay")

    expect(guest.locator("main")).to_contain_text("This order is under eva@gmail.com")
    paid = ledger.made_by(users.get("eva@gmail.com"))
    assert ([each.status for each in paid], bank.charged) == (["paid", "canceled"], [13000])

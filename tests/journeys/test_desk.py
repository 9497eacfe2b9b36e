import pytest
from playwright.sync_api import expect

from portal.accounts.models import Role
from tests.support import story
from tests.support.browser import press


@pytest.mark.one_database
def test_an_admin_makes_a_plan_beside_its_card_and_sells_it_after_a_mistake(browse):
    staff = browse(story.person("desk@example.com", role=Role.ADMIN))
    staff.get_by_role("link", name="New type").click()
    expect(staff.get_by_label("How many to hand out")).to_be_hidden()
    staff.get_by_label("Family: the buyer").check()
    staff.get_by_label("Name", exact=True).fill("Household")
    staff.get_by_label("Price", exact=True).fill("99")
    staff.get_by_label("How many to hand out").fill("3")
    expect(staff.locator(".offer")).to_contain_text("3 places to share")
    press(staff, "Create")

    staff.goto("/admin/payments/new?subscription_type_code=household")
    staff.get_by_label("Customer's email address").fill("new@example.com")
    staff.get_by_label("Already paid").check()
    press(staff, "Save the payment")
    expect(staff.locator(".error")).to_contain_text("customer")
    staff.get_by_label("This is a new customer").check()
    expect(staff.locator(".error")).to_have_count(0)
    press(staff, "Save the payment")
    expect(staff.get_by_label("Activation link")).to_have_count(3)

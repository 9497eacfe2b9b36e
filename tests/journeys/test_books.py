import pytest
from playwright.sync_api import expect

from portal.accounts.models import Role
from tests.support import story
from tests.support.browser import press
from tests.support.pdfs import Pdf


@pytest.mark.one_database
def test_staff_enter_a_deal_correct_it_record_the_money_and_refund_a_part(browse, invoicing_on):
    story.edit_type("member_web", vat=10)
    story.edit_type("member_club", name="Print", vat=20)
    staff = browse(story.person("desk@example.com", role=Role.ADMIN))
    staff.get_by_role("link", name="New payment").click()
    staff.get_by_label("Customer's email address").fill("office@example.com")
    staff.get_by_label("This is a new customer").check()
    staff.get_by_text("Billing details").click()
    staff.get_by_label("Company name").fill("Lumen s.r.o.")
    staff.get_by_label("Address", exact=True).fill("Hlavná 1")
    staff.get_by_label("Postal code").fill("040 01")
    staff.get_by_label("City").fill("Košice")
    staff.get_by_label("VAT ID").fill("SK 2020000005")
    staff.get_by_label("Order number or reference").fill("PO-2041")
    staff.get_by_label("Subscription type").select_option(label="Company")
    for name, count, price in [("Web", "2", "55"), ("Print", "3", "120")]:
        row = staff.get_by_role("group", name=name)
        row.get_by_label("Count").fill(count)
        row.get_by_label("Unit price").fill(price)
    expect(staff.get_by_role("alert")).to_contain_text("not a valid VAT number")
    staff.get_by_label("VAT ID").fill("SK 2020000004")
    expect(staff.locator("#summary")).to_contain_text("Of which VAT at 20% €60.00")
    press(staff, "Save the payment")
    heading = staff.locator("h1").inner_text()

    staff.get_by_role("link", name="Edit").click()
    staff.get_by_role("group", name="Web").get_by_label("Count").fill("20")
    expect(staff.locator(".total")).to_contain_text("1,460.00")
    press(staff, "Save the payment")
    expect(staff.locator("h1")).to_have_text(heading)
    staff.get_by_role("link", name="Record money that has arrived").click()
    press(staff, "Record")
    expect(staff.get_by_label("Activation link")).to_have_count(23)
    staff.get_by_role("link", name="Refund", exact=True).click()
    staff.get_by_label("Amount").fill("146")
    press(staff, "Refund")

    def text_of(name):
        url = staff.get_by_role("link", name=name).get_attribute("href")
        return Pdf(staff.request.get(url).body()).text

    assert "040 01 Košice Slovakia VAT ID: SK2020000004" in text_of("Invoice 20")
    assert "10% €100.00 €10.00 €110.00 20% €30.00 €6.00 €36.00" in text_of("Credit note CN-")

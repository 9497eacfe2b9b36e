import re

import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.accounts.models import Role
from portal.catalog import editing
from portal.catalog.spec import TypeSpec
from portal.core import clock
from portal.core.transactions import transaction
from portal.payments import ledger
from tests.support import story
from tests.support.browser import PHONE, press, scrolls_sideways
from tests.support.statements import IBAN, Transfer, camt

ACCEPT = "Accept, with an obligation to pay"
COMPANY = {"Company name": "Lumen s.r.o.", "Postal code": "811 01", "City": "Bratislava"}


def add_print_seats():
    paper = {"code": "member_print", "name": "Print", "access": ["club"], "vat": 5}
    with transaction():
        editing.save_types([TypeSpec.model_validate(paper)])
    children = [{"type": "member_web", "price": "61.50"}, {"type": "member_print", "price": "150"}]
    story.edit_type("company_year", family={"children": children})


@pytest.mark.one_database
def test_a_company_accepts_a_quote_pays_late_and_renews(
    browse, owner, configure, invoicing_on, time
):
    configure(iban=IBAN)
    add_print_seats()
    desk = story.person("desk@example.com", role=Role.SUPPORT)
    staff = browse(desk)
    staff.goto(f"/admin/customers/{owner.id}")
    staff.get_by_role("link", name="Payment terms").click()
    staff.get_by_label("Days to pay an invoice").fill("30")
    press(staff, "Save")
    staff.get_by_role("link", name="New quote").click()
    staff.get_by_text("Billing details").click()
    for label, value in COMPANY.items():
        staff.get_by_label(label).fill(value)
    staff.get_by_label("Address", exact=True).fill("2 Example Street")
    staff.get_by_label("Subscription type").select_option(label="Company")
    for name, count, price in [("Web", "20", "60"), ("Print", "3", "140")]:
        row = staff.get_by_role("group", name=name)
        row.get_by_label("Count").fill(count)
        row.get_by_label("Unit price").fill(price)
    staff.get_by_label("The unit prices are without VAT").check()
    expect(staff.locator(".subtotal")).to_contain_text("€1,620.00")
    expect(staff.locator(".total")).to_contain_text("€1,917.00")
    press(staff, "Save the quote")
    press(staff, "Send the quote")

    company = browse(owner, viewport=PHONE)
    company.goto(story.link_in("quote_sent"))
    assert not scrolls_sideways(company)
    company.get_by_label("Your order number").fill("PO-2041")
    press(company, ACCEPT)
    (invoice,) = ledger.made_by(owner)
    term = story.term_of(invoice)
    company.get_by_role("link", name="Share the places").click()
    company.get_by_role("link", name="Add people").click()
    company.get_by_role("textbox").first.fill("eva@example.com\njan@example.com")
    company.get_by_label(re.compile("Web")).first.check()
    press(company, "Check the list")
    press(company, "Send the invitations")
    eva = browse(viewport=PHONE)
    eva.goto(story.link_in("family_invitation", "eva@example.com"))
    eva.get_by_label("Password").fill("a password of her own")
    press(eva, "Accept")
    member = users.get("eva@example.com")
    assert story.access_of(member) == {"web"}

    time.passes(days=20)
    other = story.order(owner, "web_year", on_invoice=True)
    for days in (10, 7, 3):
        time.passes(days=days)
        story.work()
    assert len(story.mails("invoice_reminder")) == 2
    staff = browse(desk)
    staff.get_by_role("link", name="1 invoice is overdue").click()
    expect(staff.locator("tbody")).to_contain_text("10 days overdue")
    both = f"Invoices {invoice.variable_symbol}, {other.variable_symbol}"
    statement = camt([Transfer(clock.today(), "2017.00", text=both)])
    staff.get_by_role("link", name="Bank", exact=True).click()
    file = {"name": "today.xml", "mimeType": "text/xml", "buffer": statement}
    staff.get_by_label("A statement").set_input_files(file)
    press(staff, "See what will happen")
    press(staff, "Import")
    assert (invoice.status, other.status) == ("paid", "paid")

    time.set(term.subscription.end_at)
    time.passes(days=-59)
    story.work()
    company = browse(owner, viewport=PHONE)
    company.get_by_role("link", name="Read and accept the quote").click()
    expect(company.locator(".total")).to_contain_text("€1,917.00")
    press(company, ACCEPT)
    time.passes(days=100)
    assert story.access_of(member) == {"web"}

from datetime import timedelta

import pytest
from playwright.sync_api import expect

from portal.accounts.models import Role
from portal.core import clock
from tests.support import story
from tests.support.browser import press
from tests.support.statements import Transfer, camt


@pytest.mark.one_database
def test_staff_import_a_statement_and_settle_the_rest_from_the_list(browse, configure):
    configure(iban="SK3112000000198742637541")
    owners, day = story.people(7), clock.today() - timedelta(days=1)
    exact, short, over, twice, buried, unnamed, taken = (
        story.order(each, "family_year").variable_symbol for each in owners
    )
    statement = camt(
        [
            *(Transfer(day, "150.00", symbol) for symbol in (exact, twice, twice, taken)),
            Transfer(day, "145.00", short),
            Transfer(day, "160.00", over),
            Transfer(day, "150.00", text=f"Subscription VS {buried} thank you"),
            Transfer(day, "150.00", text="For the paper", name="Person5"),
            Transfer(day, "-80.00", text="Rent"),
            Transfer(day, "-150.00", taken, is_reversal=True),
        ]
    )
    staff = browse(story.person("desk@example.com", role=Role.ADMIN))
    staff.get_by_role("link", name="Bank", exact=True).click()
    staff.get_by_label("A statement").set_input_files(
        {"name": "march.xml", "mimeType": "text/xml", "buffer": statement}
    )
    press(staff, "See what will happen")
    expect(staff.locator("tbody .badge")).to_have_text(
        [
            "Pays",
            "Pays",
            "Too much",
            "Pays",
            "Too little",
            "Too much",
            "Pays",
            "Waits for you",
            "Ignored",
            "Reversal",
        ]
    )
    expect(staff.locator("tbody")).to_contain_text("€5.00 is still missing")
    press(staff, "Import")

    staff.locator(".suggestion", has_text="a similar name").get_by_role("button").click()
    expect(staff.get_by_role("status")).to_contain_text(f"{unnamed}: Paid")
    staff.get_by_role("link", name="Take it off the payment").click()
    press(staff, "Reverse")
    expect(staff.locator("#waiting")).to_contain_text("None.")
    staff.goto(f"/admin/search?q={short}")
    staff.get_by_role("link", name="Accept as enough").click()
    press(staff, "Accept as enough")

    assert [bool(story.access_of(each)) for each in owners] == [True] * 6 + [False]
    expect(browse(owners[5]).get_by_label("Activation link")).to_have_count(4)
    staff.goto(f"/admin/reports/?from={day}&to={clock.today()}")
    # The statement's credits less the reversal, of which 160.00 is owed back.
    expect(staff.locator("#movements tfoot")).to_contain_text("€1,055.00")
    expect(staff.locator("#sales tfoot")).to_contain_text("€895.00")

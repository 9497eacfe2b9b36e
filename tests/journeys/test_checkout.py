import re

import pytest
from playwright.sync_api import expect

from portal.core import clock
from portal.core.transactions import transaction
from portal.payments import ledger
from tests.support import story
from tests.support.browser import PHONE, press, scrolls_sideways


@pytest.mark.one_database
def test_a_guest_types_a_code_goes_back_from_the_card_page_and_orders_as_before(browse, bank, ann):
    story.offer()
    with transaction():
        ann.confirmed_at = clock.now()
    page = browse(viewport=PHONE)
    page.goto("/buy/team_year?discount=XMAS")
    page.locator("[name=count]").fill("20")
    page.locator("[name=email]").fill(ann.email)
    page.locator("[name=auto_renew]").check()
    expect(page.locator(".total")).to_contain_text("864.00")
    press(page, "Order and pay")
    assert not scrolls_sideways(page)
    digits = re.search(r"asked: (\d{6})", story.text_of(story.mails("sign_in_link")[0]))[1]
    page.get_by_label("Code from the mail").fill(digits)
    page.get_by_role("button", name="Order and pay").click()
    expect(page.get_by_role("button", name="Pay", exact=True)).to_be_visible()

    page.go_back()
    expect(page.locator("[name=count]")).to_have_value("20")
    expect(page.locator(".total")).to_contain_text("864.00")
    page.get_by_role("button", name="Order and pay").click()
    page.get_by_role("button", name="Pay", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Thank")
    assert [(e.amount, e.status) for e in ledger.made_by(ann)] == [
        (86400, "paid"),
        (86400, "canceled"),
    ]

import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.books import invoices
from portal.core import money
from portal.payments import ledger
from tests.support import story
from tests.support.browser import PHONE, press, scrolls_sideways


def buy(page, email):
    page.goto("/?discount=xmas&lang=de")
    page.locator("a[href^='/buy/family_year']").click()
    page.locator("[name=email]").fill(email)
    page.locator("[name=auto_renew]").check()
    expect(page.locator("#summary")).to_contain_text("Die nächste Abbuchung beträgt 150,00")
    expect(page.locator(".total")).to_contain_text("120,00")
    assert not scrolls_sideways(page)
    page.get_by_role("button", name="Zahlungspflichtig bestellen").click()
    page.get_by_role("button", name="Pay", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Dank")
    return users.get(email)


def declare(page, link, button, email):
    page.goto("/?lang=de")
    page.get_by_role("contentinfo").get_by_role("link", name=link).click()
    page.locator("[name=name]").fill("Eva Müller")
    page.locator("[name=email]").fill(email)
    assert not scrolls_sideways(page)
    press(page, button)


@pytest.mark.one_database
def test_in_german_on_a_phone_one_buyer_gives_notice_and_another_withdraws(
    browse, bank, invoicing_on, time
):
    story.offer()
    eva, jan = (buy(browse(viewport=PHONE), f"{name}@example.com") for name in ("eva", "jan"))

    phone = browse(viewport=PHONE)
    declare(phone, "Verträge hier kündigen", "jetzt kündigen", eva.email)
    expect(phone.locator("h1")).to_have_text("Wir haben Ihre Kündigung erhalten")
    assert "verlängert sich nicht mehr" in story.text_of(story.mails("notice_received")[0])
    assert [each.is_on for each in story.plans_with_card(eva)] == [False]

    (payment,) = ledger.made_by(jan)
    bought = story.bought_by(payment)
    days = round((bought.end_at - bought.start_at).total_seconds() / 86400)
    time.passes(days=10)
    declare(phone, "Vertrag widerrufen", "Widerruf bestätigen", jan.email)
    phone.goto(story.link_in("withdrawal_received"))
    press(phone, "Widerruf bestätigen")
    # The test's own seconds may tip the rounding.
    assert payment.refunded_amount == pytest.approx(money.fraction(12000, days - 10, days), abs=1)
    assert [each.gross for each in invoices.list_for(payment)] == [
        12000,
        -payment.refunded_amount,
    ]
    assert story.access_of(jan) == set()

import os
import sys
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.backoffice import dashboard_figures
from portal.demo import sample
from tests.support import story
from tests.support.browser import press
from tests.support.servers import free_port, is_serving, running, wait_for


@pytest.fixture
def demo_url(tmp_path):
    port = free_port()
    real_site = {
        "PORTAL_DATABASE_URL": f"sqlite:///{tmp_path}/real.db",
        "PORTAL_HOME": str(tmp_path),
    }
    command = [sys.executable, "-m", "portal", "demo", "--port", port]
    with running(command, cwd=tmp_path, env=os.environ | real_site):
        wait_for(lambda: is_serving(port))
        yield f"http://127.0.0.1:{port}"


@pytest.mark.slow
def test_the_demo_signs_in_with_one_click_and_leaves_a_real_site_alone(
    chromium, demo_url, tmp_path
):
    with chromium.new_page() as page:
        page.goto(demo_url)
        for persona, sight in {
            "Parent": "2 of 4 places taken",
            "Company owner": "25 of 35 places taken",
            "Recipient": "Hana Nováková is sharing",
            "Manager": "Ingrid Sand asks you to take over",
            "Staff member": "viktor.halas@example.com",
        }.items():
            press(page, persona)
            expect(page.locator("main")).to_contain_text(sight)
        follow_the_guide(page)
        sign_in_with_the_companys_account(page)
        pay_by_card_and_change_it(page)
        see_a_webhook_arrive_and_a_gift_bounce(page)
    assert list(tmp_path.iterdir()) == []


def follow_the_guide(page):
    press(page, "Parent")
    page.get_by_role("link", name="More to try").click()
    expect(page.locator("main li")).to_have_text(
        [
            "All articles Unlocked",
            "Club events and podcasts Locked",
            "The Saturday paper, by post Locked",
        ]
    )
    press(page, "Subscribe")
    expect(page.locator("main")).to_contain_text("€648.00")
    page.get_by_role("link", name="More to try").click()
    press(page, "Sign in as support")
    expect(page.locator("h1")).to_have_text("Overview")


def sign_in_with_the_companys_account(page):
    page.get_by_role("link", name="More to try").click()
    page.get_by_role("link", name="Sign in with your company's account").click()
    page.get_by_label("Your address at work").fill("new.colleague@lumen.example.com")
    press(page, "Continue")
    expect(page.locator("h1")).to_have_text("Pretend company sign-in")
    press(page, "Sign in")
    expect(page.locator("main")).to_contain_text("Lumen")


def pay_by_card_and_change_it(page):
    press(page, "Company owner")
    page.get_by_role("link", name="Pay now").click()
    press(page, "Pay now")
    press(page, "Visa •••• 4242")
    press(page, "Company owner")
    press(page, "Change the card")
    press(page, "Mastercard •••• 4444")
    expect(page.locator("main")).to_contain_text("charge €100.00 to Mastercard •••• 4444")
    expect(page.locator("main")).not_to_contain_text("declined")


def see_a_webhook_arrive_and_a_gift_bounce(page):
    def shows(path, words):
        page.goto(urljoin(page.url, path))
        return words in page.locator("main").inner_text()

    press(page, "Staff member")
    wait_for(lambda: shows("/admin/webhook_calls/", "Sent"))
    wait_for(lambda: shows("/admin/webhook_calls/", "HTTP 404"))
    wait_for(lambda: shows("/admin/mail/?search=jana", "Failed"))
    page.get_by_role("link", name="Mailbox").click()
    page.locator("main li a").first.click()
    page.get_by_role("link", name="Back to the mailbox").click()
    expect(page.locator("h1")).to_have_text("Mailbox")
    assert page.request.post(urljoin(page.url, "/demo/newsroom"), data="{}").status == 403


@pytest.mark.one_database
@pytest.mark.parametrize("today", ["2028-02-29 00:10", "2029-03-25 03:00", "2031-12-31 23:59"])
def test_the_sample_is_current_on_any_day(pretend_bank, configure, time, visit, today):
    time.set(today)
    configure(base_url="http://127.0.0.1:1")  # Where its webhook goes.
    sample.fill()
    assert story.work() == []
    parent = visit(users.get(sample.PERSONAS["parent"]))
    zone = parent.get("/subscriptions").text
    assert "2 of 4 places taken" in zone
    assert "We will charge €150.00" in zone
    assert "Goes to klara@example.com" in parent.get("/gifts").text
    company = visit(users.get(sample.PERSONAS["company"]))
    assert "The last charge was declined" in company.get("/subscriptions").text
    assert len(story.mails("renewal_charge_ahead")) == 3
    counted = dashboard_figures.count()
    assert (counted.active_owners, counted.gifts_waiting) == (10, 2)

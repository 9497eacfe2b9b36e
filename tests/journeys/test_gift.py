from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from portal.accounts.models import Role
from tests.support import story
from tests.support.browser import PHONE, press
from tests.support.pdfs import Pdf
from tests.support.servers import wait_for


@pytest.mark.one_database
def test_a_visitor_gives_a_gift_that_the_scheduler_delivers_on_its_day(
    browse, configure, smtp, scheduler, real_time
):
    configure(iban="SK3112000000198742637541")
    day = datetime.now(UTC).date() + timedelta(days=5)
    donor = browse(viewport=PHONE, timezone_id="America/Los_Angeles")
    donor.goto("/gift")
    donor.get_by_label("Subscription", exact=True).select_option(label="Web, yearly")
    donor.get_by_label("Their name").fill("Ľubica")
    donor.get_by_label("From", exact=True).fill("Dora")
    donor.get_by_label("A message").fill("Happy birthday!")
    donor.get_by_label("Their email address").fill("lubica@example.com")
    donor.get_by_label("on the day I choose").check()
    donor.get_by_label("Day", exact=True).fill(day.isoformat())
    donor.get_by_label("Your email address").fill("dora@example.com")
    expect(donor.locator(".gift-card")).to_contain_text("A gift for Ľubica")
    press(donor, "Order and pay")
    donor.get_by_role("button", name="Copy").first.click()
    assert donor.evaluate("navigator.clipboard.readText()") == "SK3112000000198742637541"

    staff = browse(story.person("desk@example.com", role=Role.SUPPORT))
    staff.locator("li", has_text="dora@example.com").get_by_role("link").click()
    press(staff, "Mark as paid")
    (mail,) = wait_for(lambda: smtp.to("dora@example.com", "created_payment_gift_coupon"))
    assert "Happy birthday!" in Pdf(next(mail.iter_attachments()).get_content()).text

    hour = datetime.combine(day, time(9), ZoneInfo("America/Los_Angeles"))
    real_time.set(hour - timedelta(minutes=5))
    story.work()
    assert story.mails(to="lubica@example.com") == []
    real_time.set(hour)
    recipient = browse(viewport=PHONE)
    recipient.goto(smtp.await_link("lubica@example.com", "welcome_email_gift_coupon"))
    recipient.get_by_label("Password").fill("a password of her own")
    press(recipient, "Open my gift")
    expect(recipient.locator(".gift-card")).to_contain_text(
        "Happy birthday! With best wishes, Dora", use_inner_text=True
    )

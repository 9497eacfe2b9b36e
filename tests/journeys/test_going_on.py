from datetime import timedelta

import pytest
from playwright.sync_api import expect

from portal.accounts import users
from portal.core.db import db
from portal.subscriptions import periods
from tests.support import story
from tests.support.browser import PHONE, press, scrolls_sideways
from tests.support.story import link_in, mails

DAY = timedelta(days=1)


@pytest.mark.one_database("postgresql")
def test_a_familys_trial_fails_and_its_member_becomes_a_payer(browse, bank, configure, real_time):
    configure(stripe_methods="card,sepa_debit", payment_grace="10 days", retry_days="1")
    story.edit_type("family_year", trial="14 days")
    guest = browse(viewport=PHONE)
    guest.goto("/")
    guest.get_by_role("link", name="Try it for free").click()
    guest.get_by_label("Your email address").fill("olga@example.com")
    expect(guest.locator("#summary")).to_contain_text("It is free for 14 days")
    guest.get_by_role("button", name="Order and pay").click()
    guest.get_by_role("button", name="sepa_debit").click()
    expect(guest.get_by_role("heading", name="Thank you for your order")).to_be_visible()
    guest.goto(link_in("trial_started"))
    guest.get_by_label("Choose a password").fill(story.PASSWORD)
    press(guest, "Open my account")
    expect(guest.locator("main")).to_contain_text("This is a free trial")

    member = browse(viewport=PHONE)
    member.goto(guest.get_by_label("Activation link").first.input_value())
    member.get_by_label("Email address").fill("eva@example.com")
    member.get_by_label("Password").fill(story.PASSWORD)
    press(member, "Activate my access")
    eva = users.get("eva@example.com")
    end = periods.held_by(eva)[0].end_at

    bank.failing_debits = 2
    story.work_at(real_time, end - 7 * DAY)
    assert "Your free trial of “Family” ends soon" in story.text_of(
        mails("renewal_charge_ahead")[0]
    )
    story.work_at(real_time, end - DAY / 48)
    for day in (0, 8, 9.5):
        story.work_at(real_time, end + day * DAY)
        assert story.access_of(eva) == {"web"}
    story.work_at(real_time, end + 17 * DAY)
    assert (len(mails("renewal_charge_declined")), story.access_of(eva)) == (2, {"web"})
    family_end = periods.held_by(eva)[0].end_at

    member.goto(link_in("access_ending", eva.email))
    member.get_by_label("Password").fill(story.PASSWORD)  # She never confirmed her address.
    press(member, "Sign in")
    assert not scrolls_sideways(member)
    member.get_by_role("button", name="Order and pay").click()
    member.get_by_role("button", name="Pay", exact=True).click()
    expect(member.get_by_role("heading", name="Thank you for your payment")).to_be_visible()
    db.session.expire_all()
    assert periods.held_by(eva)[0].start_at == family_end

    story.work_at(real_time, family_end)
    assert story.access_of(eva) == {"web"}
    (ended,) = mails("access_ended")
    guest.goto(ended.variables["unsubscribe_url"])
    expect(guest.locator("main")).to_contain_text("We no longer write to you")

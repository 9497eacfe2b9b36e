"""What a block keeps from a mailbox: new accounts, and all mail but records."""

import pytest

from portal.accounts import mailed_links, users
from portal.accounts.mailboxes import Blocked
from portal.backoffice import blocking
from portal.core.transactions import transaction
from portal.family import managers
from portal.gifts.details import GiftDetails
from portal.outbox import rendering, samples
from portal.outbox.notices import Notice
from tests.support import story
from tests.support.story import link_in, mails, text_of

TAGGED = "ann+free@example.com"


def block(user):
    with transaction():
        blocking.block(user)


def test_a_list_makes_no_account_for_a_blocked_mailbox(ann, support):
    block(ann)
    fields = {"pasted": f"{TAGGED}\neva@example.com", "subscription_type_code": "web_year"}
    preview = support.post("/admin/subscriptions/for-a-list", fields)
    assert f"{TAGGED} Blocked" in preview.text
    granted = support.post("/admin/subscriptions/for-a-list", fields | {"confirmed": ""})
    assert "1 subscription is granted" in granted.text
    assert users.find(TAGGED) is None


@pytest.mark.one_database
def test_nor_do_staff_or_an_owner(ann, owner, support):
    family = story.buy_term(owner, "team_year", 3).family
    block(ann)
    assert "is blocked" in support.post("/admin/customers/new", {"email": TAGGED}).error("email")
    with story.refused(Blocked), transaction():
        managers.appoint(family, TAGGED, by=story.STAFF)
    assert users.find(TAGGED) is None


@pytest.mark.one_database
def test_a_gift_cannot_be_addressed_to_a_blocked_mailbox(ann, bob, support):
    gift = story.give(bob, "gran@example.com")
    block(ann)
    with story.refused(Blocked):
        story.order(
            bob, "web_year", gift=GiftDetails(TAGGED, gift.starts_at), by=story.as_customer(bob)
        )
    changed = support.get(f"/admin/gifts/{gift.id}/edit").submit("Save", gift_email=TAGGED)
    assert "cannot be used" in changed.error("gift_email")


@pytest.mark.parametrize("email", ["ann@example.com", TAGGED])
def test_a_gift_that_was_ordered_before_the_block_waits_for_its_end(ann, bob, time, email):
    waiting = story.give(bob, email, when="2027-03-11 08:00")
    other = story.give(bob, "gran@example.com", when="2027-03-11 08:00")
    block(ann)
    time.passes(days=1)
    story.work()
    assert users.find(TAGGED) is None
    assert waiting.error == "The recipient's mailbox is blocked."
    assert other.status == "sent"
    with transaction():
        blocking.unblock(ann)
    time.passes(hours=1)
    story.work()
    assert waiting.status == "sent"


@pytest.mark.one_database
def test_the_api_can_still_report_a_paid_gift(ann, bob, api):
    block(ann)
    meta = {"gift": "1", "gift_email": TAGGED, "gift_starts_at": "2027-12-24T18:00:00+01:00"}
    answer = api.post(
        "payments/create", email=bob.email, subscription_type_code="web_year", payment_metadata=meta
    )
    assert answer.status_code == 200


def test_a_blocked_account_gets_its_receipt_and_no_advice(owner):
    guest = story.person("guest@example.com", password=None)
    seat = story.join(story.buy_term(owner), guest)
    payment = story.order(guest, "family_year")
    block(guest)
    story.settle(payment)
    story.remove(seat)
    (receipt,) = mails(to=guest.email)
    assert receipt.notice == "payment_paid"
    assert receipt.secret_path is None
    assert "under your subscriptions" not in text_of(receipt)
    assert "Open my account" not in text_of(receipt)


@pytest.mark.one_database
def test_no_record_sends_a_blocked_person_to_their_account(app):
    records = [notice for notice in Notice if notice.is_record]
    assert Notice.RENEWAL_OFF in records
    for notice in records:
        mail = samples.mail(notice, "en")
        mail.variables |= {"is_blocked": True, "is_posted": True}
        body = str(rendering.render(mail, with_secret=True).body)
        for advice in ("/subscriptions", "/gifts", "your subscriptions", "keep renewing"):
            assert advice not in body, notice


@pytest.mark.one_database
def test_a_blocked_customer_can_still_confirm_a_withdrawal(ann, visit):
    story.buy(ann, "web_year", by=story.as_customer(ann))
    block(ann)
    visit().post("/withdraw", {"name": "Ann", "email": ann.email})
    assert mails("withdrawal_received")[0].secret_path


@pytest.mark.one_database
def test_an_earlier_notice_cannot_be_taken_back_while_blocked(ann, visit, pay_by_card):
    pay_by_card(ann, auto_renew="y")
    visit().post("/cancel", {"name": "Ann", "email": ann.email, "kind": "ordinary"})
    link = link_in("notice_received")
    block(ann)
    visit().post(link)
    assert [each.is_on for each in story.plans_with_card(ann)] == [False]


def test_mail_from_before_the_block_is_not_sent_after_it(ann, bob, support, time):
    gift = story.give(bob, ann.email, when="2020-01-01")
    story.work()
    (sent,) = mails(to=ann.email)
    story.buy(ann, "web_year")
    with transaction():
        sent.status = "failed"
        mailed_links.welcome(ann)
    block(ann)
    assert mails("welcome") == []
    assert "/subscriptions" not in text_of(mails("payment_paid", ann.email)[0])
    assert "is blocked" in support.post(f"/admin/mail/{sent.id}/retry").text
    assert "is blocked" in support.post(f"/admin/gifts/{gift.id}/resend").text
    support.post("/admin/mail/retry-all")
    assert sent.status == "failed"


@pytest.mark.one_database
def test_the_block_page_says_what_becomes_of_links_and_members(ann, support):
    warning = support.get(f"/admin/customers/{ann.id}/block").text
    assert "unused links, invitations and join links stop working" in warning
    assert "members keep their access" in warning

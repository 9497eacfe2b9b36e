from portal.accounts.mailboxes import Blocked
from portal.core.errors import Invalid
from portal.core.transactions import transaction
from portal.gifts import delivery, due, scheduling
from portal.gifts.details import GiftDetails
from tests.support import story
from tests.support.story import STAFF, give, refused, unchanged


def test_only_a_delivered_gift_is_sent_again_or_moved_and_only_to_another_address(owner):
    gift = give(owner, "eva@example.com", when="2020-01-01")
    with refused(scheduling.WrongGiftStatus):
        delivery.resend(gift)
    story.work()
    with refused(Invalid, "already"):
        delivery.move(gift, "eva@example.com", by=STAFF)


def test_a_canceled_gift_is_not_canceled_again_or_put_back_on_the_schedule(owner):
    gift = give(owner, "eva@example.com")
    with transaction():
        scheduling.cancel(gift, by=STAFF)
    with unchanged(), transaction():
        scheduling.cancel(gift, by=STAFF)
        due.WITHOUT_SEATS.on_failure(gift.id, Blocked())  # It failed while it was being canceled.


def test_changing_an_unpaid_gift_does_not_deliver_it(owner):
    gift = give(owner, "eva@example.com", paid=False)
    with transaction():
        scheduling.change(gift, GiftDetails("jan@example.com", story.at("2020-01-01")))
    story.work()
    assert (gift.recipient_email, gift.status) == ("jan@example.com", "not_sent")


def test_a_gift_of_a_week_is_not_said_to_end_as_it_arrives(owner):
    story.edit_type("web_month", length="7 days")
    give(owner, "eva@example.com", "web_month", when="2020-01-01")
    story.work()
    assert [mail.notice for mail in story.mails(to="eva@example.com")] == [
        "welcome_email_gift_coupon"
    ]


def test_an_unknown_gift_link_is_explained(visit):
    page = visit().get("/redeem/unknown")
    assert (page.status, page.heading) == (404, "We do not know this link")

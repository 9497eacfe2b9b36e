from datetime import date

import pytest

from tests.bank.conftest import imported
from tests.support import story
from tests.support.statements import Transfer, camt


def test_an_order_is_reminded_once_and_lapses_and_late_money_still_counts(visit, ann, bob, time):
    payment, partly = (
        story.order(each, "web_year", by=story.as_customer(each)) for each in (ann, bob)
    )
    by_api = story.order(ann, "web_month")
    story.receive(partly, 100)
    assert "Pay by this day: 24 March 2027" in story.text_of(story.mails("payment_instructions")[0])
    page = visit().get(payment.path)
    assert [each["value"] for each in page.html.select(".ticket input")][1:] == [
        "100.00",
        payment.variable_symbol,
    ]
    assert "24 March 2027" in page.text

    story.live_through(time, "2027-03-21 10:00", 10)
    (reminder,) = story.mails("payment_reminder", ann.email)
    assert (reminder.created_at.day, payment.status) == (22, "pending")
    story.work()
    assert [each.status for each in (payment, partly, by_api)] == ["canceled", "pending", "pending"]
    assert "has lapsed" in visit().get(payment.path).text
    assert imported(camt([Transfer(date(2027, 3, 31), "100.00", payment.variable_symbol)])) == [
        "paid"
    ]
    assert story.access_of(ann) == {"web"}


@pytest.mark.one_database
@pytest.mark.parametrize(("day", "is_warned"), [("2027-03-12", True), ("2027-03-20", False)])
def test_a_gift_paid_by_transfer_warns_when_it_may_miss_its_day(visit, ann, day, is_warned):
    gift = {"gift_email": "gran@example.com", "gift_from": "Ann", "gift_day": day}
    gift["delivery"] = "mail"
    summary = visit(ann).get("/gift").submit("Update the summary", gift)
    for page in (summary, summary.submit("Order and pay")):
        assert ("may not arrive before" in page.text) == is_warned

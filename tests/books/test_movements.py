from datetime import date

import pytest

from portal.billing import cards
from portal.books import invoices, reports
from portal.books.reports import Period
from portal.core.errors import Invalid
from portal.payments import ledger, movements
from tests.support import story
from tests.support.clients import refusal

MARCH = Period(date(2027, 3, 1), date(2027, 3, 31))


def moved(payment):
    return [(each.kind, each.amount) for each in movements.list_for(payment)]


def revenue():
    return sum(row.gross for row in reports.sales(MARCH))


def test_too_little_leaves_it_unpaid_and_the_payer_is_told_the_rest(configure, visit, ann):
    configure(iban="SK3112000000198742637541")
    payment = story.order(ann, "web_year", by=story.as_customer(ann))
    story.receive(payment, 9500, date(2027, 2, 27))
    assert (payment.status, story.access_of(ann), revenue()) == ("pending", set(), 0)
    assert "€5.00 is still missing" in story.text_of(story.mails("payment_short")[0])
    page = visit(ann).get(payment.path)
    assert "Amount €5.00" in page.text
    assert "Cancel the order" not in page.text

    story.settle(payment)  # "Mark as paid" records what is missing.
    assert moved(payment) == [("receipt", 9500), ("receipt", 500)]
    assert (story.access_of(ann), revenue()) == ({"web"}, 10000)


def test_accepting_too_little_lowers_the_price_and_the_invoice_at_each_rate(deal, support):
    payment = deal(paid=False)
    story.receive(payment, 145270)
    question = support.get(f"/admin/payments/{payment.id}").follow("Accept as enough")
    assert "by €7.30 to €1,452.70" in question.text
    question.submit("Accept as enough")
    assert (payment.status, payment.amount) == ("paid", 145270)
    assert [rate.gross for rate in invoices.find_current(payment).content.rates] == [109450, 35820]


@pytest.mark.parametrize("receipts", [[10000, 10000], [20000]])
def test_too_much_is_owed_back_and_returning_it_changes_nothing_else(admin, ann, receipts):
    payment = story.order(ann, "web_year")
    for amount in receipts:
        story.receive(payment, amount)
    assert (payment.owed_back, revenue()) == (10000, 10000)
    page = (
        admin.get("/admin/").follow("1 payment needs a decision.").follow(payment.variable_symbol)
    )
    form = page.follow("Refund")
    assert (form.value("amount"), "changes no access" in form.text) == ("100.00", True)
    form.submit("Refund")
    assert (payment.status, payment.problem, story.access_of(ann)) == ("paid", None, {"web"})
    assert (revenue(), len(invoices.list_for(payment))) == (10000, 1)
    assert "€100.00" in story.text_of(story.mails("payment_refunded")[0])


def test_a_part_of_the_money_for_a_canceled_order_is_owed_back(ann):
    payment = story.order(ann, "web_year")
    story.receive(payment, 4000)
    story.settle(payment, "canceled")
    assert (payment.problem, payment.owed_back) == ("owed_back", 4000)
    story.pay_back(payment, 4000)
    assert (payment.status, payment.problem, revenue()) == ("canceled", None, 0)


def test_a_double_click_records_money_once_and_a_stale_form_none(support, ann):
    payment = story.order(ann, "web_year")
    form = support.get(f"/admin/payments/{payment.id}").follow("Record money that has arrived")
    assert "future" in form.submit("Record", day="2027-03-11").error("day")
    assert "more than zero" in form.submit("Record", amount="0").error("amount")
    for _ in range(2):
        form.submit("Record", amount="60,00", day="2027-03-08", reference="B-1")
    assert "has changed to €60.00" in form.submit("Record", amount="40").text
    (receipt,) = movements.list_for(payment)
    assert (receipt.day, receipt.reference, receipt.actor) == (
        date(2027, 3, 8),
        "B-1",
        support.user,
    )


def test_a_mistake_is_put_right_by_an_opposite_row(admin, ann):
    payment = story.order(ann, "web_year", paid=True)
    story.pay_back(payment, 3000)
    receipt, refund = movements.list_for(payment)

    def reverse(movement):
        url = f"/admin/payments/{payment.id}/movements/{movement.id}/reverse"
        return admin.get(url).submit("Reverse")

    assert "Reverse that refund first" in reverse(receipt).text
    reverse(refund)
    assert "has been already" in reverse(refund).text
    assert (revenue(), story.access_of(ann)) == (10000, {"web"})
    reverse(receipt)
    assert moved(payment) == [
        ("receipt", 10000),
        ("refund", -3000),
        ("refund", 3000),
        ("receipt", -10000),
    ]
    assert (revenue(), story.access_of(ann), len(story.mails("payment_refunded"))) == (0, set(), 1)
    assert [each.gross for each in invoices.list_for(payment)] == [10000, -3000, 3000, -10000]


def test_a_card_that_paid_on_top_of_a_transfer_gets_that_money_back(bank, ann):
    payment = story.order(ann, "web_year", gateway="stripe")
    cards.begin_checkout(payment)
    attempt = cards.find_open_attempt(payment)
    story.receive(payment, 10000)
    bank.complete()
    cards.sync(attempt)
    assert (payment.problem, payment.owed_back) == ("paid_twice", 10000)
    with story.refused(Invalid, "Refund €100.00 first"):
        story.pay_back(payment, 15000)
    story.pay_back(payment, 10000)
    last = movements.list_for(payment)[-1]
    assert (last.gateway, last.reference, last.amount) == ("stripe", attempt.intent_ref, -10000)
    assert (payment.status, payment.problem, story.access_of(ann)) == ("paid", None, {"web"})


def test_the_api_refunds_once_for_a_key_and_each_refund_mails_its_own_amount(api, ann):
    payment = story.order(ann, "web_year", paid=True)

    def refund(amount, key=None):
        body = {"variable_symbol": payment.variable_symbol, "amount": amount}
        return api.open(
            "POST", "payments/refund", {"Idempotency-Key": key} if key else {}, json=body
        )

    assert [refund("30", "a").json["payment"]["refunded_amount"] for _ in range(2)] == ["30.00"] * 2
    assert refund("30").json["payment"]["refunded_amount"] == "60.00"
    assert refund("30", "a").json["payment"]["refunded_amount"] == "60.00"
    assert refusal(refund("10", "a")) == (409, "conflict")
    for bad in ("40.01", "0", "-1"):
        assert refund(bad, "b").json["field"] == "amount"
    shown = refund("40", "b").json["payment"]
    assert (shown["status"], shown["received_amount"], shown["invoice_number"]) == (
        "refunded",
        "100.00",
        "2027-000001",
    )
    assert [mail.variables["amount"] for mail in story.mails("payment_refunded")] == [
        3000,
        3000,
        4000,
    ]


def test_the_api_lists_payments_newest_first(api, ann, bob, time):
    first = story.order(ann, "web_year", paid=True)
    time.set("2027-03-11 00:00")
    second, third = story.order(ann, "web_month"), story.order(bob, "web_month")

    def found(**query):
        shown = api.get("payments/list", **query).json["payments"]
        return [ledger.get(each["variable_symbol"]) for each in shown]

    assert found() == [third, second, first]
    assert found(email="Ann@example.com", limit=1, offset=1) == found(status="paid") == [first]
    assert found(to="2027-03-10") == found(variable_symbol=first.variable_symbol) == [first]
    assert found(**{"from": "2027-03-11"}) == [third, second]
    assert (
        api.get("payments/list", **{"from": "2027-03-11", "to": "2027-03-10"}).json["field"] == "to"
    )

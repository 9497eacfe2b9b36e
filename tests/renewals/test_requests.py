"""Giving notice and withdrawing, by customers and by strangers who type their address."""

import pytest

from portal.accounts import users
from portal.core.transactions import transaction
from portal.orders import settling
from portal.payments import ledger
from portal.privacy import download, erasure
from portal.renewals.cancelling.models import ConsumerRequest
from portal.subscriptions import periods
from tests.support import story
from tests.support.story import link_in, mails, text_of

PAGES = {"/cancel": "Cancel now", "/withdraw": "Confirm withdrawal"}


@pytest.fixture
def send(visit):
    def send(path, email="ann@example.com", *, user=None, **fields):
        fields = {"name": "Ann Berg", "email": email} | fields
        return visit(user).get(path).submit(PAGES[path], fields)

    return send


@pytest.fixture
def payment(ann, pay_by_card, invoicing_on):
    pay_by_card(ann, "/buy/family_year", auto_renew="y")
    return ledger.made_by(ann)[0]


def renews(user):
    return [each.type.code for each in story.plans_with_card(user) if each.is_on]


def test_notice_stops_the_renewal_and_one_click_undoes_it(ann, payment, send, visit):
    assert "We have received your notice" in send("/cancel").heading
    assert (renews(ann), story.access_of(ann)) == ([], {"web"})
    (mail,) = mails("notice_received")
    assert "Ann Berg" in text_of(mail)
    assert "2027" in text_of(mail)
    assert "“Family” no longer renews" in text_of(mail)

    page = visit().get(link_in("notice_received"))
    assert renews(ann) == []  # A mail scanner only opens the link.
    page.submit("Take it back and keep renewing")
    assert renews(ann) == ["family_year"]


def test_notice_for_a_reason_also_goes_to_staff(ann, payment, send, support):
    send("/cancel", kind="for_cause", reason="Call <b>0900</b>", from_day="2027-04-01")
    assert renews(ann) == []
    assert "0900" not in text_of(mails("notice_received")[0])
    listed = support.get("/admin/").follow("1 cancellation needs a decision.")
    page = listed.follow("ann@example.com")
    assert "Call <b>0900</b>" in page.text
    assert "Anyone could have typed this" in page.text
    page.submit("Dealt with")
    assert "needs a decision" not in support.get("/admin/").text


def test_notice_that_names_one_contract_leaves_the_other(ann, payment, pay_by_card, send):
    story.edit_type("web_month", access=["club"])
    pay_by_card(ann, "/buy/web_month", auto_renew="y")
    send("/cancel", variable_symbol=f"VS {payment.variable_symbol}")
    assert renews(ann) == ["web_month"]


@pytest.mark.parametrize("path", PAGES)
def test_a_stranger_learns_nothing_and_moves_nothing(ann, payment, send, path):
    known, unknown = send(path), send(path, "nobody@example.com")
    assert known.status == unknown.status == 200
    assert str(known.html.main).replace("ann@", "nobody@") == str(unknown.html.main)
    assert (payment.status, payment.refunded_amount) == ("paid", 0)
    assert story.access_of(ann) == {"web"}
    assert users.find("nobody@example.com") is None


def test_being_signed_in_proves_only_ones_own_address(ann, bob, payment, send):
    send("/withdraw", user=bob)
    assert (payment.refunded_amount, story.access_of(ann)) == (0, {"web"})


def test_registering_an_address_does_not_withdraw_its_holders_order(pay_by_card, send, visit):
    visit().get("/register").submit(
        "Create an account", email="eva@example.com", password=story.PASSWORD
    )
    squatter = users.get("eva@example.com")
    pay_by_card(None, email="eva@example.com")
    assert "The order has ended" not in send("/withdraw", squatter.email, user=squatter).text
    assert ledger.made_by(squatter)[0].refunded_amount == 0


def test_a_stranger_can_neither_flood_a_mailbox_nor_hide_a_notice(ann, payment, send, visit):
    for _ in range(5):
        send("/cancel", name="Pay us at evil.example.com")
    assert len(mails("notice_received")) == 3
    assert not any("evil" in text_of(each) for each in mails("notice_received"))
    visit(ann).get("/subscriptions").submit("Switch on")
    send("/cancel")
    assert "no longer renews" in text_of(mails("notice_received")[-1])


def test_a_withdrawal_counts_from_when_it_was_sent(ann, bob, payment, send, visit, time):
    story.join(story.term_of(payment), bob)
    time.passes(days=10)
    send("/withdraw")
    time.passes(days=6)  # The link is used after the 14 days.
    page = visit().get(link_in("withdrawal_received"))
    assert "we refund €145.90 of €150.00" in page.text
    for _ in range(2):
        page.submit("Confirm withdrawal")
    assert (payment.refunded_amount, payment.revenue, payment.owed_back) == (14590, 410, 0)
    assert (story.access_of(ann), story.access_of(bob), renews(ann)) == (set(), set(), [])
    assert "€145.90" in text_of(mails("subscription_ended")[0])
    assert "The credit note is attached" in text_of(mails("subscription_ended")[0])


def test_a_signed_in_customer_chooses_and_sees_the_refund_first(ann, bob, payment, send, visit):
    gift = story.give(ann, "gran@example.com")
    with transaction():
        settling.order_of(gift.payment).by_account = True
    page = send("/withdraw", user=ann)
    assert "we refund €150.00 of €150.00" in page.text
    assert "we refund €100.00 of €100.00" in page.text
    assert (payment.status, gift.payment.status) == ("paid", "paid")
    assert visit(bob).get(page.url).status == 404
    page.visitor.post(page.url, {"withdraw": payment.variable_symbol})
    assert gift.payment.status == "paid"
    assert (payment.status, payment.refunded_amount) == ("refunded", 15000)


def test_a_withdrawal_can_be_taken_back(ann, payment, send, visit):
    send("/withdraw")
    page = visit().get(link_in("withdrawal_received"))
    page.submit("I do not want to withdraw")
    page.submit("Confirm withdrawal")
    assert (payment.refunded_amount, story.access_of(ann)) == (0, {"web"})


@pytest.mark.parametrize(("when", "refunded"), [("03-24 23:59", True), ("03-25 00:00", False)])
def test_the_fourteenth_day_counts_to_its_end(ann, payment, send, time, when, refunded):
    time.set(f"2027-{when}")
    page = send("/withdraw", user=ann)
    if "Confirm withdrawal" in page.texts("button"):
        page.submit("Confirm withdrawal")
    assert bool(payment.refunded_amount) is refunded
    assert ("customer support will look" in text_of(mails("withdrawal_received")[0])) != refunded


@pytest.mark.parametrize("days", [3, 0])
def test_an_order_keeps_the_days_that_it_was_promised(ann, payment, send, time, configure, days):
    configure(withdrawal_days=days)
    time.passes(days=10)
    send("/withdraw", user=ann).submit("Confirm withdrawal")
    assert payment.refunded_amount > 0


def test_money_that_came_by_transfer_is_owed_back(ann, visit, send, configure):
    configure(iban="SK3112000000198742637541")
    visit(ann).get("/buy/web_year").submit("Order and pay")
    (payment,) = ledger.made_by(ann)
    story.settle(payment)
    send("/withdraw", user=ann).submit("Confirm withdrawal")
    assert (payment.owed_back, payment.refunded_amount, story.access_of(ann)) == (10000, 0, set())
    story.pay_back(payment, 10000)
    assert (payment.owed_back, payment.refunded_amount) == (0, 10000)


def test_a_deal_that_staff_entered_is_for_staff_to_decide(ann, send):
    payment = story.order(ann, "web_year", paid=True)
    send("/withdraw", user=ann)
    assert (payment.revenue, story.access_of(ann)) == (10000, {"web"})
    assert "customer support will look" in text_of(mails("withdrawal_received")[0])


def test_a_link_lapses_and_cannot_be_forged(payment, send, visit, time):
    send("/withdraw")
    link = link_in("withdrawal_received")
    assert "Confirm withdrawal" not in visit().get(link[:-4] + "AAAA").text
    time.passes(days=30)
    assert "Confirm withdrawal" not in visit().get(link).text


def test_requests_are_in_the_download_and_go_with_the_account(ann, send):
    send("/cancel", kind="for_cause", reason="Moving abroad")
    assert "Moving abroad" in download.export_personal_data(ann).content.decode()
    with transaction():
        erasure.erase(ann, by=story.STAFF)
    assert story.count_of(ConsumerRequest) == 0


def test_staff_see_the_refund_and_then_end_on_a_day(ann, bob, payment, admin, time, bank):
    story.join(story.term_of(payment), bob)
    (held,) = periods.held_by(ann)
    form = admin.get(f"/admin/subscriptions/{held.id}/end")
    shown = form.submit("End and refund", day="2027-09-08")  # Not the day that the page was for.
    assert payment.refunded_amount == 0
    assert "€75.19 of payment" in shown.text
    shown.submit("End and refund")
    assert (payment.refunded_amount, renews(ann)) == (7519, [])
    assert [story.access_of(bob, day) for day in ("2027-09-08 23:00", "2027-09-09")] == [
        {"web"},
        set(),
    ]


def test_seats_that_were_added_are_refunded_from_their_own_day(owner, admin, time):
    term = story.buy_term(owner, "team_year", 2)
    (first,) = ledger.made_by(owner)
    time.passes(days=183)
    added = story.add_seats(term, 1)
    admin.sign_in_again().get(f"/admin/subscriptions/{term.subscription_id}/end").submit(
        "End and refund"
    )
    assert (first.refunded_amount, added.refunded_amount) == (first.amount // 2, added.amount)

"""Selling on invoice, and what staff do when the money does not come."""

from datetime import date

import pytest
from sqlalchemy import select

from portal.books import invoices, pdf
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.sql import add
from portal.core.transactions import transaction
from portal.orders import auto_renewal, on_invoice, overdue_invoices, settling
from portal.orders.taking_back import early_ending, refunds
from portal.outbox.models import WebhookCall, WebhookEndpoint
from portal.payments import ledger
from portal.privacy import erasure
from tests.books.conftest import COMPANY, documents, sold
from tests.support import story
from tests.support.clients import refusal
from tests.support.pdfs import Pdf
from tests.support.plans import IBAN, ORDER, held, merge, withdraw

TEAM = {"subscription_type_code": "team_year", "count": 3, "on_invoice": True}


def set_payment_terms(user, days=None, email=None, in_shop=False):
    with transaction():
        on_invoice.set_payment_terms(
            user, days_to_pay=days, invoice_email=email, may_order_on_invoice=in_shop
        )


def reminders():
    return [str(each.created_at.date()) for each in story.mails("invoice_reminder")]


def test_the_invoice_and_the_seats_come_at_once_and_the_money_adds_nothing(invoiced, owner, time):
    term = story.term_of(invoiced)
    assert len(story.open_seats(term)) == 23
    text = Pdf(pdf.pdf(invoices.find_current(invoiced)).content).text
    assert "Due on 24 March 2027" in text
    assert "SK31 1200" in text
    assert "is paid" not in text
    assert "is due on 24 March 2027" in story.text_of(story.mails("invoice_due")[0])

    time.set("2027-04-20 10:00")
    story.work()
    assert invoiced.status == "pending"
    story.settle(invoiced)
    assert held(owner) == [("company_year", "2027-03-10", "2028-03-10")]
    assert documents(invoiced) == [("invoice", 146000)]
    assert sold("2027-03-10") == sold("2027-01-01", "2027-12-31") == 146000
    assert len(story.mails("invoice_paid")) == 1


def test_the_api_sells_on_invoice_and_cancels_with_a_credit_note(api, owner):
    made = api.post("payments/create", email=owner.email, due_on="2027-04-09", **TEAM).json[
        "payment"
    ]
    assert made["status"] == "pending"
    assert made["is_delivered"]
    assert made["due_on"] == "2027-04-09"
    assert made["invoice_number"] == "2027-000001"
    symbol = {"variable_symbol": made["variable_symbol"]}
    for _each in range(2):
        canceled = api.post("payments/change-status", status="canceled", **symbol).json["payment"]
    assert (canceled["status"], canceled["is_delivered"]) == ("canceled", False)
    payment = ledger.get(made["variable_symbol"])
    assert documents(payment) == [("invoice", 18000), ("credit_note", -18000)]

    late = api.post("payments/change-status", status="paid", **symbol)
    assert refusal(late) == (409, "payment_wrong_status")
    story.receive(payment, 18000)
    assert (payment.owed_back, payment.problem) == (18000, "owed_back")
    assert held(owner) == []


@pytest.mark.one_database
def test_what_cannot_be_sold_on_invoice_is_refused_whole(api, owner, configure):
    gift = {"gift": "1", "gift_email": "eva@example.com", "gift_starts_at": "2027-12-24"}
    wrong = {
        "never sold on invoice": {"payment_metadata": gift},
        "from today": {"due_on": "2027-03-09"},
    }
    for why, fields in wrong.items():
        with story.unchanged():
            assert (
                why
                in api.post("payments/create", email=owner.email, **TEAM, **fields).json["message"]
            )
    configure(seller=None)
    assert (
        "Invoices are off" in api.post("payments/create", email=owner.email, **TEAM).json["message"]
    )


def test_the_payer_is_reminded_three_times_and_webhooks_are_told_once(invoiced, time):
    with transaction():
        add(WebhookEndpoint(url="http://127.0.0.1:9/", secret="s", topics=["invoice"], is_on=True))
    for day in ("03-23", "03-24", "03-25", "03-30", "03-31", "04-06", "04-07", "05-30"):
        time.set(f"2027-{day} 10:00")
        with transaction():
            overdue_invoices.REMINDERS.handle_now()
    assert reminders() == ["2027-03-24", "2027-03-31", "2027-04-07"]
    (call,) = db.session.scalars(select(WebhookCall))
    assert (call.event, call.data["missing_amount"]) == ("invoice.overdue", "1460.00")
    assert call.created_at.date() == date(2027, 3, 25)


@pytest.mark.one_database
def test_after_downtime_one_reminder_stands_in_and_the_invoice_stays_in_sight(
    invoiced, support, time
):
    story.receive(invoiced, 46000)
    assert "delivered when" not in story.text_of(story.mails("payment_short")[0])
    story.live_through(time, "2027-05-01 10:00", 2)
    (mail,) = story.mails("invoice_reminder")
    assert "€1,000.00" in story.text_of(mail)
    page = support.sign_in_again().get("/admin/").follow("1 invoice is overdue, for €1,000.00.")
    assert "31 to 60 days overdue (1) €1,000.00" in page.text
    assert "2027-000001" not in support.get("/admin/unpaid/?age=1").text
    assert b"2027-000001" in support.get("/admin/unpaid/export.csv?age=31").response.data


@pytest.mark.one_database
def test_the_address_for_invoices_gets_documents_and_reminders_but_no_way_in(deal, owner, time):
    set_payment_terms(owner, days=30, email="books@example.com")
    with transaction():
        owner.password_hash = None
    payment = deal(on_invoice=True)
    story.live_through(time, "2027-04-09 10:00", 1)
    story.decide(on_invoice.cancel_payment, payment, tells=False)
    copies = story.mails(to="books@example.com")
    assert [e.notice for e in copies] == ["invoice_copy", "invoice_reminder", "invoice_copy"]
    assert not any(each.secret_path for each in copies)
    assert story.mails("invoice_due")[0].secret_path


def test_money_after_a_suspension_restores_the_same_members_and_links(invoiced, ann, bob, time):
    term = story.term_of(invoiced)
    story.join(term, ann)
    link = story.open_seats(term)[0]
    time.passes(days=30)
    for _each in range(2):
        story.decide(on_invoice.suspend, invoiced)
    assert story.access_of(ann) == set()
    assert len(story.mails("access_suspended")) == 1

    time.passes(days=10)
    story.work()
    story.receive(invoiced, 146000)
    assert held(ann) == [("member_web", "2027-03-10", "2028-03-10")]
    assert story.activate(link, bob).term is term
    assert "is restored" in story.text_of(story.mails("invoice_paid")[0])


@pytest.mark.parametrize("paid_on", ["2028-03-01 10:00", "2028-04-01 10:00"])
def test_a_renewal_is_suspended_only_from_its_start_and_is_not_quoted_again(
    owner, ann, time, paid_on
):
    term = story.term_of(story.order(owner, "team_year", 2, on_invoice=True))
    story.join(term, ann)
    renewal = story.order(owner, "team_year", 2, renews=term.family, on_invoice=True)
    story.decide(on_invoice.suspend, renewal)
    assert "only the time from 10 March 2028" in story.text_of(story.mails("access_suspended")[0])
    story.live_through(time, paid_on, 1)
    assert story.access_of(ann) == ({"web"} if paid_on < "2028-03-10" else set())
    assert story.mails("quote_sent") == []
    story.settle(renewal)
    assert held(ann)[-1] == ("member_web", "2028-03-10", "2029-03-10")


def test_a_members_own_time_serves_them_meanwhile_and_then_waits_again(invoiced, ann, time):
    story.join(story.term_of(invoiced), ann)
    story.buy(ann, "web_year")
    time.set("2027-04-10 10:00")
    story.decide(on_invoice.suspend, invoiced)
    assert story.access_of(ann) == {"web"}
    time.passes(days=2)
    story.settle(invoiced)
    assert held(ann) == [
        ("member_web", "2027-03-10", "2028-03-10"),
        ("web_year", "2028-03-10", "2029-03-09"),
    ]


@pytest.mark.one_database
def test_an_upgrade_is_not_suspended_since_paid_time_went_into_it(ann, api):
    upgrade = {"upgrades_subscription_id": story.buy(ann, "web_year").id, "on_invoice": True}
    api.post("payments/create", email=ann.email, subscription_type_code="family_year", **upgrade)
    payment = ledger.made_by(ann)[0]
    with story.refused(Conflict, "no access that could be suspended"):
        story.decide(on_invoice.suspend, payment)
    story.decide(on_invoice.cancel_payment, payment, tells=True)
    assert held(ann) == [("web_year", "2027-03-10", "2028-03-10")]


@pytest.mark.one_database
def test_a_card_is_not_charged_unannounced_when_an_invoiced_renewal_is_canceled(owner, time):
    first = story.order(owner, "team_year", 2, paid=True)
    plan = story.save_card(first)
    renewal = story.order(
        owner, "team_year", 2, renews=story.term_of(first).family, on_invoice=True
    )
    time.set("2028-03-09 10:00")
    story.decide(on_invoice.cancel_payment, renewal, tells=True)
    assert auto_renewal.next_charge(plan).action.name == "ANNOUNCE"


@pytest.mark.one_database
def test_paying_late_does_not_restart_the_time_to_withdraw(owner, visit, time):
    set_payment_terms(owner, in_shop=True)
    visit(owner).get("/buy/web_year").submit(ORDER, gateway="on_invoice")
    time.passes(days=120)
    (payment,) = ledger.made_by(owner)
    story.settle(payment)
    withdraw(visit, owner, payment)
    assert payment.revenue == 10000


def test_a_later_term_keeps_its_dates_through_a_suspension(owner, ann, time):
    first = story.order(owner, "team_year", 2, on_invoice=True)
    story.join(story.term_of(first), ann)
    story.renew(story.term_of(first), count=2)
    before = held(ann)
    time.passes(days=30)
    story.decide(on_invoice.suspend, first)
    assert held(ann) == before[1:]
    story.decide(on_invoice.lift_suspension, first)
    assert held(ann) == before


@pytest.mark.parametrize(("code", "count"), [("team_year", 2), ("web_year", None)])
def test_what_was_bought_during_a_suspension_is_not_paid_for_twice(owner, time, code, count):
    first = story.order(owner, code, count, on_invoice=True)
    time.set("2027-09-10 10:00")
    story.decide(on_invoice.suspend, first)
    story.buy(owner, code, count)
    story.settle(first)
    assert held(owner) == [(code, "2027-09-10", "2028-09-10"), (code, "2028-09-10", "2029-03-11")]


@pytest.fixture
def with_added_seat(owner, ann, bob, api, time):
    """The invoices of Ann's seat, and of Bob's, which was added to it."""
    first = story.order(owner, "team_year", 1, on_invoice=True)
    term = story.term_of(first)
    story.join(term, ann)
    fields = TEAM | {"count": 1, "adds_to_family_id": term.family_id}
    api.post("payments/create", email=owner.email, **fields)
    time.passes(days=1)
    story.join(term, bob)
    time.passes(days=30)
    return first, ledger.made_by(owner)[0]


@pytest.mark.parametrize("seats_first", [True, False])
def test_added_seats_come_back_with_their_members_whichever_is_paid_first(
    with_added_seat, ann, bob, seats_first
):
    first, added = with_added_seat
    story.decide(on_invoice.suspend, added)
    assert story.members_of(story.term_of(first)) == {ann}
    story.decide(on_invoice.suspend, first)
    for payment in (added, first) if seats_first else (first, added):
        story.settle(payment)
    assert story.access_of(ann) == story.access_of(bob) == {"web"}


@pytest.mark.one_database
def test_ending_early_lowers_a_suspended_invoice_too(with_added_seat):
    first, added = with_added_seat
    story.decide(on_invoice.suspend, added)
    with transaction():
        early_ending.end(story.bought_by(first), story.clock.now(), by=story.STAFF)
    assert added.missing_amount == first.missing_amount == 508


def test_an_invoice_that_seats_were_added_to_is_canceled_after_them(owner):
    first = story.order(owner, "team_year", 2, on_invoice=True)
    story.add_seats(story.term_of(first), 1)
    with story.refused(refunds.BuiltOn):
        story.decide(on_invoice.cancel_payment, first, tells=True)


def test_a_written_off_invoice_is_not_chased_and_can_still_be_paid(invoiced, ann, admin, time):
    story.join(story.term_of(invoiced), ann)
    page = admin.get(f"/admin/payments/{invoiced.id}").follow("Write off").submit("Write off")
    assert "Written off €1,460.00" in page.text
    story.live_through(time, "2027-04-10 10:00", 1)
    assert reminders() == []
    assert story.access_of(ann) == set()
    story.receive(invoiced, 46000)
    assert invoiced.written_off_amount == 100000
    story.receive(invoiced, 100000)
    assert (invoiced.status, invoiced.written_off_amount) == ("paid", 0)
    assert story.access_of(ann) == {"web"}


@pytest.mark.one_database
def test_accepting_less_and_ending_early_lower_the_invoice_by_a_credit_note(deal, admin, time):
    short, ended = deal(on_invoice=True), story.order(admin.user, "web_year", on_invoice=True)
    story.receive(short, 145000)
    admin.get(f"/admin/payments/{short.id}/accept").submit("Accept as enough")
    assert short.status == "paid"
    assert documents(short) == [("invoice", 146000), ("credit_note", -1000)]

    time.passes(days=183)
    form = admin.sign_in_again().get(f"/admin/subscriptions/{story.bought_by(ended).id}/end")
    assert "is lowered by €" in form.text
    assert "is refunded" not in form.text
    form.submit("End and refund")
    assert 4980 < ended.missing_amount < 5020
    assert "We refund" not in story.text_of(story.mails("subscription_ended")[0])


@pytest.mark.one_database
def test_the_shop_sells_on_invoice_only_to_whom_staff_allow_it(owner, visit, support, configure):
    configure(iban=IBAN)
    buyer, term = visit(owner), story.buy_term(owner, "team_year", 2, billing=COMPANY)
    add_seats = f"/families/{term.family_id}/add"
    with story.unchanged():
        assert buyer.get(add_seats).submit(ORDER, gateway="on_invoice").error("gateway")
    terms = support.get(f"/admin/customers/{owner.id}").follow("Payment terms")
    assert "from 0 to 365" in terms.submit("Save", days_to_pay="400").error("days_to_pay")
    terms.submit("Save", days_to_pay="30", may_order_on_invoice="y")
    assert "Invoice, due in 30 days" not in buyer.get("/gift").text

    page = buyer.get(add_seats).submit(ORDER, gateway="on_invoice")
    assert page.heading == "Your invoice"
    assert "Cancel the order" not in page.text
    assert len(story.open_seats(term)) == 3
    assert "just ordered this" in buyer.get(add_seats).submit(ORDER, gateway="on_invoice").text
    story.decide(on_invoice.suspend, ledger.made_by(owner)[0])
    assert "Invoice, due in" not in buyer.get(add_seats).text
    assert "its access is suspended" in buyer.get("/subscriptions").text


@pytest.mark.one_database
def test_an_unpaid_order_is_turned_into_an_invoice_by_editing_it(deal, support, owner):
    payment = deal(paid=False)
    edit = f"/admin/payments/{payment.id}/edit"
    support.get(edit).submit("Save the payment", on_invoice="y", due_on="2027-05-01")
    assert settling.order_of(payment).state == "delivered"
    assert payment.due_on == date(2027, 5, 1)
    assert "no invoice or automatic renewal" in support.get(edit).text


def test_terms_and_debts_follow_a_merge_and_hold_up_an_erasure(invoiced, owner, ann, bob):
    story.join(story.term_of(invoiced), bob)
    set_payment_terms(owner, days=45, email="books@example.com", in_shop=True)
    merge(owner, ann)
    assert (ann.days_to_pay, ann.invoice_email) == (45, "books@example.com")
    with story.refused(Conflict, "must be settled first"), transaction():
        erasure.erase(ann, by=story.STAFF)
    story.decide(on_invoice.write_off, invoiced, suspends=True)
    with transaction():
        erasure.erase(ann, by=story.STAFF)
    assert "books@example.com" not in repr(story.everything())
    story.receive(invoiced, 146000)
    assert story.access_of(bob) == {"web"}

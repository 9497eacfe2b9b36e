import pytest

from portal.accounts import users
from portal.billing import cards, catching_up, gateways, stripe_gateway
from portal.billing.gateway import Rejected, Unreachable
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.transactions import transaction
from portal.family import history
from portal.payments import ledger
from portal.plans.models import PaymentMethod
from portal.privacy import erasure
from portal.subscriptions.models import Subscription
from tests.support import story
from tests.support.clients import refusal
from tests.support.servers import at_once
from tests.support.story import access_of, work

COMPLETED = "checkout.session.completed"


@pytest.fixture
def payment(bank, ann, visit):
    page = visit(ann).get("/buy/web_year").submit("Order and pay")
    assert page.response.headers["Refresh"] == f"0; url={bank.session['url']}"
    return ledger.made_by(ann)[0]


def test_coming_back_without_paying_proves_nothing_and_trying_again_reuses_the_page(
    bank, payment, visit
):
    page = visit().get(bank.session["success_url"])
    assert bank.tell(COMPLETED, bank.session | {"payment_status": "paid"}) == 200
    page.submit("Pay now")
    assert (payment.status, len(bank.all("checkout.session"))) == ("pending", 1)


@pytest.mark.race
def test_the_webhook_repeated_and_the_return_page_racing_deliver_once(bank, payment, visit):
    url = bank.complete()
    acts = [lambda: bank.tell(COMPLETED, bank.session), lambda: visit().get(url).status] * 3
    assert at_once(lambda act: act(), acts) == [200] * 6
    assert payment.problem is None
    assert (payment.status, bank.charged, story.count_of(Subscription)) == ("paid", [10000], 1)


def test_a_wrong_or_stale_signature_is_refused_and_a_strangers_event_ignored(bank, payment):
    bank.complete()
    assert bank.tell(COMPLETED, bank.session, secret="whsec_other") == 400
    assert bank.tell(COMPLETED, bank.session, age=3600) == 400
    assert bank.tell(COMPLETED, {"id": "cs_of_another_shop"}) == 200
    assert (payment.status, story.count_of(Subscription)) == ("pending", 0)


def test_without_keys_there_are_no_cards_and_no_webhook(visit, api, ann):
    assert visit().open("POST", "/webhooks/stripe").status == 404
    body = {"email": ann.email, "subscription_type_code": "web_year", "payment_gateway": "stripe"}
    assert api.post("payments/create", **body).json["field"] == "payment_gateway"


@pytest.mark.parametrize("wrong", [{"amount_total": 100}, {"currency": "czk"}])
def test_a_wrong_amount_or_currency_delivers_nothing_and_goes_to_staff(
    bank, payment, support, wrong
):
    bank.session.update(wrong)
    bank.complete()
    bank.tell(COMPLETED, bank.session)
    assert (payment.status, story.count_of(Subscription)) == ("pending", 0)
    page = (
        support.get("/admin/").follow("1 payment needs a decision.").follow(payment.variable_symbol)
    )
    assert "another amount or currency" in page.text
    page.submit("Dealt with")
    assert payment.problem is None


def test_nobody_but_stripe_can_mark_a_card_payment_paid(payment, api):
    answer = api.post(
        "payments/change-status", variable_symbol=payment.variable_symbol, status="paid"
    )
    assert (refusal(answer), payment.status) == ((409, "payment_wrong_status"), "pending")


def test_a_job_settles_a_payment_whose_webhook_never_came(bank, payment, time):
    bank.complete()
    bank.is_down = True
    assert bank.tell(COMPLETED, bank.session) == 503
    bank.is_down = False
    time.passes(minutes=5)
    work()
    assert payment.status == "paid"


@pytest.mark.parametrize(("succeeds", "status"), [(True, "paid"), (False, "failed")])
def test_a_method_that_takes_days_is_waited_for(bank, payment, visit, time, succeeds, status):
    page = visit().get(bank.complete(later=True))
    assert "You need not pay again" in page.text
    page.submit("Pay now")
    time.passes(days=4)
    work()
    assert (payment.status, len(bank.all("checkout.session"))) == ("pending", 1)
    (intent,) = bank.all("payment_intent")
    intent |= bank.succeed(intent) if succeeds else {"status": "requires_payment_method"}
    bank.tell("checkout.session.async_payment_succeeded", bank.session)
    assert payment.status == status


def test_an_expired_session_fails_and_its_late_event_spoils_no_second_try(
    bank, payment, visit, time
):
    expired = bank.session
    time.passes(hours=3)
    work()
    assert payment.status == "failed"
    visit().get(payment.url).submit("Pay now")
    visit().get(bank.complete())
    bank.tell("checkout.session.expired", expired)
    assert payment.status == "paid"


def test_an_order_survives_stripe_being_down(bank, ann, visit):
    bank.is_down = True
    page = visit(ann).get("/buy/web_year").submit("Order and pay")
    assert "does not answer" in page.text
    bank.is_down = False
    assert "Refresh" in page.submit("Pay now").response.headers


def test_a_refund_in_stripes_dashboard_counts_even_when_its_event_comes_first(bank, payment, ann):
    bank.complete()
    (charge,) = bank.all("charge")
    bank.refund(3000)
    bank.tell("charge.refunded", charge), bank.tell(COMPLETED, bank.session)
    assert (payment.refunded_amount, access_of(ann)) == (3000, {"web"})
    bank.refund(7000)
    bank.tell("charge.refunded", charge), bank.tell(COMPLETED, bank.session)
    assert (payment.status, access_of(ann)) == ("refunded", set())


@pytest.mark.parametrize(("verdict", "access"), [("won", {"web"}), ("lost", set())])
def test_a_dispute_is_shown_to_staff_and_takes_access_only_when_lost(
    bank, payment, ann, visit, verdict, access
):
    visit().get(bank.complete())
    bank.tell("charge.dispute.created", bank.dispute("needs_response"))
    assert (payment.problem, access_of(ann)) == ("disputed", {"web"})
    bank.tell("charge.dispute.closed", bank.dispute(verdict))
    assert access_of(ann) == access


def test_a_refund_from_the_admin_reaches_stripe_once_even_after_a_lost_answer(
    bank, payment, admin, visit, time, monkeypatch
):
    visit().get(bank.complete())
    monkeypatch.setattr(stripe_gateway, "TIMEOUT_SECONDS", 1)
    bank.lose_answer_to = ["create_refund"]
    form = admin.get(f"/admin/payments/{payment.id}/refund")
    assert form.submit("Refund", amount="40").status == 503
    time.passes(days=2)
    form.submit("Refund", amount="40").follow("Refund").submit("Refund")
    assert ([refund["amount"] for refund in bank.all("refund")], payment.status) == (
        [4000, 6000],
        "refunded",
    )


def test_a_guest_saves_a_card_only_to_an_account_that_nobody_has_claimed(bank, visit):
    for email, is_claimed in (("ann@example.com", True), ("eva@example.com", False)):
        browser = visit()
        for code in ("web_month", "web_year"):  # The first is left unpaid.
            browser.get(f"/buy/{code}").submit("Order and pay", email=email, auto_renew="y")
        with transaction():
            users.get(email).signed_in_at = clock.now() if is_claimed else None
        browser.get(bank.complete())
        assert ("next charge" in story.text_of(story.mails("payment_paid")[-1])) != is_claimed
    assert story.count_of(PaymentMethod) == 1


def test_money_for_a_payment_that_staff_canceled_meanwhile_is_still_delivered(bank, payment):
    story.settle(payment, "canceled")
    assert cards.begin_checkout(payment) is None
    bank.complete()
    bank.tell(COMPLETED, bank.session)
    assert (payment.status, story.count_of(Subscription)) == ("paid", 1)


def test_a_page_that_expires_leaves_a_canceled_payment_canceled(bank, payment, time):
    story.settle(payment, "canceled")
    time.passes(hours=3)
    assert story.work() == []
    assert (payment.status, cards.find_open_attempt(payment)) == ("canceled", None)


def test_a_second_payment_for_the_same_order_goes_to_staff(bank, payment, time):
    first = bank.session
    time.passes(hours=3)
    story.work()
    cards.begin_checkout(payment)
    for session in (bank.session, first):
        bank.complete(session)
        bank.tell(COMPLETED, session)
    assert (payment.problem, story.count_of(Subscription)) == ("paid_twice", 1)


def test_an_account_is_not_erased_while_its_card_may_be_charged(bank, payment):
    with story.refused(Conflict, "still open"):
        erasure.erase(payment.user, by=story.STAFF)


def test_an_attempt_whose_page_never_opened_is_closed(bank, ann, time):
    payment = story.order(ann, "web_year", gateway="stripe")
    bank.is_down = True
    with pytest.raises(Unreachable):
        cards.begin_checkout(payment)
    time.passes(minutes=5)
    list(catching_up.OPEN_ATTEMPTS.run())
    assert cards.find_open_attempt(payment) is None


def test_without_keys_stripe_is_not_called(app):
    with pytest.raises(Rejected, match="not set up"):
        gateways.get_for_cards("stripe")


def test_a_familys_history_names_the_buyer_but_not_for_a_guests_order(pay_by_card, ann, bob):
    pay_by_card(ann, "/buy/family_year")
    pay_by_card(None, "/buy/family_year", email=bob.email)
    entries = [db.session.scalars(history.entries_about_user(each)).one() for each in (ann, bob)]
    assert [entry.actor for entry in entries] == [ann, None]

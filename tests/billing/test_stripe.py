"""Stripe as its documentation says that it behaves, and what the portal makes of that."""

import pytest

from portal.app import create_app
from portal.billing import cards
from portal.core.errors import Misconfigured
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import auto_renewal
from portal.payments import ledger
from portal.privacy import erasure
from portal.subscriptions import periods
from tests.support import story
from tests.support.story import access_of, live_through, mails, text_of, work
from tests.support.stripe_stand_in import WEBHOOK_SECRET

pytestmark = pytest.mark.one_database

ORDER = "Order and pay"
DUE = "2028-03-07 10:00"


@pytest.fixture
def paid(pay_by_card, ann):
    pay_by_card(ann, "/buy/family_year", auto_renew="y")
    return ledger.made_by(ann)[0]


@pytest.fixture
def refund_form(paid, admin):
    return lambda: admin.get(f"/admin/payments/{paid.id}/refund")


def sent_back(bank):
    return [each["amount"] for each in bank.all("refund") if each["status"] == "succeeded"]


def test_thin_events_are_followed_with_a_secret_of_their_own(bank, ann, visit, configure):
    configure(stripe_secret_key="sk_test_stand_in", stripe_webhook_secret=f"{WEBHOOK_SECRET},thin")
    visit(ann).get("/buy/web_year").submit(ORDER)
    (payment,) = ledger.made_by(ann)
    bank.complete()

    def tell(kind, about):
        return bank.tell(kind, about, thin=True, secret="thin")

    assert (tell("checkout.session.completed", bank.session), payment.status) == (200, "paid")
    tell("charge.dispute.created", bank.dispute("needs_response"))
    assert payment.problem == "disputed"
    bank.refund(1000)
    tell("charge.refunded", bank.all("charge")[0])
    assert payment.refunded_amount == 1000
    assert tell("charge.refunded", {"id": "ch_of_another_shop", "object": "charge"}) == 200
    assert bank.tell("charge.refunded", bank.session, thin=True, secret="forged") == 400


@pytest.mark.parametrize("days_without_a_worker", [0, 45])
@pytest.mark.parametrize("what", ["refund", "dispute"])
def test_money_that_went_back_without_an_event_is_noticed(
    bank, paid, ann, time, what, days_without_a_worker
):
    assert work() == []
    time.passes(days=2)
    bank.refund(15000) if what == "refund" else bank.dispute("lost")
    time.passes(days=days_without_a_worker, minutes=4)
    assert (work(), paid.status, access_of(ann)) == ([], "refunded", set())


def test_keys_of_another_account_are_no_decline(bank, paid, ann, support, time, caplog):
    own = bank.use_other_keys()
    live_through(time, DUE, 7)
    charge = ledger.made_by(ann)[0]
    assert (mails("renewal_charge_declined"), auto_renewal.list_shown_to(ann)[0].is_on) == (
        [],
        True,
    )
    assert "No such PaymentMethod" in caplog.text
    assert "was not declined" in support.sign_in_again().get(f"/admin/payments/{charge.id}").text

    bank.objects = own
    live_through(time, "2028-03-15", 1)
    assert (bank.charged, charge.status, charge.problem) == ([15000, 15000], "paid", None)


def test_a_card_from_test_mode_can_be_replaced_in_live_mode(bank, paid, ann, visit, time):
    bank.use_other_keys()
    visit(ann).get("/subscriptions").submit("Change the card")
    visit(ann).get(bank.complete())
    live_through(time, DUE, 1)
    assert bank.charged == [15000]


def test_a_key_that_stripe_refuses_fails_the_job_in_plain_words(bank, paid, configure, time):
    configure(stripe_secret_key="sk_test_revoked", stripe_webhook_secret=WEBHOOK_SECRET)
    time.set(DUE)
    assert {"does not accept our key" in str(error) for error in work()} == {True}
    assert mails("renewal_charge_declined") == []


@pytest.mark.parametrize("then", ["is paid", "is erased"])
def test_a_checkout_left_in_test_mode_blocks_nothing_in_live_mode(bank, ann, visit, time, then):
    visit(ann).get("/buy/web_year").submit(ORDER)
    (payment,) = ledger.made_by(ann)
    bank.use_other_keys()
    if then == "is paid":
        visit().get(payment.url).submit("Pay now")
        visit().get(bank.complete())
        assert (payment.status, payment.problem) == ("paid", None)
    else:
        time.passes(minutes=5)
        assert (work(), payment.problem) == ([], "unknown_at_gateway")
        with transaction():
            erasure.erase(ann, by=story.STAFF)
    assert cards.find_open_attempt(payment) is None


def test_a_share_that_is_too_small_for_a_card_is_waived(bank, owner, visit, time):
    term = story.buy_term(owner, "team_year", 2)
    time.set("2028-03-08 10:00")
    form = visit(owner).get(f"/families/{term.family_id}/add")
    assert "Too small to charge -€0.33" in form.text
    assert form.submit(ORDER).heading == "Thank you for your payment"
    assert (term.seating.total, bank.all("checkout.session")) == (3, [])


def test_a_price_under_the_minimum_is_refused_for_cards_before_it_is_ordered(bank, ann, visit, api):
    story.edit_type("web_month", price="0.30")
    assert "at least €0.50" in visit(ann).get("/buy/web_month").submit(ORDER).error("gateway")
    body = {"email": ann.email, "subscription_type_code": "web_month", "payment_gateway": "stripe"}
    assert api.post("payments/create", **body).json["field"] == "payment_gateway"
    assert ledger.made_by(ann) == []


@pytest.mark.parametrize("currency", ["ISK", "UGX"])
def test_shares_are_whole_in_a_currency_without_cents(
    bank, pay_by_card, owner, configure, time, currency
):
    configure(currency=currency)
    term = story.buy_term(owner, "team_year", 2)
    time.set("2027-09-01")
    pay_by_card(owner, f"/families/{term.family_id}/add")
    assert bank.charged == [3100]


def test_a_refund_that_fails_at_once_is_not_recorded(bank, paid, ann, refund_form):
    bank.refund_results = ["failed"]
    page = refund_form().submit("Refund")
    assert "expired_or_canceled_card" in page.text
    assert (paid.refunded_amount, access_of(ann), mails("payment_refunded")) == (0, {"web"}, [])
    page.submit("Refund")
    assert (sent_back(bank), paid.status) == ([15000], "refunded")


@pytest.mark.parametrize("next_amount", [1000, 3000])
def test_after_a_refund_has_failed_the_next_one_sends_only_what_is_typed(
    bank, paid, refund_form, admin, next_amount
):
    refund_form().submit("Refund", amount="30")
    bank.tell("refund.failed", bank.fail_refund(bank.all("refund")[0]))
    assert (paid.problem, paid.refunded_amount) == ("refund_failed", 0)
    admin.get(f"/admin/payments/{paid.id}").submit("Dealt with")

    refund_form().submit("Refund", amount=str(next_amount // 100))
    work()
    assert (sent_back(bank), paid.refunded_amount) == ([next_amount], next_amount)
    assert paid.owed_back == max(3000 - next_amount, 0)


@pytest.mark.parametrize("by_card", [True, False])
def test_the_second_of_two_open_refund_forms_says_that_it_did_nothing(paid, bob, admin, by_card):
    payment = paid if by_card else story.order(bob, "family_year", paid=True)
    first, second = (admin.get(f"/admin/payments/{payment.id}/refund") for _ in range(2))
    for _ in range(2):
        assert "In all, €30.00 is refunded" in first.submit("Refund", amount="30").text
    refused = second.submit("Refund", amount="20")
    assert "has changed to €30.00" in refused.text
    assert "In all, €50.00 is refunded" in refused.submit("Refund").text
    assert [mail.variables["amount"] for mail in mails("payment_refunded")] == [3000, 2000]


def test_a_lost_dispute_over_a_part_ends_nothing_and_goes_to_staff(bank, paid, ann):
    bank.tell("charge.dispute.closed", bank.dispute("lost", 1000))
    assert (paid.status, paid.refunded_amount, paid.problem) == ("paid", 1000, "dispute_lost")
    assert (queries.owned_by(ann)[0].has_ended, mails("payment_refunded")) == (False, [])


def test_a_lost_dispute_over_all_of_it_promises_no_refund(bank, paid):
    bank.tell("charge.dispute.closed", bank.dispute("lost"))
    assert "Your bank has taken back €150.00" in text_of(mails("payment_refunded")[0])


@pytest.mark.parametrize("amount", [1000, 15000])
def test_a_dispute_that_is_won_late_says_so_and_is_revenue_again(bank, paid, amount):
    bank.tell("charge.dispute.closed", bank.dispute("lost", amount))
    bank.tell("charge.dispute.funds_reinstated", bank.dispute("won"))
    assert (paid.problem, paid.refunded_amount, paid.revenue) == ("dispute_won_late", 0, 15000)


def test_one_500_does_not_block_a_refund(bank, refund_form):
    bank.break_once, form = ["create_refund"], refund_form()
    assert form.submit("Refund", amount="30").status == 503
    assert (form.submit("Refund", amount="30").status, sent_back(bank)) == (200, [3000])


@pytest.mark.parametrize("call", ["create_intent", "confirm"])
def test_one_500_does_not_block_a_renewal(bank, paid, time, call):
    bank.break_once = [call]
    time.set(DUE)
    assert len(work()) == 1
    time.passes(minutes=5)
    assert (work(), bank.charged) == ([], [15000, 15000])


def test_one_500_does_not_block_a_checkout(bank, ann, visit):
    bank.break_once = ["create_session"]
    page = visit(ann).get("/buy/web_year").submit(ORDER)
    assert "Refresh" in page.submit("Pay now").response.headers


def test_another_gateway_is_one_class_and_one_setting(bank, pretend_bank, ann, visit, admin, time):
    browser = visit(ann)
    leaving = browser.get("/buy/web_year").submit(ORDER, gateway="instant", auto_renew="y")
    browser.get(leaving.html.select_one("main a")["href"])
    admin.get(f"/admin/payments/{ledger.made_by(ann)[0].id}/refund").submit("Refund", amount="5")
    live_through(time, DUE, 1)

    paid_by = [(each.gateway, each.status, each.refunded_amount) for each in ledger.made_by(ann)]
    assert paid_by == [("instant", "paid", 0), ("instant", "paid", 500)]
    assert (len(periods.held_by(ann)), bank.objects) == (2, {})


@pytest.mark.parametrize("name", ["nowhere:Bank", "decimal:Decimal"])
def test_a_wrong_gateway_stops_start_up(app, name):
    with pytest.raises(Misconfigured, match=f"PORTAL_GATEWAYS: {name}"):
        create_app(app.config["SETTINGS"].model_copy(update={"gateways": (name,)}))

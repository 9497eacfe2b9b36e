"""Trials, introductory prices and renewal that is preselected or fixed, through the shop."""

import pytest

from portal.accounts import users
from portal.books import invoices
from portal.catalog import lookup
from portal.core.transactions import transaction
from portal.plans import holding
from portal.privacy import erasure
from tests.support import story
from tests.support.plans import (
    IBAN,
    ORDER,
    held,
    last_payment,
    merge,
    option,
    raise_price,
    renewing,
    withdraw,
)
from tests.support.story import mails, text_of

pytestmark = pytest.mark.one_database
TWO_WEEKS = "14 days"
THREE_MONTHS = {"price": "1.00", "periods": 3}


@pytest.fixture
def trial(bank):
    story.edit_type("web_month", trial=TWO_WEEKS)
    story.edit_type("family_year", trial=TWO_WEEKS)


@pytest.fixture
def intro(bank):
    story.edit_type("web_month", intro=THREE_MONTHS)


def summary(page):
    return page.texts("#summary")[0]


def plan_of(user):
    return holding.held_by(user)[-1]


def test_a_trial_is_announced_seven_days_ahead_and_charged_at_its_end(
    trial, bank, visit, time, invoicing_on
):
    guest = visit()
    assert "Free for 14 days" in guest.get("/").text
    form = guest.get("/buy/web_month")
    assert "free for 14 days, and then renews automatically at €9.90 for 1 month" in summary(form)
    assert not form.html.select("[name=auto_renew]")
    form.submit(ORDER, email="eva@example.com")
    eva = users.get("eva@example.com")
    assert (bank.session["mode"], held(eva)) == ("setup", [])
    assert guest.get(bank.complete()).heading == "Thank you for your order"
    assert held(eva) == [("web_month", "2027-03-10", "2027-03-24")]
    assert plan_of(eva).state == "trial"
    assert invoices.list_for(last_payment(eva)) == []
    assert "first charge is on 24 March 2027" in text_of(mails("trial_started")[0])

    for moment, reminders, charged in [
        ("2027-03-17 09:59", 0, []),
        ("2027-03-17 10:00", 1, []),
        ("2027-03-24 09:00", 1, []),
        ("2027-03-24 09:59", 1, []),
        ("2027-03-24 10:02", 1, [990]),
    ]:
        time.set(moment)
        assert story.access_of(eva) == {"web"}
        assert story.work() == []
        assert (len(mails("renewal_charge_ahead")), bank.charged) == (reminders, charged)
    assert "€9.90 to Visa •••• 4242 on 24 March 2027" in text_of(mails("renewal_charge_ahead")[0])
    assert story.period(story.bought_by(last_payment(eva)))[0] == "2027-03-24 10:00"
    assert held(eva) == [("web_month", "2027-03-24", "2027-04-24")]
    assert plan_of(eva).state == "renewing"
    assert mails("access_ending") == mails("access_ended") == []


def test_a_reminder_that_is_late_puts_the_charge_off_and_the_access_goes_on(
    trial, bank, pay_by_card, ann, time
):
    pay_by_card(ann, "/buy/web_month")
    story.live_through(time, "2027-03-22 10:00", 7)
    assert "on 29 March 2027" in text_of(mails("renewal_charge_ahead")[0])
    assert (bank.charged, story.access_of(ann)) == ([], {"web"})
    time.set("2027-03-29 11:00")
    story.work()
    assert (bank.charged, held(ann)) == ([990], [("web_month", "2027-03-24", "2027-04-24")])


@pytest.mark.parametrize("way", ["switches off", "withdraws"])
def test_stopping_during_a_trial_costs_nothing(trial, bank, pay_by_card, visit, ann, time, way):
    pay_by_card(ann, "/buy/web_month")
    time.passes(days=3)
    if way == "withdraws":
        withdraw(visit, ann, last_payment(ann))
        assert held(ann) == []
    else:
        visit(ann).get("/subscriptions").submit("Switch off")
        assert "trial lasts until 24 March" in text_of(mails("renewal_switched_off")[0])
    story.live_through(time, "2027-03-23 10:00", 3)
    assert (bank.charged, held(ann), renewing(ann)) == ([], [], [])
    assert "ordinary price" in summary(visit(ann).get("/buy/web_month"))


def test_an_introductory_price_lasts_its_periods(intro, bank, pay_by_card, visit, ann, time):
    form = visit(ann).get("/buy/web_month")
    assert "holds for 2 more periods. After that, each costs €9.90" in summary(form)
    assert "Thank you for your payment" in pay_by_card(ann, "/buy/web_month", auto_renew="y").text
    story.edit_type("web_month", intro=None)
    for day in ("04-07 12:00", "05-07 12:00", "05-31 09:59"):
        story.live_through(time, f"2027-{day}", 1)
    assert (bank.charged, mails("renewal_charge_ahead")) == ([100] * 3, [])
    for day in ("05-31 10:00", "06-07 10:00"):
        story.live_through(time, f"2027-{day}", 1)
    (reminder,) = mails("renewal_charge_ahead")
    assert "first at the ordinary price" in text_of(reminder)
    assert "€9.90 to Visa •••• 4242 on 7 June" in text_of(reminder)
    assert bank.charged == [100, 100, 100, 990]


def test_a_renewal_by_hand_uses_a_period_and_its_refund_gives_that_back(intro, pay_by_card, ann):
    for _ in range(3):
        pay_by_card(ann, "/buy/web_month", auto_renew="y")
    assert renewing(ann) == [("web_month", 990)]
    story.pay_back(last_payment(ann), 100)
    assert renewing(ann) == [("web_month", 100)]


def test_an_upgrade_credits_what_was_paid_and_its_withdrawal_brings_the_intro_back(
    intro, pay_by_card, visit, ann
):
    pay_by_card(ann, "/buy/web_month", auto_renew="y")
    pay_by_card(ann, "/buy/web_year", option=option(visit, ann, "web_year", "upgrade"))
    assert (last_payment(ann).amount, renewing(ann)) == (9900, [("web_year", 10000)])
    withdraw(visit, ann, last_payment(ann))
    assert renewing(ann) == [("web_month", 100)]


@pytest.mark.parametrize("offer", [{"trial": TWO_WEEKS}, {"intro": THREE_MONTHS}])
def test_a_known_card_sees_the_ordinary_price_before_it_pays(bank, pay_by_card, visit, ann, offer):
    pay_by_card(ann)
    story.edit_type("web_month", **offer)
    guest = visit()
    guest.get("/buy/web_month").submit(ORDER, email="eva@example.com")
    form = guest.get(bank.complete())
    assert "the ordinary price applies" in form.text
    assert "Total €9.90" in summary(form)
    eva = users.get("eva@example.com")
    assert (bank.charged, held(eva), last_payment(eva).status) == ([10000], [], "canceled")
    form.submit(ORDER)
    guest.get(bank.complete())
    assert bank.charged == [10000, 990]


def test_another_spelling_of_a_mailbox_or_an_erased_account_gets_no_second_trial(
    trial, bank, pay_by_card, visit
):
    first = story.person("eva.berg@gmail.com")
    pay_by_card(first, "/buy/web_month")
    with transaction():
        erasure.erase(first, by=story.STAFF)
    page = visit().get("/buy/web_month").submit(ORDER, email="EvaBerg+2@gmail.com")
    assert "The total is now €9.90. Nothing is ordered yet." in page.text
    assert "for first-time customers" in summary(page)
    assert len(bank.all("checkout.session")) == 1


def test_a_guest_with_an_account_signs_in_and_then_sees_their_price(trial, visit, ann):
    story.stop(story.buy(ann, "web_year"))
    page = visit().get("/buy/web_month").submit(ORDER, email=ann.email)
    assert "Free trial" in summary(page)
    page = page.submit(ORDER, password=story.PASSWORD)
    assert "The total is now €9.90. Nothing is ordered yet." in page.text


def test_a_member_and_a_recipient_are_first_time_but_not_once_merged_with_a_payer(
    trial, visit, owner, ann, bob
):
    story.join(story.buy_term(owner), ann)
    story.give(bob, ann.email, "web_month", "2020-01-01")
    story.deliver_gifts()
    for user in (ann, bob):
        assert "Free for 14 days" in visit(user).get("/").text
    merge(owner, ann)
    assert "Free for" not in visit(ann).get("/").text


def test_a_correction_of_the_address_moves_a_trial_only_to_a_first_time_customer(
    trial, bank, visit, ann
):
    story.buy(ann, "web_year")
    guest = visit()
    guest.get("/buy/web_month").submit(ORDER, email="eve@example.com")
    form = guest.get(bank.complete()).follow("Correct the email address")
    assert "first-time" in form.submit("Save", email="ann+1@example.com").error("email")
    form.submit("Save", email="eva@example.com")
    eva = users.get("eva@example.com")
    assert (plan_of(eva).state, renewing(eva)) == ("trial", [("web_month", 990)])
    assert "Free for 14 days" in visit(users.get("eve@example.com")).get("/").text


def test_a_gift_a_code_and_a_transfer_get_no_trial(trial, configure, visit, ann):
    configure(iban=IBAN)
    story.offer()
    browser = visit(ann)
    assert "Total €9.90" in summary(browser.get("/gift?subscription_type=web_month"))
    assert "takes the place" in summary(browser.get("/buy/web_month?discount_code=XMAS"))
    page = browser.get("/buy/web_month").submit(ORDER, gateway="bank_transfer")
    assert "The total is now €9.90" in page.text
    page.submit(ORDER, gateway="stripe")
    waiting = browser.get(last_payment(ann).path)
    assert "Pay by bank transfer instead" not in waiting.text
    assert browser.post(f"{waiting.url}/gateway", {"gateway": "bank_transfer"}).status == 409
    assert held(ann) == []


def test_two_transfers_that_were_ordered_as_first_time_keep_one_intro(configure, visit, ann):
    configure(iban=IBAN)
    payments = []
    for code in ("web_month", "team_year"):
        story.edit_type(code, intro=THREE_MONTHS)
        visit(ann).get(f"/buy/{code}").submit(ORDER)
        payments.append(last_payment(ann))
    assert [each.amount for each in payments] == [100, 500]
    for payment in payments:
        story.settle(payment)
    assert [each.intro.periods_left for each in holding.held_by(ann)] == [2, 0]


def test_a_declined_introductory_charge_can_be_paid_on_the_page(intro, bank, pay_by_card, ann):
    bank.declines = ["authentication_required"]
    page = pay_by_card(ann, "/buy/web_month", auto_renew="y")
    assert held(ann) == []
    page.submit("Pay now")
    page.visitor.get(bank.complete())
    assert (bank.charged, renewing(ann)) == ([100], [("web_month", 100)])


def test_the_worker_charges_an_intro_whose_buyer_does_not_come_back(intro, bank, visit, ann, time):
    visit(ann).get("/buy/web_month").submit(ORDER)
    assert bank.session["note"] == "Once this is saved, €1.00 is charged."
    bank.complete()
    time.passes(minutes=6)
    story.work()
    assert (bank.charged, len(held(ann)), renewing(ann)) == ([100], 1, [])


def test_renewal_can_be_preselected_or_fixed(bank, configure, pay_by_card, visit, ann, bob):
    configure(iban=IBAN)
    story.edit_type("web_month", renewal="preselected")
    story.edit_type("web_year", renewal="always")
    story.offer("FREE", percent=100)
    assert "renews automatically" in summary(visit().get("/buy/web_month"))
    pay_by_card(ann, "/buy/web_month", auto_renew="")
    assert renewing(ann) == []

    form = visit(bob).get("/buy/web_year")
    assert "renews automatically" in summary(form)
    assert not form.html.select("[name=auto_renew], [value=bank_transfer]")
    assert form.submit(ORDER, gateway="bank_transfer").error("gateway")
    assert "renews" not in summary(visit(bob).get("/gift?subscription_type=web_year"))
    pay_by_card(bob, discount_code="FREE")
    assert (bank.charged, renewing(bob)) == ([990], [("web_year", 10000)])


def test_without_cards_a_type_is_sold_as_ever(configure, visit, ann):
    configure(iban=IBAN)
    story.edit_type("web_year", renewal="always", trial=TWO_WEEKS)
    assert "Free for" not in visit().get("/").text
    visit(ann).get("/buy/web_year").submit(ORDER)
    assert last_payment(ann).amount == 10000


def test_a_price_that_no_card_can_pay_is_refused(bank):
    with pytest.raises(ValueError, match=r"A card cannot be charged less than €0\.50"):
        story.edit_type("web_month", intro={"price": "0.10", "periods": 3})


def test_the_card_after_a_declined_one_is_judged_too(bank, pay_by_card, visit, ann, bob):
    pay_by_card(bob)
    story.edit_type("web_month", intro=THREE_MONTHS)
    bank.declines = ["card_declined"]
    browser = visit(ann)
    browser.get("/buy/web_month").submit(ORDER, auto_renew="y")
    browser.get(bank.complete(last4="1111")).submit("Pay now")
    assert "has been used here before" in browser.get(bank.complete()).text
    assert held(ann) == []


@pytest.mark.parametrize(
    ("intro", "price"), [({"intro": THREE_MONTHS}, 100), ({"trial": TWO_WEEKS}, 0)]
)
def test_added_seats_have_the_offer_too(bank, pay_by_card, visit, ann, intro, price):
    story.edit_type("team_year", **intro)
    visit(ann).get("/buy/team_year").submit(ORDER, count="5").visitor.get(bank.complete())
    visit(ann).get(f"/families/{holding.held_by(ann)[0].family.id}/add").submit(ORDER)
    assert (last_payment(ann).amount, last_payment(ann).status == "paid") == (price, not price)


def test_a_new_price_is_not_told_as_if_it_ended_the_offer(bank, pay_by_card, ann):
    story.edit_type("web_month", intro=THREE_MONTHS)
    pay_by_card(ann, "/buy/web_month", auto_renew="y")
    raise_price("web_month", "12.00")
    assert "Your introductory offer holds as agreed" in text_of(mails()[-1])


def test_an_admin_sets_an_offer_and_is_told_what_is_wrong(admin):
    month = lookup.get("web_month")
    price = {"intro-price": "1,00", "intro-periods": "3"}
    both = admin.get(f"/admin/types/{month.id}").submit("Save", trial="14 days", **price)
    assert "a trial or an introductory price, and not both" in both.text
    both.submit("Save", trial="", renewal="always")
    month = lookup.get("web_month")
    assert (month.intro_price, month.intro_periods, month.renewal) == (100, 3, "always")

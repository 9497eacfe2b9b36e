"""Where two features meet: the day after a renewal, a merge, something undone."""

import re

import pytest

from portal.accounts import postal_addresses, users
from portal.accounts.postal import Postal
from portal.books import invoices
from portal.core import clock
from portal.core.transactions import transaction
from portal.family import queries
from portal.orders import auto_renewal
from portal.orders.taking_back import early_ending
from portal.payments import ledger
from portal.plans import holding
from portal.subscriptions import periods
from tests.support import story
from tests.support.plans import (
    IBAN,
    ORDER,
    give_notice,
    held,
    last_payment,
    merge,
    option,
    raise_price,
    renewing,
    withdraw,
)
from tests.support.story import live_through, mails, period, text_of

pytestmark = pytest.mark.one_database


def test_a_notice_with_the_first_receipts_number_stops_the_upgraded_plan(
    subscribe, ann, visit, bank, time
):
    subscribe(ann, "web_year")
    first = last_payment(ann)
    subscribe(ann, "family_year")
    assert "“Family” no longer renews" in give_notice(
        visit, ann, variable_symbol=first.variable_symbol
    )
    live_through(time, "2028-03-06 10:00", 3)
    assert bank.charged == [10000, 5000]


@pytest.mark.both_databases
def test_an_upgrade_on_the_day_after_the_charge_credits_that_year(subscribe, ann, bank, time):
    subscribe(ann, "web_year")
    live_through(time, "2028-03-07 10:00", 1)
    subscribe(ann, "family_year")
    assert bank.charged == [10000, 10000, 15000 - 10055]
    assert held(ann) == [("family_year", "2028-03-08", "2029-03-08")]

    story.settle(last_payment(ann), "refunded")
    assert [each[1:] for each in held(ann)] == [
        ("2027-03-10", "2028-03-10"),
        ("2028-03-10", "2029-03-10"),
    ]
    assert renewing(ann) == [("web_year", 10000)]


def test_a_plan_that_changed_on_the_day_of_a_charge_can_be_upgraded_later(
    subscribe, ann, visit, time
):
    subscribe(ann, "web_month")
    live_through(time, "2027-04-07 10:00", 1)
    subscribe(ann, "web_year")
    time.set("2027-07-10 10:00")
    assert "Change now for" in visit(ann).get("/").text
    subscribe(ann, "family_year")
    assert held(ann) == [("family_year", "2027-07-10", "2028-07-10")]
    assert last_payment(ann).amount == 15000 - round(10000 * 273 / 366)


def test_a_month_that_the_card_buys_before_the_transfer_comes_is_credited(
    subscribe, ann, visit, time, configure
):
    configure(iban=IBAN)
    subscribe(ann, "web_month")
    time.set("2027-04-05 10:00")
    visit(ann).get("/buy/family_year").submit(ORDER, gateway="bank_transfer")
    transfer = last_payment(ann)
    live_through(time, "2027-04-07 10:00", 1)
    story.settle(transfer)
    # 9.90 and two days, less the five days on the bill, at 150.00 for 366 days.
    assert held(ann) == [("family_year", "2027-04-08", "2028-04-30")]
    assert renewing(ann) == [("family_year", 15000)]


@pytest.mark.parametrize("kind", ["next", "upgrade"])
def test_withdrawing_from_a_change_leaves_the_plan_renewing(subscribe, ann, visit, time, kind):
    subscribe(ann, "web_year")
    time.passes(days=30)
    subscribe(ann, "family_year", option=option(visit, ann, "family_year", kind))
    change = last_payment(ann)
    assert "What you had before this order goes on" in withdraw(visit, ann, change)
    assert (change.refunded_amount, renewing(ann)) == (change.amount, [("web_year", 10000)])
    assert held(ann) == [("web_year", "2027-03-10", "2028-03-10")]
    assert "You keep “Web, yearly”" in text_of(mails("subscription_ended")[0])


def test_a_gift_that_staff_end_leaves_the_plan_renewing(subscribe, ann, bob):
    subscribe(ann, "web_year")
    gift = story.give(bob, ann.email, "web_year", "2020-01-01")
    story.work()
    with transaction():
        early_ending.end(gift.subscription, clock.now(), by=story.STAFF)
    assert (renewing(ann), gift.payment.owed_back) == ([("web_year", 10000)], 10000)


def test_a_seat_that_starts_after_a_gap_does_not_hold_up_the_renewal(
    subscribe, ann, owner, bank, time
):
    subscribe(ann, "web_year")
    story.join(story.buy_term(owner, start="2028-09-01 10:00"), ann)
    live_through(time, "2028-03-07 10:00", 1)
    assert (bank.charged, story.access_of(ann, "2028-05-01")) == ([10000, 10000], {"web"})


def test_a_rise_that_is_in_force_stands_while_a_second_waits_for_consent(subscribe, ann, time):
    subscribe(ann, "web_year")
    raise_price("web_year", "110")
    time.passes(days=40)
    raise_price("web_year", "120", needs_consent=True)
    assert renewing(ann) == [("web_year", 11000)]
    assert mails("renewal_price_change")[-1].variables["amount"] == 11000


@pytest.mark.parametrize("gone", [{"price": None}, {"price": None, "length": None}])
@pytest.mark.parametrize("is_from_shop", [True, False])
def test_a_plan_needs_no_catalog(subscribe, ann, visit, admin, bank, time, gone, is_from_shop):
    if is_from_shop:
        subscribe(ann, "web_year")
    else:
        plan = holding.plan_of(story.grant(ann, "web_year"))
        with transaction():
            auto_renewal.use_new_card(plan, auto_renewal.SavedCard("stripe", "c", "pm", "Visa"))
    story.edit_type("web_year", for_sale=False, **gone)
    assert "We will charge €100.00" in visit(ann).get("/subscriptions").text
    assert "The next charge is €100.00" in admin.get(f"/admin/customers/{ann.id}").text
    assert [visit(ann).get(path).status for path in ("/", "/buy/family_year")] == [200, 200]


@pytest.mark.parametrize(("lasts", "percent", "each"), [(False, 100, 6000), (True, 10, 5400)])
def test_added_seats_cost_the_plans_own_unit_price(owner, visit, bank, lasts, percent, each):
    story.offer(percent=percent, renewals=lasts)
    visit(owner).get("/buy/team_year").submit(ORDER, count="1", discount_code="XMAS")
    if lasts:
        visit(owner).get(bank.complete())
    (family,) = queries.owned_by(owner)
    assert story.add_seats(family.current_term, 200).amount == 200 * each


def test_a_lasting_discount_survives_a_renewal_by_hand(subscribe, ann, bank):
    story.offer(renewals=True, max_uses=1)
    subscribe(ann, "web_year", discount_code="XMAS")
    subscribe(ann, "web_year")
    assert (bank.charged, renewing(ann)) == ([8000, 8000], [("web_year", 8000)])


def test_ending_an_upgraded_plan_returns_the_unused_share_of_all_that_was_paid(
    subscribe, ann, time
):
    subscribe(ann, "web_year")
    subscribe(ann, "family_year")
    time.passes(days=183)
    with transaction():
        shares = early_ending.end(periods.held_by(ann)[0], clock.now(), by=story.STAFF)
    assert (list(shares.values()), held(ann), renewing(ann)) == ([2500, 5000], [], [])


def test_ending_a_plan_at_once_revives_nothing(subscribe, ann):
    subscribe(ann, "web_year")
    subscribe(ann, "family_year")
    with transaction():
        shares = early_ending.end(periods.held_by(ann)[0], clock.now(), by=story.STAFF)
    assert (sum(shares.values()), held(ann), renewing(ann)) == (15000, [], [])


def test_a_month_that_staff_add_moves_the_later_terms_and_their_members(subscribe, owner, ann):
    subscribe(owner, "family_year")
    first = queries.owned_by(owner)[0].current_term
    story.join(first, ann)
    subscribe(owner, "family_year")
    story.move(first.subscription, end="2028-04-10 10:00")
    dates = [("2027-03-10", "2028-04-10"), ("2028-04-10", "2029-04-10")]
    assert [[each[1:] for each in held(user)] for user in (owner, ann)] == [dates, dates]


@pytest.mark.both_databases
def test_a_merge_keeps_the_time_the_later_choice_and_the_newer_address(
    subscribe, ann, bob, admin, time
):
    homes = [
        Postal(name="Ann", street=each, postal_code="1", city="Zurich", country="CH")
        for each in "AB"
    ]
    for user, code, home in ((bob, "web_year", homes[0]), (ann, "family_year", homes[1])):
        subscribe(user, code)
        with transaction():
            postal_addresses.save(user, home)
        time.passes(days=10)
    form = admin.sign_in_again().get(f"/admin/customers/{ann.id}/merge")
    with story.unchanged():
        preview = form.submit("See what will happen", email=bob.email)
    for said in (
        "from 20 March 2028 to 1 March 2029",
        "stops renewing “Web, yearly”",
        "Ann, B, 1 Zurich",
    ):
        assert said in preview.text
    preview.submit("Merge")
    assert held(bob) == [
        ("family_year", "2027-03-20", "2028-03-20"),
        ("web_year", "2028-03-20", "2029-03-01"),
    ]
    assert postal_addresses.find(bob) == homes[1]
    assert renewing(bob) == [("family_year", 15000 - round(10000 * 346 / 366))]


@pytest.mark.parametrize("refunded", [0, 1])
def test_after_a_merge_a_refund_takes_back_one_year(subscribe, ann, bob, refunded):
    for user in (ann, bob):
        subscribe(user, "web_year")
    merge(ann, bob)
    story.settle(ledger.made_by(bob)[refunded], "refunded")
    assert held(bob) == [("web_year", "2027-03-10", "2028-03-10")]


@pytest.mark.parametrize("proof", ["code", "password"])
def test_a_guest_who_wants_a_renewal_signs_in_within_the_checkout(ann, visit, bank, proof):
    with transaction():
        ann.confirmed_at = clock.now()
    page = visit().get("/buy/web_year").submit(ORDER, email=ann.email, auto_renew="y")
    assert ("has an account" in page.error("code"), list(ledger.made_by(ann))) == (True, [])
    page = page.submit(ORDER, code="000 000")
    assert "This code is wrong" in page.error("code")
    digits = re.search(r"asked: (\d{6})", text_of(mails(to=ann.email)[-1]))[1]
    page.submit(ORDER, {"code": "", proof: digits if proof == "code" else story.PASSWORD})
    assert "switch it off" in page.visitor.get(bank.complete()).text
    assert renewing(ann) == [("web_year", 10000)]


def test_a_guest_who_signs_in_sees_what_the_order_does_to_their_plan_first(subscribe, ann, visit):
    subscribe(ann, "web_year")
    page = visit().get("/buy/family_year").submit(ORDER, email=ann.email, auto_renew="y")
    page = page.submit(ORDER, password=story.PASSWORD)
    assert ("Unused time: Web, yearly" in page.text, len(ledger.made_by(ann))) == (True, 1)


def test_any_other_guest_order_changes_nothing_and_tells_nothing(
    subscribe, pay_by_card, ann, configure
):
    configure(seller="Courier Ltd|1 Example Street", seller_country="SK")
    subscribe(ann, "web_year")
    page = pay_by_card(None, "/buy/family_year", email=ann.email)
    (line,) = invoices.find_current(last_payment(ann)).content.lines
    assert (line.start, line.end, "2028" in page.text) == (None, None, False)
    assert (renewing(ann), len(held(ann))) == ([("web_year", 10000)], 2)
    assert "next charge" not in text_of(mails("payment_paid")[-1])


def test_only_accepted_terms_renew(ann, visit, bank, configure):
    configure(iban=IBAN)
    page = visit(ann).get("/buy/web_year").submit(ORDER, auto_renew="y", gateway="bank_transfer")
    page.submit("Pay by card instead")
    page.visitor.get(bank.complete())
    assert (last_payment(ann).status, renewing(ann)) == ("paid", [])


def test_back_from_the_card_page_shows_the_form_as_it_was(visit, bank):
    story.offer()
    browser = visit()
    browser.get("/?discount=XMAS")
    browser.get("/buy/team_year").submit(ORDER, count="20", email="new@example.com")
    form = browser.get("/buy/team_year")
    assert [form.value(name) for name in ("count", "discount_code")] == ["20", "XMAS"]
    assert "€864.00" in form.text
    assert browser.get("/buy/team_year").value("count") == "5"


def test_changing_an_order_starts_from_what_was_ordered(subscribe, ann, visit, configure):
    configure(iban=IBAN)
    subscribe(ann, "web_year")
    later = option(visit, ann, "family_year", "next")
    page = (
        visit(ann)
        .get("/buy/family_year")
        .submit(ORDER, option=later, auto_renew="", gateway="bank_transfer")
    )
    checked = page.follow("Change the order").html.select("input[checked]")
    assert {each["name"]: each["value"] for each in checked} == {
        "option": later,
        "gateway": "bank_transfer",
    }


def test_a_new_card_does_not_wait_behind_an_abandoned_page(subscribe, ann, visit, bank, time):
    subscribe(ann, "web_year")
    bank.declines.append("card_declined")
    live_through(time, "2028-03-07 10:00", 1)
    time.passes(hours=-20)
    charge, browser = last_payment(ann), visit(ann)
    page = browser.get(charge.path)
    page.submit(page.texts("main form button.primary")[0])
    time.passes(minutes=1)
    browser.get("/subscriptions").submit("Change the card")
    browser.get(bank.complete())
    story.work()
    assert charge.status == "paid"


def test_the_worker_closes_the_card_page_of_a_canceled_order(ann, visit, bank, time):
    visit(ann).get("/buy/web_year").submit(ORDER)
    story.settle(last_payment(ann), "canceled")
    time.passes(minutes=5)
    story.work()
    assert bank.session["status"] == "expired"


def test_an_owner_who_changed_to_web_is_not_reminded_to_renew_the_family(
    pay_by_card, owner, bob, time
):
    for user in (owner, bob):
        pay_by_card(user, "/buy/family_year")
    pay_by_card(owner, "/buy/web_year")
    live_through(time, "2028-03-01 10:00", 1)
    assert [each.recipient for each in mails() if each.created_at > story.at("2028-01-01")] == [
        bob.email
    ]


def test_a_notice_from_a_later_day_lets_the_plan_reach_it(subscribe, ann, visit, bank, time):
    subscribe(ann, "web_month")
    assert "renews until it reaches 30 June 2027" in give_notice(visit, ann, from_day="2027-06-30")
    for month in range(4, 9):
        live_through(time, f"2027-0{month}-07 10:00", 1)
    assert (bank.charged, renewing(ann)) == ([990] * 4, [])
    assert period(periods.held_by(ann, ended_too=True)[0])[1] == "2027-07-10 10:00"


@pytest.mark.parametrize(("when", "is_in_time"), [("03-29 23:59", True), ("03-30 00:00", False)])
def test_a_deadline_for_withdrawal_on_a_saturday_runs_to_monday(
    subscribe, ann, visit, time, when, is_in_time
):
    time.set("2027-03-13 10:00")
    subscribe(ann, "web_year")
    time.set(f"2027-{when}")
    form = visit(ann).get("/withdraw")
    page = form.submit(form.texts("main form button")[0], name="Ann Berg")
    assert ("we refund" in page.text) is is_in_time


def test_correcting_a_guests_address_takes_their_name_along(pay_by_card):
    page = pay_by_card(None, "/buy/family_year", email="ann@exmaple.org", full_name="Ann Berg")
    form = page.visitor.get(f"{page.url}/address")
    form.submit(form.texts("main form button")[0], email="ann@example.org")
    assert [bool(users.get(f"ann@{each}.org").name) for each in ("exmaple", "example")] == [
        False,
        True,
    ]


def test_mails_about_a_renewal_use_the_holders_language_for_names(subscribe, ann, visit):
    story.edit_type("family_year", name={"en": "Family", "de": "Familie"})
    story.edit_type("web_year", name={"en": "Web", "de": "Netz"})
    subscribe(ann, "web_year")
    subscribe(ann, "family_year")
    with transaction():
        ann.locale = "de"
    story.settle(last_payment(ann), "refunded")
    said = mails("renewal_plan_changed")[-1].variables
    assert (said["previous"], said["subscription"]) == ("Familie", "Netz")
    assert "Netz" in give_notice(visit, ann)

"""Recurring revenue, churn, conversions, the reasons for leaving, and the lists of plans."""

import json
from datetime import date

import pytest

from portal.backoffice import recurring_revenue, retention
from portal.books.reports import Period
from portal.catalog import lookup
from portal.cli import main
from portal.core.transactions import transaction
from portal.orders import family_transfer
from portal.privacy import download, erasure
from tests.support import story
from tests.support.plans import last_payment, merge

# Without VAT of 23%, for one month.
MONTH, YEAR, FAMILY, SEAT = 805, 678, 1016, 406


def days(first, last):
    return Period(date.fromisoformat(f"2027-{first}"), date.fromisoformat(f"2027-{last}"))


def figures(first, last):
    found = recurring_revenue.report(days(first, last)).figures()
    return {name: amount for name, amount in found.items() if amount}


def test_each_movement(time, owner, ann, bob):
    story.buy(ann, "web_month")
    yearly = story.buy(bob, "web_year")
    story.buy(owner, "web_month")
    story.buy(owner, "web_year")
    story.give(owner, "eva@example.com", when="2020-01-01")
    story.deliver_gifts()
    story.grant(story.person("student@example.com"), "web_year")
    time.set("2027-04-15")
    story.upgrade(yearly, "family_year")
    time.set("2027-05-20")
    story.buy(ann, "web_month")
    march = 2 * MONTH + YEAR
    april = YEAR + FAMILY
    assert figures("03-01", "03-31") == {"new": march, "closing": march}
    assert figures("04-01", "04-30") == {
        "opening": march,
        "expansion": FAMILY - YEAR,
        "contraction": YEAR - MONTH,
        "churn": -MONTH,
        "closing": april,
    }
    assert figures("05-01", "12-31") == {
        "opening": april,
        "reactivation": MONTH,
        "closing": april + MONTH,
    }
    churn = recurring_revenue.report(days("04-01", "04-30")).churn_by_type[
        lookup.get("web_month").id
    ]
    assert (churn.opening, churn.lost, churn.rate, churn.revenue) == (2, 1, 50, MONTH)


def test_a_discount_and_added_seats_count_and_a_partial_refund_does_not(time, owner, ann):
    story.offer(percent=50)
    story.buy(ann, "web_month", discount="XMAS")
    story.pay_back(last_payment(ann), 100)
    term = story.buy_term(owner, "team_year", 2)
    time.set("2027-03-20 10:00")
    story.add_seats(term, 1)
    assert figures("03-10", "03-10") == {"new": 402 + 813, "closing": 402 + 813}
    assert abs(figures("03-11", "03-20")["expansion"] - SEAT) <= 1


def test_a_merge_keeps_what_each_account_had_paid_before(time, ann, bob):
    for user in (ann, bob):
        story.buy(user, "web_year")
    time.set("2027-04-15")
    merge(ann, bob)
    assert figures("04-01", "04-30") == {"opening": 2 * YEAR, "contraction": -YEAR, "closing": YEAR}


def test_members_and_recipients_who_went_on_to_pay(time, owner, ann, bob):
    earlier_payer, undecided, lost = story.people(3)
    story.buy(earlier_payer, "web_month")
    time.passes(days=1)
    term = story.buy_term(owner)
    seats = [story.join(term, each) for each in (ann, earlier_payer, undecided, lost)]
    story.give(owner, bob.email, "web_month", "2020-01-01")
    story.deliver_gifts()
    time.passes(days=40)
    story.leave(seats[-1])
    for user in (ann, bob):
        story.buy(user, "web_year")
    found = retention.conversions(days("03-01", "03-31"))
    assert (found["members"], found["members"].rate) == ((3, 1, 1), 50)
    assert found["gift_recipients"] == (1, 1, 0)
    assert found["pass_holders"].rate is None


@pytest.mark.one_database
def test_trials_and_the_reasons_given(bank, time, visit, admin, ann, bob):
    story.edit_type("web_month", trial="3 days")
    for user in (ann, bob):
        browser = visit(user)
        browser.get("/buy/web_month").submit("Order and pay")
        browser.get(bank.complete(last4=str(user.id)))
    question = browser.get("/subscriptions").submit("Switch off")
    assert "Automatic renewal is off" in question.text
    for reason in ("content", "price"):  # The second time, after Back.
        assert "Thank you" in question.submit("Send", reason=reason, comment="<b>Dear").text
    assert figures("03-01", "03-31") == {}
    story.live_through(time, "2027-03-13 10:00", 1)

    page = admin.sign_in_again().get("/admin/retention/")
    assert page.texts("#conversions tbody tr")[0] == "Trials 2 1 0 50%"
    assert page.texts("#reasons tbody tr") == ["It costs too much 1"]
    assert "<b>Dear" in page.text
    assert b"<b>Dear" in download.export_personal_data(bob).content
    with transaction():
        erasure.erase(bob, by=story.STAFF)
    assert "Dear" not in admin.get("/admin/retention/").text


@pytest.mark.one_database
def test_staff_list_who_is_about_to_be_lost(bank, time, pay_by_card, support, owner, ann, bob):
    story.buy(owner, "web_year")
    story.buy(ann, "web_month")
    pay_by_card(bob, "/buy/web_month", auto_renew="y")

    def listed(choice):
        return support.sign_in_again().get(f"/admin/plans/?only={choice}").texts("tbody td a")

    assert (listed("ending"), listed("failing")) == ([], [])
    bank.declines = ["card_declined"] * 4
    story.live_through(time, "2027-04-07 10:00", 1)
    assert (listed("ending"), listed("failing")) == ([ann.email], [bob.email])
    story.live_through(time, "2027-04-08 10:00", 6)
    assert (listed("ending"), listed("failing")) == ([], [bob.email])


@pytest.mark.one_database
def test_a_hand_over_is_no_churn_and_no_conversion(time, owner, ann):
    term = story.buy_term(owner)
    time.passes(days=1)
    story.join(term, ann)
    time.set("2027-09-01")
    with transaction():
        family_transfer.transfer(term.family, ann, by=story.STAFF)
    assert figures("03-01", "09-30") == {"new": FAMILY, "closing": FAMILY}
    assert retention.conversions(days("03-01", "03-31"))["members"].paid == 0


@pytest.mark.one_database
def test_an_upgrade_that_is_undone_never_counted(time, ann):
    period = story.buy(ann, "web_year")
    time.set("2027-04-25")
    upgrade = story.upgrade(period, "family_year")
    time.set("2027-05-05")
    story.settle(upgrade, "refunded")
    assert figures("04-01", "04-30") == {"opening": YEAR, "closing": YEAR}


@pytest.mark.one_database
def test_an_order_for_nothing_is_no_conversion(time, owner, ann):
    story.offer(percent=100)
    story.join(story.buy_term(owner), ann)
    time.passes(days=3)
    assert story.order(ann, "web_month", discount="XMAS").status == "paid"
    assert retention.conversions(days("03-01", "03-31"))["members"].paid == 0


@pytest.mark.one_database
def test_one_leaving_has_one_reason(bank, pay_by_card, visit, ann):
    pay_by_card(ann, "/buy/web_month", auto_renew="y")
    zone = visit(ann).get("/subscriptions")
    for reason in ("price", "content"):
        zone.submit("Switch off").submit("Send", reason=reason)
    assert retention.count_reasons(days("03-01", "03-31")) == {"content": 1}


@pytest.mark.one_database
def test_whoever_has_bought_anew_is_no_longer_failing(time, bank, pay_by_card, support, ann):
    pay_by_card(ann, "/buy/web_month", auto_renew="y")
    bank.declines = ["card_declined"] * 4
    story.live_through(time, "2027-04-07 11:00", 7)
    staff = support.sign_in_again()
    assert len(staff.get("/admin/plans/?only=failing").texts("tbody tr")) == 1
    story.buy(ann, "web_year")
    assert staff.get("/admin/plans/?only=failing").texts("tbody tr") == []


@pytest.mark.one_database
def test_the_commands_print_the_figures(app, ann):
    story.buy(ann, "web_month")
    dates = ["--from", "2027-03-01", "--to", "2027-03-31"]
    run = app.test_cli_runner().invoke
    printed = json.loads(run(main, ["reports", "recurring", *dates, "--json"]).stdout)
    still = dict.fromkeys(["opening", "expansion", "reactivation", "contraction", "churn"], "0.00")
    assert printed == still | {"new": "8.05", "closing": "8.05"}
    assert "gift_recipients" in run(main, ["reports", "retention", *dates]).stdout

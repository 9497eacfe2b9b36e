"""Deferred revenue, the journal, and the Reports page that shows them agreeing."""

import csv
import json
import subprocess
from datetime import date

import pytest

from portal.books import balances, deferrals, journal
from portal.books.reports import Period
from portal.core.settings import Settings
from portal.core.transactions import transaction
from portal.orders import on_invoice
from portal.orders.taking_back import early_ending, refunds
from portal.payments.movements import Origin
from tests.support import hledger, story

YEAR = ("--from", "2027-01-01", "--to", "2027-12-31")


def deferred(day):
    return deferrals.total_on(date.fromisoformat(day))


@pytest.fixture
def year(ann):
    """366 days at a net 1.00 each."""
    story.edit_type("web_year", price="366", vat=0)
    return story.order(ann, "web_year", paid=True)


def test_a_month_from_15_january_is_earned_by_the_day(ann, time, run):
    time.set("2027-01-15 18:00")
    story.edit_type("web_month", price="38.13")
    payment = story.order(ann, "web_month", paid=True)
    assert json.loads(run("reports", "deferred", "--on", "2027-01-31", "--json").stdout) == {
        "rows": [
            {
                "variable_symbol": payment.variable_symbol,
                "service_from": "2027-01-15",
                "service_to": "2027-02-14",
                "net": "31.00",
                "deferred": "14.00",
            }
        ],
        "total": "14.00",
    }
    days = ("01-14", "01-15", "02-13", "02-14")
    assert [deferred(f"2027-{day}") for day in days] == [0, 3000, 100, 0]
    assert run("reports", "deferred", "--on", "2027-02-14").stdout.split()[-1] == "0.00"


def refund_half(payment):
    story.pay_back(payment, 18300)


def end_in_ten_days(payment):
    with transaction():
        early_ending.end(story.bought_by(payment), story.at("2027-06-28 10:00"), by=story.STAFF)


def upgrade(payment):
    story.edit_type("family_year", price="732", vat=0)
    story.upgrade(story.bought_by(payment), "family_year")


def stop(payment):
    story.stop(story.bought_by(payment))
    story.work()


@pytest.mark.parametrize(
    ("act", "left"), [(refund_half, 13250), (end_in_ten_days, 900), (upgrade, 73000), (stop, 0)]
)
def test_what_happens_on_day_101_changes_no_earlier_day(year, time, act, left):
    time.passes(days=100)
    act(year)
    assert deferred("2027-06-17") == 26600
    assert deferred("2027-06-18") == pytest.approx(left, abs=2)


def test_a_gift_and_a_renewal_are_deferred_whole_until_they_start(year, ann, bob, time):
    story.buy(ann, "web_year")
    story.give(ann, bob.email, when="2028-03-10 10:00")
    assert deferred("2028-03-09") == 2 * 36600
    story.live_through(time, "2028-03-10 10:00", 1)
    assert deferred("2028-03-10") == 2 * 36500
    assert deferred("2029-03-09") == 0


def test_a_suspension_leaves_the_invoiced_period(invoiced, time):
    before = deferred("2027-06-30")
    time.passes(days=30)
    story.decide(on_invoice.suspend, invoiced)
    story.work()
    assert deferred("2027-06-30") == before


@pytest.fixture
def busy_year(deal, ann, bob, time):
    unpaid, lost, late = (deal(on_invoice=True) for _each in range(3))
    story.pay_back(story.order(ann, "web_year", paid=True), 1234)
    story.receive(story.order(bob, "family_year"), 5000)
    story.give(ann, "eva@example.com", when="2028-06-01")
    time.set("2027-11-20 10:00")
    story.receive(unpaid, 6000)
    story.decide(on_invoice.write_off, lost, suspends=True)
    time.set("2028-01-04 10:00")
    story.receive(late, 146000, date(2027, 12, 31))
    return late


def test_hledger_finds_the_journal_balanced_and_equal_to_the_reports(busy_year, run, tmp_path):
    run("reports", "journal", *YEAR, tmp_path / "journal.csv")
    text = (tmp_path / "journal.csv").read_text()
    books = balances.reconcile(Period(date(2027, 1, 1), date(2027, 12, 31)))
    assert books.closing.receivables == 140000
    assert hledger.balances(text) == {
        "Assets:Bank": books.money,
        "Assets:Receivables": books.closing.receivables,
        "Expenses:BadDebts": 146000,
        "Income:Subscriptions": -books.earned,
        "Liabilities:DeferredRevenue": -deferred("2027-12-31"),
        "Liabilities:Prepayments": -5000,
        "Liabilities:VAT": books.net - books.gross,
    }
    first = next(csv.DictReader(text.splitlines()))
    assert first["document"] == "2027-000001"
    assert (first["service_from"], first["service_to"]) == ("2027-03-10", "2028-03-09")
    with pytest.raises(subprocess.CalledProcessError):
        hledger.balances(text.replace(",60.00,", ",60.01,", 1))


@pytest.mark.one_database
def test_the_page_adds_up_and_the_accounts_can_be_named(busy_year, admin, configure):
    configure(accounts="Revenue = 602, vat=343 DPH,")
    page = admin.get("/admin/reports/").follow("Last year")
    assert page.texts("#owed td") == [
        "€0.00",
        "€4,567.66",
        "-€1,757.66",
        "-€1,460.00",
        "€50.00",
        "€1,400.00",
    ]
    assert page.texts("#invoiced td") == ["€4,567.66", "€0.00", "€4,567.66"]
    lines = admin.get("/admin/reports/journal.csv?from=2027-01-01&to=2027-12-31").response.text
    assert '"343 DPH"' in lines
    assert "Income" not in lines
    assert admin.get("/admin/reports/deferred.xlsx").status == 200
    with pytest.raises(ValueError, match="Choose one of: bank"):
        Settings(accounts="sales=602")


@pytest.mark.one_database
def test_a_refund_that_is_entered_late_does_not_carry_later_changes_back(year, time):
    time.set("2027-04-03 10:00")
    before = deferred("2027-03-31")
    refund_half(year)
    with transaction():
        refunds.record(year, 100, by=story.STAFF, origin=Origin(date(2027, 3, 30)))
    assert deferred("2027-03-31") == before


@pytest.mark.one_database
def test_the_journal_names_each_document_of_one_day(year):
    for _each in range(2):
        story.pay_back(year, 100)
    sales = [e for e in journal.entries(Period(*[story.clock.today()] * 2)) if e.name[0] == "S"]
    assert [each.details[0] for each in sales] == [
        "2027-000001",
        "CN-2027-000001",
        "CN-2027-000002",
    ]

import io
import json
import zipfile
from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from portal.backoffice import dashboard_figures, dashboard_months
from portal.payments.billing_details import BillingDetails
from tests.support import story

MARCH = ("--from", "2027-03-01", "--to", "2027-03-31")


@pytest.fixture
def books(deal, ann, time):
    story.edit_type("web_year", vat_by_country={"DE": 7})
    company = deal()
    story.order(ann, "web_year", paid=True, billing=BillingDetails(country="DE"))
    story.receive(story.order(ann, "web_month"), 500)
    time.set("2027-03-31 23:59")
    story.pay_back(company, 14600)
    time.set("2027-04-01 00:00")
    story.pay_back(company, 1460)
    return company


def sheet_of(page):
    return list(load_workbook(io.BytesIO(page.response.data)).active.values)


def test_the_commands_report_sales_and_movements_by_the_sites_days(books, run):
    assert json.loads(run("reports", "sales", *MARCH, "--json").stdout) == {
        "rows": [
            {"country": "DE", "vat": "7", "net": "93.46", "tax": "6.54", "gross": "100.00"},
            {"country": "SK", "vat": "10", "net": "900.00", "tax": "90.00", "gross": "990.00"},
            {"country": "SK", "vat": "20", "net": "270.00", "tax": "54.00", "gross": "324.00"},
        ],
        "total": {"net": "1263.46", "tax": "150.54", "gross": "1414.00"},
    }
    rows = json.loads(run("reports", "movements", *MARCH, "--json").stdout)["rows"]
    assert [row["amount"] for row in rows] == ["1460.00", "100.00", "5.00", "-146.00"]
    assert rows[-1] == {
        "date": "2027-03-31",
        "variable_symbol": books.variable_symbol,
        "kind": "refund",
        "gateway": "bank_transfer",
        "amount": "-146.00",
    }
    assert "1414.00" in run("reports", "sales", *MARCH).stdout
    assert "-146.00" in run("reports", "movements", *MARCH).stdout
    empty = run("reports", "movements", "--from", "2020-01-01", "--to", "2020-01-01", "--json")
    assert json.loads(empty.stdout) == {"rows": []}


@pytest.mark.one_database
def test_a_bad_period_names_its_field(run, admin, tmp_path):
    backwards = run(
        "invoices", "export", "--from", "2027-03-02", "--to", "2027-03-01", tmp_path / "a"
    )
    assert (backwards.exit_code, "--to: The last day" in backwards.stderr) == (1, True)
    assert "--from: Write a day" in run("reports", "sales", "--from", "1.3.", "--to", "x").stderr
    assert list(tmp_path.iterdir()) == []
    assert "before the first" in admin.get("/admin/reports/?from=2027-03-02&to=2027-03-01").error(
        "to"
    )
    assert admin.get("/admin/reports/sales.csv?from=never").status == 400


def test_the_archive_has_each_document_of_the_period(books, run, admin, tmp_path):
    assert "3 documents" in run("invoices", "export", *MARCH, tmp_path / "a.zip").stdout
    names = [
        f"{n}.{kind}"
        for n in ("2027-000001", "2027-000002", "CN-2027-000001")
        for kind in ("pdf", "xml")
    ]
    assert zipfile.ZipFile(tmp_path / "a.zip").namelist() == names
    page = admin.get("/admin/reports/").follow("Last month")
    assert "Change in money that is held for no sale €5.00" in page.text
    download = page.follow("Download 3 invoices and credit notes, as PDF and XML in a zip")
    archive = zipfile.ZipFile(io.BytesIO(download.response.data))
    assert (archive.namelist(), archive.testzip()) == (names, None)


@pytest.mark.one_database
def test_amounts_and_dates_in_exports_are_numbers_and_dates(books, admin):
    header, first, *_ = sheet_of(admin.get("/admin/payments/export.xlsx"))
    row = dict(zip(header, first, strict=True))
    assert [row[name] for name in ("Amount", "Refunded", "Net revenue", "VAT")] == [
        1460,
        160.6,
        1157,
        142.4,
    ]
    assert (row["Paid on"], row["Invoice"]) == (
        datetime.fromisoformat("2027-03-10 10:00"),
        "2027-000001",
    )
    period = "?from=2027-03-01&to=2027-03-31"
    last = sheet_of(admin.get(f"/admin/reports/movements.xlsx{period}"))[-1]
    assert (last[0].date(), last[1], last[4]) == (date(2027, 3, 31), books.variable_symbol, -146)
    assert sheet_of(admin.get(f"/admin/reports/sales.xlsx{period}"))[1][:5] == (
        "DE",
        7,
        93.46,
        6.54,
        100,
    )
    assert '"-146,00"' in admin.get(f"/admin/reports/movements.csv{period}&lang=sk").response.text
    assert isinstance(sheet_of(admin.get("/admin/subscriptions/export.xlsx"))[1][-1], datetime)


def test_the_months_equal_a_count_by_hand(ann, bob, owner, time):
    time.set("2027-01-05 10:00")
    story.buy(ann, "web_month"), story.buy(ann, "web_month"), story.buy(bob, "web_month")
    time.set("2027-02-20 10:00")
    story.join(story.buy_term(owner), story.person("member@example.com"))
    time.set("2027-03-10 10:00")
    shown = [
        (m.net_revenue, m.new, m.renewed, m.lost, m.paid_access)
        for m in dashboard_months.count_months()
    ]
    assert shown[-4:] == [(0, 0, 0, 0, 0), (2415, 2, 0, 0, 2), (12195, 1, 1, 1, 3), (0, 0, 0, 1, 2)]


def test_free_seats_do_not_count_as_paying(api, owner, ann, bob):
    body = {"email": owner.email, "subscription_type_code": "company_year"}
    web, club = (
        {"subscription_type_code": code, "count": 50} for code in ("member_web", "member_club")
    )
    api.post("subscriptions/create", items=[web], is_paid=False, **body)
    body["email"] = story.person("office@example.com").email
    api.post(
        "payments/create", items=[web | {"price": "0"}, club | {"count": 2}], status="paid", **body
    )
    for term, member in zip(story.db.session.query(story.queries.Term), (ann, bob), strict=True):
        story.join(term, member)
    counted = dashboard_figures.count()
    assert (counted.seats_taken, counted.paying_subscribers, counted.unused_paid_seats) == (2, 0, 2)

import io
import json
import zipfile
from datetime import date, timedelta

import pytest
from sqlalchemy import select

from portal.bank import symbols
from portal.bank.models import Transfer as Stored
from portal.billing import cards
from portal.cli import main
from portal.core.db import db
from portal.core.transactions import transaction
from portal.payments import movements
from portal.privacy import erasure
from tests.bank.conftest import DAY, imported, results
from tests.support import story
from tests.support.statements import Transfer, camt, csv, gpc, mt940

OTHER_IBAN = "DE89370400440532013000"


@pytest.fixture
def order(ann):
    return story.order(ann, "web_year")


def paying(payment, amount="100.00", day=DAY, **more):
    return Transfer(day, amount, payment.variable_symbol, **more)


def stored():
    return db.session.scalars(select(Stored).order_by(Stored.id)).all()


@pytest.mark.parametrize(
    "text",
    [
        "1234567890",
        "Abo VS:001234567890/KS0308",
        "vs 12345 67890.",
        "PO 77 1234567890 12",
        "123-456-7890",
    ],
)
def test_a_symbol_is_found_however_it_is_typed(text):
    assert "1234567890" in symbols.candidates_in(text)


def test_a_symbol_is_not_found_inside_a_longer_number():
    assert symbols.candidates_in("IBAN DE991234567890123 and 91234567890") == set()


def test_each_kind_of_entry_has_its_result(app):
    exact, short, over, twice, buried, both = (story.order(e, "web_year") for e in story.people(6))
    file = camt(
        [
            paying(exact),
            paying(short, "95.00"),
            paying(over, "110.00"),
            paying(twice),
            paying(twice),
            Transfer(DAY, "100.00", "2027", f"Abo 00{buried.variable_symbol}, thanks"),
            Transfer(DAY, "100.00", None, f"{both.variable_symbol} and {exact.variable_symbol}"),
            Transfer(DAY, "100.00"),
            paying(both, is_booked=False),
            paying(both, "-640.00", name="The landlord"),
            paying(exact, "-100.00", is_reversal=True),
            Transfer(DAY, "-7.00", is_reversal=True),
            paying(both, is_reversal=True),
        ]
    )
    assert " ".join(imported(file)) == (
        "paid short over paid over paid unmatched unmatched pending ignored reversed ignored "
        "unmatched"
    )
    assert [each.status for each in (exact, short, buried, both)] == [
        "paid",
        "pending",
        "paid",
        "pending",
    ]
    assert (over.owed_back, twice.owed_back, movements.list_for(exact)[0].day) == (1000, 10000, DAY)
    doubts = sorted(each.doubt for each in stored() if each.doubt)
    assert doubts == ["no_payment", "returned", "reversal", "several_payments"]
    assert "landlord" not in repr(story.everything())
    with story.unchanged():
        assert set(results(file)) == {"already_imported", "pending", "ignored"}


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("first", "second"),
    [(camt, camt), (camt, mt940), (mt940, gpc), (gpc, csv), (csv, camt), (csv, csv)],
)
def test_an_overlapping_file_in_any_format_records_only_what_is_new(order, first, second):
    assert imported(first([paying(order, "40.00")])) == ["short"]
    later = second([paying(order, "40.00"), paying(order, "40.00"), paying(order, "20.00")])
    assert imported(later) == ["already_imported", "short", "paid"]
    assert imported(later) == ["already_imported"] * 3
    assert order.received_amount == 10000


def test_a_zip_with_the_same_money_in_two_formats_records_it_once(order):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for number, write in enumerate((camt, mt940, camt)):
            archive.writestr(str(number), write([paying(order)]))
    assert imported(content.getvalue()) == ["paid", "already_imported", "already_imported"]


def test_where_two_formats_only_nearly_agree_staff_are_asked(order, support):
    imported(camt([paying(order), Transfer(DAY, "55.00", text="Rent")]))
    next_day = DAY + timedelta(days=1)
    nearly = mt940([paying(order, day=next_day), Transfer(next_day, "55.00", text="RENT MARCH")])
    assert imported(nearly) == ["unmatched", "unmatched"]
    assert order.received_amount == 10000
    assert support.get("/admin/bank/").text.count("may have had the same money") == 2


def test_different_ids_or_days_in_one_format_are_different_money(order):
    for number, day in enumerate((DAY, DAY, DAY - timedelta(days=1))):
        imported(camt([paying(order, day=day, bank_id=f"B-{number}")]))
    assert order.received_amount == 30000


def test_money_that_staff_confirmed_by_hand_is_not_recorded_again(order):
    story.settle(order)
    assert imported(camt([paying(order), paying(order)])) == ["already_imported", "over"]
    assert order.received_amount == 20000


def test_another_currency_never_pays(order, support):
    assert imported(camt([paying(order)]).replace(b"EUR", b"CZK")) == ["unmatched"]
    refused = support.post(
        f"/admin/bank/{stored()[0].id}/assign", {"variable_symbol": order.variable_symbol}
    )
    assert ("another currency" in refused.text, order.received_amount) == (True, 0)


def test_a_transfer_for_a_card_order_pays_it_and_closes_the_card_page(bank, ann):
    payment = story.order(ann, "web_year", gateway="stripe")
    cards.begin_checkout(payment)
    assert imported(camt([paying(payment)])) == ["paid"]
    assert (payment.gateway, cards.find_open_attempt(payment)) == ("bank_transfer", None)


def test_the_list_suggests_by_name_amount_and_typo_and_a_second_click_is_harmless(
    support, owner, order
):
    family = story.order(owner, "family_year")
    typo = order.variable_symbol[:-1] + str((int(order.variable_symbol[-1]) + 1) % 10)
    imported(camt([Transfer(DAY, "99.00", typo), Transfer(DAY, "150.00", name="OWNER O.")]))
    page = support.get("/admin/").follow("2 bank transfers wait for you.")
    by_name, by_typo = page.texts(".transfer")
    suggested = f"{family.variable_symbol} €150.00 {owner.email} Awaiting payment"
    assert f"{suggested} · the same amount, a similar name" in by_name
    assert (order.variable_symbol in by_typo, "a similar symbol" in by_typo) == (True, True)
    assert "No payment has" in page.submit("Assign", variable_symbol="1").text
    page.submit("It is for this"), page.submit("It is for this")
    assert (
        "dealt with already" in page.submit("Assign", variable_symbol=family.variable_symbol).text
    )
    assert (order.received_amount, family.received_amount) == (9900, 0)


def test_dismissing_and_erasure_forget_the_payer_but_not_the_money(support, visit, ann, order):
    file = camt(
        [paying(order, name="Ann Payer"), Transfer(DAY, "9.00", text="Private", name="Zed")]
    )
    imported(file)
    assert "Ann Payer" in visit(story.confirm(ann)).get("/account/data.json").response.text
    support.get("/admin/bank/").follow("Dismiss").submit("Dismiss")
    with transaction():
        erasure.erase(ann, by=story.STAFF)
    assert not [
        word for word in ("Ann Payer", "Zed", "Private") if word in repr(story.everything())
    ]
    assert imported(file) == ["already_imported"] * 2


@pytest.mark.one_database
def test_unknown_columns_are_chosen_once(support, order):
    def upload(amount):
        text = f"Wann;Wieviel;Wozu\n2027-03-09;{amount};{order.variable_symbol}\n"
        return support.post("/admin/bank/", {"file": (io.BytesIO(text.encode()), "a.csv")})

    asked = upload("60,00")
    assert asked.heading == "How to read this statement"
    asked.submit("See what will happen", day="0", amount="1", text="2").submit("Import")
    preview = upload("40,00")
    assert preview.submit("Choose other columns").heading == asked.heading
    preview.submit("Import")
    assert order.status == "paid"


@pytest.mark.one_database
def test_the_command_reads_any_account_in_a_dry_run_and_imports_only_its_own(app, order, tmp_path):
    def run(file, *options):
        (tmp_path / "file").write_bytes(file)
        return app.test_cli_runner().invoke(
            main, ["bank", "import", str(tmp_path / "file"), *options]
        )

    foreign = camt([paying(order), Transfer(date(2027, 3, 10), "-3.5")], iban=OTHER_IBAN)
    with story.unchanged():
        answer = json.loads(run(foreign, "--dry-run", "--json").stdout)
        refused = run(foreign)
        assert "Error" in run(b"%PDF-1.7").stderr
    assert answer["entries"] == [
        {
            "date": "2027-03-09",
            "amount": "100.00",
            "currency": "EUR",
            "variable_symbol": order.variable_symbol,
            "result": "paid",
        },
        {
            "date": "2027-03-10",
            "amount": "-3.50",
            "currency": "EUR",
            "variable_symbol": None,
            "result": "ignored",
        },
    ]
    assert (refused.exit_code, answer["warnings"][0] in refused.stderr) == (1, True)
    assert "Pays: 1" in run(camt([paying(order)])).stdout
    assert order.status == "paid"

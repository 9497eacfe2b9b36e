import io
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import Workbook

from portal.bank.formats.layouts import Layout, LayoutNeeded
from portal.bank.formats.reading import read
from portal.core.errors import Invalid

DAY = date(2027, 3, 4)


def statement(text, **choices):
    (found,) = read(text.encode(), **choices)
    return found


def amounts(text, **choices):
    return [entry.amount for entry in statement(text, **choices).entries]


def question(text, **choices):
    with pytest.raises(LayoutNeeded) as raised:
        read(text.encode(), **choices)
    return raised.value


@pytest.mark.parametrize(
    "text",
    [
        'Date,Payer,Amount (EUR),Payment Reference\n2027-03-04,Eva,"1,200.50",Abo',
        "Dátum zaúčtovania;Suma;Mena;Názov protiúčtu;Poznámka\n4. 3. 2027;1 200,50;EUR;Eva;Abo",
        "Datum\tObjem\tMěna\tProtistrana\tZpráva pro příjemce\n04.03.2027\t1200,5\tEUR\tEva\tAbo",
        "Valuta;Buchungstag;Name;Verwendungszweck;Betrag\n05.03.27;04.03.27;Eva;Abo;1.200,50 €",
    ],
)
def test_headings_are_recognised_in_four_languages(text):
    (e,) = statement(text).entries
    assert (e.day, e.amount, e.currency, e.payer_name, e.text) == (DAY, 1200.5, "EUR", "Eva", "Abo")


@pytest.mark.parametrize(
    "cell",
    "2027/3/4|20270304|2027-03-04T23:00:00Z|4.3.2027 9:15|4 Mar 2027|March 4, 2027|04-Mar-27"
    "|4. März 2027|4. března 2027|Thursday, 4 March 2027|46450".split("|"),
)
def test_dates_are_read_in_any_spelling(cell):
    assert statement(f"Date;Amount\n{cell};1").entries[0].day == DAY


@pytest.mark.parametrize(
    "cell", ["-1'200.00", "(1,200.00)", "1.200,00-", "−1 200", "-€1200", "1200 DR", "-1.200,- Kč"]
)
def test_amounts_are_read_in_any_spelling(cell):
    assert amounts(f"Date;Amount\n{DAY};{cell}") == [-1200]


@pytest.mark.parametrize(
    ("header", "credit", "debit"),
    [
        ("Haben;Soll", "5;", ";7"),
        ("Credit;Debit", "5;0", "0;-7"),
        ("Umsatz;Soll/Haben", "5;H", "7;S"),
        ("Suma;Typ", "5;Kredit", "7;Debet"),
        ("Umsatz;", "5;H", "7;S"),
    ],
)
def test_the_direction_may_be_in_other_columns(header, credit, debit):
    assert amounts(f"Datum;{header}\n{DAY};{credit}\n{DAY};{debit}") == [5, -7]


def test_texts_are_joined_and_a_domestic_account_becomes_an_iban():
    (entry,) = statement(
        "Účet;CZ65 0800 0000 1920 0014 5399\nDatum;Objem;VS;Zpráva;Poznámka;Protiúčet;Kód "
        "banky;ID pohybu\n"
        f"{DAY};1;0042;one;two;19-2000145399;800;2,64E+10"
    ).entries
    assert (entry.variable_symbol, entry.text, entry.bank_id) == ("42", "one two", None)
    assert entry.payer_account == "CZ6508000000192000145399"


@pytest.mark.parametrize("cell", ["1234567.0", "1,234,567", "1 234 567", "'1234567"])
def test_symbols_and_ids_lose_a_spreadsheets_number_format(cell):
    (entry,) = statement(f"Date;Amount;VS;Transaction ID\n{DAY};1;{cell};{cell}").entries
    assert entry.variable_symbol == entry.bank_id == "1234567"


def test_only_a_known_status_is_booked():
    found = statement(
        f"Booking date;Value date;Amount;Status\n;{DAY};1;Pending\n{DAY};;2;Odd\n{DAY};;3;Completed"
    )
    assert [entry.is_booked for entry in found.entries] == [False, False, True]
    assert "Odd" in found.warnings[0]


def test_titles_and_totals_change_nothing():
    table = f"Date;Amount;Text\n{DAY};1,50;a\n"
    dressed = f"Statement\nBalance;9,00\n\n{table}Date;Amount;Text\nTotal;1,50\nPage 1 of 1"
    assert statement(dressed) == statement(table)


@pytest.mark.parametrize("row", [";2,50;b", f"{DAY};;b", f"{DAY};2,50;Closing balance"])
def test_money_that_is_left_out_is_a_warning(row):
    found = statement(f"Date;Amount;Text\n{DAY};1;a\n{row}")
    assert len(found.entries) == 1
    assert "Row 3 was left out" in found.warnings[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2027-02-31,1,C", "not a date"),
        ("27-03-04,1,C", "not a date"),
        (f"{DAY},ten,C", "not an amount"),
        (f"{DAY},12,30,C", "more cells"),
        (f"{DAY},1,X", "came in or went out"),
        ("Amount,Date", "second table"),
    ],
)
def test_a_row_that_cannot_be_read_is_named(row, cause):
    with pytest.raises(Invalid, match=cause) as raised:
        statement(f"Date,Amount,Direction\n{DAY},1,C\n{row}")
    assert "row 3" in raised.value.message.lower()


def test_an_ambiguous_date_is_settled_by_another_row_or_by_a_person():
    text = "Date;Amount\n03/04/2027;1"
    assert statement(f"{text}\n03/14/2027;1").entries[0].day == DAY
    asked = question(text)
    assert "03/04/2027" in asked.message
    layouts = {asked.fingerprint: asked.suggested.model_copy(update={"day_order": "dmy"})}
    assert statement(text, layouts=layouts).entries[0].day == date(2027, 4, 3)
    assert "Some dates" in question(f"{text}\n03/14/2027;1\n14/03/2027;1").message


def test_an_ambiguous_amount_is_settled_by_another_row_or_by_a_person():
    text = f"Date;Amount\n{DAY};1,200"
    assert amounts(f"{text}\n{DAY};0.50") == [1200, 0.5]
    asked = question(text)
    assert "1,200" in asked.message
    assert amounts(
        text, layouts={asked.fingerprint: Layout(day=0, amount=1, decimal_mark=".")}
    ) == [1200]


@pytest.mark.parametrize(("header", "label"), [("Kiedy;Ile\n", "Ile"), ("", "Column 2")])
def test_unknown_columns_are_chosen_once(header, label):
    asked = question(f"{header}{DAY};5")
    assert asked.columns[1] == f"{label} (5)"
    layouts = {asked.fingerprint: Layout(day=0, amount=1)}
    assert amounts(f"{header}2027-05-06;7\n{DAY};8", layouts=layouts) == [7, 8]


def test_a_chosen_layout_wins_over_the_headings():
    text = f"Date;Amount;Net\n{DAY};5;4"
    asked = question(text, choose_again=True)
    assert asked.suggested == Layout(day=0, amount=1)
    assert amounts(text, layouts={asked.fingerprint: Layout(day=0, amount=2)}) == [4]


def test_two_amount_columns_are_not_guessed_between():
    assert question(f"Date;Amount;Amount\n{DAY};5;4").suggested.amount is None


def test_a_workbook_has_number_and_date_cells():
    book = Workbook()
    book.active.append(["Date", "Amount", "VS"])
    book.active.append([DAY, 12.299999999999999, 1234567890])
    book.create_sheet("Summary").append([DAY, 12.3])
    book.save(content := io.BytesIO())
    (found,) = read(content.getvalue())
    assert [(e.day, e.amount, e.variable_symbol) for e in found.entries] == [
        (DAY, Decimal("12.30"), "1234567890")
    ]
    assert "Summary" in found.warnings[0]


OWN, EVAS, JANS = "SK3112000000198742637541", "SK8975000000000012345671", "DE89370400440532013000"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Orig currency;Orig amount;Payment currency;Amount", "EUR;4;CZK;100"),
        ("Waluta;Amount", "CZK;100"),
        ("Amount;;Kto", "100;Kč;Bob"),
        ("Amount;Waluta;Saldo;Waluta salda", "100;CZK;7;CZK"),
        ("Amount;Currency;Waluta", "100;;CZK"),
    ],
)
def test_a_column_of_currencies_is_found_whatever_its_heading(header, row):
    (entry,) = statement(f"Date;{header}\n{DAY};{row}").entries
    assert (entry.amount, entry.currency) == (100, "CZK")


def test_a_layout_without_a_currency_does_not_hide_one():
    text = f"Date;Amount;Waluta\n{DAY};100;CZK"
    layouts = {question(text, choose_again=True).fingerprint: Layout(day=0, amount=1)}
    assert statement(text, layouts=layouts).entries[0].currency == "CZK"


def test_currencies_that_differ_are_not_guessed_between():
    text = f"Date;Amount;Pierwsza;Druga\n{DAY};100;EUR;CZK"
    asked = question(text)
    assert "Several columns hold a currency" in asked.message
    layouts = {asked.fingerprint: Layout(day=0, amount=1, currency=3)}
    assert statement(text, layouts=layouts).entries[0].currency == "CZK"


def test_a_stray_cell_does_not_hide_the_currency_of_the_others():
    entries = statement(f"Date;Amount;Waluta\n{DAY};1;CZK.\n{DAY};2;CZK").entries
    assert [each.currency for each in entries] == ["CZK", "CZK"]


def test_a_name_is_no_currency():
    assert statement(f"Date;Amount;Kto\n{DAY};100;Ron").entries[0].currency is None


@pytest.mark.parametrize(
    "header",
    [
        "Vlastný IBAN;IBAN / Kontonummer;jméno protistrany",
        "Zdrojový účet;Protiúčet;Meno protistrany",
        "Rachunek;Rachunek nadawcy;Name",
    ],
)
def test_the_payer_and_the_own_account_are_told_apart(header):
    found = statement(f"Date;Amount;{header}\n{DAY};1;{OWN};{EVAS};Eva\n{DAY};2;{OWN};{JANS};Jan")
    assert found.account == OWN
    payers = [(each.payer_account, each.payer_name) for each in found.entries]
    assert payers == [(EVAS, "Eva"), (JANS, "Jan")]


@pytest.mark.parametrize("position", [0, 300])
def test_columns_are_told_the_same_in_any_order_of_rows(position):
    rows = [f"{DAY};1;{EVAS}"] * 300
    rows.insert(position, f"{DAY};2;{JANS}")
    entries = statement("\n".join(["Date;Amount;Rachunek", *rows])).entries
    assert entries[position].payer_account == JANS


def test_the_account_of_an_only_payer_is_not_taken_for_the_own():
    assert statement(f"Date;Amount;Rachunek\n{DAY};1;{EVAS}\n{DAY};2;{EVAS}").account is None


def test_the_day_of_booking_wins_over_that_of_processing():
    text = "Dátum spracovania;Dátum zúčtovania;Suma\n05.03.2027;04.03.2027;1"
    assert statement(text).entries[0].day == DAY


@pytest.mark.parametrize(
    ("cells", "day"),
    [
        ("09.03;09.03.15", date(2015, 3, 9)),
        ("31.12.;02.01.2027", date(2026, 12, 31)),
        ("02.01;31.12.26", date(2027, 1, 2)),
    ],
)
def test_a_day_without_a_year_takes_it_from_the_day_of_value(cells, day):
    assert statement(f"Buchungstag;Valuta;Betrag\n{cells};1,50").entries[0].day == day


def test_a_day_without_a_year_is_not_guessed_from_a_far_one():
    assert "not a date" in question("Buchungstag;Valuta;Betrag\n9.1;09.10.15;1,50").message

import codecs
from datetime import date

import pytest

from portal.bank.formats import limits
from portal.bank.formats.layouts import LayoutNeeded
from portal.bank.formats.reading import read
from portal.core.errors import Invalid
from tests.support.statements import Transfer, camt, csv, gpc, mt940, zipped

TWO = [Transfer(date(2027, 3, 4), "1.00")] * 2


def test_a_zip_gives_each_files_statements():
    files = {"a": camt(TWO), "__MACOSX/._a": b"\0", "b": mt940(TWO) * 2, "c.pdf": b"%PDF-1.7"}
    found = read(zipped(files))
    assert [(s.format, s.file_number) for s in found] == [("camt", 1), ("mt940", 2), ("mt940", 2)]
    assert "c.pdf" in found[0].warnings[0]


def test_an_empty_folder_does_not_make_a_zip_a_workbook():
    assert read(zipped({"a": camt(TWO), "xl/": b""}))


def in_cp1250(build, *transfers):
    written = build(transfers)
    return written if build is gpc else written.decode().encode("cp1250")


@pytest.mark.parametrize("build", [mt940, gpc, csv])
def test_padding_does_not_spoil_a_code_page(build):
    file = in_cp1250(build, Transfer(date(2027, 3, 4), "1.00", name="Petr Černý"))
    assert read(file + b"\0") == read(file)


def test_a_byte_order_mark_before_a_code_page_costs_only_the_accents():
    file = in_cp1250(camt, Transfer(date(2027, 3, 4), "1.00", name="Petr Černý"))
    (statement,) = read(codecs.BOM_UTF8 + file)
    assert len(statement.entries) == 1
    assert "encoding is unclear" in statement.warnings[0]


def test_a_word_that_a_long_line_repeats_by_chance_chooses_no_code_page():
    paid = Transfer(date(2027, 3, 4), "1.00", name="Zdeněk Němec", text="Please, volný čas")
    (statement,) = read(in_cp1250(camt, paid).replace(b"\n", b""))
    assert statement.entries[0].payer_name == "Zdeněk Němec"


def test_a_question_about_a_packed_table_names_it():
    with pytest.raises(LayoutNeeded, match=r"b\.csv: Choose"):
        read(zipped({"a": gpc(TWO), "b.csv": csv(TWO)}), choose_again=True)


REFUSED = {
    "PDF": b"%PDF-1.7",
    "OFX": b"OFXHEADER:100\n<OFX>",
    "QIF": b"!Type:Bank\n",
    "HTML": b"<html><table>",
    "JSON": b'{"a": 1}',
    "MT942": b":20:1\n:25:1\n:34F:EUR0,\n",
    "pain.001": b'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.03"/>',
    "Word": zipped({"word/document.xml": b""}),
    "empty": b" \n",
    "No bank statement": b"Dear customer",
    "DTD": b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
    "40 levels": b"<a>" * 50,
    "damaged or incomplete": b"<a b='" + b"c" * 2**20 + b"'/>",
    "XML file is damaged": b"<a><!--" + b"<b>" * 400_000 + b"--></a>",
    "Row 1 is too long": b"," * 1_000_001,
    "inside another": zipped({"a.zip": zipped({"a": camt(TWO)})}),
    "archive is damaged": zipped({"a": camt(TWO)})[:-30],
    "1,000 files": zipped({str(number): b"" for number in range(1001)}),
    "100,000 entries": b"<Ntry>" * 100_001,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(Invalid, match=cause):
        read(REFUSED[cause])


def test_what_a_zip_unpacks_to_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_MEGABYTES", 1)
    with pytest.raises(limits.TooLarge, match="unpack to 1 MB"):
        read(zipped(dict.fromkeys("ab", b" " * 600_000)))


@pytest.mark.parametrize("build", [camt, mt940, gpc, csv])
def test_the_limit_of_entries_is_for_all_files_together(monkeypatch, build):
    monkeypatch.setattr(limits, "MAX_ENTRIES", 3)
    assert read(build(TWO))
    with pytest.raises(limits.TooLarge, match="3 entries"):
        read(zipped(dict.fromkeys("ab", build(TWO))))


@pytest.mark.parametrize("build", [camt, mt940, gpc, csv])
def test_the_text_of_the_entries_is_limited_and_counted_once(monkeypatch, build):
    monkeypatch.setattr(limits, "MAX_ENTRY_MEGABYTES", 2000 / 2**20)
    transfer = Transfer(date(2027, 3, 4), "1.00", text="a" * 100)
    assert read(build([transfer] * 12))
    with pytest.raises(limits.TooLarge, match="MB of text"):
        read(build([transfer] * 20))


def test_each_account_of_a_table_counts_as_a_statement(monkeypatch):
    monkeypatch.setattr(limits, "MAX_STATEMENTS", 2)
    rows = [b"Date;Amount;Own account", *(b"2027-03-04;1.00;%d/0100" % n for n in (11, 22, 33))]
    assert len(read(b"\n".join(rows[:3]))) == 2
    with pytest.raises(limits.TooLarge, match="2 statements"):
        read(b"\n".join(rows))


def test_rows_that_are_left_out_are_counted_past_the_first_twenty():
    (found,) = read(csv(TWO) + b"Fee;1.00\r\n" * 25)
    assert found.warnings[20:] == ["Further warnings: 5."]


@pytest.mark.parametrize("year", [1, 1969, 2201, 9999])
def test_a_camt_entry_in_an_impossible_year_is_refused(year):
    with pytest.raises(
        Invalid, match=f"line 3 is dated {year:04}-01-01. The year must be from 1970"
    ):
        read(camt([Transfer(date(year, 1, 1), "1.00"), *TWO]))


def test_a_pending_camt_entry_with_a_stand_in_for_its_day_takes_the_statements():
    pending = Transfer(date(1, 1, 1), "1.00", is_booked=False)
    assert read(camt([pending, *TWO]))[0].entries[0].day == date(2027, 3, 4)


@pytest.mark.parametrize("day", ["0001-01-01", "31.12.9999"])
def test_a_tables_row_in_an_impossible_year_is_refused(day):
    with pytest.raises(Invalid, match="is not a date"):
        read(csv(TWO) + f"{day};1.00".encode())

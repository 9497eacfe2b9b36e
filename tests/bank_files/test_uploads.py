from datetime import date

import pytest

from portal.bank_files import limits
from portal.bank_files.layouts import LayoutNeeded
from portal.bank_files.reading import read
from portal.core.errors import Invalid
from tests.support.statements import Transfer, camt, csv, gpc, mt940, zipped

TWO = [Transfer(date(2027, 3, 4), "1.00")] * 2


def test_a_zip_gives_each_files_statements():
    files = {"a": camt(TWO), "__MACOSX/._a": b"\0", "b": mt940(TWO) * 2, "c.pdf": b"%PDF-1.7"}
    found = read(zipped(files))
    assert [(s.format, s.file_number) for s in found] == [("camt", 1), ("mt940", 2), ("mt940", 2)]
    assert "c.pdf" in found[0].warnings[0]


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

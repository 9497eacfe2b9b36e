"""Files in shapes that could fill the memory. `tests/benchmarks/uploads.py` measures the large ones."""

import io
import zipfile
from datetime import datetime, time, timedelta

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from portal.core.errors import Invalid
from portal.tables import limits, tables, zips
from portal.tables.lists import people
from portal.tables.text_files import Text
from tests.support.statements import zipped
from tests.support.workbooks import ods, ods_row, ods_sheet, xlsx, xlsx_row

pytestmark = pytest.mark.usefixtures("no_database")

ANNA = "anna@example.com"
WIDE = "\N{GRINNING FACE}"


def rows_of(workbook):
    (rows,) = tables.read_workbook(io.BytesIO(workbook), zips.Allowance(160)).values()
    return list(rows)


def packed_with_bzip2():
    content = io.BytesIO(xlsx(xlsx_row(ANNA)))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("more", "")
    return content.getvalue()


def one_part_for_two_sheets():
    links = "".join(f'<Relationship Id="s{n}" Target="worksheets/0.xml"/>' for n in range(2))
    return xlsx(xlsx_row(ANNA), "", more={"xl/_rels/workbook.xml.rels": f"<a>{links}</a>"})


def beside_anna(xml):
    return xlsx(xlsx_row(ANNA) + xml)


REFUSED = {
    "commas": ("Row 2 is too long", lambda: b"a@example.com,b\n" + b"," * 200_000),
    "a long line": ("Row 2 is too long", lambda: b"a@example.com\n" + b"a" * 1_000_001),
    "commas after a stray quote": ("Row 2 is too long", lambda: b'sep=,\n"a"b' + b"," * 50_000),
    "size": ("32 MB at most", lambda: b" " * (32 * 2**20 + 1)),
    "empty cells": ("Row 1 is too long", lambda: xlsx(f"<row>{'<c/>' * 50_001}</row>")),
    "long cells": ("Row 1 is too long", lambda: xlsx(xlsx_row(*["a" * 30_000] * 40))),
    "repeated cells": ("Row 1 is too long", lambda: ods(ods_sheet(ods_row("a" * 9000, columns=150)))),
    "XLSX sheets": ("1,000 sheets", lambda: xlsx(book="<sheet name='a'/>" * 1001)),
    "ODS sheets": ("1,000 sheets", lambda: ods(ods_sheet("") * 1001)),
    "an attribute": ("cannot be read", lambda: beside_anna(f"<a b='{'c' * 1_100_000}'/>")),
    "names": ("cannot be read", lambda: beside_anna("".join(f"<a{n}/>" for n in range(5001)))),
    "a long name": ("cannot be read", lambda: beside_anna(f"<{'a' * 201}/>")),
    "nesting": ("cannot be read", lambda: beside_anna("<a>" * 101 + "</a>" * 101)),
    "parts": ("files at most", lambda: xlsx(xlsx_row(ANNA), more={f"{n:060000}": "" for n in range(20)})),
    "packing": ("cannot be read", packed_with_bzip2),
    "a shared part": ("cannot be read", one_part_for_two_sheets),
    "a vCard": ("cannot be read", lambda: b"BEGIN:VCARD\n" + b"EMAIL:a@example.com\n" * 501),
}  # fmt: skip


@pytest.mark.parametrize(("cause", "make"), REFUSED.values(), ids=list(REFUSED))
def test_a_file_past_a_limit_is_refused(cause, make):
    with pytest.raises(Invalid, match=cause):
        people.read(make())


def test_shared_strings_count_once_by_themselves_and_again_for_each_use(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TEXT_MEGABYTES", 1)
    string, row = f"<si><t>{'a' * 30_000}</t></si>", '<row><c t="s"><v>0</v></c></row>'
    assert len(rows_of(xlsx(row * 30, strings=string * 30))) == 30
    for workbook in (xlsx(row, strings=string * 40), xlsx(row * 40, strings=string)):
        with pytest.raises(Invalid, match="1 MB of text"):
            rows_of(workbook)


def test_a_name_with_an_emoji_counts_four_times(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FOUND_MEGABYTES", 1)
    plain = "Email,Name\n" + "".join(f"p{n}@example.com,{'a' * 99}!\n" for n in range(3000))
    assert len(people.read(plain.encode()).people) == 3000
    with pytest.raises(Invalid, match="addresses and names can take 1 MB"):
        people.read(plain.replace("!", WIDE).encode())


def test_a_vcards_photo_may_be_longer_than_a_row():
    card = f"BEGIN:VCARD\nPHOTO:{'A' * 2_000_000}\nEMAIL:{ANNA}\nEND:VCARD"
    assert people.read(card.encode()).people == [(1, ANNA, None)]


def test_a_workbooks_huge_cell_is_cut_and_its_many_styles_do_no_harm():
    styles = f"<cellXfs>{'<xf/>' * 70_000}<xf numFmtId='14'/></cellXfs>"
    workbook = xlsx(
        xlsx_row("a" * 99_000) + '<row><c s="70000"><v>46450</v></c></row>', styles=styles
    )
    assert rows_of(workbook) == [(1, ["a" * 32_767]), (2, ["2027-03-04 00:00:00"])]


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH], ids=["1900", "1904"])
def test_each_kind_of_cell_reads_as_openpyxl_reads_it(epoch):
    book = Workbook()
    book.epoch = epoch
    moment = datetime.fromisoformat("2027-03-04 12:30")
    book.active.append([1, 2.5, 1e20, True, "Ján", moment, moment.date(), time(9), timedelta(2)])
    book.active["C7"] = "#N/A"
    book.active["AB7"] = 5
    book.create_sheet("Hidden").sheet_state = "hidden"
    book.save(content := io.BytesIO())
    first = [str(cell.value) for cell in load_workbook(content).active[1][:9]]
    assert rows_of(content.getvalue()) == [(1, first), (7, ["", "", "#N/A", *[""] * 24, "5"])]


def test_a_text_is_read_without_its_formatting_pronunciation_or_formula():
    runs = "<r><rPr><b/></rPr><t>An</t></r> <r><t>na</t></r><rPh><t>x</t></rPh>"
    cells = f'<c t="s"><v>1</v></c><c t="inlineStr"><is>{runs}</is></c><c t="str"><f>A1</f><v>Anna</v></c>'
    workbook = xlsx(f"<row>{cells}</row>", strings=f"<si/><si>{runs}</si>")
    assert rows_of(workbook) == [(1, ["Anna"] * 3)]


def test_an_ods_may_use_other_prefixes():
    with zipfile.ZipFile(io.BytesIO(ods(ods_sheet(ods_row(ANNA, rows=2))))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    renamed = parts["content.xml"].replace(b"xmlns:table=", b"xmlns:t=")
    for before in (b"<", b"</", b" "):
        renamed = renamed.replace(before + b"table:", before + b"t:")
    assert rows_of(zipped(parts | {"content.xml": renamed})) == [(1, [ANNA]), (2, [ANNA])]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_text_reads_the_same_wherever_its_pieces_end(monkeypatch, encoding, size):
    monkeypatch.setattr("portal.core.input.decoding._CHUNK_BYTES", size)
    data = f"a{WIDE}\r\nb\r\r\nč\rd\x1ae\r\0\x1a\0".encode(encoding)
    text = Text(io.BytesIO(data), encoding, line_end=r"\r\r?\n|\r")
    assert list(text.lines()) == [f"a{WIDE}", "b", "č", "d\x1ae", ""]
    with pytest.raises(Invalid, match="cannot be read"):
        Text(io.BytesIO("a\0\0\0\0\0\0b".encode(encoding)), encoding)


def test_a_broken_line_is_named_far_into_a_file():
    with pytest.raises(Invalid, match="Line 20001 is not UTF-8"):
        people.read("a@example.com,Ján\n".encode() * 20_000 + b"\xff")


@pytest.mark.parametrize("between", [0, 25])
def test_names_are_guessed_in_ragged_rows_and_far_from_their_addresses(between):
    ragged = f"{ANNA}\nboris@example.com,Boris\ncyril@example.com"
    wide = f"Boris,{'1,' * between}boris@example.com"
    for text in (ragged, wide):
        assert "Boris" in [each.name for each in people.read(text.encode()).people]


def test_a_quote_that_stays_open_makes_no_row_too_long():
    rows = [f"p{number}@example.com" + "," * 91 for number in range(700)]
    rows[1] = 'p1@example.com,"Nina' + "," * 90
    assert len(people.read(io.BytesIO("\n".join(rows).encode())).people) == 700


def test_a_part_may_be_named_with_backslashes():
    link = r'<Relationship Id="s0" Type="http://example.com/worksheet" Target="worksheets\0.xml"/>'
    workbook = xlsx(xlsx_row(ANNA), more={"xl/_rels/workbook.xml.rels": f"<a>{link}</a>"})
    assert rows_of(workbook) == rows_of(xlsx(xlsx_row(ANNA)))

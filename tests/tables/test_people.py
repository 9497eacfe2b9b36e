import io
import zipfile

import pytest
from openpyxl import Workbook

from portal.core.errors import Invalid
from portal.tables import limits
from portal.tables.lists import people

ANNA, BORIS = ("anna@example.com", "Anna Test"), ("boris@example.com", "Boris Test")


def read(text):
    found = people.read(text if isinstance(text, bytes) else text.encode())
    return [(person.email, person.name) for person in found.people], found.skipped


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


SAME_TWO = [
    "name,email\nAnna Test,anna@example.com\nBoris Test,boris@example.com",
    "Staff 2027;;\r\n;;\r\nMeno;Priezvisko;E-mail\r\nAnna;Test; Anna@Example.com \r\n;;\r\nBoris;Test;boris@example.com\r\n",
    "Name\tAbteilung\tVorname\tE-Mail-Adresse\rTest\tEinkauf\tAnna\tanna@example.com\rTest\t\tBoris\tboris@example.com",
    "sep=;\nPříjmení;Jméno;E-mailová adresa\nTest;Anna;anna@example.com\nTest;Boris;boris@example.com",
    "Questions? hr@example.com will help\nID,Work email,Full name\n1,anna@example.com,Anna Test\n2,boris@example.com,Boris Test",
    "Email,Manager email,Name\nanna@example.com,x@example.com,Anna Test\nboris@example.com,x@example.com,Boris Test",
    '"Email","Name","Note"\n"anna@example.com","Anna Test","two\nlines"\nEmail,Name,Note\nmailto:boris@example.com,Boris Test,',
    "Name,Last name,Email\nAnna Test,Test,anna@example.com\u200b\nBoris\u00a0Test,Test,boris@example.com",
    "anna@example.com;Anna Test;Sales\nboris@example.com;Boris Test;IT",
    "1,Anna Test,anna@example.com\n2,Boris Test,boris@example.com",
    'To: Anna Test <anna@example.com>, "Boris Test" <boris@example.com>;',
    "Anna Test <anna@example.com>\nBoris Test <boris@example.com>\n",
    "Anna Test anna@example.com\nBoris Test (boris@example.com)",
]


@pytest.mark.parametrize("text", SAME_TWO)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_every_layout_gives_the_same_people(text, encoding):
    assert read(text.encode(encoding)) == ([ANNA, BORIS], [])


@pytest.mark.parametrize("between", ["\n", ", ", "; ", " ", ",\n", "\t"])
def test_bare_addresses_need_no_header(between):
    assert read(between.join([ANNA[0], BORIS[0]])) == ([(ANNA[0], None), (BORIS[0], None)], [])


@pytest.mark.parametrize("name", ['"Test, Boris"', "Test, Boris", "'Test, Boris'"])
def test_a_comma_inside_a_pasted_name_does_not_split_it(name):
    found, skipped = read(
        f"Anna Test <anna@example.com>; {name} <boris@example.com>; c@example.org"
    )
    assert (found, skipped) == ([ANNA, (BORIS[0], "Test, Boris"), ("c@example.org", None)], [])


@pytest.mark.parametrize(
    ("page", "name", "address"),
    [
        ("cp1250", "Ľubica Šťastná", "a"),
        ("cp1250", "Jiří Dvořák", "a"),
        ("cp1250", "Ján Kováč", "a"),
        ("cp1250", "Łukasz Żółć", "a"),
        ("cp1252", "Jürgen Groß", "a"),
        ("cp1252", "José Muñoz", "munoz"),
        ("cp1252", "Hélène Côté", "helene"),
        ("cp1252", "Søren Åberg", "a"),
        ("cp1251", "Иван Петров", "a"),
        ("cp1253", "Νίκος Παπαδόπουλος", "a"),
        ("cp1254", "Ayşe Yılmaz", "ayse"),
    ],
)
def test_a_code_page_is_told_by_how_the_names_read(page, name, address):
    assert read(f"email;name\n{address}@example.com;{name}".encode(page))[0][0][1] == name


def test_a_code_page_that_reads_well_both_ways_is_settled_by_the_header_or_refused():
    row = "a@example.com;Beňo"
    assert read(f"E-mail;Priezvisko\n{row}".encode("cp1250"))[0][0][1] == "Beňo"
    with pytest.raises(Invalid, match=r"ambiguous.*Beňo.*Beòo"):
        read(row.encode("cp1250"))


def test_each_bad_row_has_its_number_and_reason():
    lines = ["email,name", "a@example.com,A", "", "A@example.com,Again", "b.example.com,B", ",C"]
    lines += ["d e@example.com,D", '"f@example.com,F', "g@example.com,G"]
    found, skipped = read("\n".join(lines))
    assert [email for email, _name in found] == ["a@example.com", "g@example.com"]
    assert [(row, reason) for row, _value, reason in skipped] == [
        (4, "repeated"),
        (5, "invalid_address"),
        (6, "no_address"),
        (7, "invalid_address"),
        (8, "invalid_address"),
    ]


def test_a_workbook_is_read_from_the_sheet_that_has_the_people():
    rows = [
        ["Staff"],
        [],
        [None, "No.", "Name", "Email"],
        [None, 1, *ANNA[::-1]],
        [None, 2, "X", 5],
    ]
    found, skipped = read(workbook(Cover=[["Lumen"]], People=rows))
    assert (found, [each.row for each in skipped]) == ([ANNA], [5])


def far_apart(sheets, cell):
    book = Workbook()
    for _ in range(sheets):
        book.create_sheet()[cell] = "x"
    book.active["A1"] = ANNA[0]
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("cell", ["A1048576", "XFD1"])
def test_stray_cells_at_the_edges_of_sheets_do_no_harm(cell):
    assert read(far_apart(4, cell))[0] == [(ANNA[0], None)]


def bomb(part, size):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", part * size)
    return content.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "Work email,Home email\na@example.com,b@example.com", "Work email, Home email"),
        (
            lambda: "Anna,a@example.com,b@example.com\nBob,c@example.com,d@example.com",
            "Several columns",
        ),
        (lambda: workbook(A=[[ANNA[0]]], B=[[BORIS[0]]]), "Several sheets"),
        (lambda: "", "no email address"),
        (lambda: "Anna\nBoris", "no email address"),
        (lambda: "a@example.com,Ľubica Šťastná\n".encode() + b"\xff", "Line 2 is not UTF-8"),
        (lambda: "a@example.com,山田太郎".encode("cp932"), "encoding is not known"),
        (lambda: "a@example.com;Peña Muñoz\nb@example.com;Mena".encode("cp1252"), "ambiguous"),
        (lambda: b"\xd0\xcf\x11\xe0 an old workbook", "cannot be read"),
        (lambda: workbook(A=[[ANNA[0]]])[:-50], "cannot be read"),
        (lambda: "a@example.com\n" * (limits.MAX_ROWS + 1), "200,000 rows at most"),
        (lambda: bomb(b"0" * 2**20, 161), "160 MB at most"),
        (lambda: bomb(b"<row><c><v>1</v></c></row>", 200_001), "200,000 rows at most"),
    ],
)
def test_an_ambiguous_unreadable_or_huge_list_is_refused_with_its_cause(no_database, make, cause):
    with pytest.raises(Invalid, match=cause):
        read(make())


@pytest.mark.parametrize(
    ("line", "left_out"),
    [
        ("Anna Test <anna@example.com>; Boris Test", "Boris Test"),
        ("Anna Test <anna@example.com>; Test,", "Test"),
        ("Anna Test <anna@example.com>; boris test@example.com", "boris test@example.com"),
    ],
)
def test_what_is_no_address_in_a_pasted_line_is_reported(line, left_out):
    found, skipped = read(line)
    assert (found, [each.value for each in skipped]) == ([ANNA], [left_out])


def test_a_name_beside_its_address_is_read_under_a_header_too():
    assert read("Email\nAnna Test <anna@example.com>") == ([ANNA], [])


def test_a_heading_may_have_a_remark_in_wide_brackets():
    assert people.read("Name（full）,Email\nAnna,a@example.com".encode()).people[0].name == "Anna"

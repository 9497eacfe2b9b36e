import io
import zipfile

import pytest

from portal.core.errors import Invalid
from portal.tables.lists import people
from portal.tables.lists.people import Choices

ODS = "application/vnd.oasis.opendocument.spreadsheet"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read(data, **choices):
    return [tuple(person) for person in people.read(data, Choices(**choices)).people]


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


def ods(*sheets, doctype=""):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    hidden = '<style:style style:name="hidden"><style:table-properties table:display="false"/></style:style>'
    content = f"{doctype}<office:document-content {spaces}>{hidden}{''.join(sheets)}</office:document-content>"
    return zipped({"mimetype": ODS, "content.xml": content})


def sheet(*rows, name="People", style="plain"):
    return (
        f'<table:table table:name="{name}" table:style-name="{style}">{"".join(rows)}</table:table>'
    )


def row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


def cell(text="", times=1, comment=""):
    note = f"<office:annotation><text:p>{comment}</text:p></office:annotation>"
    return f'<table:table-cell table:number-columns-repeated="{times}">{note}<text:p>{text}</text:p></table:table-cell>'


def test_an_ods_is_read_without_its_comments_hidden_sheets_and_empty_repetitions():
    name = cell("Anna<text:s/><text:span>Test</text:span>", comment="Ask Eva")
    rows = [
        row(cell(times=2), cell("Name"), cell("Email"), cell(times=16_000)),
        row(cell(times=16_384), times=3),
        row(cell("x", times=2), name, cell("<text:a>anna@example.com</text:a>")),
        row(cell(times=16_384), times=1_048_000),
    ]
    data = ods(sheet(row(cell("x@example.org")), name="Old", style="hidden"), sheet(*rows))
    assert read(data) == [(5, "anna@example.com", "Anna Test")]


def test_one_of_several_sheets_is_read_only_when_chosen():
    data = ods(*(sheet(row(cell(f"{name}@example.com")), name=name) for name in "ab"))
    assert read(data, sheet="b") == [(1, "b@example.com", None)]
    with pytest.raises(Invalid, match="Several sheets"):
        read(data)
    with pytest.raises(Invalid, match="Choose one of: a, b"):
        read(data, sheet="c")


def test_a_chosen_code_page_is_used_and_an_unknown_one_refused():
    data = "a@example.com;Beňo".encode("cp852")
    assert read(data, encoding="cp852") == [(1, "a@example.com", "Beňo")]
    with pytest.raises(Invalid, match="Choose one of: cp1250"):
        read(data, encoding="rot13")


CARDS = {
    "2.1": "VERSION:2.1\nN;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:Be=C5=\n=88o;J=C3=A1n;;;\nPHOTO;BASE64:\n AA==\n\nEMAIL;HOME:x@example.org\nEMAIL;PREF;INTERNET:jan@example.com",
    "2.1 in a code page": "FN;CHARSET=Windows-1250;QUOTED-PRINTABLE:J=E1n Be=F2o\nEMAIL:jan@example.com",
    "2.1 with an agent": "AGENT:\nBEGIN:VCARD\nFN:Eva\nEMAIL:x@example.org\nEND:VCARD\nFN:Ján Beňo\nEMAIL:jan@example.com",
    "3.0": "VERSION:3.0\nfn:Ján Beňo\nNOTE:x@example.org\nitem1.EMAIL;type=INTERNET:jan@exa\n mple.com\nEMAIL:y@example.org",
    "4.0": 'VERSION:4.0\nFN:Ján\\nBeňo\nEMAIL;PREF=2:x@example.org\nEMAIL;LABEL="a:b";PREF=1:jan@example.com',
}


@pytest.mark.parametrize("card", CARDS.values(), ids=list(CARDS))
def test_a_vcard_gives_its_name_and_preferred_address(card):
    text = f"BEGIN:VCARD\nFN:No Mail\nEND:VCARD\nBEGIN:VCARD\n{card}\nEND:VCARD\n"
    found = people.read(text.replace("\n", "\r\n").encode())
    assert found.people == [(2, "jan@example.com", "Ján Beňo")]
    assert found.skipped == [(1, "No Mail", "no_address")]


def test_a_vcard_is_read_in_the_code_page_that_it_declares():
    card = "BEGIN:VCARD\nFN;CHARSET=windows-1250:Beňo\nEMAIL:a@example.com\nEND:VCARD"
    assert read(card.encode("cp1250")) == [(1, "a@example.com", "Beňo")]


REFUSED = [
    (r"\.xls\)", OLD_OFFICE + "Workbook".encode("utf-16-le")),
    (r"\.doc\)", OLD_OFFICE + "WordDocument".encode("utf-16-le")),
    ("protected by a password", OLD_OFFICE + "EncryptedPackage".encode("utf-16-le")),
    (
        "protected by a password",
        zipped({"mimetype": ODS, "META-INF/manifest.xml": "<manifest:encryption-data/>"}),
    ),
    (r"\.numbers", zipped({"Index/Document.iwa": ""})),
    (r"\.docx", zipped({"[Content_Types].xml": "", "word/document.xml": ""})),
    (r"\.xlsb", zipped({"xl/workbook.bin": ""})),
    (r"\.odt", zipped({"mimetype": "application/vnd.oasis.opendocument.text"})),
    ("ZIP archive", zipped({"people.csv": "a@example.com"})),
    ("PDF", b"%PDF-1.7 a@example.com"),
    ("a picture", b"\xff\xd8\xff\xe0"),
    ("LDIF", b"# Export\nversion: 1\n\ndn: cn=Anna,mail=a@example.com\nmail: a@example.com"),
    ("HTML", b"<html><td>a@example.com</td>"),
    ("JSON", b'[{"email": "a@example.com"}]'),
    ("cannot be read", b"BEGIN:VCARD\nEMAIL:a@example.com\n" * 2),
    (
        "cannot be read",
        ods(sheet(row(cell("&a;"))), doctype='<!DOCTYPE d [<!ENTITY a "a@example.com">]>'),
    ),
    ("cannot be read", ods("<a>" * 200 + "</a>" * 200)),
    ("rows at most", ods(sheet(row(cell("a@example.com"), times=10**12)))),
    ("rows at most", ods(sheet(row(cell("a@example.com", times=10**9), times=30_000)))),
    ("40 MB of text at most", ods(sheet(row(cell("a" * 30_000), times=10_000)))),
]


@pytest.mark.parametrize(("cause", "data"), REFUSED, ids=[cause for cause, _data in REFUSED])
def test_a_file_that_is_not_read_is_refused_by_its_name_or_cause(no_database, cause, data):
    with pytest.raises(Invalid, match=cause):
        read(data)


def test_an_ods_that_unpacks_too_large_is_refused_before_it_is_parsed(monkeypatch):
    monkeypatch.setattr("portal.tables.limits.MAX_UNPACKED_MEGABYTES", 1)
    with pytest.raises(Invalid, match="1 MB at most"):
        read(ods("<" * 2**20))

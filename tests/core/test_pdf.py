"""A PDF loads only the part of a font that its text needs."""

import io

from pypdf import PdfReader

from portal.core.output import fonts, pdf
from portal.core.output.pdf import Sheet

LATIN = "Šimon Müller, 49,90 €"


def page_with(*lines):
    sheet = Sheet("A title", "A4", margin=20)
    for line in lines:
        sheet.write(line)
    return PdfReader(io.BytesIO(sheet.file("a.pdf").content)).pages[0]


def fonts_of(page):
    return {font["/BaseFont"].partition("+")[2] for font in page["/Resources"]["/Font"].values()}


def test_latin_text_takes_only_the_latin_part(no_database):
    page = page_with(LATIN)
    assert page.extract_text() == LATIN
    assert fonts_of(page) == {"SourceSansPro-Latin"}


def test_other_letters_take_the_whole_font(no_database):
    page = page_with(LATIN, "Nguyễn Ольга")
    assert page.extract_text().splitlines() == [LATIN, "Nguyễn Ольга"]
    assert fonts_of(page) == {"SourceSansPro-Latin", "SourceSansPro"}


def test_a_full_disk_stops_no_document(no_database, monkeypatch):
    def no_room(**_options):
        raise OSError("No space left on device")

    monkeypatch.setattr(pdf, "NamedTemporaryFile", no_room)
    assert page_with(LATIN).extract_text() == LATIN


def test_a_character_that_no_font_has_leaves_a_mark(no_database):
    printed = page_with("Smith\N{NON-BREAKING HYPHEN}Jones").extract_text()
    assert printed == f"Smith{fonts.REPLACEMENT_MARK}Jones"

"""Text in any script. A test sees only the shipped fonts, and those that it adds itself."""

import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from portal.core.output import fonts
from portal.core.output.pdf import Sheet
from portal.gifts import card
from portal.payments import documents
from portal.payments.billing_details import BillingDetails
from tests.support import docs, story
from tests.support.pdfs import Pdf

pytestmark = pytest.mark.one_database

CHINESE = Path("/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf")
ARABIC_AND_HEBREW = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")


@pytest.fixture
def added_fonts(configure, tmp_path):
    """The data folder's fonts/, with the two fonts above in it."""
    if not (CHINESE.exists() and ARABIC_AND_HEBREW.exists()):
        pytest.skip("fonts-droid-fallback or fonts-dejavu-core is not installed")
    configure(home=tmp_path)
    folder = tmp_path / "fonts"
    folder.mkdir()
    for font in (CHINESE, ARABIC_AND_HEBREW):
        (folder / font.name).symlink_to(font)
    return folder


def printed(text):
    sheet = Sheet("Test", "A4", margin=20)
    sheet.write(text, 20)
    return Pdf(sheet.file("test.pdf").content)


def from_left_to_right(text):
    page = printed(text).pages[0].get_textpage()
    places = sorted(range(page.count_chars()), key=lambda index: page.get_charbox(index)[0])
    seen = "".join(page.get_text_range(index, 1) for index in places)
    return "".join(unicodedata.normalize("NFKC", seen).split())


def test_a_card_and_a_receipt_print_with_the_operators_fonts(added_fonts, owner):
    gift = story.give(owner, None, recipient_name="王芳", donor_name="سارة", message="{nb}")
    text = Pdf(card.pdf(gift).content).text
    assert "A gift for 王芳" in text
    assert set("سارة") <= set(text)
    assert "{nb}" in text
    payment = story.order(owner, "web_year", billing=BillingDetails(company="株式会社さくら"))
    assert "株式会社さくら" in Pdf(documents.pdf(payment).content).text


def test_the_machines_fonts_are_used_too(added_fonts, configure, monkeypatch, tmp_path):
    configure(home=tmp_path / "elsewhere")
    assert fonts.find_unprintable(["王芳"]) == ["王", "芳"]
    monkeypatch.setattr(fonts, "SYSTEM_FOLDERS", (str(added_fonts),))
    assert printed("王芳").text == "王芳"


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("from سارة", "from" + "سارة"[::-1]),
        ("from אב 12 גד ok", "from" + "דג" + "12" + "בא" + "ok"),
        ("אב 12 ABC גד", "דג" + "ABC" + "12" + "בא"),
    ],
)
def test_right_to_left_text_is_in_order(added_fonts, text, seen):
    assert from_left_to_right(text) == seen


def test_text_after_a_line_that_starts_in_another_font_is_not_garbled(added_fonts):
    assert printed("王芳\nfrom Eva").text == "王芳 from Eva"


def test_arabic_letters_are_joined(added_fonts):
    def width(text):
        page = printed(text).pages[0].get_textpage()
        boxes = [page.get_charbox(index) for index in range(page.count_chars())]
        return max(box[2] for box in boxes) - min(box[0] for box in boxes)

    assert width("سسسس") < 3.5 * width("س")  # Only the last keeps its wide tail.


@pytest.mark.parametrize("font", ["sans", "bold", "serif", "heading"])
def test_every_shipped_font_has_the_mark(font):
    assert fonts.shipped(font).has(fonts.REPLACEMENT_MARK)


def test_a_character_without_a_font_is_marked_and_an_invisible_one_is_not(app):
    assert printed("for 王芳\u200d\ufe0f!").text == "for ☐☐!"
    assert fonts.find_unprintable(["Ľubica\n\u200d\ufe0f", None, "王王"]) == ["王"]


def test_a_file_that_is_no_whole_font_is_passed_over(added_fonts):
    (added_fonts / "A-empty.ttf").touch()
    (added_fonts / "A-text.otf").write_text("Not a font")
    (added_fonts / "A-link.ttf").symlink_to(added_fonts / "nowhere")
    (added_fonts / "A-half.ttf").write_bytes(CHINESE.read_bytes()[:2_000_000])
    assert printed("王芳").text == "王芳"


def test_the_order_form_warns_and_still_takes_the_order(configure, visit, owner):
    configure(iban="DE89370400440532013000")
    fields = {"delivery": "in_person", "gift_to": "王芳", "billing-company": "さくら"}
    form = visit(owner).get("/gift")
    assert "cannot show" not in form.text
    preview = form.submit("Update the summary", fields)
    on_card, on_receipt = preview.texts("#summary .notice")
    assert on_card.endswith("has ☐ in their place: 王 芳")
    assert on_receipt.endswith("さ く ら")
    assert preview.texts("details .notice") == [on_receipt]
    assert preview.submit("Order and pay").heading == "Pay by bank transfer"


def test_the_change_form_warns_and_its_preview_saves_nothing(visit, owner):
    gift, donor = story.give(owner, None, recipient_name="Eva"), visit(owner)
    preview = donor.post(f"/gifts/{gift.id}", {"gift_to": "王芳", "preview": ""})
    assert preview.texts("form[data-live] #unprintable")[0].endswith("王 芳")
    assert gift.recipient_name == "Eva"
    preview.submit("Save")
    assert gift.recipient_name == "王芳"


def test_asking_about_characters_does_not_load_the_pdf_library():
    script = """
import sys, flask, portal.app
from portal.core import settings
from portal.core.output import fonts
app = flask.Flask("test")
app.config["SETTINGS"] = settings.Settings(_env_file=None)
fonts.SYSTEM_FOLDERS = ()
with app.app_context():
    fonts.find_unprintable(["Eva"])
    assert "uharfbuzz" not in sys.modules
    fonts.find_unprintable(["\\u738b"])
assert not {"fpdf", "fontTools"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], cwd=docs.ROOT, check=True)

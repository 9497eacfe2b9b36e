import pytest

from portal.gifts import card
from tests.support import story
from tests.support.pdfs import Pdf

pytestmark = pytest.mark.one_database


def test_the_card_shows_the_names_the_message_and_the_donors_day_but_no_price(owner):
    words = {"recipient_name": "Ľubica Šťastná", "message": "Χρόνια πολλά 🎁 З днем народження"}
    gift = story.give(
        owner,
        "l@example.com",
        when="2027-12-25T23:00-08:00",
        timezone="America/Los_Angeles",
        **words,
    )
    text = Pdf(card.pdf(gift).content).text
    for expected in (
        "A gift for Ľubica Šťastná",
        "Χρόνια πολλά ☐ З днем народження",
        "With best wishes, Olga Owner",
        "25 December 2027",
    ):
        assert expected in text
    assert "100" not in text


@pytest.mark.parametrize(
    "message", ["Šťastie " * 62, "W" * 500, "a\n" * 250], ids=["words", "wide", "lines"]
)
def test_the_longest_texts_fit_one_a5_page_and_leave_the_code_readable(owner, message):
    gift = story.give(
        owner, None, recipient_name="Ď" * 100, donor_name="Ž" * 100, message=message.strip()
    )
    pdf = Pdf(card.pdf(gift).content)
    assert [round(side / 72 * 25.4) for page in pdf.pages for side in page.get_size()] == [148, 210]
    assert pdf.qr_codes == [gift.url]

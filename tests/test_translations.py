import re

import pytest
from babel.messages.plurals import get_plural
from babel.messages.pofile import read_po

from portal.core.paths import LANGUAGES, TRANSLATIONS
from portal.outbox import samples
from portal.outbox.notices import Notice
from portal.tables.lists import people
from tests.support import story
from tests.support.pdfs import Pdf


def read(path):
    with path.open("rb") as file:
        return {(message.context, message.id): message for message in read_po(file) if message.id}


def placeholders(text):
    return set(re.findall(r"%\(\w+\)[sd]", text))


OTHERS = [code for code in LANGUAGES if code != "en"]


@pytest.mark.parametrize("language", OTHERS)
def test_every_string_is_translated_with_its_placeholders(language):
    messages = read(TRANSLATIONS / language / "LC_MESSAGES" / "messages.po")
    assert messages.keys() == read(TRANSLATIONS / "messages.pot").keys()
    for message in messages.values():
        source = message.id[1] if message.pluralizable else message.id
        assert not message.fuzzy, source
        assert not message.pluralizable or len(message.string) == get_plural(language).num_plurals
        for text in message.string if message.pluralizable else [message.string]:
            assert text, source
            assert placeholders(text) == placeholders(source), source
            assert not re.search(r"%(?!\(\w+\)[sd])", text) or not placeholders(source), source
            # Templates trust translations, also inside attributes.
            assert not re.search('["<>]', text), source


@pytest.mark.one_database
@pytest.mark.parametrize(
    ("language", "places", "end", "price"),
    [
        ("en", ["1 place", "3 places", "5 places"], "10 March 2028", "€1,350.00"),
        ("sk", ["1 miesto", "3 miesta", "5 miest "], "10. marca 2028", "1 350,00 €"),
        ("cs", ["1 místo", "3 místa", "5 míst "], "10. března 2028", "1 350,00 €"),
        ("de", ["1 Platz", "3 Plätze", "5 Plätze"], "10. März 2028", "1.350,00 €"),
    ],
)
def test_plurals_dates_and_amounts_follow_the_language(visit, language, places, end, price):
    owner = story.person("olga@example.com", locale=language)
    for count, expected in zip((1, 3, 5), places, strict=True):
        story.buy(owner, "team_year", count)
        assert expected in story.text_of(story.mails("payment_paid")[-1])
    payment = story.order(owner, "team_year", 25, paid=True)
    browser = visit(owner)
    zone = browser.get("/subscriptions").text
    assert end in zone
    assert price in zone
    assert price in Pdf(browser.get(f"{payment.path}/document.pdf").response.data).text


@pytest.mark.one_database
@pytest.mark.parametrize("language", OTHERS)
def test_no_mail_and_no_error_of_a_library_is_left_in_english(visit, ann, language):
    for notice in Notice:
        texts = [story.text_of(samples.mail(notice, each)) for each in ("en", language)]
        english, translated = ({*re.findall(r"\w+ [a-z]+ [a-z]+", text)} for text in texts)
        assert english
        assert not english & translated
    errors = [
        visit(ann).post(f"/account?lang={each}", {"locale": "xx"}).error("locale")
        for each in ("en", language)
    ]
    assert all(errors)
    assert errors[0] != errors[1]


@pytest.mark.one_database
@pytest.mark.parametrize("language", LANGUAGES)
def test_an_export_in_any_language_is_read_back_with_its_names(visit, owner, language):
    term = story.buy_term(owner)
    story.invite(story.open_seats(term)[0], "eva@example.com", "Eva Horká")
    exported = visit(owner).get(f"/families/{term.family_id}/seats.csv?lang={language}")
    (person,) = people.read(exported.response.data).people
    assert (person.email, person.name) == ("eva@example.com", "Eva Horká")

import re

import pytest
from babel.messages.pofile import read_po

from portal.core.paths import LANGUAGES, TRANSLATIONS


def read(path):
    with path.open("rb") as file:
        return {(message.context, message.id): message for message in read_po(file) if message.id}


def placeholders(text):
    return set(re.findall(r"%\(\w+\)[sd]", text))


@pytest.mark.parametrize("language", [code for code in LANGUAGES if code != "en"])
def test_every_string_is_translated_with_its_placeholders(language):
    messages = read(TRANSLATIONS / language / "LC_MESSAGES" / "messages.po")
    assert messages.keys() == read(TRANSLATIONS / "messages.pot").keys()
    for message in messages.values():
        source = message.id[1] if message.pluralizable else message.id
        assert not message.fuzzy, source
        for text in message.string if message.pluralizable else [message.string]:
            assert text, source
            assert placeholders(text) == placeholders(source), source
            # Templates trust translations, also inside attributes.
            assert not re.search('["<>]', text), source

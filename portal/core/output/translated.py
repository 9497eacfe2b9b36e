"""The operator's own texts, such as a plan's name, which the catalog may give in each language."""

from collections.abc import Mapping

from portal.core.output import formats
from portal.core.settings import settings


class Translated(str):
    """A text in the current language, which can still be had in another.

    A mail needs that: it is queued during one person's request, and read by someone else.
    """

    __slots__ = ("by_language", "fallback")

    by_language: Mapping[str, str]
    fallback: str

    def in_language(self, language: str) -> str:
        return self.by_language.get(language, self.fallback)


def for_reader(fallback: str, by_language: Mapping[str, str] | None) -> str:
    """Return the text in the current language, or the fallback if it has none in that."""
    if not by_language:
        return fallback
    text = Translated(by_language.get(formats.language(), fallback))
    text.fallback, text.by_language = fallback, by_language
    return text


def split(given: str | Mapping[str, str]) -> tuple[str, dict[str, str]]:
    """Return the fallback and the languages of a text, as the catalog file gives it.

    The fallback is the text in the site's language, else in English, else the first one.
    """
    if isinstance(given, str):
        return given, {}
    first = next(iter(given.values()))
    return given.get(settings.locale) or given.get("en") or first, dict(given)

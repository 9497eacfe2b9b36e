"""The inputs for a catalog text in the languages other than the site's own."""

from collections.abc import Mapping
from typing import Any

import wtforms
from wtforms import FormField, StringField

from portal.core.errors import Invalid
from portal.core.settings import settings
from portal.http import languages

_Languages = type(
    "_Languages",
    (wtforms.Form,),
    {code: StringField(name, render_kw={"lang": code}) for code, name in languages.NAMES.items()},
)
_SUFFIX = "_in"


def other_languages() -> Any:
    """Return the field to declare beside a text's own, as `name_in` beside `name`."""
    return FormField(_Languages)


def to_form(described: Mapping[str, Any], *texts: str) -> dict[str, Any]:
    """Return a catalog entry as form data, with each of these texts spread over its inputs."""
    data = dict(described)
    for name in texts:
        if isinstance(given := data.get(name), dict):
            data[name] = given.get(settings.locale) or given.get("en") or next(iter(given.values()))
            data[name + _SUFFIX] = given
    return data


def from_form(typed: Mapping[str, Any], *texts: str) -> dict[str, Any]:
    """Return form data as a catalog entry, with each of these texts gathered from its inputs."""
    entry = dict(typed)
    for name in texts:
        given = entry.pop(name + _SUFFIX) | {settings.locale: entry[name]}
        filled = {code: text for code, text in given.items() if (text or "").strip()}
        entry[name] = filled if filled.keys() - {settings.locale} else filled.get(settings.locale)
    return entry


def at_its_input(error: Invalid, *texts: str) -> Invalid:
    """Point an error about one language of a text, such as `name.sk`, at that language's input."""
    name, _dot, code = (error.field or "").partition(".")
    if name in texts and code:
        error.field = name if code == settings.locale else f"{name}{_SUFFIX}.{code}"
    return error

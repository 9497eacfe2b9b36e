"""Quicker versions of what templates call most: `_`, `url_for`, and importing a macro.

Each gives the same result as the one that it replaces. Together they are a third of a simple
page's time.
"""

from collections.abc import MutableMapping
from functools import lru_cache
from typing import Any

from flask import Flask, has_request_context, url_for
from flask.templating import Environment
from flask_babel import gettext
from markupsafe import Markup

from portal.core import formats


class FlatEnvironment(Environment):
    """Gives each template a copy of the globals, since all are registered before the first renders.

    Jinja's own is a ChainMap, which it walks on every import of a macro.
    """

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        return {**self.globals, **(d or {})}


def init_app(app: Flask) -> None:
    @lru_cache(maxsize=512)
    def fixed_url(endpoint: str) -> str:
        return url_for(endpoint)

    def link(endpoint: str, **values: Any) -> str:
        is_fixed = not values and not endpoint.startswith(".") and has_request_context()
        return fixed_url(endpoint) if is_fixed else url_for(endpoint, **values)

    app.jinja_env.globals.update(url_for=link, _=_translate)


def _translate(message: str, /, **variables: object) -> Markup:
    text = _in_language(message, formats.language())
    return text % variables if variables or "%" in text else text


@lru_cache(maxsize=8192)
def _in_language(message: str, _language: str) -> Markup:
    """`_language` is only part of the cache key: it must be the current one."""
    return Markup(gettext(message))  # noqa: S704 (A message is our own text, and never a user's.)

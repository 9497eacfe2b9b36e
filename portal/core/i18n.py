"""Flask-Babel's translation functions, with types, and lazy strings that are escaped in HTML."""

from collections.abc import Callable
from typing import cast

from flask_babel import LazyString, gettext, ngettext, pgettext
from markupsafe import escape

__all__ = ["_", "lazy", "lazy_in", "ngettext"]

_ = gettext


class _LazyText(LazyString):
    def __init__(self, translate: Callable[..., str], *arguments: str) -> None:
        self._func = translate
        self._args = arguments
        self._kwargs = {}

    def __html__(self) -> str:
        return escape(str(self))  # Flask-Babel's own would pass as markup.


def lazy(message: str) -> str:
    """Return a string that is translated when it is shown, for use at import time."""
    return cast(str, _LazyText(gettext, message))


def lazy_in(context: str, message: str) -> str:
    """Return a lazily translated string, for a word whose translation depends on its context.

    `context` names what the word describes, as in `lazy_in("payment", "Canceled")`.
    """
    return cast(str, _LazyText(pgettext, context, message))

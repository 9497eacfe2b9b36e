"""Flask-Babel's functions, with types."""

from collections.abc import Callable
from typing import cast

from flask_babel import LazyString, gettext, ngettext, pgettext
from markupsafe import escape

__all__ = ["_", "lazy", "lazy_in", "ngettext"]

_ = gettext


class _LazyText(LazyString):
    def __init__(self, translate: Callable[..., str], *arguments: str) -> None:
        self._func, self._args, self._kwargs = translate, arguments, {}

    def __html__(self) -> str:
        return escape(str(self))  # Flask-Babel's own would pass as markup.


def lazy(message: str) -> str:
    """A string that is translated when it is shown, for use at import time."""
    return cast(str, _LazyText(gettext, message))


def lazy_in(context: str, message: str) -> str:
    """The same, for a word whose translation depends on what it describes."""
    return cast(str, _LazyText(pgettext, context, message))

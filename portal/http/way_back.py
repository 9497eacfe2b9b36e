"""The way back to the publisher's own site, for a reader who came from an article.

Any page notes the article that its `?next=` names, so that the reader can wander through the shop,
a card gateway and their mail, and still be led back.
"""

import re
from datetime import timedelta

from flask import Flask, request, session

from portal.core import clock, urls
from portal.core.settings import settings
from portal.core.text import NOTE_LENGTH

_KEY = "article"
_KEPT_FOR = timedelta(hours=6)
# Browsers read a backslash as a slash, and skip tabs and line breaks.
_PLAIN = r"[^\\\x00-\x20\x7f]*"


def init_app(app: Flask) -> None:
    app.before_request(_note_article)
    app.jinja_env.globals.update(article_url=find_article)


def is_own_path(target: str) -> bool:
    """Tell whether a browser would take the text as a path on the portal. "//host" is none."""
    return re.fullmatch(f"/(?!/){_PLAIN}", target) is not None


def is_on_publishers_site(target: str) -> bool:
    """Tell whether the text is a URL at the origin of the publisher's site, or at a CORS origin."""
    is_plain = re.fullmatch(rf"(?i)https?://[^/?#@\\\x00-\x20\x7f]+([/?#]{_PLAIN})?", target)
    return bool(is_plain) and urls.find_origin(target) in urls.publisher_origins()


def find_article() -> str | None:
    """Return the URL of the article that this browser came from in the last few hours."""
    url, noted_at = session.get(_KEY, (None, 0))
    is_recent = clock.now().timestamp() - noted_at < _KEPT_FOR.total_seconds()
    return url if is_recent and url != settings.publisher_url else None


def keep_article(target: str | None) -> None:
    """Remember where the reader came from, if that is on the publisher's site."""
    if target and is_on_publishers_site(target):
        # A long query is mostly tracking, and the article opens without it.
        url = target if len(target) <= NOTE_LENGTH else re.split("[?#]", target)[0]
        if len(url) <= NOTE_LENGTH:
            session[_KEY] = (url, int(clock.now().timestamp()))


def forget_article() -> None:
    session.pop(_KEY, None)


def _note_article() -> None:
    if request.method == "GET":
        keep_article(request.args.get("next"))

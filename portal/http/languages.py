"""Chooses the language that a request is answered in."""

from datetime import timedelta

from babel import Locale
from flask import Flask, Response, g, has_request_context, request
from flask_babel import Babel

from portal.accounts.models import User
from portal.core.db import db
from portal.core.paths import LANGUAGES, TRANSLATIONS
from portal.core.settings import settings
from portal.http import sessions

COOKIE = "lang"
NAMES = {code: str(Locale.parse(code).display_name).capitalize() for code in LANGUAGES}


def init_app(app: Flask) -> None:
    Babel(app, default_translation_directories=str(TRANSLATIONS), locale_selector=_choose)
    app.after_request(_remember)


def use_language_of(user_id: int | None) -> None:
    """Name the user whose language applies, for an API caller who has a token and no sign-in."""
    g.caller_id = user_id


def _choose() -> str:
    """Return the first supported language of `?lang=`, the cookie, the account and the browser.

    The site's own language is the fallback, and is also used outside a request.
    """
    if not has_request_context():
        return settings.locale
    user = db.session.get(User, g.caller_id) if g.get("caller_id") else sessions.visitor()
    preferences = [
        request.args.get("lang"),
        request.cookies.get(COOKIE),
        user.locale if user else None,
        *(accepted[:2].lower() for accepted, quality in request.accept_languages if quality),
    ]
    return next((wish for wish in preferences if wish and wish in LANGUAGES), settings.locale)


def _remember(response: Response) -> Response:
    """Keep a language that was chosen with `?lang=` in a cookie."""
    if (chosen := request.args.get("lang")) in LANGUAGES:
        response.set_cookie(
            COOKIE, chosen, timedelta(days=365), secure=settings.is_https, samesite="Lax"
        )
    return response

"""Where a page leads next."""

import re

from flask import flash, redirect, render_template, request, url_for
from werkzeug import Response

from portal.http import sessions
from portal.http.forms import Form


def next_url(default: str) -> str:
    """Where the request asks to go afterwards, as long as that is a page of this site."""
    target = request.values.get("next", "")
    # Browsers read "//host" and "/\host" as another site, and skip tabs and line breaks.
    return target if re.fullmatch(r"/(?!/)[^\\\x00-\x20\x7f]*", target) else default


def home_url() -> str:
    return url_for("admin.index" if sessions.user().role else "zone.subscriptions")


def back_url() -> str:
    return next_url(url_for("zone.subscriptions"))


def ask(
    heading: str,
    *paragraphs: str | None,
    button: str | None,
    form: Form | None = None,
    danger: bool = False,
    back: str | None = None,
) -> str:
    """A page with one question. Without a button, it only explains why the answer is no."""
    return render_template(
        "question.html",
        heading=heading,
        paragraphs=filter(None, paragraphs),
        button=button,
        form=form,
        danger=danger,
        back=back or back_url(),
    )


def done(message: str) -> Response:
    flash(message)
    return redirect(back_url())

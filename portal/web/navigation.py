"""Helpers that end a view: where to redirect next, and the page that asks one question."""

from flask import flash, make_response, redirect, render_template, request, url_for
from werkzeug import Response
from wtforms import HiddenField

from portal.http import sessions, way_back
from portal.http.forms.base import Form
from portal.organisations import domain_places
from portal.subscriptions import periods


class ConfirmationForm(Form):
    """For `ask` in a view that a button posts to: it tells the answer from the first press."""

    confirmed = HiddenField()


def next_url(default: str) -> str:
    """Return the request's `next` if it is here or on the publisher's site, else `default`."""
    target = request.values.get("next", "")
    is_allowed = way_back.is_own_path(target) or way_back.is_on_publishers_site(target)
    return target if is_allowed else default


def home_url() -> str:
    """Return the signed-in user's start page: the admin for staff, else their subscriptions."""
    return url_for("admin.index" if sessions.user().role else "zone.subscriptions")


def back_url() -> str:
    """Return where to go after an action: the request's `next`, else the user's subscriptions."""
    return next_url(url_for("zone.subscriptions"))


def ask(
    heading: str,
    *paragraphs: str | None,
    button: str | None,
    form: Form | None = None,
    danger: bool = False,
    back: str | None = None,
) -> str:
    """Render a page with one question or small form, which posts back to the same URL.

    Paragraphs that are None are left out. With `button=None`, the page only explains why the action
    is not possible.
    """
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
    """Flash a message of success, and redirect to `back_url()`."""
    flash(message)
    return redirect(back_url())


def leave_for(url: str, page: str = "shop/leaving.html") -> Response:
    """Return a page that forwards the browser to another site, such as a card gateway."""
    # The Content-Security-Policy stops a form's redirect to another site, but not a refresh.
    response = make_response(render_template(page, url=url))
    response.headers["Refresh"] = f"0; url={url}"
    return response


def after_sign_in(target: str) -> Response:
    """Redirect someone who has just signed in, by way of a place that their organisation offers.

    That is only for a reader with no access, on the way to an article or the shop. Their own page
    shows the offer itself, and any other has a purpose that must not be interrupted.
    """
    user = sessions.user()
    if way_back.is_on_publishers_site(target) or target == url_for("shop.offers"):
        can_read = any(each.is_running for each in periods.held_by(user))
        if not can_read and (offers := domain_places.list_offers(user)):
            code = offers[0].organisation.code
            return redirect(url_for("domain_places.offer", code=code, next=target))
    return redirect(target)

"""The checks that every request must pass, and the security headers that every response gets."""

from collections.abc import Callable
from datetime import timedelta
from itertools import chain
from typing import Any
from urllib.parse import quote

from flask import Flask, Response, abort, current_app, redirect, request
from flask.typing import ResponseReturnValue
from flask_wtf import CSRFProtect
from werkzeug.routing import IntegerConverter, Map

from portal.core import urls
from portal.core.db import MAX_ID
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import Settings, settings
from portal.core.text import is_storable, without_stray_ending
from portal.http import audience
from portal.http.audience import View
from portal.http.forms import uploads

API_PREFIX = "/api/v1"
MEGABYTE = 1024 * 1024

csrf = CSRFProtect()

_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "frame-ancestors 'none'; form-action 'self'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    # URLs hold codes, so other sites get no referrer. The CSRF check needs one from our own pages.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",  # Pages and files may show codes.
}
_HTTPS_ONLY = {"Strict-Transport-Security": "max-age=31536000"}
_CORS = {
    # Some clients always send cookies. The API never reads them.
    "Access-Control-Allow-Credentials": "true",
    "Access-Control-Allow-Headers": "Authorization,Content-Type,Idempotency-Key,X-Requested-With",
    "Access-Control-Expose-Headers": "Retry-After",
    "Access-Control-Max-Age": "3600",
}


class _IdConverter(IntegerConverter):
    """The `<id:...>` part of a route: an integer that fits the database's id columns."""

    def __init__(self, url_map: Map, **_options: Any) -> None:
        super().__init__(url_map, min=1, max=MAX_ID)


def init_app(app: Flask, site: Settings) -> None:
    app.config.update(
        PERMANENT_SESSION_LIFETIME=timedelta(days=30),
        SESSION_COOKIE_NAME="portal_session",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=site.is_https,
        SESSION_REFRESH_EACH_REQUEST=False,
        WTF_CSRF_TIME_LIMIT=None,  # A link left open overnight must still work.
    )
    app.url_map.converters["id"] = _IdConverter
    app.before_request(_mend_pasted_link)
    app.before_request(audience.enforce)
    app.before_request(_refuse_large_body)
    app.before_request(_refuse_unstorable_text)
    app.before_request(_bound_large_forms)
    app.after_request(_add_headers)
    csrf.init_app(app)


def takes_file(megabytes: int) -> Callable[[View], View]:
    """Return a decorator that lets a view take a body larger than the usual 1 MB."""

    def declare(view: View) -> View:
        vars(view)["body_limit"] = megabytes * MEGABYTE
        return view

    return declare


def body_limit() -> int:
    """Return the largest body, in bytes, that this request's view takes."""
    # A page's file comes in a multipart form. Any other form would be parsed in memory.
    if request.mimetype != "multipart/form-data" and not request.path.startswith(API_PREFIX):
        return MEGABYTE
    return getattr(current_app.view_functions.get(request.endpoint or ""), "body_limit", MEGABYTE)


def _mend_pasted_link() -> ResponseReturnValue | None:
    """Redirect a URL that ends in stray punctuation to the same URL without it.

    Chat and mail programs often take the full stop after a link for part of it.
    """
    if request.method not in ("GET", "HEAD") or request.path.startswith(API_PREFIX):
        return None
    path = without_stray_ending(request.path)
    if path == request.path:
        return None
    query = request.query_string.decode("latin-1")
    return redirect(f"/{quote(path.lstrip('/'))}{'?' if query else ''}{query}")


def _refuse_large_body() -> None:
    limit = body_limit()
    # Werkzeug cuts a body of undeclared length at its limit, so one byte over shows an excess.
    request.max_content_length = limit + 1
    request.max_form_memory_size = limit
    if (request.content_length or 0) > limit:
        abort(413)
    if limit > MEGABYTE:
        # Such a body is read bit by bit, and Werkzeug refuses a read past the limit.
        request.form_data_parser_class = uploads.UploadParser
    elif request.content_length is None and len(request.get_data()) > limit:
        abort(413)


def _refuse_unstorable_text() -> None:
    if not is_storable(request.path):
        abort(404)
    if request.path.startswith(API_PREFIX):
        return  # The API checks its own input in `api/bodies.py`, since its body may be a file.
    if body_limit() == MEGABYTE:
        request.get_data()  # Parsing the form would otherwise use the body up.
    for field, value in chain(request.args.items(multi=True), request.form.items(multi=True)):
        if not is_storable(field + value):
            raise Invalid(_("The text holds a character that cannot be stored."), field=field)


def _bound_large_forms() -> None:
    """Count a large form as slow work, now that it has arrived. A slow sender holds no turn."""
    if not request.path.startswith(API_PREFIX):
        uploads.bound(*(each.stream for _name, each in request.files.items(multi=True)))


def _add_headers(response: Response) -> Response:
    for name, value in headers_for(request.path, request.origin).items():
        response.headers.setdefault(name, value)
    return response


def headers_for(path: str, origin: str | None) -> dict[str, str]:
    """Return the security and CORS headers that a response gets, unless it sets them itself."""
    headers = _HEADERS | (_HTTPS_ONLY if settings.is_https else {})
    if not path.startswith(API_PREFIX):
        # Browsers apply form-action to a form's redirect too, as when signing in leads back.
        headers["Content-Security-Policy"] = " ".join([_POLICY, *urls.publisher_origins()])
    elif origin and origin in settings.cors_origins:
        headers |= _CORS | {"Access-Control-Allow-Origin": origin}
    return headers


def as_mail(html: str) -> Response:
    """Return a mail's HTML as a page, under a policy that allows inline styles but no scripts."""
    policy = "default-src 'none'; img-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'"
    return Response(html, headers={"Content-Security-Policy": policy})

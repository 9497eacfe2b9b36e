"""Answers a plain `GET users/subscriptions` before Flask routes it.

A paywall makes that call on every article view, and routing and hooks would cost more than the
query. Any other form of the call, and every failure, is left to the ordinary route.
"""

import threading
from collections.abc import Iterable
from contextlib import AbstractContextManager
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask
from sqlalchemy.exc import SQLAlchemyError

from portal.api import subscriptions
from portal.api.endpoints import NotAuthorized
from portal.core import lanes
from portal.http.protection import API_PREFIX, headers_for

_PATH = f"{API_PREFIX}/users/subscriptions"
_READS_SIDE_BY_SIDE = 3


class PaywallShortcut:
    """WSGI middleware that answers the paywall's call, and passes all others on to Flask."""

    def __init__(self, app: Flask) -> None:
        self._app, self._ordinary = app, app.wsgi_app
        host = app.config["SETTINGS"].database.host
        self._is_local = host in (None, "localhost", "127.0.0.1", "::1")
        self._alone = threading.Lock()
        self._side_by_side = lanes.Line(at_once=_READS_SIDE_BY_SIDE)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        token = _token_of_plain_call(environ)
        if token is None:
            return self._ordinary(environ, start_response)
        try:
            with self._turn(), self._app.app_context():
                body = subscriptions.of_token(token, ended_too=False).model_dump_json().encode()
                headers = headers_for(_PATH, environ.get("HTTP_ORIGIN"))
        except (NotAuthorized, SQLAlchemyError):
            return self._ordinary(environ, start_response)
        headers |= {"Content-Type": "application/json", "Content-Length": str(len(body))}
        start_response("200 OK", list(headers.items()))
        return [body]

    def _turn(self) -> AbstractContextManager[object]:
        """Let reads overlap only if they wait: for a network, or for another request's work.

        Otherwise they would just hand Python's lock to and fro, and taking turns is quicker.
        """
        has_to_wait = not self._is_local or lanes.is_any_request_at_work()
        return self._side_by_side if has_to_wait else self._alone


def is_paywalls(environ: WSGIEnvironment) -> bool:
    """Tell whether this is the paywall's call, in any of its forms."""
    path: str = environ.get("PATH_INFO", "")
    return path.removesuffix("/") == _PATH


def _token_of_plain_call(environ: WSGIEnvironment) -> str | None:
    """Return the bearer token if this is the paywall's GET with no query or body, else None."""
    authorization: str = environ.get("HTTP_AUTHORIZATION", "")
    is_plain = (
        is_paywalls(environ)
        and environ["REQUEST_METHOD"] == "GET"
        and not environ.get("QUERY_STRING")
        and environ.get("CONTENT_LENGTH", "") in ("", "0")
        and "HTTP_TRANSFER_ENCODING" not in environ
        and authorization.startswith("Bearer ")
    )
    return authorization.removeprefix("Bearer ") if is_plain else None

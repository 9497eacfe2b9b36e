"""Answers the paywall's plain calls before Flask routes them.

A paywall asks `users/subscriptions` or `licences/access` on every article view, and routing and
hooks would cost more than the queries. Any other form of these calls, and every failure, is left to
the ordinary routes.
"""

import threading
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import cache, partial
from typing import Any
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask
from pydantic import BaseModel
from sqlalchemy import Select, bindparam, select, true
from sqlalchemy.exc import SQLAlchemyError

from portal.accounts import tokens
from portal.accounts.models import ApiToken
from portal.api import subscriptions
from portal.api.endpoints import NotAuthorized
from portal.api.licences import NetworkAccess
from portal.core import clock, lanes
from portal.core.errors import PortalError
from portal.core.sql import read
from portal.http.protection import API_PREFIX, headers_for
from portal.organisations import networks

_OF_USER = f"{API_PREFIX}/users/subscriptions"
_OF_NETWORK = f"{API_PREFIX}/licences/access"
_READS_SIDE_BY_SIDE = 3


class PaywallShortcut:
    """WSGI middleware that answers the paywall's calls, and passes all others on to Flask."""

    def __init__(self, app: Flask) -> None:
        self._app, self._ordinary = app, app.wsgi_app
        host = app.config["SETTINGS"].database.host
        self._is_local = host in (None, "localhost", "127.0.0.1", "::1")
        self._alone = threading.Lock()
        self._side_by_side = lanes.Line(at_once=_READS_SIDE_BY_SIDE)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        answer = _find_plain_call(environ)
        if answer is None:
            return self._ordinary(environ, start_response)
        try:
            with self._turn(), self._app.app_context():
                body = answer().model_dump_json().encode()
                headers = headers_for(API_PREFIX, environ.get("HTTP_ORIGIN"))
        except (PortalError, SQLAlchemyError):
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
    """Tell whether this is one of the paywall's calls, in any of their forms."""
    return _path(environ) in (_OF_USER, _OF_NETWORK)


def _path(environ: WSGIEnvironment) -> str:
    path: str = environ.get("PATH_INFO", "")
    return path.removesuffix("/")


def _find_plain_call(environ: WSGIEnvironment) -> Callable[[], BaseModel] | None:
    """Return what answers this request, if it is a paywall's GET with nothing but what it needs."""
    scheme, _space, token = environ.get("HTTP_AUTHORIZATION", "").partition(" ")
    has_body = (
        environ.get("CONTENT_LENGTH", "") not in ("", "0") or "HTTP_TRANSFER_ENCODING" in environ
    )
    if environ["REQUEST_METHOD"] != "GET" or scheme != "Bearer" or has_body:
        return None
    path, query = _path(environ), environ.get("QUERY_STRING", "")
    if path == _OF_USER and not query:
        return partial(subscriptions.of_token, token, ended_too=False)
    if path == _OF_NETWORK and query.startswith("ip="):
        return partial(_of_network, token, unquote(query.removeprefix("ip=")))
    return None


def _of_network(token: str, ip: str) -> BaseModel:
    starts, now = networks.starts_for(ip), clock.now()
    used = {"digest": tokens.digest(token), "since": now - tokens.USE_IS_RECORDED_EVERY}
    rows = read(_token_with_licences(len(starts)), now=now, **used, **starts)
    if not (rows and (rows[0].allows_all or "licences/access" in rows[0].endpoints)):
        raise NotAuthorized  # The ordinary route records the token's use, or refuses it.
    return NetworkAccess(**networks.access_by(each for each in rows if each.seating)._asdict())


@cache
def _token_with_licences(starts: int) -> Select[*tuple[Any, ...]]:
    """Return one query for an API token in recent use and the licences, to save a round trip."""
    licences = networks.select_licences(starts).subquery()
    return (
        select(ApiToken.allows_all, ApiToken.endpoints, licences)
        .outerjoin_from(ApiToken, licences, true())
        .where(ApiToken.digest == bindparam("digest"), ApiToken.revoked_at.is_(None))
        .where(ApiToken.used_at > bindparam("since"))
    )

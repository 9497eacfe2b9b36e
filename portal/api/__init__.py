"""The JSON API under /api/v1, compatible with REMP CRM's clients.

Its handlers call the same operations as the pages in `web/` and `admin/`, but callers authenticate
with a bearer token and never with a cookie. Read `endpoints.py` first for how a typed function
becomes a route, then `users.py` for examples.

The docstrings of handlers and of their models are published in the OpenAPI document.
"""

from typing import Any

from flask import Flask, render_template

from portal.api import family, licences, openapi, payments, plans, scim, subscriptions, users
from portal.api.endpoints import Endpoint
from portal.api.shortcut import PaywallShortcut
from portal.http.audience import Audience, open_to
from portal.http.protection import API_PREFIX, csrf

ENDPOINTS: list[Endpoint] = [
    endpoint
    for module in (users, subscriptions, family, licences, payments, plans)
    for endpoint in module.api
]
API_TOKEN_ENDPOINTS = [each.name for each in ENDPOINTS if each.audience is Audience.API_TOKEN]


def init_app(app: Flask) -> None:
    """Register the endpoints, SCIM, the OpenAPI document, its page and the paywall's shortcut."""
    for endpoint in ENDPOINTS:
        # No cookie authenticates here, so there is no request to forge.
        view = csrf.exempt(endpoint.view())
        app.add_url_rule(
            f"{API_PREFIX}/{endpoint.name}", f"api:{endpoint.name}", view, methods=endpoint.methods
        )
    app.register_blueprint(scim.blueprint)
    app.add_url_rule(f"{API_PREFIX}/openapi.json", "openapi", _document)
    app.add_url_rule("/api/docs", "api_reference", _reference)
    app.wsgi_app = PaywallShortcut(app)  # type: ignore[method-assign]


@open_to(Audience.PUBLIC)
def _document() -> dict[str, Any]:
    return openapi.document(ENDPOINTS)


@open_to(Audience.PUBLIC)
def _reference() -> str:
    return render_template("api_reference.html", spec=openapi.document(ENDPOINTS))

"""The JSON API, compatible with REMP CRM's clients."""

from flask import Flask

from portal.api import family, payments, subscriptions, users
from portal.api.endpoints import Endpoint
from portal.http.protection import API_PREFIX, csrf

ENDPOINTS: list[Endpoint] = [
    endpoint for module in (users, family, subscriptions, payments) for endpoint in module.api
]


def init_app(app: Flask) -> None:
    for endpoint in ENDPOINTS:
        # No cookie authenticates here, so there is no request to forge.
        view = csrf.exempt(endpoint.view())
        app.add_url_rule(
            f"{API_PREFIX}/{endpoint.name}", f"api:{endpoint.name}", view, methods=endpoint.methods
        )

"""The customers' pages."""

from flask import Flask

from portal.web import (
    account,
    activation,
    auth,
    cards,
    families,
    gifts,
    invitations,
    mailed_links,
    payments,
    seats,
    shop,
    zone,
)

_MODULES = (
    account,
    activation,
    auth,
    cards,
    families,
    gifts,
    invitations,
    mailed_links,
    payments,
    seats,
    shop,
    zone,
)


def init_app(app: Flask) -> None:
    for module in _MODULES:
        app.register_blueprint(module.blueprint)

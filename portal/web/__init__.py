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
    joining,
    lists,
    mailed_links,
    payments,
    seats,
    selections,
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
    joining,
    lists,
    mailed_links,
    payments,
    seats,
    selections,
    shop,
    zone,
)


def init_app(app: Flask) -> None:
    for module in _MODULES:
        app.register_blueprint(module.blueprint)

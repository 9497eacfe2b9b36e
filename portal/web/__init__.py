"""The customers' pages."""

from flask import Flask

from portal.web import (
    account,
    activation,
    auth,
    cards,
    families,
    gifts,
    health,
    invitations,
    joining,
    lists,
    mailed_links,
    payments,
    privacy,
    seats,
    selections,
    shop,
    two_step,
    zone,
)

_MODULES = (
    account,
    activation,
    auth,
    cards,
    families,
    gifts,
    health,
    invitations,
    joining,
    lists,
    mailed_links,
    payments,
    privacy,
    seats,
    selections,
    shop,
    two_step,
    zone,
)


def init_app(app: Flask) -> None:
    for module in _MODULES:
        app.register_blueprint(module.blueprint)

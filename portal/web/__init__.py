"""The customers' pages."""

from flask import Flask

from portal.web import (
    account,
    activation,
    auth,
    families,
    invitations,
    mailed_links,
    seats,
    shop,
    zone,
)


def init_app(app: Flask) -> None:
    for module in (
        account,
        activation,
        auth,
        families,
        invitations,
        mailed_links,
        seats,
        shop,
        zone,
    ):
        app.register_blueprint(module.blueprint)

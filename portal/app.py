"""The application factory."""

from types import TracebackType

from flask import Flask, request

from portal import admin, api, web
from portal.billing import gateways
from portal.core import home, schema
from portal.core.db import db, tune
from portal.core.paths import STATIC
from portal.core.settings import Settings, load_settings
from portal.http import failures, languages, protection, sessions, templating
from portal.http.audience import Audience, open_to


class Portal(Flask):
    def log_exception(
        self, exc_info: tuple[type, BaseException, TracebackType] | tuple[None, None, None]
    ) -> None:
        # Flask would log the path, which may hold a code.
        self.logger.error("%s %s failed", request.method, request.url_rule, exc_info=exc_info)


def create_app(settings: Settings | None = None) -> Flask:
    settings = settings or load_settings()
    app = Portal("portal", static_folder=STATIC, instance_path=str(settings.home))
    app.config.update(
        SETTINGS=settings,
        SECRET_KEY=home.secret_key(settings),
        SQLALCHEMY_DATABASE_URI=settings.database,
        SQLALCHEMY_ENGINE_OPTIONS={"hide_parameters": True},  # They hold codes and addresses.
    )
    app.url_map.strict_slashes = False
    open_to(Audience.PUBLIC)(app.view_functions["static"])

    db.init_app(app)
    with app.app_context():
        tune(db.engine)
    schema.init_app(app)
    protection.init_app(app, settings)
    for part in (gateways, sessions, languages, templating, failures, web, admin, api):
        part.init_app(app)
    return app

"""The application factory, which wires every package into one Flask application."""

from importlib import import_module
from types import TracebackType

from flask import Flask, request
from jinja2 import FileSystemLoader

import portal.plans.watching  # It listens for edits of the catalog.
import portal.remp.models  # noqa: F401 (Only a command uses its table, but backups must know it.)
from portal import admin, api, web
from portal.billing import gateways
from portal.core import home, paths, schema
from portal.core.db import db, tune
from portal.core.errors import Misconfigured
from portal.core.i18n import _
from portal.core.settings import Settings, load_settings
from portal.http import (
    assets,
    failures,
    languages,
    protection,
    sessions,
    staff_trail,
    templating,
    way_back,
)
from portal.organisations import read_counter
from portal.outbox.notices import Notice


class Portal(Flask):
    """A Flask application that logs a failed request's route instead of its path."""

    jinja_loader = FileSystemLoader(paths.TEMPLATES)

    def log_exception(
        self, exc_info: tuple[type, BaseException, TracebackType] | tuple[None, None, None]
    ) -> None:
        # Flask would log the path, which may hold a code.
        self.logger.error("%s %s failed", request.method, request.url_rule, exc_info=exc_info)


def create_app(settings: Settings | None = None) -> Flask:
    """Build the application from the settings, or from the environment if none are given.

    It neither migrates the database nor starts the worker. The commands in `cli/site.py` do that.
    """
    settings = settings or load_settings()
    app = Portal("portal", static_folder=None, instance_path=str(settings.home))
    app.config.update(
        SETTINGS=settings,
        SECRET_KEY=home.secret_key(settings),
        SQLALCHEMY_DATABASE_URI=settings.database,
        SQLALCHEMY_ENGINE_OPTIONS={
            "hide_parameters": True,  # They hold codes and addresses.
            "query_cache_size": 2000,  # The portal has more statements than the default 500.
            "pool_size": 8,
            # On SQLite whoever waits to write has a connection, and those cost next to nothing.
            "max_overflow": -1 if settings.database.get_backend_name() == "sqlite" else 12,
            # Taken in rotation, each query would wake another of the database's processes.
            "pool_use_lifo": True,
        },
    )
    app.url_map.strict_slashes = False

    db.init_app(app)
    with app.app_context():
        tune(db.engine)
    schema.init_app(app)
    protection.init_app(app, settings)
    for part in (languages, assets, gateways, sessions, templating, way_back, failures, web, api):
        part.init_app(app)
    read_counter.init_app(app)
    staff_trail.init_app(app)
    admin.init_app(app, api.API_TOKEN_ENDPOINTS)
    _check_notices(settings)
    _load_plugins(settings)
    return app


def _check_notices(settings: Settings) -> None:
    """Refuse to start if PORTAL_MAIL_OFF names a notification that does not exist."""
    for code in set(settings.mail_off) - set(Notice):
        raise Misconfigured(
            "PORTAL_MAIL_OFF: " + _("There is no notification “%(code)s”.", code=code)
        )


def _load_plugins(settings: Settings) -> None:
    """Import the operator's modules that PORTAL_PLUGINS names."""
    for name in settings.plugins:
        try:
            import_module(name)
        except ImportError as error:
            raise Misconfigured(f"PORTAL_PLUGINS: {error}") from None

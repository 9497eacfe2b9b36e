"""Keeping the database's tables at this version of the code."""

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from flask import Flask
from flask_migrate import Migrate

from portal.core.db import db
from portal.core.errors import Misconfigured
from portal.core.i18n import _
from portal.core.paths import MIGRATIONS


def init_app(app: Flask) -> None:
    Migrate(app, db, directory=str(MIGRATIONS))


def upgrade() -> None:
    _version()  # Refuses a database that is ahead of the code.
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")


def require_current() -> None:
    if _version() != ScriptDirectory(MIGRATIONS).get_current_head():
        raise Misconfigured(_("The database is not ready for this version. Run: portal init"))


def _version() -> str | None:
    with db.engine.connect() as connection:
        version = MigrationContext.configure(connection).get_current_revision()
    known = {script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()}
    if version and version not in known:
        raise Misconfigured(_("The database is from a later version. Install that version."))
    return version

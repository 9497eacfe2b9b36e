"""Running migrations, and checking that the database's tables match this version of the code."""

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from flask import Flask
from flask_migrate import Migrate
from sqlalchemy import Engine

from portal.core.db import db
from portal.core.errors import Misconfigured
from portal.core.i18n import _
from portal.core.paths import MIGRATIONS


def init_app(app: Flask) -> None:
    Migrate(app, db, directory=str(MIGRATIONS))


def upgrade(engine: Engine | None = None) -> None:
    """Run all pending migrations on the site's database, or on that of the given engine."""
    engine = engine or db.engine
    version(engine)  # Refuses a database that is ahead of the code.
    config = Config(attributes={"engine": engine})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")


def require_current() -> None:
    """Raise `Misconfigured` unless the site's database has had every migration."""
    if version(db.engine) != ScriptDirectory(MIGRATIONS).get_current_head():
        raise Misconfigured(_("The database is not ready for this version. Run: portal init"))


def version(engine: Engine) -> str | None:
    """Return the database's migration revision, or None if it has none.

    Raise `Misconfigured` for a revision that this code does not know, which is from a later
    version.
    """
    with engine.connect() as connection:
        current = MigrationContext.configure(connection).get_current_revision()
    known = {script.revision for script in ScriptDirectory(MIGRATIONS).walk_revisions()}
    if current and current not in known:
        raise Misconfigured(_("The database is from a later version. Install that version."))
    return current

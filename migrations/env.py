"""Runs migrations on the application's database, all in one transaction."""

from logging.config import fileConfig
from typing import Any, Literal

from alembic import context
from sqlalchemy import TypeDecorator

from portal.core.db import db


def render_item(kind: str, item: Any, _context: object) -> str | Literal[False]:
    """Write the plain SQL type, so that a migration never depends on the portal's code."""
    if kind == "type" and isinstance(item, TypeDecorator):
        return f"sa.{item.impl_instance!r}"
    return False


def migrate() -> None:
    with context.config.attributes.get("engine", db.engine).connect() as connection:
        connection.detach()  # Its pragma must not go back to the pool.
        if connection.dialect.name == "sqlite":
            # A batch migration drops and recreates a table, which foreign keys would forbid.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        context.configure(
            connection=connection,
            target_metadata=db.metadata,
            render_as_batch=True,
            render_item=render_item,
        )
        context.run_migrations()
        connection.commit()


if context.config.config_file_name:
    fileConfig(context.config.config_file_name, disable_existing_loggers=False)

if context.is_offline_mode():
    context.configure(url=db.engine.url, literal_binds=True)
    with context.begin_transaction():
        context.run_migrations()
else:
    migrate()

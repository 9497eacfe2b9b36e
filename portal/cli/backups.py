"""The `portal backup` and `portal restore` commands."""

from pathlib import Path

import click

from portal.cli.context import on_site, require_folder_of
from portal.core import backup as backups
from portal.core.i18n import _


def _show_progress(table: str, rows: int) -> None:
    if rows:
        click.echo(f"{table}: {rows}", err=True)


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@on_site
def backup(file: Path) -> None:
    """Write a consistent copy of the database, also while serving."""
    require_folder_of(file)
    backups.write(file, _show_progress)
    click.echo(_("The backup is in %(file)s.", file=file))


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@on_site
def restore(file: Path) -> None:
    """Fill an empty site from a backup, on SQLite or PostgreSQL."""
    backups.restore(file, _show_progress)
    click.echo(_("The site is restored."))

"""The `portal backup` and `portal restore` commands."""

from collections.abc import Sequence
from pathlib import Path

import click
from sqlalchemy import select

from portal.billing import lost_charges, restores
from portal.billing.models import LostCharge
from portal.books import numbering
from portal.cli.context import on_site, require_folder_of
from portal.core import backup as backups
from portal.core import clock, money, urls
from portal.core.db import db
from portal.core.errors import describe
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
@click.option(
    "--last-invoice",
    "last_numbers",
    multiple=True,
    metavar="NUMBER",
    help="The last number that went out, if it is later than the backup. Repeat for a credit note.",
)
@on_site
def restore(file: Path, last_numbers: Sequence[str]) -> None:
    """Fill an empty site from a backup, on SQLite or PostgreSQL."""
    numbers = [each.strip() for each in last_numbers]
    for number in numbers:
        numbering.parse(number)  # Before the long part.
    backups.restore(file, _show_progress, lambda: restores.record(numbers))
    click.echo(_("The site is restored."))
    try:
        list(lost_charges.compare())
    except Exception as error:  # The restore itself has succeeded.
        cause = describe(error)
        click.echo(_("The worker will compare the card charges later: %(cause)s", cause=cause))
    _list_lost_charges()
    url = urls.absolute("/admin/restore/")
    click.echo(_("All that happened after the backup is lost. Go on at %(url)s", url=url))
    click.echo(_("Run “portal serve --no-jobs” until lost notices and blocks are entered again."))


def _list_lost_charges() -> None:
    lost = select(LostCharge).where(LostCharge.is_open).order_by(LostCharge.charged_at)
    for place, charge in enumerate(db.session.scalars(lost)):
        if place == 0:
            click.echo(_("The card service knows these charges, and the backup does not:"))
        amount = f"{money.plain(charge.amount)} {charge.currency}"
        columns = [clock.rfc3339(charge.charged_at), amount, charge.intent_ref, charge.email or ""]
        click.echo("  " + "  ".join(columns))

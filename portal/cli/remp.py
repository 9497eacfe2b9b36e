"""The command that imports a site from REMP CRM."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import click
from sqlalchemy import event

from portal.app import create_app
from portal.backoffice import audit
from portal.billing import gateways
from portal.cli import remp_cards, remp_report
from portal.cli.context import audited, on_site, require_folder_of
from portal.cli.remp_report import Report
from portal.core import backup
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.remp import importing, source, steps, verifying
from portal.remp.renewals import charges, held_cards, taking_over
from portal.remp.source import Source

_MOST_DIFFERENCES_SHOWN = 1000
_SQLITE_CACHE_KB = 80_000


@click.group("import")
def commands() -> None:
    """Move a site over from another system."""


commands.add_command(remp_cards.decide)


@commands.command("remp")
@click.argument("url")
@click.option(
    "--timezone",
    required=True,
    metavar="ZONE",
    help="PHP's time zone in REMP, such as Europe/Bratislava.",
)
@click.option(
    "--dry-run", is_flag=True, help="Import into a copy of the site, which is thrown away."
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
@click.option(
    "--take-over-cards",
    is_flag=True,
    help="REMP has stopped: charge its cards from now on, and hold any whose next charge differs.",
)
@click.option(
    "--rows",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also write what became of every row to this CSV file.",
)
@on_site
def import_remp(
    url: str, timezone: str, dry_run: bool, as_json: bool, take_over_cards: bool, rows: Path | None
) -> None:
    """Import REMP CRM's database at URL, which is mysql://user:password@host:port/name.

    Nothing is changed there. Run it again to resume, or to bring what has changed since. It exits
    with 1 if anyone's access differs afterwards.
    """
    if timezone not in available_timezones():
        raise Invalid(_("Give a time zone such as Europe/Bratislava or UTC."), field="--timezone")
    if rows:
        require_folder_of(rows)
    if take_over_cards and "stripe" not in [each.code for each in gateways.for_cards()]:
        raise Invalid(_("Set Stripe's keys before you take the cards over."))
    report = Report(dry_run)
    zone = ZoneInfo(timezone)
    report.warnings = list(_list_warnings(zone))
    with source.connect(url, zone) as remp, _on_a_copy() if dry_run else nullcontext():
        _import(remp, zone, report)
        _compare(remp, report)
        _compare_cards(remp, report)
        report.tables_not_read = remp.list_unread_tables()
        audited()
        with transaction():
            taken_over = taking_over.take_over(report.next_charges) if take_over_cards else 0
            audit.log_anyway()
        report.cards = {"taken_over": taken_over, "on_hold": taking_over.count_waiting()}
        report.cards_held = held_cards.count()
        if rows:
            remp_report.write_rows(report, remp, rows)
        (remp_report.print_json if as_json else remp_report.print_text)(report, remp)
    if report.difference_count:
        sys.exit(1)


def _list_warnings(zone: ZoneInfo) -> Iterator[str]:
    if str(settings.timezone) != str(zone):
        yield _(
            "This site's days are those of %(site_zone)s, and REMP's those of %(zone)s. "
            "Set PORTAL_TIMEZONE=%(zone)s unless you mean that.",
            site_zone=settings.timezone,
            zone=zone,
        )


@contextmanager
def _on_a_copy() -> Iterator[None]:
    """Run the block on a copy of the site, so that it meets all that a real run would."""
    with TemporaryDirectory(dir=settings.home, prefix=".dry-run-") as folder:
        copy = Path(folder) / "copy"
        backup.write(copy, lambda _table, _count: None)
        on_copy = settings.model_copy(update={"database_url": f"sqlite:///{copy}"})
        with create_app(on_copy).app_context():
            try:
                yield
            finally:
                db.session.close()
                db.engine.dispose()


def _import(remp: Source, zone: ZoneInfo, report: Report) -> None:
    if db.engine.dialect.name == "sqlite":
        # Addresses and tokens land all over their indexes, which soon outgrow the usual 2 MB.
        event.listen(db.engine, "checkout", _enlarge_cache)
    for step in importing.list_steps(remp, zone):
        written = 0
        with _progress(step.name, step.total) as bar:
            for counts in steps.run(step):
                written += counts.written
                bar.update(counts.read)
        report.tables[step.name] = importing.count(step.name) | {"written_now": written}


def _enlarge_cache(connection: Any, *_rest: object) -> None:
    connection.execute(f"PRAGMA cache_size = -{_SQLITE_CACHE_KB}")


def _compare(remp: Source, report: Report) -> None:
    with _progress(_("Comparing access"), remp.count("users")) as bar:
        for count, differences in verifying.compare(remp):
            report.users_compared += count
            report.difference_count += len(differences)
            room = _MOST_DIFFERENCES_SHOWN - len(report.differences)
            report.differences += map(remp_report.describe, differences[:room])
            bar.update(count)


def _compare_cards(remp: Source, report: Report) -> None:
    with _progress(_("Comparing charges"), charges.count(remp)) as bar:
        for checked in taking_over.compare(remp):
            report.next_charges += checked.comparisons
            bar.update(checked.read)


def _progress(label: str, total: int) -> Any:
    return click.progressbar(length=total, label=f"{label:22}", file=sys.stderr, show_pos=True)

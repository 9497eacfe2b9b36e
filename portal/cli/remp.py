"""The command that imports a site from REMP CRM, and prints its report."""

import csv
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

import click
from sqlalchemy import event

from portal.app import create_app
from portal.billing import gateways
from portal.cli.context import audited, on_site, require_folder_of
from portal.core import backup, clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import transaction
from portal.oversight import audit
from portal.remp import cards, importing, source, steps, verifying
from portal.remp.importing import Outcome
from portal.remp.source import Source
from portal.remp.verifying import Difference, Span

_MOST_DIFFERENCES_SHOWN = 1000
_SQLITE_CACHE_KB = 80_000


@dataclass
class _Report:
    dry_run: bool
    tables: dict[str, dict[str, int]] = field(default_factory=dict)
    tables_not_read: list[str] = field(default_factory=list)
    cards: dict[str, int] = field(default_factory=dict)
    users_compared: int = 0
    difference_count: int = 0
    differences: list[dict[str, Any]] = field(default_factory=list)

    def outcomes(self, *, plain_too: bool = False) -> Iterator[Outcome]:
        for name in self.tables:
            yield from importing.list_outcomes(name, plain_too=plain_too)


@click.group("import")
def commands() -> None:
    """Move a site over from another system."""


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
    "--take-over-cards", is_flag=True, help="REMP has stopped: charge its cards from now on."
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
    report, zone = _Report(dry_run), ZoneInfo(timezone)
    with source.connect(url, zone) as remp, _on_a_copy() if dry_run else nullcontext():
        _import(remp, zone, report)
        _compare(remp, report)
        report.tables_not_read = remp.list_unread_tables()
        audited()
        with transaction():
            taken_over = cards.take_over() if take_over_cards else 0
            audit.log_anyway()
        report.cards = {"taken_over": taken_over, "on_hold": cards.count_on_hold()}
        if rows:
            with rows.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerow(Outcome._fields)
                csv.writer(file).writerows(report.outcomes(plain_too=True))
        (_print_json if as_json else _print_text)(report)
    if report.difference_count:
        sys.exit(1)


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


def _import(remp: Source, zone: ZoneInfo, report: _Report) -> None:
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


def _compare(remp: Source, report: _Report) -> None:
    with _progress(_("Comparing access"), remp.count("users")) as bar:
        for count, differences in verifying.compare(remp):
            report.users_compared += count
            report.difference_count += len(differences)
            room = _MOST_DIFFERENCES_SHOWN - len(report.differences)
            report.differences += map(_describe, differences[:room])
            bar.update(count)


def _progress(label: str, total: int) -> Any:
    return click.progressbar(length=total, label=f"{label:22}", file=sys.stderr, show_pos=True)


def _describe(difference: Difference) -> dict[str, Any]:
    def written(spans: list[Span]) -> list[str]:
        return ["/".join(map(clock.rfc3339, span)) for span in spans]

    return difference._asdict() | {
        "in_remp": written(difference.in_remp),
        "here": written(difference.here),
    }


def _print_json(report: _Report) -> None:
    """Print the rows one by one, since there may be a million."""
    sys.stdout.write(json.dumps(vars(report)).removesuffix("}") + ', "rows": [')
    for number, outcome in enumerate(report.outcomes()):
        sys.stdout.write(("," if number else "") + json.dumps(outcome._asdict()))
    sys.stdout.write("]}\n")


def _print_text(report: _Report) -> None:
    results = {"left": _("Left"), "adjusted": _("Adjusted")}
    for each in report.outcomes():
        detail = f" ({each.detail})" if each.detail else ""
        click.echo(f"{each.table} {each.remp_id}: {results[each.result]}. {each.message}{detail}")
    line = "{:<22}{:>12}{:>12}{:>12}{:>14}"
    click.echo(
        "\n" + line.format("", _("Brought"), results["adjusted"], results["left"], _("Written now"))
    )
    for name, counts in report.tables.items():
        click.echo(line.format(name, *counts.values()))
    if report.tables_not_read:
        click.echo(
            _("Tables that were not read: %(names)s", names=", ".join(report.tables_not_read))
        )
    click.echo(
        _(
            "Cards taken over: %(taken_over)s. On hold until --take-over-cards: %(on_hold)s.",
            **report.cards,
        )
    )
    for found in report.differences:
        sides = {name: ", ".join(found[name]) or "—" for name in ("in_remp", "here")}
        click.echo(
            f"users {found['remp_id']}, {found['access']}: "
            + _("in REMP %(in_remp)s; here %(here)s", **sides)
        )
    click.echo(
        _(
            "Users compared: %(users)s. Differences in access: %(count)s.",
            users=report.users_compared,
            count=report.difference_count,
        )
    )
    if report.dry_run:
        click.echo(_("Nothing is recorded yet."))

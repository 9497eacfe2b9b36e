"""Commands for an accountant: the reports, and the archive of invoices."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from portal.books import reports
from portal.books.reports import Period
from portal.cli.context import on_site, require_folder_of
from portal.core import clock, money
from portal.core.errors import Invalid
from portal.core.i18n import _, ngettext
from portal.core.transactions import snapshot

_as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")


def _period_options(command: Callable[..., Any]) -> Callable[..., Any]:
    first = click.option(
        "--from", "first", required=True, metavar="DAY", help="Such as 2027-01-01."
    )
    last = click.option(
        "--to", "last", required=True, metavar="DAY", help="The last day, included."
    )
    return first(last(command))


def _period(first: str, last: str) -> Period:
    field = "--from"
    try:
        first_day, field = clock.parse_day(first), "--to"
        return Period(first_day, clock.parse_day(last))
    except Invalid as error:
        raise Invalid(error.message, field=field) from None


@click.group("reports")
def report_commands() -> None:
    """Report on sales and on movements of money."""


@report_commands.command()
@_period_options
@_as_json
@on_site
def sales(first: str, last: str, as_json: bool) -> None:
    """Print net, tax and gross for each country and VAT rate. Refunds count on their own day."""
    found = reports.sales(_period(first, last))
    amounts = ("net", "tax", "gross")
    rows = [
        {"country": row.country, "vat": str(row.vat)}
        | {name: money.plain(getattr(row, name)) for name in amounts}
        for row in found
    ]
    total = {name: money.plain(sum(getattr(row, name) for row in found)) for name in amounts}
    if as_json:
        click.echo(json.dumps({"rows": rows, "total": total}))
        return
    line = "{:<10}{:>10}{:>16}{:>16}{:>16}"
    click.echo(line.format(_("Country"), _("VAT rate"), _("Net"), _("VAT"), _("With VAT")))
    for row in rows:
        click.echo(line.format(*(value or "" for value in row.values())))
    click.echo(line.format(_("Total"), "", *total.values()))


@report_commands.command()
@_period_options
@_as_json
@on_site
def movements(first: str, last: str, as_json: bool) -> None:
    """Print each receipt, refund and chargeback. Money that went out is negative."""
    period, line = _period(first, last), "{:<12}{:<22}{:<12}{:<16}{:>14}"
    heading = line.format(_("Day"), _("Variable symbol"), _("Kind"), _("Gateway"), _("Amount"))
    # Written row by row, since a year may have a million.
    write = sys.stdout.write
    write('{"rows": [' if as_json else heading)
    for number, row in enumerate(reports.movements(period)):
        shown = {
            "date": str(row.day),
            "variable_symbol": row.variable_symbol,
            "kind": str(row.kind),
            "gateway": row.gateway,
            "amount": money.plain(row.amount, row.currency),
        }
        text = json.dumps(shown) if as_json else line.format(*shown.values())
        write(f"{',' if as_json and number else ''}\n{text}")
    click.echo("\n]}" if as_json else "")


@click.group("invoices")
def invoice_commands() -> None:
    """Work with invoices and credit notes."""


@invoice_commands.command()
@_period_options
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@on_site
def export(first: str, last: str, file: Path) -> None:
    """Write a zip of the invoices and credit notes issued in a period, as PDF and XML."""
    period = _period(first, last)
    require_folder_of(file)
    with snapshot(), TemporaryDirectory(dir=file.parent, prefix=".export-") as folder:
        count, draft = reports.count_invoices(period), Path(folder) / "draft"
        progress = click.progressbar(reports.archive(period), count + 1, file=sys.stderr)
        with draft.open("wb") as target, progress as pieces:
            target.writelines(pieces)
        draft.replace(file)  # The file appears only when it is whole.
    click.echo(
        ngettext(
            "%(num)d document is in %(file)s.",
            "%(num)d documents are in %(file)s.",
            count,
            file=file,
        )
    )

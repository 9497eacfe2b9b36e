"""Commands for an accountant: the reports, and the archive of invoices."""

import csv
import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from portal.backoffice import recurring_revenue, retention
from portal.books import deferrals, journal, reports
from portal.books.reports import By, Period
from portal.catalog import lookup
from portal.cli.context import on_site, require_folder_of
from portal.core import clock, money
from portal.core.errors import blaming
from portal.core.i18n import _, ngettext
from portal.core.transactions import snapshot
from portal.http.labels import FIGURES

_as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")


def _period_options(command: Callable[..., Any]) -> Callable[..., Any]:
    first = click.option(
        "--from", "first", required=True, metavar="DAY", help="Such as 2027-01-01."
    )
    last = click.option(
        "--to", "last", required=True, metavar="DAY", help="The last day, included."
    )
    return first(last(command))


def _day(text: str, option: str) -> date:
    with blaming(option):
        return clock.parse_day(text)


def _period(first: str, last: str) -> Period:
    days = _day(first, "--from"), _day(last, "--to")
    with blaming("--to"):
        return Period(*days)


@click.group("reports")
def report_commands() -> None:
    """Report on sales, money, revenue and retention, and write the journal."""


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
    period = _period(first, last)
    line = "{:<12}{:<22}{:<12}{:<16}{:>14}"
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


@report_commands.command()
@click.option("--on", "day", required=True, metavar="DAY", help="Such as 2027-12-31.")
@_as_json
@on_site
def deferred(day: str, as_json: bool) -> None:
    """Print the net sales that are not yet earned at the end of a day."""
    on = _day(day, "--on")
    line = "{:<22}{:<14}{:<14}{:>16}{:>16}"
    heading = line.format(
        _("Variable symbol"), _("First day"), _("Last day"), _("Net"), _("Deferred")
    )
    write, total = sys.stdout.write, 0
    write('{"rows": [' if as_json else heading)
    for number, row in enumerate(deferrals.rows_on(on)):
        shown = {
            "variable_symbol": row.variable_symbol,
            "service_from": row.first_day and str(row.first_day),
            "service_to": row.last_day and str(row.last_day),
            "net": money.plain(row.net),
            "deferred": money.plain(row.deferred),
        }
        text = json.dumps(shown) if as_json else line.format(*(e or "" for e in shown.values()))
        write(f"{',' if as_json and number else ''}\n{text}")
        total += row.deferred
    last_line = line.format(_("Total"), "", "", "", money.plain(total))
    click.echo(f'\n], "total": "{money.plain(total)}"}}' if as_json else f"\n{last_line}")


@report_commands.command()
@_period_options
@_as_json
@on_site
def recurring(first: str, last: str, as_json: bool) -> None:
    """Print the monthly recurring revenue and its movements. Losses are negative."""
    days = _period(first, last)
    with snapshot():
        figures = recurring_revenue.report(days).figures()
    shown = {name: money.plain(amount) for name, amount in figures.items()}
    lines = (f"{FIGURES[name]!s:<20}{amount:>16}" for name, amount in shown.items())
    click.echo(json.dumps(shown) if as_json else "\n".join(lines))


@report_commands.command("retention")
@_period_options
@_as_json
@on_site
def print_retention(first: str, last: str, as_json: bool) -> None:
    """Print the churn by type, the reasons given, and who went on to pay."""
    days = _period(first, last)
    with snapshot():
        by_type = recurring_revenue.report(days).churn_by_type
        churn = {
            lookup.get_by_id(type_id).code: {
                "opening": each.opening,
                "lost": each.lost,
                "rate": _text_or_none(each.rate),
                "revenue": money.plain(-each.revenue),
            }
            for type_id, each in sorted(by_type.items())
        }
        reasons = {each.value: count for each, count in retention.count_reasons(days).items()}
        conversions = {
            name: each._asdict() | {"rate": _text_or_none(each.rate)}
            for name, each in retention.conversions(days).items()
        }
    if as_json:
        click.echo(json.dumps({"churn": churn, "reasons": reasons, "conversions": conversions}))
        return
    _print_table([_("Churn by type"), _("At the opening"), _("Lost"), "%", _("Revenue")], churn)
    _print_table([_("Reason"), _("Answers")], {k: {"count": v} for k, v in reasons.items()})
    headings = [_("Who went on to pay"), _("People"), _("Have paid"), _("Undecided"), "%"]
    _print_table(headings, conversions)


def _text_or_none(rate: Decimal | None) -> str | None:
    return None if rate is None else str(rate)


def _print_table(headings: list[str], rows: Mapping[str, Mapping[str, object]]) -> None:
    line = "{:<28}" + "{:>16}" * (len(headings) - 1)
    click.echo(line.format(*headings))
    for name, row in rows.items():
        click.echo(line.format(name, *("" if each is None else each for each in row.values())))
    click.echo()


@report_commands.command("journal")
@_period_options
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@on_site
def write_journal(first: str, last: str, file: Path) -> None:
    """Write a period's double-entry lines as CSV, with each sale's service period."""
    period = _period(first, last)
    with _draft_of(file) as draft, draft.open("w", encoding="utf-8", newline="") as target:
        writer = csv.writer(target)
        writer.writerow(journal.HEADER)
        writer.writerows(journal.rows(period))
    click.echo(_("The journal is in %(file)s.", file=file))


@contextmanager
def _draft_of(file: Path) -> Iterator[Path]:
    """Yield a path to write the data of one moment to. The file appears only when it is whole."""
    require_folder_of(file)
    with snapshot(), TemporaryDirectory(dir=file.parent, prefix=".export-") as folder:
        yield Path(folder) / "draft"
        (Path(folder) / "draft").replace(file)


@click.group("invoices")
def invoice_commands() -> None:
    """Work with invoices and credit notes."""


@invoice_commands.command()
@_period_options
@click.option(
    "--by",
    type=click.Choice([each.value for each in By]),
    default=By.ISSUE_DAY.value,
    help="Which day puts a document in the period. The sales report goes by the tax day.",
)
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@on_site
def export(first: str, last: str, by: str, file: Path) -> None:
    """Write a zip of a period's invoices and credit notes, as PDF and XML."""
    period = _period(first, last)
    with _draft_of(file) as draft:
        count = reports.count_invoices(period, By(by))
        progress = click.progressbar(reports.archive(period, By(by)), count + 1, file=sys.stderr)
        with draft.open("wb") as target, progress as pieces:
            target.writelines(pieces)
    click.echo(
        ngettext(
            "%(num)d document is in %(file)s.",
            "%(num)d documents are in %(file)s.",
            count,
            file=file,
        )
    )

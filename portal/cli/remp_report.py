"""The report of `portal import remp`, as text for people, and as JSON or CSV with every row."""

import csv
import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click

from portal.cli import remp_cards
from portal.core import clock
from portal.core.i18n import _
from portal.core.output import formats
from portal.remp import importing
from portal.remp.importing import Outcome
from portal.remp.remarks import NEED_A_LOOK
from portal.remp.renewals.held_cards import Comparison
from portal.remp.source import Source
from portal.remp.verifying import Difference, Span
from portal.tables.export import without_formula

# How many rows the text names for one reason, by whether that reason needs a look.
_MOST_NAMED = {True: 200, False: 5}


@dataclass
class Report:
    """What a run came to, apart from its rows, which are read from the database when printed."""

    dry_run: bool
    warnings: list[str] = field(default_factory=list)
    tables: dict[str, dict[str, int]] = field(default_factory=dict)
    tables_not_read: list[str] = field(default_factory=list)
    cards: dict[str, int] = field(default_factory=dict)
    cards_held: int = 0  # By this run or an earlier one, and not yet decided about.
    next_charges: list[Comparison] = field(default_factory=list)
    users_compared: int = 0
    difference_count: int = 0
    differences: list[dict[str, Any]] = field(default_factory=list)

    def outcomes(self, remp: Source, *, plain_too: bool = False) -> Iterator[Outcome]:
        for name in self.tables:
            yield from importing.list_outcomes(remp, name, plain_too=plain_too)


def describe(difference: Difference) -> dict[str, Any]:
    def written(spans: list[Span]) -> list[str]:
        return ["/".join(map(clock.rfc3339, span)) for span in spans]

    return difference._asdict() | {
        "in_remp": written(difference.in_remp),
        "here": written(difference.here),
    }


def write_rows(report: Report, remp: Source, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(Outcome._fields)
        writer.writerows(
            [without_formula(cell) if isinstance(cell, str) else cell for cell in outcome]
            for outcome in report.outcomes(remp, plain_too=True)
        )


def print_json(report: Report, remp: Source) -> None:
    """Print the rows one by one, since there may be a million."""
    short = {name: value for name, value in vars(report).items() if name != "next_charges"}
    sys.stdout.write(json.dumps(short).removesuffix("}"))
    _print_json_list("next_charges", map(remp_cards.describe, report.next_charges))
    _print_json_list("rows", (each._asdict() for each in report.outcomes(remp)))
    sys.stdout.write("}\n")


def _print_json_list(name: str, entries: Iterator[dict[str, Any]]) -> None:
    sys.stdout.write(f', "{name}": [')
    for number, entry in enumerate(entries):
        sys.stdout.write(("," if number else "") + json.dumps(entry))
    sys.stdout.write("]")


def print_text(report: Report, remp: Source) -> None:
    """Print what matters most last, since that is what a terminal still shows."""
    if report.next_charges:
        click.secho(f"== {_('Cards')} ==\n", bold=True)
    remp_cards.print_table(report.next_charges)
    _print_remarks(report.outcomes(remp))
    _print_counts(report)
    _print_card_counts(report)
    for found in report.differences:
        sides = {name: ", ".join(found[name]) or "—" for name in ("in_remp", "here")}
        click.echo(
            f"users {found['remp_id']} ({found['email']}), {found['access']}: "
            + _("in REMP %(in_remp)s; here %(here)s", **sides)
        )
    click.echo(
        _(
            "Users compared: %(users)s. Differences in access: %(count)s.",
            users=report.users_compared,
            count=report.difference_count,
        )
    )
    for warning in report.warnings:
        click.echo(warning)
    if report.dry_run:
        click.echo(_("This was a dry run, so the site has not changed."))


def _print_remarks(outcomes: Iterator[Outcome]) -> None:
    """Print each reason once for each table, with its first rows under it."""
    counts: Counter[tuple[str, str | None, str]] = Counter()
    named: dict[tuple[str, str | None, str], list[Outcome]] = defaultdict(list)
    for each in outcomes:
        key = (each.table, each.reason, each.result)
        counts[key] += 1
        if counts[key] <= _MOST_NAMED[each.reason in NEED_A_LOOK]:
            named[key].append(each)
    results = {"left": _("Left"), "adjusted": _("Adjusted")}
    for needs_a_look, heading in ((False, _("For your information")), (True, _("To look into"))):
        keys = [key for key in named if (key[1] in NEED_A_LOOK) == needs_a_look]
        if keys:
            click.secho(f"== {heading} ==\n", bold=True)
        for key in keys:
            table, _reason, result = key
            click.echo(f"{table}: {results[result]}. {named[key][0].message}")
            for each in named[key]:
                detail = each.detail and f"({each.detail})"
                click.echo(" ".join(filter(None, [f"  {each.remp_id}", each.about, detail])))
            if more := counts[key] - len(named[key]):
                text = _("and %(count)s more, which --rows lists", count=formats.number(more))
                click.echo(f"  {text}")
            click.echo()


def _print_counts(report: Report) -> None:
    line = "{:<22}{:>14}{:>12}{:>12}{:>16}"
    click.echo(line.format("", _("As they were"), _("Adjusted"), _("Left"), _("Written now")))
    for name, counts in report.tables.items():
        if name != "family_requests":  # Only the strays. The others count under their families.
            brought, adjusted, *rest = counts.values()
            click.echo(line.format(name, brought - adjusted, adjusted, *rest))
    if report.tables_not_read:
        click.echo(
            _("Tables that were not read: %(names)s", names=", ".join(report.tables_not_read))
        )


def _print_card_counts(report: Report) -> None:
    click.echo(
        _(
            "Cards taken over: %(taken_over)s. On hold until --take-over-cards: %(on_hold)s.",
            **report.cards,
        )
    )
    differing = sum(each.reason is not None for each in report.next_charges)
    if differing and report.cards["on_hold"]:
        click.echo(
            _(
                "Cards whose next charge differs, and which would be held: %(count)s. "
                "They end the list “Cards” above.",
                count=differing,
            )
        )
    if report.cards_held:
        click.echo(
            _(
                "Held cards, which do not renew: %(count)s. "
                "Decide about them with “portal import remp-cards”.",
                count=report.cards_held,
            )
        )

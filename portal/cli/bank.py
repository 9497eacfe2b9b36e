"""The command that imports a bank statement."""

import json
import sys
from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

import click

from portal.accounts.actors import SYSTEM
from portal.bank import importing, saved_layouts
from portal.bank.formats import reading
from portal.bank.formats.layouts import LayoutNeeded
from portal.bank.matching import Outcome
from portal.cli.context import audited, on_site
from portal.core import money
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input import decoding, spooling
from portal.core.settings import settings
from portal.http.labels import label
from portal.http.protection import MEGABYTE


@click.group("bank")
def commands() -> None:
    """Work with bank statements."""


@commands.command("import")
@click.argument("file", type=click.File("rb"))
@click.option("--dry-run", is_flag=True, help="Say what would happen, and record nothing.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
@on_site
def import_statement(file: BinaryIO, dry_run: bool, as_json: bool) -> None:
    """Confirm the transfers in a statement. Importing the same money again records nothing."""
    try:
        # The reader goes back and forth, which a pipe does not allow.
        with spooling.spooled(_up_to_the_limit(file)) as copy:
            found = reading.read(copy, saved_layouts.remembered())
    except LayoutNeeded as question:
        advice = _(
            "Upload the file once in the admin, under Bank, and choose there. The choice is "
            "remembered."
        )
        raise Invalid(f"{question.message} {advice}") from None
    statements, warnings = importing.of_own_account(found, must_have_one=not dry_run)
    if not dry_run:
        audited()
    count = sum(len(each.entries) for each in statements)
    with click.progressbar(length=count, file=sys.stderr, update_min_steps=100) as bar:
        outcomes = importing.run(statements, by=SYSTEM, dry_run=dry_run, on_progress=bar.update)
    # Each row is written as it is made, since all together would take much memory.
    rows = map(_describe, outcomes)
    if as_json:
        click.echo('{"entries": [', nl=False)
        for index, row in enumerate(rows):
            click.echo((", " if index else "") + json.dumps(row), nl=False)
        click.echo(f'], "warnings": {json.dumps(warnings)}}}')
        return
    for row in rows:
        click.echo("{:<12}{:>14} {:<5}{:<12}{}".format(*(value or "" for value in row.values())))
    for result, number in Counter(each.result for each in outcomes).items():
        click.echo(f"{label(result)}: {number}")
    for warning in warnings:
        click.echo(warning, err=True)
    if dry_run:
        click.echo(_("Nothing is recorded yet."))


def _up_to_the_limit(file: BinaryIO) -> Iterator[bytes]:
    """Yield the file's bytes, and stop as soon as there are enough for the reader to refuse."""
    size = 0
    for chunk in decoding.chunks_of(file):
        yield chunk
        size += len(chunk)
        if size > reading.MAX_MEGABYTES * MEGABYTE:
            return


def _describe(outcome: Outcome) -> dict[str, str | None]:
    entry = outcome.entry
    currency = entry.currency or settings.currency
    return {
        "date": str(entry.day),
        "amount": money.plain(money.from_major(entry.amount, currency), currency),
        "currency": currency,
        "variable_symbol": outcome.variable_symbol,
        "result": outcome.result.value,
    }

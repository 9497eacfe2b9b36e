"""`make bench`: each figure beside its floor from the same run."""

import os
import platform
import shutil
from contextlib import ExitStack

import click

from tests.benchmarks import (
    bad_days,
    batches,
    books,
    exports,
    memory,
    organisations,
    pages,
    recurring,
    remp,
    served,
    statements,
    uploads,
)
from tests.benchmarks.sites import Sites
from tests.support.databases import own_postgresql

DATABASES = ("sqlite", "postgresql")
PARTS = {
    "paywall": served.paywall,
    "usage": organisations.usage,
    "networks": organisations.networks,
    "directory": organisations.directory,
    "activation": served.activation,
    "pages": pages.pages,
    "gifts": batches.gifts,
    "memory": memory.memory,
    "seats": batches.seats,
    "lists": served.lists,
    "million": served.million,
    "books": books.books,
    "recurring": recurring.recurring,
    "exports": exports.exports,
    "statements": statements.statements,
    "uploads": uploads.uploads,
    "remp": remp.remp,
    "busy": bad_days.busy,
    "mail": bad_days.mail,
    "idle": bad_days.idle,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--database", "databases", multiple=True, type=click.Choice(DATABASES))
def main(parts, databases):
    """Runs all parts on both databases, unless some are named."""
    if not shutil.which("wrk"):
        raise click.ClickException("wrk is not installed.")
    click.echo(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for database in databases or DATABASES:
        click.echo(f"\n{database}")
        with ExitStack() as stack:
            server = database == "postgresql" and stack.enter_context(own_postgresql(durable=True))
            sites = stack.enter_context(Sites(server))
            for part in parts or PARTS:
                for figure in PARTS[part](sites):
                    click.echo(figure)


main()

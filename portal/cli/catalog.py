"""The `portal catalog` commands, which load and dump the catalog as TOML."""

from importlib import resources
from typing import BinaryIO

import click

from portal.catalog import files, pitfalls
from portal.cli.context import audited, on_site
from portal.core.i18n import _, ngettext
from portal.core.transactions import transaction


@click.group("catalog")
def commands() -> None:
    """Load and dump the subscription types."""


@commands.command()
@click.argument("file", type=click.File("rb"))
@on_site
def load(file: BinaryIO) -> None:
    """Create or update types by code from a TOML file, all or nothing."""
    data = file.read(files.MAX_BYTES + 1)
    audited()
    with transaction():
        count = files.load(data)
    click.echo(ngettext("Loaded %(num)d type.", "Loaded %(num)d types.", count))
    for warning in pitfalls.list_warnings():
        click.echo(_("Warning: %(text)s", text=warning), err=True)


@commands.command()
def example() -> None:
    """Write a commented catalog to start from."""
    click.echo(resources.files("portal.catalog").joinpath("example.toml").read_bytes(), nl=False)


@commands.command()
@on_site
def dump() -> None:
    """Write the catalog in the format that `load` reads."""
    click.echo(files.dump().encode(), nl=False)  # TOML is UTF-8, whatever the terminal is.

"""The `portal` command, with which an operator sets up, serves and maintains a site.

Each module holds a few commands, which parse their arguments and call one operation, as the views
in `web/` do. Read `context.py` first for what they all run in, then `catalog.py` for an example. A
command's docstring is its `--help` text.

This file only lists the commands, and imports none: loading the application takes seconds, and
`--help` should not.
"""

from pkgutil import resolve_name
from typing import Any

import click

# For each command's name: where to import it from, and its line in `portal --help`.
COMMANDS = {
    "backup": ("portal.cli.backups:backup", "Write a consistent copy of the database."),
    "bank": ("portal.cli.bank:commands", "Import bank statements."),
    "catalog": ("portal.cli.catalog:commands", "Load and dump the subscription types."),
    "check": ("portal.cli.upkeep:check", "Verify the data's invariants."),
    "db": ("flask_migrate.cli:db", "Draft and inspect database migrations."),
    "demo": ("portal.cli.site:demo", "Serve a sample site on loopback."),
    "gifts": ("portal.cli.upkeep:gift_commands", "Work with gifts."),
    # The name that REMP CRM's cron jobs call.
    "gifts:activate_purchased_gift_coupons": (
        "portal.cli.upkeep:activate_gifts",
        "Deliver the gifts that are due.",
    ),
    "import": ("portal.cli.remp:commands", "Move a site over from REMP CRM."),
    "init": ("portal.cli.site:init", "Create a site, or migrate it after an upgrade."),
    "invoices": ("portal.cli.reports:invoice_commands", "Export invoices and credit notes."),
    "reports": ("portal.cli.reports:report_commands", "Report on sales and movements of money."),
    "restore": ("portal.cli.backups:restore", "Fill an empty site from a backup."),
    "serve": ("portal.cli.site:serve", "Run the production server and the scheduler."),
    "tokens": ("portal.cli.accounts:token_commands", "Manage API tokens."),
    "users": ("portal.cli.accounts:user_commands", "Manage accounts."),
    "worker": ("portal.cli.upkeep:worker", "Run the scheduler alone."),
}


class _LazyGroup(click.Group):
    """A group that imports a command only when it is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return resolve_name(COMMANDS[cmd_name][0]) if cmd_name in COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            summaries = [(name, summary) for name, (_path, summary) in COMMANDS.items()]
            formatter.write_dl(summaries, col_max=12)

    def invoke(self, ctx: click.Context) -> Any:
        from portal.cli import context  # noqa: PLC0415

        context.offer_application(ctx)
        with context.failures_as_messages():
            return super().invoke(ctx)


@click.group(cls=_LazyGroup)
@click.version_option(package_name="family-portal")
def main() -> None:
    """Family Portal: subscriptions that are shared or given.

    Settings come from PORTAL_* environment variables, or from .env in this folder.
    """

"""The `portal` command."""

from typing import Any

import click
from flask.cli import ScriptInfo
from flask_migrate.cli import db as db_commands
from sqlalchemy.exc import DBAPIError

from portal.app import create_app
from portal.cli import accounts, backups, catalog, site, upkeep
from portal.core.errors import PortalError
from portal.core.i18n import _


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """A failure that an operator can mend ends in one message, not in a traceback."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # Click knows to leave quietly.
        except (PortalError, OSError) as error:
            raise click.ClickException(str(error)) from None
        except DBAPIError as error:
            cause = str(error.orig).splitlines()[0]
            message = _("The database cannot be used: %(cause)s", cause=cause)
            raise click.ClickException(message) from None


@click.group(cls=_Commands)
@click.version_option(package_name="family-portal")
@click.pass_context
def main(context: click.Context) -> None:
    """Family Portal: subscriptions that are shared or given.

    Settings come from PORTAL_* environment variables, or from .env in this folder.
    """
    if not isinstance(context.obj, ScriptInfo):
        context.obj = ScriptInfo(create_app=create_app, set_debug_flag=False)


for command in (
    site.demo,
    site.init,
    site.serve,
    upkeep.worker,
    upkeep.check,
    upkeep.gift_commands,
    backups.backup,
    backups.restore,
    catalog.commands,
    accounts.user_commands,
    accounts.token_commands,
    db_commands,
):
    main.add_command(command)
# The name that REMP CRM's cron jobs call.
main.add_command(upkeep.activate_gifts, "gifts:activate_purchased_gift_coupons")

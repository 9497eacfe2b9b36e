"""What every command runs in: the application, the audit log, and plain error messages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

import click
from flask.cli import ScriptInfo, with_appcontext
from sqlalchemy.exc import DBAPIError

from portal.app import create_app
from portal.backoffice import audit
from portal.core import schema
from portal.core.errors import Invalid, PortalError
from portal.core.i18n import _


def offer_application(context: click.Context) -> None:
    """Tell Flask's commands how to build the application, unless the caller brought one."""
    if not isinstance(context.obj, ScriptInfo):
        context.obj = ScriptInfo(create_app=create_app, set_debug_flag=False)


@contextmanager
def failures_as_messages() -> Iterator[None]:
    """Show a failure that an operator can mend as one message, and not as a traceback."""
    try:
        yield
    except BrokenPipeError:
        raise  # Click knows to leave quietly.
    except (PortalError, OSError) as error:
        raise click.ClickException(str(error)) from None
    except DBAPIError as error:
        cause = str(error.orig).splitlines()[0]
        message = _("The database cannot be used: %(cause)s", cause=cause)
        raise click.ClickException(message) from None


def on_site(command: Callable[..., None]) -> Callable[..., Any]:
    """Decorate a command to run in the app context, and only if the database is migrated."""

    @wraps(command)
    def checked(*args: Any, **kwargs: Any) -> None:
        schema.require_current()
        command(*args, **kwargs)

    return with_appcontext(checked)


def audited() -> None:
    """Record in the audit log what the running command changes from here on."""
    audit.watch("cli:" + "/".join(click.get_current_context().command_path.split()[-2:]))


def require_folder_of(file: Path) -> None:
    if not file.parent.is_dir():
        raise Invalid(_("There is no folder %(folder)s.", folder=file.parent))

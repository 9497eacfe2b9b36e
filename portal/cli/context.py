from collections.abc import Callable
from functools import wraps
from typing import Any

import click
from flask.cli import with_appcontext

from portal.core import schema
from portal.oversight import audit


def on_site(command: Callable[..., None]) -> Callable[..., Any]:
    """Run the command in the application, once its database is known to be up to date."""

    @wraps(command)
    def checked(*args: Any, **kwargs: Any) -> None:
        schema.require_current()
        command(*args, **kwargs)

    return with_appcontext(checked)


def audited() -> None:
    """Put what this command changes in the audit log."""
    audit.watch("cli:" + "/".join(click.get_current_context().command_path.split()[-2:]))

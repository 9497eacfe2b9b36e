from collections.abc import Callable
from functools import wraps
from typing import Any

from flask.cli import with_appcontext

from portal.core import schema


def on_site(command: Callable[..., None]) -> Callable[..., Any]:
    """Run the command in the application, once its database is known to be up to date."""

    @wraps(command)
    def checked(*args: Any, **kwargs: Any) -> None:
        schema.require_current()
        command(*args, **kwargs)

    return with_appcontext(checked)

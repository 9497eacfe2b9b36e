"""Errors that a person or a program is told about. Each has a stable code and an HTTP status."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

from portal.core.i18n import _


class PortalError(Exception):
    """The base of all errors that are shown to a user or returned by the API.

    Pass a message, or define `explain` in a subclass. `field` names the input that is at fault.
    """

    code: ClassVar[str] = "error"
    status: ClassVar[int] = 400

    def __init__(self, message: str | None = None, *, field: str | None = None) -> None:
        self.message = message or self.explain()
        self.field = field
        super().__init__(self.message)

    def explain(self) -> str:
        """Return the default message, in the current language.

        A subclass whose message is always the same defines this, and can then be raised without
        one.
        """
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Invalid(PortalError, ValueError):
    """Missing or malformed input. As a ValueError, it can be raised in a pydantic validator."""

    code = "invalid_input"


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Name this field as the one at fault, if the block raises `Invalid`."""
    try:
        yield
    except Invalid as error:
        raise Invalid(error.message, field=field) from None


class NotFound(PortalError):
    code = "not_found"
    status = 404


class Conflict(PortalError):
    """The request is well formed, but the present state of things does not allow it."""

    code = "conflict"
    status = 409


class Misconfigured(PortalError):
    """The operator has to mend the site's settings or installation."""

    code = "misconfigured"
    status = 500


class TryLater(PortalError):
    """A refusal that time alone will lift. `seconds` says how long to wait."""

    def __init__(self, message: str | None = None, *, seconds: int) -> None:
        self.seconds = seconds
        super().__init__(message)


class Busy(TryLater):
    """Work was refused or rolled back: by a deadlock, too long a wait, or a lane that is full."""

    code = "busy"
    status = 503

    def explain(self) -> str:
        return _("The site is busy and nothing was changed. Please try again.")


def describe(error: BaseException) -> str:
    """Return words for staff about any error, even one whose own text is empty."""
    if isinstance(error, PortalError):
        return str(error)
    return ": ".join(filter(None, [type(error).__name__, str(error)]))

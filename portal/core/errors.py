"""Errors that a person or a program is told about. Each has a stable code and an HTTP status."""

from typing import ClassVar

from portal.core.i18n import _


class PortalError(Exception):
    code: ClassVar[str] = "error"
    status: ClassVar[int] = 400

    def __init__(self, message: str | None = None, *, field: str | None = None) -> None:
        self.message = message or self.explain()
        self.field = field
        super().__init__(self.message)

    def explain(self) -> str:
        """The message of an error that always says the same, in the current language."""
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class Invalid(PortalError, ValueError):
    """Missing or malformed input. As a ValueError, it can be raised in a pydantic validator."""

    code = "invalid_input"


class NotFound(PortalError):
    code = "not_found"
    status = 404


class Conflict(PortalError):
    code = "conflict"
    status = 409


class Misconfigured(PortalError):
    code = "misconfigured"
    status = 500


class TryLater(PortalError):
    """A refusal that time alone will lift."""

    def __init__(self, message: str | None = None, *, seconds: int) -> None:
        self.seconds = seconds
        super().__init__(message)


class Busy(TryLater):
    code = "busy"
    status = 503

    def explain(self) -> str:
        return _("The site is busy and nothing was changed. Please try again.")

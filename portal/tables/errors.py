"""The errors that reading a list can raise."""

from portal.core.errors import Invalid
from portal.core.i18n import _


class ListTooLarge(Invalid):
    code = "list_too_large"
    status = 413


class ChoiceNeeded(Invalid):
    """A file can be read in several ways, and only its sender knows the right one.

    The API answers with the message. A page offers the `options`, which map each possible value
    of the choice named `choice` to its label.
    """

    def __init__(self, message: str, *, choice: str, options: dict[str, str]) -> None:
        super().__init__(message)
        self.choice = choice
        self.options = options


class KindNotRead(Invalid):
    """A file is in a known format that is not read. `kind` is the format's name."""

    def __init__(self, kind: str) -> None:
        self.kind = str(kind)
        super().__init__(
            _(
                "This kind of file cannot be read: %(kind)s. Save the list as XLSX, ODS or CSV.",
                kind=self.kind,
            )
        )


def unreadable() -> Invalid:
    """Return the error for a file that is damaged or cannot be parsed."""
    return Invalid(_("This file cannot be read. Save it as XLSX with no password, or as CSV."))


def not_offered(choice: str, offered: list[str]) -> Invalid:
    """Return the error for a chosen sheet, encoding or column that is not among the options."""
    return Invalid(_("Choose one of: %(choices)s.", choices=", ".join(offered)), field=choice)

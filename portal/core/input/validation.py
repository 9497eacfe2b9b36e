"""Turning pydantic's errors into messages that name the field and can be translated."""

from collections.abc import Iterable
from typing import TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from portal.core.errors import Invalid
from portal.core.i18n import _

Model = TypeVar("Model", bound=BaseModel)


def validate(model: type[Model], data: object) -> Model:
    """Return the data as an instance of the model, or raise `Invalid` for its first problem."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise first_problem(error) from None


def first_problem(error: ValidationError) -> Invalid:
    """Return one of pydantic's errors as an `Invalid` that names its field."""
    # A misspelt name also leaves the right one missing; the misspelling is the better clue.
    problems = error.errors(include_url=False, include_input=False)  # There may be very many.
    details = min(problems, key=lambda found: found["type"] != "extra_forbidden")
    location = list(details["loc"])
    cause = details.get("ctx", {}).get("error")
    if isinstance(cause, Invalid):
        return Invalid(cause.message, field=_path([*location, cause.field]))
    return Invalid(_describe(details), field=_path(location))


def _path(location: Iterable[str | int | None]) -> str | None:
    """Write pydantic's location of an error as a field name, such as "items[0].count"."""
    steps = (
        f"[{step}]" if isinstance(step, int) else f".{step}"
        for step in location
        if step not in (None, "[key]")
    )
    return "".join(steps).removeprefix(".") or None


def _describe(details: ErrorDetails) -> str:
    limits = details.get("ctx", {})
    messages = {
        "missing": _("This is required."),
        "extra_forbidden": _("There is no such field. Check its spelling."),
        "string_too_short": _("This is required."),
        "string_too_long": _("Use at most %(max)s characters.", max=limits.get("max_length")),
        "too_long": _("Give at most %(max)s entries.", max=limits.get("max_length")),
        "greater_than_equal": _("This must be at least %(min)s.", min=limits.get("ge")),
        "less_than_equal": _("This must be at most %(max)s.", max=limits.get("le")),
        "enum": _("Choose one of: %(choices)s.", choices=limits.get("expected")),
        "literal": _("Choose one of: %(choices)s.", choices=limits.get("expected")),
        "int": _("This must be a whole number."),
        "decimal": _("This must be a number with at most two decimal places."),
        "finite": _("This must be a number with at most two decimal places."),
        "bool": _("This must be true or false."),
        "string": _("This must be text."),
        "list": _("This must be a list."),
        "dict": _("This must be a set of named fields."),
        "model": _("This must be a set of named fields."),
    }
    kind = details["type"]
    return messages.get(kind) or messages.get(kind.partition("_")[0]) or details["msg"]

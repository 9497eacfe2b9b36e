"""Pydantic field types, shared by the API and the catalog file."""

from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    WithJsonSchema,
)

from portal.core import clock, money
from portal.core.db import MAX_ID
from portal.core.length import Length
from portal.core.text import (
    NAME_LENGTH,
    NOTE_LENGTH,
    few_lines,
    one_line,
    parse_email,
    require_length,
)


def _no_truth_values(value: object) -> object:
    """Turn true and false into text, so that a field for a number refuses them."""
    # Python counts true as 1; as text it fails like any other word.
    return str(value) if isinstance(value, bool) else value


def _decimal_point(value: object) -> str:
    return str(value).replace(",", ".").removesuffix("%").strip()


def _plain_number(value: Decimal) -> int | float:
    return int(value) if value == int(value) else float(value)


def _cleaned(tidy: Callable[[str], str], limit: int) -> AfterValidator:
    """Return a validator that cleans a text and checks its length again, as it may grow."""
    return AfterValidator(lambda text: require_length(tidy(text), limit))


Whole = Annotated[int, BeforeValidator(_no_truth_values)]
Id = Annotated[int, Field(ge=1, le=MAX_ID), BeforeValidator(_no_truth_values)]
Name = Annotated[str, StringConstraints(max_length=NAME_LENGTH), _cleaned(one_line, NAME_LENGTH)]
Note = Annotated[str, StringConstraints(max_length=NOTE_LENGTH), _cleaned(one_line, NOTE_LENGTH)]
Message = Annotated[
    str, StringConstraints(max_length=NOTE_LENGTH), _cleaned(few_lines, NOTE_LENGTH)
]
Email = Annotated[
    str, AfterValidator(parse_email), WithJsonSchema({"type": "string", "format": "email"})
]
Amount = Annotated[
    int,
    PlainValidator(lambda value: money.parse(str(value))),
    PlainSerializer(money.plain),
    WithJsonSchema({"type": ["string", "number"], "examples": ["49.90"]}),
]
Rate = Annotated[
    Decimal,
    Field(ge=0, le=100, decimal_places=2),
    BeforeValidator(_decimal_point),
    PlainSerializer(_plain_number),
]
_TIME_SCHEMA = WithJsonSchema({"type": "string", "format": "date-time"})
Time = Annotated[datetime, PlainValidator(lambda value: clock.parse(str(value))), _TIME_SCHEMA]
ShownTime = Annotated[datetime, PlainSerializer(clock.rfc3339), _TIME_SCHEMA]
WrittenLength = Annotated[Length, PlainValidator(Length.parse), PlainSerializer(str)]
Day = Annotated[
    date,
    PlainValidator(lambda value: clock.parse_day(str(value))),
    WithJsonSchema({"type": "string", "format": "date"}),
]

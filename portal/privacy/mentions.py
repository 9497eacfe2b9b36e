"""Taking an address out of records that belong to other people."""

import json
import re
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Text, cast, or_, select

from portal.core.db import db
from portal.core.statements import update_all
from portal.family.models import HistoryEntry, Seat
from portal.gifts.models import Gift
from portal.outbox.models import Mail, WebhookCall
from portal.payments.models import Payment

_COLUMNS: tuple[Any, ...] = (
    HistoryEntry.details,
    Mail.variables,
    WebhookCall.data,
    Payment.meta,
    Payment.note,
    Seat.note,
    Gift.message,
)


def replace(addresses: Sequence[str], stand_in: str) -> None:
    # Whole addresses only: ann@example.com is also the end of joann@example.com.
    either = "|".join(map(re.escape, addresses))
    pattern = re.compile(rf"(?<![\w.+-])(?:{either})(?!\.?[\w-])", re.IGNORECASE)
    spellings = {*addresses, *(json.dumps(each).strip('"') for each in addresses)}
    for column in _COLUMNS:
        mentions = or_(*(cast(column, Text).icontains(s, autoescape=True) for s in spellings))
        rows = db.session.execute(select(column.class_.id, column).where(mentions))
        changes = [
            {"id": id_, column.key: _without(value, pattern, stand_in)} for id_, value in rows
        ]
        if longest := getattr(column.type, "length", None):  # The stand-in may be the longer.
            changes = [each | {column.key: each[column.key][:longest]} for each in changes]
        update_all(column.class_, changes)


def _without(value: object, pattern: re.Pattern[str], stand_in: str) -> object:
    match value:
        case str():
            return pattern.sub(stand_in, value)
        case list():
            return [_without(each, pattern, stand_in) for each in value]
        case dict():
            return {key: _without(each, pattern, stand_in) for key, each in value.items()}
    return value

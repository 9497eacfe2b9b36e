"""Taking an erased account's addresses out of records that belong to other people."""

import json
import re
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Text, cast, or_, select

from portal.accounts.models import User
from portal.billing.models import LostCharge
from portal.core.db import db
from portal.core.sql import update_all
from portal.family.history import HistoryEntry
from portal.family.models import Seat
from portal.gifts.models import Gift
from portal.orders.quotes.models import Quote
from portal.organisations.models import Organisation
from portal.outbox.models import Mail, WebhookCall
from portal.payments.models import Payment

_COLUMNS: tuple[Any, ...] = (
    HistoryEntry.details,
    Mail.variables,
    WebhookCall.data,
    Payment.meta,
    Payment.note,
    Quote.note,
    Seat.note,
    User.staff_note,
    Gift.message,
    LostCharge.email,
    Organisation.sign_in_error,
    Organisation.directory_error,
)


# The variables by which a mail names an account, and not an address that somebody typed.
_ACCOUNT_VARIABLES = ("owner", "member", "names")


def replace_where_the_account_is_meant(
    user_id: int, addresses: Sequence[str], stand_in: str
) -> None:
    """Replace addresses that the account used but never proved, only where they mean the account.

    That is in the webhook calls about the account, and in the mail variables that name an account.
    Anywhere else the addresses stand for their real holders, and stay.
    """
    if not addresses:
        return
    pattern = _pattern(addresses)
    data = WebhookCall.data
    calls = select(WebhookCall).where(_has_any(data, addresses))
    for call in db.session.scalars(calls):
        if call.data.get("user_id") == user_id:
            call.data = _without(call.data, pattern, stand_in)
        elif variables := call.data.get("variables"):
            call.data = call.data | {"variables": _without_account(variables, pattern, stand_in)}
    for mail in db.session.scalars(select(Mail).where(_has_any(Mail.variables, addresses))):
        mail.variables = _without_account(mail.variables, pattern, stand_in)


def replace_everywhere(addresses: Sequence[str], stand_in: str) -> None:
    """Replace the addresses with `stand_in` in all the text and JSON columns in `_COLUMNS`."""
    if not addresses:
        return
    pattern = _pattern(addresses)
    for column in _COLUMNS:
        mentions = _has_any(column, addresses)
        rows = db.session.execute(select(column.class_.id, column).where(mentions))
        changes = [
            {"id": id_, column.key: _without(value, pattern, stand_in)} for id_, value in rows
        ]
        if longest := getattr(column.type, "length", None):  # The stand-in may be the longer.
            changes = [each | {column.key: each[column.key][:longest]} for each in changes]
        update_all(column.class_, changes)


def _pattern(addresses: Sequence[str]) -> re.Pattern[str]:
    # Whole addresses only: ann@example.com is also the end of joann@example.com.
    either = "|".join(map(re.escape, addresses))
    return re.compile(rf"(?<![\w.+-])(?:{either})(?!\.?[\w-])", re.IGNORECASE)


def _has_any(column: Any, addresses: Sequence[str]) -> ColumnElement[bool]:
    """Return the SQL condition for a column that contains any address, plain or JSON-escaped."""
    spellings = {*addresses, *(json.dumps(each).strip('"') for each in addresses)}
    return or_(*(cast(column, Text).icontains(each, autoescape=True) for each in spellings))


def _without_account(
    variables: dict[str, Any], pattern: re.Pattern[str], stand_in: str
) -> dict[str, Any]:
    """Return a mail's variables with the addresses replaced in those that name an account."""
    named = {name: variables[name] for name in _ACCOUNT_VARIABLES if name in variables}
    return {**variables, **_without(named, pattern, stand_in)}


def _without(value: object, pattern: re.Pattern[str], stand_in: str) -> Any:
    """Return the JSON value with each match replaced, however deeply it is nested."""
    match value:
        case str():
            return pattern.sub(stand_in, value)
        case list():
            return [_without(each, pattern, stand_in) for each in value]
        case dict():
            return {key: _without(each, pattern, stand_in) for key, each in value.items()}
    return value

"""Queueing webhook calls, in the transaction that causes them."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from enum import StrEnum

from sqlalchemy import select

from portal.core import clock
from portal.core.db import db
from portal.core.sql import insert_all
from portal.core.transactions import memo
from portal.outbox.models import WebhookCall, WebhookEndpoint


class Topic(StrEnum):
    """The first half of an event's type, and what an endpoint subscribes to."""

    NOTIFICATION = "notification"
    FAMILY = "family"
    SEAT = "seat"
    SUBSCRIPTION = "subscription"
    PLAN = "plan"
    PAYMENT = "payment"
    INVOICE = "invoice"
    GIFT = "gift"
    CUSTOMER = "customer"


_IS_SILENT = "is_silent"


def keep_silent() -> None:
    """Queue no webhook call and no mail in this transaction, which only records old news."""
    memo()[_IS_SILENT] = True


def is_silent() -> bool:
    return _IS_SILENT in memo()


def is_wanted(topic: Topic) -> bool:
    """Tell whether any endpoint subscribes to the topic, so a caller can skip building the data."""
    return bool(_listeners(topic))


def emit(topic: Topic, event: str, /, **data: object) -> None:
    """Queue a call of `<topic>.<event>` with this data for each endpoint that subscribes to it."""
    emit_all(topic, event, [(data, None)])


def emit_all(
    topic: Topic, event: str, calls: Sequence[tuple[Mapping[str, object], str | None]]
) -> None:
    """Queue many calls of one event, for each endpoint that subscribes to its topic.

    Each of `calls` is a pair: its data, and the path of a secret link or None.
    """
    now = clock.now()
    shared = {"event": f"{topic}.{event}", "created_at": now, "due_at": now}
    rows = [
        shared | {"endpoint_id": endpoint_id, "data": as_json(data), "secret_path": secret_path}
        for data, secret_path in calls
        for endpoint_id in _listeners(topic)
    ]
    insert_all(WebhookCall, rows)


def as_json(values: Mapping[str, object]) -> dict[str, object]:
    """Return the values with each datetime as text, so that they can be stored as JSON."""
    return {name: clock.rfc3339(v) if isinstance(v, datetime) else v for name, v in values.items()}


_ENDPOINTS = select(WebhookEndpoint.id, WebhookEndpoint.topics).where(WebhookEndpoint.is_on)


def _listeners(topic: Topic) -> list[int]:
    """Return the ids of the endpoints that are on and want the topic. Read once a transaction."""
    known = memo()
    if _IS_SILENT in known:
        return []
    if "endpoints" not in known:
        known["endpoints"] = db.session.connection().execute(_ENDPOINTS).all()
    return [endpoint_id for endpoint_id, topics in known["endpoints"] if topic in topics]

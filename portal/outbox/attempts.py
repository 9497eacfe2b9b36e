"""Claiming the mail and webhook calls that are due, and recording how sending them went."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm.exc import ObjectDeletedError, StaleDataError

from portal.core import clock
from portal.core.db import db
from portal.core.text import NOTE_LENGTH, one_line
from portal.core.transactions import lock
from portal.outbox.models import Delivery, Outgoing

Item = TypeVar("Item", bound=Outgoing)

# A claim is a due time in the near future: if its worker dies, the row simply comes due again.
LEASE = timedelta(minutes=3)
VANISHED = (ObjectDeletedError, StaleDataError)  # Its recipient was erased after it was claimed.
_FIRST_PAUSE = timedelta(minutes=1)
_LONGEST_PAUSE = timedelta(hours=6)
_MAX_ATTEMPTS = 20  # About three days.


def is_due(model: type[Outgoing]) -> ColumnElement[bool]:
    """Return the SQL condition for queued rows whose time to be sent has come."""
    return (model.status == Delivery.QUEUED) & (model.due_at <= clock.now())


def claim(
    model: type[Item], *conditions: ColumnElement[bool], first: Sequence[Any] = ()
) -> Item | None:
    """Return the next due row, and keep it from other workers for the length of `LEASE`.

    The rows are ordered by the columns in `first`, and then by due time. Only one is claimed, so
    that none waits behind one that hangs.
    """
    due = select(model).where(is_due(model), *conditions).order_by(*first, model.due_at, model.id)
    item = db.session.scalar(due.limit(1).with_for_update(skip_locked=True))
    if item:
        item.due_at = clock.now() + LEASE
    return item


def record_success(item: Outgoing) -> None:
    item.attempts += 1
    item.status = Delivery.SENT
    item.sent_at = clock.now()
    item.error = None


def record_failure(item: Outgoing, cause: str, *, is_final: bool = False) -> None:
    """Record a failed attempt, and schedule the next after a pause that doubles each time.

    The item is given up if the failure `is_final`, or if it has used all its attempts.
    """
    item.attempts += 1
    item.error = one_line(cause)[:NOTE_LENGTH]
    item.due_at = clock.now() + min(_FIRST_PAUSE * 2 ** (item.attempts - 1), _LONGEST_PAUSE)
    if is_final or item.attempts >= _MAX_ATTEMPTS:
        item.status = Delivery.FAILED


def postpone(item: Outgoing, cause: str) -> None:
    """Retry the item a little later without counting an attempt, as the trouble is not its own."""
    item.error = one_line(cause)[:NOTE_LENGTH]
    item.due_at = clock.now() + _FIRST_PAUSE


def send_again(item: Outgoing) -> None:
    """Queue the item afresh with all its attempts, even if it was sent or given up."""
    lock(item)
    if item.status is Delivery.QUEUED and item.attempts == 0:
        return  # It is on its way already.
    item.status = Delivery.QUEUED
    item.attempts = 0
    item.due_at = clock.now()
    item.error = None

"""The worker's jobs that ask the card service for news, so a missed webhook does no harm."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import Select, select

from portal.billing import cards, charging
from portal.billing.gateway import CardGateway
from portal.billing.models import AttemptKind, AttemptState, CardAttempt, CatchUp
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.core.errors import Conflict
from portal.core.sql import add_unless_taken
from portal.core.transactions import lock, transaction
from portal.payments.models import PaymentStatus

_LONGEST_PAUSE = timedelta(hours=6)
_OVERLAP = timedelta(minutes=5)  # A service may list a change a little after it happened.


def _select_open() -> Select[CardAttempt]:
    is_due = (CardAttempt.state == AttemptState.OPEN) & (CardAttempt.check_at <= clock.now())
    return select(CardAttempt).where(is_due).order_by(CardAttempt.check_at)


def _check(attempt: CardAttempt) -> None:
    """Check an open attempt. The older it is, the longer until its next check."""
    with transaction():
        lock(attempt)
        now = clock.now()
        if attempt.check_at > now:
            return  # Another worker was here first.
        pause = max((now - attempt.created_at) / 4, cards.LOOK_UP_AFTER)
        attempt.check_at = now + min(pause, _LONGEST_PAUSE)
    if attempt.kind is AttemptKind.OFF_SESSION:
        charging.charge(attempt)
    elif attempt.subject and attempt.subject.status is PaymentStatus.CANCELED:
        with suppress(Conflict):  # It was paid after all, and is then delivered.
            cards.close_open_checkout(attempt.subject)
    else:
        cards.sync(attempt)


def _keep_due(attempt_id: int, _error: Exception) -> bool:
    """Leave it to the setback to say when a check that failed is repeated."""
    db.session.get_one(CardAttempt, attempt_id).check_at = clock.now()
    return False


# This settles what no webhook reported, finishes charges that a worker left half done, and closes
# the pages of canceled orders.
OPEN_ATTEMPTS = DueRows(
    "card_payments",
    CardAttempt,
    _select_open,
    each(_check),
    owns_transactions=True,
    on_failure=_keep_due,
)


def sync_reported(attempt: CardAttempt) -> None:
    """Look up an attempt that is known to have news, and clear its mark."""
    reported_at = attempt.reported_at
    cards.sync(attempt)
    with transaction():
        lock(attempt)
        if attempt.reported_at == reported_at:  # Else there is more news.
            attempt.reported_at = None


REPORTED_ATTEMPTS = DueRows(
    "card_changes",
    CardAttempt,
    lambda: select(CardAttempt).where(CardAttempt.reported_at.is_not(None)),
    each(sync_reported),
    owns_transactions=True,
)


def read_changes(gateway: CardGateway) -> Iterator[None]:
    """Read a gateway's list of changes, for refunds and disputes that no webhook reported.

    This only marks their attempts for `REPORTED_ATTEMPTS`, so that none can hold the reading up.
    """
    own = select(CatchUp).filter_by(gateway=gateway.code)
    started = clock.now()
    last = db.session.scalar(own)
    is_known = last and last.read_until <= started + _OVERLAP  # Else a clock was ahead.
    for refs in gateway.list_changed(last.read_until - _OVERLAP if last and is_known else None):
        if named := cards.find_by_refs(gateway, refs):
            with transaction():
                for attempt in named:
                    attempt.reported_at = clock.now()
        yield
    with transaction():
        if last:
            last.read_until = started
        else:
            add_unless_taken(CatchUp(gateway=gateway.code, read_until=started))

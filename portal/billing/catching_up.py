"""The worker's two jobs that ask the card service for news, so a missed webhook does no harm."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import select

from portal.billing import cards, charging, gateways
from portal.billing.models import AttemptKind, AttemptState, CardAttempt, CatchUp
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.statements import add_unless_taken
from portal.core.transactions import transaction
from portal.payments.models import PaymentStatus

_LONGEST_PAUSE = timedelta(hours=6)
_OVERLAP = timedelta(minutes=5)  # A service may list a change a little after it happened.


def look_up_open_attempts() -> Iterator[None]:
    """Check each open attempt that is due for a check, yielding after each.

    This settles what no webhook reported, and finishes charges that a worker left half done. It
    also closes the pages of canceled orders. The older an attempt is,
    the less often it is checked.
    """
    while True:
        with transaction():
            now = clock.now()
            due = select(CardAttempt).where(
                CardAttempt.state == AttemptState.OPEN, CardAttempt.check_at <= now
            )
            attempt = db.session.scalar(due.limit(1).with_for_update(skip_locked=True))
            if attempt is None:
                return
            attempt.check_at = now + min(
                max((now - attempt.created_at) / 4, cards.LOOK_UP_AFTER), _LONGEST_PAUSE
            )
        if attempt.kind is AttemptKind.OFF_SESSION:
            charging.charge(attempt)
        elif attempt.payment and attempt.payment.status is PaymentStatus.CANCELED:
            with suppress(Conflict):  # It was paid after all, and is then delivered.
                cards.close_open_checkout(attempt.payment)
        else:
            cards.sync(attempt)
        yield


def look_up_changes() -> Iterator[None]:
    """Read each gateway's list of changes, for refunds and disputes that no webhook reported."""
    for gateway in gateways.for_cards():
        own, started = select(CatchUp).filter_by(gateway=gateway.code), clock.now()
        last = db.session.scalar(own)
        for refs in gateway.list_changed(last.read_until - _OVERLAP if last else None):
            cards.sync_by_refs(gateway, refs)
            yield
        with transaction():
            if last:
                last.read_until = started
            else:
                add_unless_taken(CatchUp(gateway=gateway.code, read_until=started))

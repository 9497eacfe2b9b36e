"""Delivering the gifts that are due."""

from collections.abc import Iterator
from dataclasses import dataclass

from flask import current_app
from sqlalchemy.exc import OperationalError

from portal.accounts.mailboxes import Blocked
from portal.core.db import db
from portal.core.errors import Busy
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.gifts import delivery
from portal.gifts.models import Gift

_BATCH = 200


@dataclass
class Tally:
    sent: int = 0
    failed: int = 0


def deliver_due() -> Iterator[Tally]:
    """Deliver all due gifts in batches, yielding the running tally after each and at least once.

    A gift that cannot be delivered is logged and postponed, so that it does not hold up the others.
    """
    tally = Tally()
    singles = 0  # A batch that fails is gone through one by one, to find the gift at fault.
    while True:
        ids: list[int] = []
        try:
            with transaction():
                batch = delivery.claim_due(1 if singles else _BATCH)
                ids = [gift.id for gift in batch]
                if batch:
                    delivery.deliver(batch)
            tally.sent += len(ids)
        except (Busy, OperationalError):
            raise  # No gift is at fault; the next run starts again.
        except Exception as error:
            if len(ids) != 1:
                if not ids:
                    raise
                singles = len(ids)
                continue
            if isinstance(error, Blocked):
                cause = _("The recipient's mailbox is blocked.")
            else:
                cause = repr(error)
                current_app.logger.exception("Gift %s could not be delivered", ids[0])
            with transaction():
                delivery.postpone(db.session.get_one(Gift, ids[0]), cause)
            tally.failed += 1
        singles = max(singles - 1, 0)
        if ids or tally == Tally():
            yield tally
        if not ids:
            return

"""The worker's jobs that deliver the gifts that are due.

A gift is claimed and delivered in a single transaction, so it arrives exactly once however many
workers run.
"""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import Select, select
from sqlalchemy.orm import selectinload

from portal.accounts.mailboxes import Blocked
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows
from portal.core.errors import describe
from portal.core.i18n import _
from portal.core.text import NOTE_LENGTH, one_line
from portal.core.transactions import lock
from portal.gifts import delivery
from portal.gifts.models import Gift
from portal.payments.models import Payment

_WAIT_FOR_UNBLOCKING = timedelta(minutes=10)


def _select_due() -> Select[Gift]:
    return select(Gift).where(Gift.due_at <= clock.now()).order_by(Gift.due_at, Gift.id)


def _note_failure(gift_id: int, error: Exception) -> bool:
    """Say on the gift why it was not delivered. A blocked mailbox is no failure of the job."""
    gift = db.session.get_one(Gift, gift_id)
    is_blocked = isinstance(error, Blocked)
    lock(gift)
    if gift.due_at and is_blocked:
        gift.due_at = clock.now() + _WAIT_FOR_UNBLOCKING
        gift.error = _("The recipient's mailbox is blocked.")
    elif gift.due_at:
        gift.error = one_line(describe(error))[:NOTE_LENGTH]
    return is_blocked


WITHOUT_SEATS = DueRows(
    "gifts",
    Gift,
    lambda: _select_due().where(Gift.seats.is_(None)),
    delivery.deliver,
    batch=200,
    loading=[selectinload(Gift.payment).selectinload(Payment.user), selectinload(Gift.type)],
    on_failure=_note_failure,
)
# These go one at a time, since each has families to lock as well.
WITH_SEATS = replace(
    WITHOUT_SEATS,
    job="gifts_with_seats",
    select=lambda: _select_due().where(Gift.seats.is_not(None)),
    batch=1,
)

"""Writing off what is missing of an invoice, and recovering it when it is paid after all."""

from datetime import date

from sqlalchemy import func, select

from portal.core import clock
from portal.core.db import db
from portal.core.sql import add
from portal.payments.models import Payment, WriteOff


def record(payment: Payment) -> None:
    """Write off all that is still expected of a locked invoice."""
    _add(payment, payment.expected_amount, clock.today())


def recover(payment: Payment, day: date) -> None:
    """Lower a write-off to what is still missing, after money or a credit note of this day."""
    if (excess := payment.written_off_amount - payment.missing_amount) > 0:
        last_day = select(func.max(WriteOff.day)).filter_by(payment_id=payment.id)
        _add(payment, -excess, max(day, db.session.scalars(last_day).one()))


def _add(payment: Payment, amount: int, day: date) -> None:
    payment.written_off_amount += amount
    add(WriteOff(payment_id=payment.id, day=day, amount=amount))

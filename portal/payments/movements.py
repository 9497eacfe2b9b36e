"""Movements: each arrival or return of a payment's money, as a row that is never changed.

This module only writes the rows and keeps the payment's two totals equal to them. What the money
means for the customer is decided in `orders.receipts` and `orders.taking_back.refunds`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select

from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.sql import add
from portal.payments import write_offs
from portal.payments.models import Movement, MovementKind, Payment


@dataclass(frozen=True)
class Origin:
    """When and how money moved. What is left out is today, and the payment's own gateway."""

    day: date | None = None
    gateway: str | None = None
    reference: str | None = None  # The bank's or the card service's name for it.


TODAY = Origin()


def record(
    payment: Payment,
    kind: MovementKind,
    amount: int,
    origin: Origin,
    *,
    by: Actor,
    reverses: Movement | None = None,
    credited_amount: int = 0,
) -> Movement:
    """Add a movement to a locked payment. The amount is negative for money that went out."""
    today = clock.today()
    if origin.day and origin.day > today:
        raise Invalid(_("This day is in the future."), field="day")
    if kind is MovementKind.RECEIPT:
        payment.received_amount += amount
    else:
        payment.refunded_amount -= amount
    write_offs.recover(payment, origin.day or today)
    return add(
        Movement(
            payment=payment,
            kind=kind,
            amount=amount,
            credited_amount=credited_amount,
            day=origin.day or today,
            gateway=origin.gateway or payment.gateway,
            reference=origin.reference,
            actor_kind=by.kind,
            actor_id=by.user_id,
            reverses_id=reverses.id if reverses else None,
        )
    )


def list_for(payment: Payment) -> Sequence[Movement]:
    """Return the payment's movements in the order in which they were recorded."""
    own = select(Movement).filter_by(payment_id=payment.id)
    return db.session.scalars(own.order_by(Movement.id)).all()


def list_standing(payment: Payment) -> list[Movement]:
    """Return the movements that were not reversed, and that reverse none."""
    own = list_for(payment)
    done = {each.reverses_id for each in own}
    return [each for each in own if not (each.reverses_id or each.id in done)]


def list_reversible(payment: Payment) -> list[Movement]:
    """Return the movements that staff can put right: those that no card service reported."""
    return [each for each in list_standing(payment) if not each.is_by_card]


def list_days_of_receipts(payment: Payment) -> list[date]:
    return [each.day for each in list_standing(payment) if each.kind is MovementKind.RECEIPT]

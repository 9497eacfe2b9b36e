"""Reminding the payers of awaited transfers once, and letting their orders lapse.

Each function handles one batch, and returns how many payments that was. An order that has lapsed is
canceled, so money that still comes for it is delivered as for any canceled order. An invoice never
lapses: see `overdue`.
"""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, select

from portal.core import clock
from portal.core.db import db
from portal.core.settings import settings
from portal.orders import payer_mail, settling
from portal.orders.models import Order
from portal.outbox.notices import Notice
from portal.payments import bank, ledger
from portal.payments.models import BANK_TRANSFER, Payment, PaymentStatus

REMIND_AHEAD = timedelta(days=2)
_BATCH = 100


def remind() -> int:
    today = clock.today()
    due = _claim(Payment.due_on <= today + REMIND_AHEAD, ~Payment.is_reminded)
    for payment in due:
        payment.is_reminded = True
        # After downtime, an order that is about to lapse is left in peace.
        if settings.iban and payment.due_on and today < payment.due_on + bank.LAPSES_AFTER:
            payer_mail.notify_payer(
                Notice.PAYMENT_REMINDER,
                settling.order_of(payment),
                **payer_mail.how_to_pay(payment),
            )
    return len(due)


def lapse() -> int:
    """Cancel overdue orders. One for which some money has come is left for staff to decide."""
    overdue = _claim(
        Payment.due_on <= clock.today() - bank.LAPSES_AFTER,
        Payment.received_amount == Payment.refunded_amount,
    )
    for payment in overdue:
        ledger.change_status(payment, PaymentStatus.CANCELED)
    return len(overdue)


def release_discounts() -> int:
    """Cancel the shop's unpaid card orders after two days, if they hold a use of a discount."""
    held = (
        select(Payment)
        .join(Order)
        .where(Order.discount_id.is_not(None), Order.accepted_terms.is_not(None))
    )
    abandoned = held.where(
        Payment.status.in_([PaymentStatus.PENDING, PaymentStatus.FAILED]),
        Payment.gateway != BANK_TRANSFER,
        Payment.received_amount == 0,
        ~Payment.is_on_invoice,
        Payment.created_at <= clock.now() - timedelta(days=2),
    )
    claimed = abandoned.limit(_BATCH).with_for_update(skip_locked=True, key_share=True, of=Payment)
    payments = db.session.scalars(claimed).all()
    for payment in payments:
        ledger.change_status(payment, PaymentStatus.CANCELED)
    return len(payments)


def _claim(*conditions: ColumnElement[bool]) -> Sequence[Payment]:
    awaited = select(Payment).filter_by(status=PaymentStatus.PENDING, gateway=BANK_TRANSFER)
    due = awaited.where(~Payment.is_on_invoice, *conditions).order_by(Payment.id).limit(_BATCH)
    return db.session.scalars(due.with_for_update(skip_locked=True, key_share=True)).all()

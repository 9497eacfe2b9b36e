"""Reminding the payers of awaited transfers once, and letting their orders lapse.

An order that has lapsed is canceled, so money that still comes for it is delivered as for any
canceled order. An invoice never lapses: see `overdue_invoices`.
"""

from datetime import timedelta

from sqlalchemy import Select, select

from portal.core import clock
from portal.core.due_rows import DueRows, each
from portal.core.settings import settings
from portal.orders import payer_mail, settling
from portal.orders.models import Order
from portal.outbox.notices import Notice
from portal.payments import bank, ledger
from portal.payments.models import BANK_TRANSFER, Payment, PaymentStatus
from portal.plans.models import RENEWS, Plan

REMIND_AHEAD = timedelta(days=2)


def _select_awaited() -> Select[Payment]:
    awaited = select(Payment).filter_by(status=PaymentStatus.PENDING, gateway=BANK_TRANSFER)
    return awaited.where(~Payment.is_on_invoice).order_by(Payment.id)


def _select_to_remind() -> Select[Payment]:
    is_near = Payment.due_on <= clock.today() + REMIND_AHEAD
    return _select_awaited().where(is_near, ~Payment.is_reminded)


def _remind(payment: Payment) -> None:
    payment.is_reminded = True
    # After downtime, an order that is about to lapse is left in peace.
    if settings.iban and payment.due_on and clock.today() < payment.due_on + bank.LAPSES_AFTER:
        payer_mail.notify_payer(
            Notice.PAYMENT_REMINDER, settling.order_of(payment), **payer_mail.how_to_pay(payment)
        )


def _select_lapsed() -> Select[Payment]:
    """Select the overdue orders. One for which some money has come is left for staff to decide."""
    return _select_awaited().where(
        Payment.due_on <= clock.today() - bank.LAPSES_AFTER,
        Payment.received_amount == Payment.refunded_amount,
    )


def _select_abandoned() -> Select[Payment]:
    """Select the shop's card orders that are unpaid after two days, and hold a discount's use."""
    held = (
        select(Payment)
        .join(Order)
        .where(Order.discount_id.is_not(None), Order.accepted_terms.is_not(None))
    )
    return held.where(
        Payment.status.in_([PaymentStatus.PENDING, PaymentStatus.FAILED]),
        Payment.gateway != BANK_TRANSFER,
        Payment.received_amount == 0,
        ~Payment.is_on_invoice,
        ~Payment.is_debiting,
        Payment.failed_debits == 0,
        Payment.id.not_in(select(Plan.charge_id).where(RENEWS, Plan.charge_id.is_not(None))),
        Payment.created_at <= clock.now() - timedelta(days=2),
    )


def _cancel(payment: Payment) -> None:
    ledger.change_status(payment, PaymentStatus.CANCELED)


REMINDERS = DueRows("transfer_reminders", Payment, _select_to_remind, each(_remind))
LAPSED_ORDERS = DueRows("lapsed_orders", Payment, _select_lapsed, each(_cancel))
HELD_DISCOUNTS = DueRows("held_discounts", Payment, _select_abandoned, each(_cancel))

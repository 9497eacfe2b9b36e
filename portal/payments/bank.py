"""Orders that are paid by bank transfer: until when their money is awaited, and where it goes."""

from datetime import date, timedelta

from schwifty import IBAN
from sqlalchemy import ColumnElement

from portal.core import clock
from portal.core.settings import settings
from portal.payments.models import BANK_TRANSFER, IS_PAYABLE, Payment, PaymentStatus

LAPSES_AFTER = timedelta(days=7)  # From the due date.
_STILL_MEANT_FOR = timedelta(days=60)
# Two working days at the banks, a weekend, and a day for the statement to be imported.
_SLOWEST_TRANSFER = timedelta(days=5)


def may_arrive_after(day: date) -> bool:
    """Tell whether a transfer that is sent today could be confirmed too late for this day."""
    return day <= clock.today() + _SLOWEST_TRANSFER


def has_lapsed(payment: Payment) -> bool:
    is_overdue = payment.due_on is not None and payment.due_on + LAPSES_AFTER <= clock.today()
    return is_overdue and payment.status is PaymentStatus.CANCELED and not payment.is_on_invoice


def may_be_meant() -> ColumnElement[bool]:
    """Return the condition for payments that a transfer may be for: unpaid, or lately lapsed."""
    has_lapsed = (Payment.status == PaymentStatus.CANCELED) & ~Payment.is_on_invoice
    lately = Payment.due_on.between(clock.today() - _STILL_MEANT_FOR, clock.today() - LAPSES_AFTER)
    return IS_PAYABLE | (has_lapsed & lately)


def is_awaited(payment: Payment) -> bool:
    """Tell whether the payment is waiting for a bank transfer to the site's IBAN."""
    return bool(settings.iban) and payment.gateway == BANK_TRANSFER and payment.is_payable


def spaced_iban() -> str:
    """Return the site's IBAN in groups of four characters, for people to read."""
    return IBAN(settings.iban or "").formatted

"""Unpaid invoices: what is owed by its age, and reminding those who owe it."""

from datetime import timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, Select, and_, func, or_, select, true

from portal.books import invoices
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.orders import payer_mail, settling
from portal.outbox.notices import Notice
from portal.payments.models import EXPECTED_AMOUNT, IS_OPEN_INVOICE, Payment

# Days after the due day. The payer is reminded on each but the second, which tells webhooks.
STEPS = (0, 1, 7, 14)
IS_EXPECTED = and_(IS_OPEN_INVOICE, EXPECTED_AMOUNT > 0)


class Age(NamedTuple):
    """A range of days overdue. None leaves that end open."""

    first: int | None
    last: int | None

    @property
    def condition(self) -> ColumnElement[bool]:
        today = clock.today()
        return and_(
            IS_EXPECTED,
            true() if self.first is None else Payment.due_on <= today - timedelta(self.first),
            true() if self.last is None else Payment.due_on >= today - timedelta(self.last),
        )


AGES = (Age(None, 0), Age(1, 30), Age(31, 60), Age(61, 90), Age(91, None))
OVERDUE = Age(1, None)


class Owed(NamedTuple):
    invoices: int
    amount: int


def owed(age: Age) -> Owed:
    totals = select(func.count(), func.sum(EXPECTED_AMOUNT)).where(age.condition)
    count, amount = db.session.execute(totals).one()
    return Owed(count, int(amount or 0))


def _select_to_chase() -> Select[Payment]:
    today = clock.today()
    done = func.coalesce(Payment.chased_days, -1)
    has_a_step = or_(*((done < n) & (Payment.due_on <= today - timedelta(n)) for n in STEPS))
    return select(Payment).where(IS_EXPECTED, has_a_step).order_by(Payment.id)


def _chase(payment: Payment) -> None:
    """Take an invoice's steps that are due. After downtime, one reminder stands in for all."""
    last = -1 if payment.chased_days is None else payment.chased_days
    steps = [step for step in STEPS if last < step <= payment.days_overdue]
    invoice = invoices.find_current(payment)
    payment.chased_days = steps[-1]
    if STEPS[1] in steps and invoice:
        invoices.emit_event(invoice, "overdue")
    if steps != [STEPS[1]]:
        payer_mail.notify_payer(
            Notice.INVOICE_REMINDER,
            settling.order_of(payment),
            number=invoice and invoice.number,
            days_overdue=payment.days_overdue,
            invoice_ids=[invoice.id] if invoice else [],
            **payer_mail.how_to_pay(payment),
        )


REMINDERS = DueRows("overdue_invoices", Payment, _select_to_chase, each(_chase))

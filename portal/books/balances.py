"""How a period's sales, invoices and money agree with what is owed at its start and at its end."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, exists, func, select, true

from portal.books import deferrals
from portal.books.models import Invoice, Sale
from portal.books.reports import Period
from portal.core.db import db
from portal.payments.models import Movement, Payment, WriteOff


class Balances(NamedTuple):
    """How the books stand at the end of a day."""

    receivables: int  # What is owed for sales on invoice, less what was paid too much for them.
    prepayments: int  # Money for orders in advance that are not paid in full, or that is owed back.
    deferred: int


@dataclass(frozen=True)
class Reconciliation:
    """A period's totals. All but `net` and the deferred revenue include VAT."""

    opening: Balances
    closing: Balances
    net: int
    gross: int
    invoiced: int  # Invoices and credit notes, by their tax day.
    not_invoiced: int  # Sales of payments that have no invoice.
    money: int
    written_off: int

    @property
    def invoiced_elsewhen(self) -> int:
        """Sales whose invoice is in another period, as one issued after a refund may be."""
        return self.gross - self.invoiced - self.not_invoiced

    @property
    def earned(self) -> int:
        return self.opening.deferred + self.net - self.closing.deferred


def balances_on(day: date) -> Balances:
    on_invoice = select(Payment.id).where(Payment.is_on_invoice == true())
    sold = Sale.day <= day
    came = Movement.day <= day
    unpaid = _sum(Sale.gross, sold) - _sum(Movement.amount, came)
    unpaid_on_invoice = _sum(Sale.gross, sold, Sale.payment_id.in_(on_invoice))
    unpaid_on_invoice -= _sum(Movement.amount, came, Movement.payment_id.in_(on_invoice))
    return Balances(
        receivables=unpaid_on_invoice - _sum(WriteOff.amount, WriteOff.day <= day),
        prepayments=unpaid_on_invoice - unpaid,
        deferred=deferrals.total_on(day),
    )


def reconcile(period: Period) -> Reconciliation:
    sold = period.has(Sale.day)
    has_invoice = exists().where(Invoice.payment_id == Sale.payment_id)
    return Reconciliation(
        opening=balances_on(period.first - timedelta(days=1)),
        closing=balances_on(period.last),
        net=_sum(Sale.net, sold),
        gross=_sum(Sale.gross, sold),
        invoiced=_sum(Invoice.gross, period.has(Invoice.tax_day)),
        not_invoiced=_sum(Sale.gross, sold, ~has_invoice),
        money=_sum(Movement.amount, period.has(Movement.day)),
        written_off=_sum(WriteOff.amount, period.has(WriteOff.day)),
    )


def _sum(amount: Any, *conditions: ColumnElement[bool]) -> int:
    return int(db.session.scalar(select(func.sum(amount)).where(*conditions)) or 0)

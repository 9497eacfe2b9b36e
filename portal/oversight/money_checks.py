"""The invariants of the books: movements, sales and invoices agree with each other to the cent."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import ColumnElement, case, exists, func, or_, select

from portal.books.models import Invoice, InvoiceSeries, Sale
from portal.core.db import db
from portal.core.i18n import _
from portal.orders.models import Order
from portal.payments.models import ItemType, Movement, MovementKind, Payment, PaymentItem
from portal.transfers.models import Transfer


def breaches() -> Iterator[str]:
    is_receipt, is_paid = Movement.kind == MovementKind.RECEIPT, Payment.paid_at.is_not(None)
    revenue = case((is_paid, Payment.amount - Payment.credited_amount), else_=0)
    held = Payment.received_amount - Payment.refunded_amount
    for symbol in _symbols(
        Payment.amount != _total(PaymentItem, PaymentItem.count * PaymentItem.price)
    ):
        yield _("Payment %(symbol)s: its amount is not the sum of its items.", symbol=symbol)
    for symbol in _symbols(
        Payment.received_amount != _total(Movement, Movement.amount, is_receipt),
        Payment.refunded_amount != -_total(Movement, Movement.amount, ~is_receipt),
    ):
        yield _("Payment %(symbol)s: its movements do not add up to its totals.", symbol=symbol)
    for symbol in _symbols(held < revenue, ~is_paid & (held > 0) & (held >= Payment.amount)):
        yield _(
            "Payment %(symbol)s: its status does not fit the money that it holds.", symbol=symbol
        )
    for symbol in _symbols(revenue != _total(Sale, Sale.gross)):
        yield _(
            "Payment %(symbol)s: its sales differ from what was paid and refunded.", symbol=symbol
        )
    differs = or_(
        _total(Invoice, Invoice.gross) != _total(Sale, Sale.gross),
        _total(Invoice, Invoice.net) != _total(Sale, Sale.net),
    )
    for symbol in _symbols(exists().where(Invoice.payment_id == Payment.id) & differs):
        yield _(
            "Payment %(symbol)s: its invoices and credit notes differ from its sales.",
            symbol=symbol,
        )
    is_astray = (Transfer.amount != Movement.amount) | Transfer.doubt.is_not(None)
    astray = select(Movement.payment_id).join(Transfer).where(is_astray)
    for symbol in _symbols(Payment.id.in_(astray)):
        yield _("Payment %(symbol)s: a movement differs from its bank transfer.", symbol=symbol)
    has_line = Payment.items.any(PaymentItem.type == ItemType.DISCOUNT)
    with_code = select(Order.payment_id).where(
        Order.discount_id.is_not(None), Order.upgrades_id.is_(None)
    )
    for symbol in _symbols(Payment.id.in_(with_code) & ~has_line):
        yield _("Payment %(symbol)s: it used a discount code, but has no discount.", symbol=symbol)
    yield from _gaps_in_numbers()


def _gaps_in_numbers() -> Iterator[str]:
    counted = select(Invoice.series, func.count(), func.max(Invoice.position)).group_by(
        Invoice.series
    )
    found = {str(series): (count, last) for series, count, last in db.session.execute(counted)}
    given = {
        each.name: (each.last, each.last) for each in db.session.scalars(select(InvoiceSeries))
    }
    for series in sorted(found.keys() | given.keys()):
        if found.get(series) != given.get(series):
            yield _("The invoice numbers %(series)s have a gap.", series=series)


def _total(model: Any, amount: Any, *conditions: ColumnElement[bool]) -> Any:
    total = select(func.coalesce(func.sum(amount), 0))
    return total.where(model.payment_id == Payment.id, *conditions).scalar_subquery()


def _symbols(*faults: ColumnElement[bool]) -> Iterator[str]:
    faulty = select(Payment.variable_symbol).where(or_(*faults))
    yield from db.session.scalars(faulty.execution_options(yield_per=1000))

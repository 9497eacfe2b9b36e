"""The invariants of the books: movements, sales and invoices agree with each other to the cent."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import ColumnElement, exists, func, or_, select

from portal.bank.models import Transfer, allocations
from portal.books.models import Deferral, Invoice, InvoiceSeries, Sale
from portal.core.db import db
from portal.core.i18n import _
from portal.orders.models import Order
from portal.payments.models import (
    EXPECTED_AMOUNT,
    HELD_AMOUNT,
    IS_OPEN_INVOICE,
    MISSING_AMOUNT,
    REVENUE,
    ItemType,
    Movement,
    MovementKind,
    Payment,
    PaymentItem,
    PaymentStatus,
    WriteOff,
)


def breaches() -> Iterator[str]:
    is_receipt = Movement.kind == MovementKind.RECEIPT
    is_paid = Payment.paid_at.is_not(None)
    revenue, held = REVENUE, HELD_AMOUNT
    for symbol in _symbols(
        Payment.amount
        != _total(PaymentItem, PaymentItem.count * PaymentItem.price + PaymentItem.rounding)
    ):
        yield _("Payment %(symbol)s: its amount is not the sum of its items.", symbol=symbol)
    for symbol in _symbols(
        Payment.received_amount != _total(Movement, Movement.amount, is_receipt),
        Payment.refunded_amount != -_total(Movement, Movement.amount, ~is_receipt),
        Payment.written_off_amount != _total(WriteOff, WriteOff.amount),
    ):
        yield _("Payment %(symbol)s: its movements do not add up to its totals.", symbol=symbol)
    is_canceled_invoice = Payment.is_on_invoice & (Payment.status == PaymentStatus.CANCELED)
    for symbol in _symbols(
        ~IS_OPEN_INVOICE & (held < revenue),
        ~is_paid & ~is_canceled_invoice & (held > 0) & (MISSING_AMOUNT <= 0),
        (Payment.written_off_amount > 0) & (is_paid | (EXPECTED_AMOUNT < 0)),
        (is_paid | Payment.is_on_invoice) != Payment.sold_on.is_not(None),
    ):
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
    yield from _transfers_add_up()
    yield from _deferrals_fit_their_sales()
    has_line = Payment.items.any(PaymentItem.type == ItemType.DISCOUNT)
    with_code = select(Order.payment_id).where(
        Order.discount_id.is_not(None), Order.upgrades_id.is_(None)
    )
    for symbol in _symbols(Payment.id.in_(with_code) & ~has_line):
        yield _("Payment %(symbol)s: it used a discount code, but has no discount.", symbol=symbol)
    yield from _gaps_in_numbers()


def _transfers_add_up() -> Iterator[str]:
    """Check that each transfer is allocated or dismissed, and that exactly the rest waits."""
    parts = select(func.coalesce(func.sum(Movement.amount), 0)).join(allocations)
    allocated = parts.where(allocations.c.transfer_id == Transfer.id).scalar_subquery()
    dealt_with = func.abs(allocated + Transfer.dismissed_amount)
    whole = func.abs(Transfer.amount)
    is_astray = (dealt_with > whole) | ((dealt_with < whole) != Transfer.doubt.is_not(None))
    for transfer in db.session.scalars(select(Transfer).where(is_astray)):
        if not transfer.payments:
            yield _("Transfer %(id)s: it neither waits nor is dealt with.", id=transfer.id)
        for symbol in (each.variable_symbol for each in transfer.payments):
            yield _("Payment %(symbol)s: a movement differs from its bank transfer.", symbol=symbol)


def _deferrals_fit_their_sales() -> Iterator[str]:
    largest = select(func.max(Deferral.net)).where(
        Deferral.payment_id == Payment.id, Deferral.until.is_(None)
    )
    for symbol in _symbols(largest.scalar_subquery() > _total(Sale, Sale.net)):
        yield _("Payment %(symbol)s: more of it is deferred than was sold.", symbol=symbol)


def _gaps_in_numbers() -> Iterator[str]:
    counted = select(Invoice.series, func.count(), func.max(Invoice.position)).group_by(
        Invoice.series
    )
    found = {str(series): (count, last or 0) for series, count, last in db.session.execute(counted)}
    given = {each.name: each for each in db.session.scalars(select(InvoiceSeries))}
    for series in sorted(found.keys() | given.keys()):
        count, highest = found.get(series, (0, 0))
        counter = given.get(series)
        if counter is None or count + counter.skipped != counter.last or highest > counter.last:
            yield _("The invoice numbers %(series)s have a gap.", series=series)


def _total(model: Any, amount: Any, *conditions: ColumnElement[bool]) -> Any:
    total = select(func.coalesce(func.sum(amount), 0))
    return total.where(model.payment_id == Payment.id, *conditions).scalar_subquery()


def _symbols(*faults: ColumnElement[bool]) -> Iterator[str]:
    faulty = select(Payment.variable_symbol).where(or_(*faults))
    yield from db.session.scalars(faulty.execution_options(yield_per=1000))

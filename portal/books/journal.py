"""The books as double-entry lines, for an accountant's own software.

docs/books.md lists the accounts of each kind of entry. Whatever is negative changes sides. The
lines are read in batches, so memory does not grow with the period.
"""

import heapq
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import func, select
from sqlalchemy.orm import aliased

from portal.books import deferrals
from portal.books.models import Deferral, Invoice, Sale
from portal.books.reports import Period
from portal.core import money
from portal.core.settings import settings
from portal.core.sql import read_in_batches
from portal.payments.models import BANK_TRANSFER, CASH, Movement, Payment, WriteOff

HEADER = (
    *("date", "entry", "kind", "account", "debit", "credit", "currency", "variable_symbol"),
    *("document", "vat", "country", "service_from", "service_to"),
)
_MONEY_ACCOUNTS = {BANK_TRANSFER: "bank", CASH: "cash"}


class Entry(NamedTuple):
    """Lines that balance. Each is an account's key and an amount, positive for a debit."""

    day: date
    name: str
    kind: str
    lines: Sequence[tuple[str, int]]
    variable_symbol: str | None = None
    details: Sequence[object] = (None,) * 5  # The last columns of `HEADER`, which only a sale has.


def entries(period: Period) -> Iterator[Entry]:
    kinds = (_sales(period), _movements(period), _write_offs(period), _deferrals(period))
    return heapq.merge(*kinds, key=lambda entry: entry.day)


def rows(period: Period) -> Iterator[Sequence[object]]:
    """Yield each line of the period's entries, with the columns of `HEADER`."""
    accounts = settings.accounts.model_dump()
    currency = settings.currency
    cent = money.major(1)
    for day, name, kind, lines, symbol, details in entries(period):
        for account, amount in lines:
            if amount:
                value: Decimal = abs(amount) * cent
                sides = (value, None) if amount > 0 else (None, value)
                yield (day, name, kind, accounts[account], *sides, currency, symbol, *details)


def _customer_account(is_on_invoice: bool) -> str:
    return "receivables" if is_on_invoice else "prepayments"


def _sales(period: Period) -> Iterator[Entry]:
    documents = select(Invoice.number).where(
        Invoice.payment_id == Sale.payment_id,
        Invoice.last_sale_id >= Sale.id,
        (Invoice.gross < 0) == (Sale.gross < 0),
    )
    known = aliased(Deferral)
    first_known = select(func.min(known.id)).where(
        known.payment_id == Sale.payment_id,
        known.starts_on.is_not(None),
        func.coalesce(known.until, Sale.day) >= Sale.day,
    )
    found = (
        select(Sale.id, Sale.day, Sale.net, Sale.gross, Sale.vat, Sale.country)
        .add_columns(Payment.variable_symbol, Payment.is_on_invoice)
        .add_columns(documents.order_by(Invoice.id).limit(1).scalar_subquery())
        .add_columns(Deferral.starts_on, Deferral.days)
        .join_from(Sale, Payment)
        .outerjoin(Deferral, Deferral.id == first_known.scalar_subquery())
        .where(period.has(Sale.day))
        .order_by(Sale.day, Sale.id)
    )
    home = settings.seller_country
    sales = read_in_batches(found)
    for key, day, net, gross, vat, country, symbol, on_invoice, number, first, days in sales:
        lines = ((_customer_account(on_invoice), gross), ("revenue", -net), ("vat", net - gross))
        details = (number, vat, country or home, first, deferrals.last_day(first, days))
        yield Entry(day, f"S{key}", "credit" if gross < 0 else "sale", lines, symbol, details)


def _movements(period: Period) -> Iterator[Entry]:
    found = (
        select(Movement.id, Movement.day, Movement.kind, Movement.gateway, Movement.amount)
        .add_columns(Payment.variable_symbol, Payment.is_on_invoice)
        .join(Movement.payment)
        .where(period.has(Movement.day))
        .order_by(Movement.day, Movement.id)
    )
    for key, day, kind, gateway, amount, symbol, on_invoice in read_in_batches(found):
        held_in = _MONEY_ACCOUNTS.get(gateway, "card")
        lines = ((held_in, amount), (_customer_account(on_invoice), -amount))
        yield Entry(day, f"M{key}", kind.value, lines, symbol)


def _write_offs(period: Period) -> Iterator[Entry]:
    found = (
        select(WriteOff.id, WriteOff.day, WriteOff.amount, Payment.variable_symbol)
        .join_from(WriteOff, Payment)
        .where(period.has(WriteOff.day))
        .order_by(WriteOff.day, WriteOff.id)
    )
    for key, day, amount, symbol in read_in_batches(found):
        lines = (("bad_debts", amount), ("receivables", -amount))
        yield Entry(day, f"W{key}", "write_off", lines, symbol)


def _deferrals(period: Period) -> Iterator[Entry]:
    """Yield the change of the deferred revenue at each month's end, and at the period's."""
    if (span := deferrals.find_span()) is None:
        return
    day = max(period.first, span[0]) - timedelta(days=1)
    before = deferrals.total_on(day)
    while day < min(period.last, span[1]):
        next_month = (day + timedelta(days=1)).replace(day=1) + timedelta(days=31)
        day = min(next_month.replace(day=1) - timedelta(days=1), period.last)
        change = deferrals.total_on(day) - before
        before += change
        yield Entry(day, f"D{day}", "deferral", (("revenue", change), ("deferred", -change)))

"""Invoice numbers, with no gap and no repeat.

A database sequence would leave a gap at each rollback. So the counter is a row, which is raised in
the transaction that issues the invoice and is undone with it. All sales wait for that one row, so
it is the last thing that a transaction locks: numbers are drawn just before the commit.
"""

import re
from typing import NamedTuple

from sqlalchemy import func, select

from portal.books.models import Invoice, InvoiceSeries
from portal.core import clock
from portal.core.db import MAX_ID, db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.sql import dialect_insert
from portal.core.transactions import before_commit, memo

CREDIT_NOTE_PREFIX = "CN-"
_NUMBER = re.compile(r"\{number.*?\}")


class Place(NamedTuple):
    series: str
    position: int


def number_at_commit(invoice: Invoice) -> None:
    """Have a new invoice numbered when the transaction ends."""
    waiting: list[Invoice] = memo().setdefault("invoices_to_number", [])
    if not waiting:
        before_commit(lambda: _number_all(waiting))
    waiting.append(invoice)


def _number_all(invoices: list[Invoice]) -> None:
    db.session.flush()
    # Always in the same order of series, or two transactions could wait for each other.
    for invoice in sorted(invoices, key=lambda each: (each.is_credit_note, each.id)):
        pattern = (CREDIT_NOTE_PREFIX if invoice.is_credit_note else "") + settings.invoice_number
        series = _series_of(pattern, invoice.day.year)
        position = _draw(series)
        number = pattern.format(year=invoice.day.year, number=position)
        invoice.number, invoice.series, invoice.position = number, series, position


def parse(number: str) -> Place:
    """Return the series and position of an invoice's or a credit note's number."""
    for pattern in (settings.invoice_number, CREDIT_NOTE_PREFIX + settings.invoice_number):
        shape = re.escape(_NUMBER.sub("#", pattern)).replace(r"\#", "(?P<position>[0-9]{1,9})")
        shape = shape.replace(r"\{year\}", "(?P<year>[0-9]{4})", 1)
        shape = shape.replace(r"\{year\}", "(?P=year)")
        if found := re.fullmatch(shape, number):
            year = int(found.groupdict().get("year", 0))
            if year <= clock.today().year:
                return Place(_series_of(pattern, year), int(found["position"]))
    example = settings.invoice_number.format(year=clock.today().year, number=123)
    message = _(
        "“%(number)s” is no number of this site's, such as %(example)s.",
        number=number,
        example=example,
    )
    raise Invalid(message)


def find_highest(series: str, *, until_id: int = MAX_ID) -> int:
    """Return the highest position that an invoice of this series has, or 0."""
    of_series = (Invoice.series == series) & (Invoice.id <= until_id)
    return db.session.scalar(select(func.max(Invoice.position)).where(of_series)) or 0


def skip_to(place: Place) -> None:
    """Make a series go on after this place, since a restore has lost the invoices up to it.

    A lower place takes that back, as far as no invoice has been issued since.
    """
    last = _draw(place.series, count=0)
    counter = db.session.get_one(InvoiceSeries, place.series, populate_existing=True)
    counter.last = max(place.position, find_highest(place.series))
    counter.skipped += counter.last - last


def _series_of(pattern: str, year: int) -> str:
    # Padding is no part of the series' name, so that changing it does not start again at 1.
    return _NUMBER.sub("#", pattern).format(year=year)


def _draw(series: str, count: int = 1) -> int:
    """Lock a series, raise its counter, and return that."""
    first = dialect_insert(InvoiceSeries).values(name=series, last=count)
    raised = first.on_conflict_do_update(
        index_elements=[InvoiceSeries.name], set_={"last": InvoiceSeries.last + count}
    )
    return db.session.execute(raised.returning(InvoiceSeries.last)).scalar_one()

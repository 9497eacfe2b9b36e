"""Invoice numbers, with no gap and no repeat.

A database sequence would leave a gap at each rollback. So the counter is a row, which is raised in
the transaction that issues the invoice and is undone with it. All sales wait for that one row, so
it is the last thing that a transaction locks: numbers are drawn just before the commit.
"""

import re

from portal.books.models import Invoice, InvoiceSeries
from portal.core.db import db
from portal.core.settings import settings
from portal.core.statements import dialect_insert
from portal.core.transactions import before_commit, memo

CREDIT_NOTE_PREFIX = "CN-"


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
        # Padding is no part of the series' name, so that changing it does not start again at 1.
        series = re.sub(r"\{number.*?\}", "#", pattern).format(year=invoice.day.year)
        position = _draw(series)
        number = pattern.format(year=invoice.day.year, number=position)
        invoice.number, invoice.series, invoice.position = number, series, position


def _draw(series: str) -> int:
    first = dialect_insert(InvoiceSeries).values(name=series, last=1)
    raised = first.on_conflict_do_update(
        index_elements=[InvoiceSeries.name], set_={"last": InvoiceSeries.last + 1}
    )
    return db.session.execute(raised.returning(InvoiceSeries.last)).scalar_one()

"""Reading the books back for a period: sales by VAT rate, movements of money, and invoices.

Sales are added up by the database, and the lists are read in batches, so a report's memory does not
grow with its period.
"""

import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import Select, func, select, tuple_

from portal.books import pdf, ubl
from portal.books.models import Invoice, Sale
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.payments.models import Movement, Payment

_BATCH = 1000


@dataclass(frozen=True)
class Period:
    """Days on the site's clock, both ends included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise Invalid(_("The last day must not be before the first."), field="to")


class SalesRow(NamedTuple):
    country: str | None
    vat: Decimal
    net: int
    gross: int

    @property
    def tax(self) -> int:
        return self.gross - self.net


def sales(period: Period) -> list[SalesRow]:
    """Return the period's revenue for each country and VAT rate, less the period's refunds."""
    totals = (
        select(Sale.country, Sale.vat, func.sum(Sale.net), func.sum(Sale.gross))
        .where(Sale.day.between(period.first, period.last))
        .group_by(Sale.country, Sale.vat)
    )
    sums: defaultdict[tuple[str, Decimal], list[int]] = defaultdict(lambda: [0, 0])
    for country, vat, net, gross in db.session.execute(totals):
        own = sums[country or settings.seller_country or "", vat]
        own[0], own[1] = own[0] + int(net), own[1] + int(gross)
    return [SalesRow(country or None, vat, *own) for (country, vat), own in sorted(sums.items())]


def select_movements(period: Period) -> Select[*tuple[Any, ...]]:
    """Select the period's movements as plain columns, by day and then as they were recorded."""
    columns = (Movement.day, Payment.variable_symbol, Movement.kind, Movement.gateway)
    further = (Movement.amount, Payment.currency, Movement.reference, Movement.is_day_estimated)
    return (
        select(*columns, *further)
        .join(Movement.payment)
        .where(Movement.day.between(period.first, period.last))
        .order_by(Movement.day, Movement.id)
    )


def movements(period: Period) -> Iterator[Any]:
    yield from db.session.execute(select_movements(period).execution_options(yield_per=_BATCH))


def total_of_movements(period: Period) -> int:
    total = select(func.sum(Movement.amount)).where(Movement.day.between(period.first, period.last))
    return int(db.session.scalar(total) or 0)


def count_invoices(period: Period) -> int:
    count = select(func.count()).where(Invoice.day.between(period.first, period.last))
    return db.session.scalars(count).one()


def invoices(period: Period) -> Iterator[Invoice]:
    """Yield the invoices and credit notes that were issued in the period."""
    position = (period.first, 0)
    ordered = select(Invoice).order_by(Invoice.day, Invoice.id).limit(100)
    while batch := db.session.scalars(
        ordered.where(tuple_(Invoice.day, Invoice.id) > position, Invoice.day <= period.last)
    ).all():
        position = (batch[-1].day, batch[-1].id)
        yield from batch


class _Chunks(list[bytes]):
    """A file that only collects what is written to it, so that a zip can be sent as it grows."""

    def write(self, data: bytes) -> int:
        self.append(bytes(data))
        return len(data)

    def flush(self) -> None:
        pass

    def take(self) -> bytes:
        taken = b"".join(self)
        self.clear()
        return taken


def archive(period: Period) -> Iterator[bytes]:
    """Yield a zip of the period's invoices as PDF and XML: one piece for each, and then its end."""
    chunks: Any = _Chunks()
    with zipfile.ZipFile(chunks, "w", zipfile.ZIP_DEFLATED) as zipped:
        for invoice in invoices(period):
            for file in (pdf.pdf(invoice), ubl.xml(invoice)):
                zipped.writestr(file.name, file.content)
            yield chunks.take()
    yield chunks.take()

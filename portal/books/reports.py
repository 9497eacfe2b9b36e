"""Reading the books back for a period: sales by VAT rate, movements of money, and invoices.

Sales are added up by the database, and the lists are read in batches, so a report's memory does not
grow with its period.
"""

from collections import defaultdict
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, func, select, tuple_
from sqlalchemy.orm import InstrumentedAttribute, selectinload

from portal.books import pdf, ubl
from portal.books.models import Invoice, Sale
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output.zips import GrowingZip
from portal.core.settings import settings
from portal.core.sql import read_in_batches
from portal.payments.models import Movement, Payment


@dataclass(frozen=True)
class Period:
    """Days on the site's clock, both ends included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.last < self.first:
            raise Invalid(_("The last day must not be before the first."), field="to")

    def has(self, day: InstrumentedAttribute[date]) -> ColumnElement[bool]:
        return day.between(self.first, self.last)


class By(StrEnum):
    """Which of a document's days puts it in a period."""

    ISSUE_DAY = "issue-day"
    TAX_DAY = "tax-day"

    def column(self) -> InstrumentedAttribute[date]:
        return Invoice.tax_day if self is By.TAX_DAY else Invoice.day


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
        .where(period.has(Sale.day))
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
        .where(period.has(Movement.day))
        .order_by(Movement.day, Movement.id)
    )


def movements(period: Period) -> Iterator[Any]:
    return read_in_batches(select_movements(period))


def count_invoices(period: Period, by: By = By.ISSUE_DAY) -> int:
    return db.session.scalars(select(func.count()).where(period.has(by.column()))).one()


def invoices(period: Period, by: By = By.ISSUE_DAY) -> Iterator[Invoice]:
    """Yield the period's invoices and credit notes, each with the one that it corrects."""
    position = (period.first, 0)
    day = by.column()
    ordered = select(Invoice).where(day <= period.last).order_by(day, Invoice.id).limit(100)
    ordered = ordered.options(selectinload(Invoice.corrects))
    while batch := db.session.scalars(ordered.where(tuple_(day, Invoice.id) > position)).all():
        position = (getattr(batch[-1], day.key), batch[-1].id)
        yield from batch


def archive(period: Period, by: By = By.ISSUE_DAY) -> Generator[bytes, None, None]:
    """Yield a zip of the period's invoices as PDF and XML: one piece for each, and then its end."""
    with GrowingZip() as zipped:
        for invoice in invoices(period, by):
            for file in (pdf.pdf(invoice), ubl.xml(invoice)):
                zipped.writestr(file.name, file.content)
            yield zipped.take()
    yield zipped.take()

"""The import's steps in their order, and the report of what became of each row."""

from collections.abc import Iterator
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, func, select

from portal.core.db import db
from portal.remp import (
    addresses,
    cards,
    catalog,
    customers,
    families,
    gifts,
    payments,
    steps,
    subscriptions,
)
from portal.remp.models import ImportedRow
from portal.remp.remarks import SENTENCES, Remark
from portal.remp.source import Source
from portal.remp.steps import Step


def list_steps(source: Source, zone: ZoneInfo) -> Iterator[Step]:
    """Yield the steps. Run each before taking the next, which builds on its rows."""
    yield catalog.access_step(source)
    yield catalog.types_step(catalog.read_types(source))
    products = catalog.find_products(catalog.read_types(source))
    yield customers.users_step(source)
    yield customers.tokens_step(source)
    yield subscriptions.step(source, products)
    yield families.step(source, products, zone)
    yield families.stray_requests_step(source)
    yield payments.step(source, products, zone)
    yield gifts.step(source, products, zone)
    yield addresses.step(source)
    yield cards.step(source, products)


class Outcome(NamedTuple):
    """What became of one of REMP's rows, and one reason for that, if there is any."""

    table: str
    remp_id: int
    portal_id: int | None
    result: str  # "brought", "adjusted" or "left".
    reason: str | None
    message: str | None
    detail: str | None


def count(step_name: str) -> dict[str, int]:
    """Return how many of a step's rows are here, how many of those were adjusted, and the rest."""
    is_adjusted = ~ImportedRow.is_left & ImportedRow.remarks.is_not(None)
    counted = (
        func.count().filter(each)
        for each in (~ImportedRow.is_left, is_adjusted, ImportedRow.is_left)
    )
    row = db.session.execute(select(*counted).where(ImportedRow.step == step_name)).one()
    return dict(zip(("brought", "adjusted", "left"), row, strict=True))


def list_outcomes(step_name: str, *, plain_too: bool) -> Iterator[Outcome]:
    """Yield an outcome for each remark on a step's rows, and with `plain_too` for the rest."""
    wanted: list[ColumnElement[bool]] = [] if plain_too else [ImportedRow.remarks.is_not(None)]
    own = select(steps.table_of(ImportedRow)).where(ImportedRow.step == step_name, *wanted)
    row: Any
    for row in db.session.execute(
        own.order_by(ImportedRow.remp_id).execution_options(yield_per=2000)
    ):
        result = "left" if row.is_left else "adjusted" if row.remarks else "brought"
        for reason, detail in row.remarks or [(None, None)]:
            message = reason and str(SENTENCES[Remark(reason)])
            yield Outcome(
                step_name, row.remp_id, row.target_id, result, reason, message, detail or None
            )

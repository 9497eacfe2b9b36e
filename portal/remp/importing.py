"""The import's steps in their order, and the report of what became of each row."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from sqlalchemy import ColumnElement, func, select

from portal.core.db import db
from portal.core.text import EMAIL_LENGTH
from portal.core.transactions import transaction
from portal.orders import first_time
from portal.remp import (
    addresses,
    catalog,
    customers,
    families,
    gifts,
    payments,
    plans,
    steps,
    subscriptions,
)
from portal.remp.models import ImportedRow
from portal.remp.remarks import SENTENCES, Remark
from portal.remp.renewals import cards
from portal.remp.source import BATCH, Source
from portal.remp.steps import Step

# The table and column that name a step's rows. Those of the other steps go by their user's address.
_NAMED_BY = {
    "content_access": ("content_access", "name"),
    "subscription_types": ("subscription_types", "name"),
    "users": ("users", "email"),
    "families": ("users", "email"),
    "payment_gift_coupons": ("payment_gift_coupons", "email"),
}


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
    plans.adopt()
    with transaction():
        first_time.mark_earlier_customers()
    yield cards.step(source, products)


class Outcome(NamedTuple):
    """What became of one of REMP's rows, and one reason for that, if there is any."""

    table: str
    remp_id: int
    about: str | None  # Its customer's email address in REMP, or its code.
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


def list_outcomes(source: Source, step_name: str, *, plain_too: bool) -> Iterator[Outcome]:
    """Yield an outcome for each remark on a step's rows, and with `plain_too` for the rest."""
    wanted: list[ColumnElement[bool]] = [] if plain_too else [ImportedRow.remarks.is_not(None)]
    own = select(steps.table_of(ImportedRow)).where(ImportedRow.step == step_name, *wanted)
    found = db.session.execute(own.order_by(ImportedRow.remp_id).execution_options(yield_per=BATCH))
    rows: Sequence[Any]
    for rows in found.partitions():
        names = _read_names(source, step_name, [row.remp_id for row in rows])
        for row in rows:
            about = steps.text_of(names.get(row.remp_id), EMAIL_LENGTH)
            result = "left" if row.is_left else "adjusted" if row.remarks else "brought"
            for reason, detail in row.remarks or [(None, None)]:
                remark = (reason, reason and str(SENTENCES[Remark(reason)]), detail or None)
                yield Outcome(step_name, row.remp_id, about, row.target_id, result, *remark)


def _read_names(source: Source, step_name: str, ids: list[int]) -> dict[int, str]:
    """Return what people know these rows by. It is read from REMP, and never stored here."""
    if step_name in _NAMED_BY:
        table, column = _NAMED_BY[step_name]
        return {key: row[column] for key, row in source.by_id(table, column, ids).items()}
    owners = {key: row["user_id"] for key, row in source.by_id(step_name, "user_id", ids).items()}
    users = source.by_id("users", "email", owners.values())
    return {key: users[owner]["email"] for key, owner in owners.items() if owner in users}

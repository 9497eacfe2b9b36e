"""A value that changes whenever anything that the shop shows does, however it was changed."""

from functools import reduce

from sqlalchemy import ColumnElement, Table, Text, cast, func, literal_column, select, union_all

from portal.catalog.models import (
    ChildOption,
    ContentAccess,
    FamilyType,
    ShopFront,
    SubscriptionType,
)
from portal.core.db import Base
from portal.core.sql import rows_of

_BETWEEN = literal_column("'\x1f'", Text)  # No catalog text holds a control character.


def _row_as_text(table: Table) -> ColumnElement[str]:
    values: list[ColumnElement[str]] = [
        func.coalesce(cast(column, Text), literal_column("''")) for column in table.columns
    ]
    return reduce(lambda text, value: text + _BETWEEN + value, values)


_EVERY_ROW = union_all(
    *(
        select(_row_as_text(Base.metadata.tables[model.__tablename__]))
        for model in (ContentAccess, SubscriptionType, FamilyType, ChildOption, ShopFront)
    )
)
_AS_ONE_TEXT = select(func.aggregate_strings(_EVERY_ROW.subquery().c[0], "\x1e"))


def read() -> str:
    """Return the whole catalog as one text, which costs a tenth of loading it as objects."""
    return str(rows_of(_AS_ONE_TEXT)[0][0])

"""The `count` and `items` fields that the payment and subscription endpoints both take."""

from typing import Annotated

from pydantic import BaseModel, Field

from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input.fields import Amount, Name, Rate, Whole
from portal.family.seating import Line


class Item(BaseModel):
    """One line of an order: a subscription type, with an optional count, unit price and name."""

    subscription_type_code: str
    count: Whole | None = None
    price: Amount | None = None
    name: Name | None = None
    vat: Rate | None = None


class Counted(BaseModel):
    """A request that gives either a `count` of seats or a list of `items`."""

    count: Whole | None = None
    items: Annotated[list[Item], Field(max_length=100)] = []

    def lines(self, ordered: SubscriptionType, *, are_net: bool = False) -> list[Line]:
        """Return the order's lines: one for each item, or else a single one with `count`."""
        if not self.items:
            return [Line(ordered, self.count)]
        if self.count is not None:
            raise Invalid(_("Give either a count or items, not both."), field="count")
        return [_line(item, f"items[{n}].", are_net) for n, item in enumerate(self.items)]


def _line(item: Item, prefix: str, is_net: bool) -> Line:
    item_type = lookup.get(item.subscription_type_code, field=f"{prefix}subscription_type_code")
    return Line(item_type, item.count, item.price, item.name, item.vat, is_net, field_prefix=prefix)

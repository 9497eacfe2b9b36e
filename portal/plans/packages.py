"""A package is what one period gives: a type for a length of time, with its seats."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core.columns import Document
from portal.core.errors import Invalid
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.core.length import Length
from portal.family.seating import Line, Seating, choose_seating


@dataclass(frozen=True)
class Package:
    """What one grant gives: a type for a length of time, with its seats if it is a parent."""

    type: SubscriptionType
    length: Length
    seats: Seating | None
    extension: Extension | None = None  # An extension method to use in place of the type's own.


class HoldsPackage:
    """A mixin with the columns of a row that names a package: an order, a gift or a plan."""

    type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))
    length: Mapped[Length]
    seats: Mapped[Seating | None] = mapped_column(Document(Seating))

    @declared_attr
    def type(self) -> Mapped[SubscriptionType]:
        return relationship()

    @property
    def package(self) -> Package:
        return Package(self.type, self.length, self.seats)

    @package.setter
    def package(self, package: Package) -> None:
        self.type, self.type_id = package.type, package.type.id
        self.length, self.seats = package.length, package.seats


def package_for(subscription_type: SubscriptionType, lines: Sequence[Line] = ()) -> Package:
    """Return the package that the catalog gives today for this type and these counts.

    Raise `Invalid` for a child type, which comes only with a seat.
    """
    if subscription_type.length is None or lookup.is_child(subscription_type):
        raise Invalid(
            _(
                "“%(name)s” is a child type: it comes only with a seat.",
                name=subscription_type.name,
            ),
            field="subscription_type_code",
        )
    return Package(
        subscription_type, subscription_type.length, choose_seating(subscription_type, lines)
    )

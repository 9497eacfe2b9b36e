"""Working out from the catalog which seats a parent subscription gets, and under what rules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any

from pydantic import AwareDatetime, BaseModel, ConfigDict

from portal.catalog import lookup
from portal.catalog.models import (
    MAX_SEATS,
    MOST_SEATS_OF_A_HOUSEHOLD,
    FamilyType,
    Sizing,
    SubscriptionType,
)
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.input.fields import WrittenLength
from portal.core.length import Length, Unit
from portal.core.output import formats
from portal.subscriptions.models import Kind


class Seating(BaseModel):
    """The number of seats of each child type in a term, and the rules for them.

    It is copied from the catalog when the order is entered, so that later catalog edits change
    nothing that was sold.
    """

    model_config = ConfigDict(frozen=True)

    counts: dict[int, int]  # By the id of the child type.
    # A site licence. Its one count is the most that a term can have, and `seats.make_room` opens
    # them as people come.
    is_unlimited: bool = False
    # If the seats are passes, one of these is set.
    pass_days: int | None
    pass_until: AwareDatetime | None = None
    is_paid: bool
    is_paid_by_type: dict[int, bool] = {}  # For the child types that differ from `is_paid`.
    link_lifetime: WrittenLength | None
    swaps_per_term: int | None
    grace: WrittenLength | None

    @property
    def total(self) -> int:
        return sum(self.counts.values())

    @property
    def sold(self) -> int:
        """The number of seats that was agreed on, which for a site licence is none."""
        return 0 if self.is_unlimited else self.total

    @property
    def has_passes(self) -> bool:
        return bool(self.pass_days or self.pass_until)

    @property
    def have_passes_ended(self) -> bool:
        return self.pass_until is not None and self.pass_until <= clock.now()

    def is_organisations(self, parent_type: SubscriptionType) -> bool:
        """Tell whether a term of this type with these seats is an organisation's."""
        is_by_the_seat = parent_type.sizing in (Sizing.DYNAMIC, Sizing.CUSTOM)
        return not self.has_passes and (is_by_the_seat or self.total > MOST_SEATS_OF_A_HOUSEHOLD)

    def type_or_first(self, type_id: int | None) -> int:
        """Return this child type's id if there are seats of it, and else the first type's."""
        return type_id if type_id in self.counts else next(iter(self.counts))

    def end_of_pass(self, start: datetime) -> datetime:
        return self.pass_until or clock.add(start, Length(self.pass_days or 0, Unit.DAY))

    def child_of(self, type_id: int, start: datetime, end: datetime) -> dict[str, Any]:
        """Return the column values of the child subscription that a seat gives if taken now.

        `start` and `end` are the term's dates. A pass ignores them, and runs from now.
        """
        now = clock.now()
        if self.has_passes:
            start = now
            end = self.end_of_pass(now)
        return {
            "type_id": type_id,
            "kind": Kind.FAMILY,
            "is_paid": self.is_paid_by_type.get(type_id, self.is_paid),
            "start_at": start,
            "end_at": end,
            "created_at": now,
        }


@dataclass(frozen=True)
class Line:
    """One item of a requested order: a count of a child type, or of the ordered type itself."""

    type: SubscriptionType
    count: int | None = None
    price: int | None = None
    name: str | None = None
    vat: Decimal | None = None
    is_net: bool = False  # Whether it is priced without VAT.
    field_prefix: str = ""  # This line's path in the caller's input, for errors to point at.

    def invalid(self, field: str, message: str) -> Invalid:
        """Return an error that points at a field of this line."""
        return Invalid(message, field=self.field_prefix + field)


def choose_seating(parent: SubscriptionType, lines: Sequence[Line] = ()) -> Seating | None:
    """Check the requested counts against the type, and return the seating that they make.

    Return None for a type without seats.
    """
    family = parent.family
    if family and family.sizing is Sizing.CUSTOM:
        counts = _custom_counts(family, lines)
    else:
        line = _only_line(parent, lines)
        if parent.sizing is not Sizing.DYNAMIC and line.count not in (None, 1):
            raise line.invalid("count", _("The count of this type cannot be chosen."))
        if family is None:
            return None
        counts = {family.children[0].child_type_id: family.count or _seat_count(line)}
    return Seating(
        counts=counts,
        is_unlimited=family.is_unlimited,
        pass_days=family.days,
        pass_until=family.ends_at,
        is_paid=family.is_paid,
        is_paid_by_type={
            e.child_type_id: e.is_paid for e in family.children if e.is_paid is not None
        },
        link_lifetime=family.link_lifetime,
        swaps_per_term=family.swaps_per_term,
        grace=family.grace,
    )


def _only_line(parent: SubscriptionType, lines: Sequence[Line]) -> Line:
    if len(lines) > 1 or any(line.type is not parent for line in lines):
        raise Invalid(_("Only a custom type takes items of other types."), field="items")
    return lines[0] if lines else Line(parent)


def _custom_counts(family: FamilyType, lines: Sequence[Line]) -> dict[int, int]:
    """Return the seats that the lines ask of a custom type, by the id of the child type."""
    if not lines or any(line.type.id == family.parent_type_id for line in lines):
        raise Invalid(_("Give a count for at least one child type."), field="items")
    offered = {option.child_type_id for option in family.children}
    counts: Counter[int] = Counter()
    for line in lines:
        if line.type.id not in offered:
            raise line.invalid(
                "subscription_type_code",
                _("“%(code)s” is not one of this type's child types.", code=line.type.code),
            )
        counts[line.type.id] += _seat_count(line)
    if counts.total() > MAX_SEATS:
        raise Invalid(
            _("The counts add up to more than %(max)s seats.", max=formats.number(MAX_SEATS)),
            field="items",
        )
    return dict(counts)


def _seat_count(line: Line) -> int:
    if line.count is None or not 1 <= line.count <= MAX_SEATS:
        raise line.invalid(
            "count", _("Give a number from 1 to %(max)s.", max=formats.number(MAX_SEATS))
        )
    return line.count


def adds_to_parent(parent_type: SubscriptionType, child_type_id: int) -> bool:
    """Return whether the parent type gives no access, or lacks some of the child type's."""
    own_access = set(parent_type.access)
    return not own_access or not own_access.issuperset(lookup.get_by_id(child_type_id).access)

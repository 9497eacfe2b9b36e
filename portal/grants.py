"""How anything above starts or changes a subscription, so that seats always follow."""

from collections.abc import Sequence
from dataclasses import dataclass

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import add, lock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.length import Length
from portal.family import terms
from portal.family.plans import Line, SeatPlan, plan_seats
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import AUTOMATIC, Dates


@dataclass(frozen=True)
class Package:
    """What one grant gives: a type for a length of time, with its seats if it is a parent."""

    type: SubscriptionType
    length: Length
    seats: SeatPlan | None


def package(subscription_type: SubscriptionType, lines: Sequence[Line] = ()) -> Package:
    """What the catalog gives for this type and these counts today."""
    if subscription_type.length is None or lookup.is_child(subscription_type):
        raise Invalid(
            _(
                "“%(name)s” is a child type: it comes only with a seat.",
                name=subscription_type.name,
            ),
            field="subscription_type_code",
        )
    return Package(
        subscription_type, subscription_type.length, plan_seats(subscription_type, lines)
    )


def grant(
    user: User,
    what: Package,
    *,
    by: Actor,
    dates: Dates = AUTOMATIC,
    kind: Kind = Kind.REGULAR,
    is_paid: bool = True,
) -> Subscription:
    if kind is Kind.FAMILY:
        raise Invalid(_("Only a seat gives a subscription of the type “family”."), field="type")
    lock(user)  # Two grants at once must queue, so the second has to see the first.
    start = dates.start or extension.first_start(
        what.type.extension, what.type, periods.held_by(user), clock.now()
    )
    period = Dates(start, dates.end or clock.add(start, what.length))
    subscription = add(
        Subscription(
            user=user,
            type=what.type,
            kind=kind,
            is_paid=is_paid,
            start_at=period.start,
            end_at=period.end,
        )
    )
    if what.seats:
        terms.start_family(subscription, what.seats, by=by)
    return subscription

"""What an order would do if it were paid now, for people to see beforehand."""

from dataclasses import dataclass, replace

from portal import grants
from portal.accounts.models import User
from portal.core import clock
from portal.family.renewing import renewal
from portal.family.renewing.renewal import DEFAULT_RENEWAL, RenewalOptions, Room
from portal.grants import Placement
from portal.orders import grace
from portal.plans.packages import Package
from portal.subscriptions.periods import AUTOMATIC, Dates


@dataclass(frozen=True)
class Forecast:
    """The dates and family that an order would get, and whether the members would fit."""

    placement: Placement
    room: Room | None  # None unless members are carried over.


def forecast(
    user: User,
    package: Package,
    dates: Dates = AUTOMATIC,
    renewal_options: RenewalOptions = DEFAULT_RENEWAL,
) -> Forecast:
    """Work out what granting the package to the user now would do, without changing anything."""
    placed = grants.find_placement(user, package, dates.not_before(clock.now()), renewal_options)
    if dates.start is None and (unpaid := grace.find_paid_by(placed, package)):
        start = unpaid.start_at
        placed = replace(placed, start=start, end=grace.full_end(unpaid, package))
    if placed.family and package.seats and renewal_options.carry_over:
        return Forecast(placed, renewal.room_in(package.type, package.seats, placed.family))
    return Forecast(placed, None)

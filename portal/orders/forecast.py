"""What an order would do if it were paid now, for people to see beforehand."""

from dataclasses import dataclass

from portal import grants
from portal.accounts.models import User
from portal.core import clock
from portal.family import renewal
from portal.family.renewal import NO_WISHES, Room, Wishes
from portal.grants import Package, Placement
from portal.subscriptions.periods import AUTOMATIC, Dates


@dataclass(frozen=True)
class Forecast:
    placement: Placement
    room: Room | None  # None unless members are carried over.


def forecast(
    user: User, what: Package, dates: Dates = AUTOMATIC, wishes: Wishes = NO_WISHES
) -> Forecast:
    placed = grants.place(user, what, dates.not_before(clock.now()), wishes)
    if placed.family and what.seats and wishes.carry_over:
        return Forecast(placed, renewal.room_in(what.seats, placed.family))
    return Forecast(placed, None)

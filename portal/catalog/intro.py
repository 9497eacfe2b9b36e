"""An intro is what a first-time customer starts with: a free trial, or an introductory price."""

from typing import Self

from pydantic import BaseModel, ConfigDict

from portal.catalog.models import SubscriptionType
from portal.core.input.fields import WrittenLength
from portal.core.settings import settings


class Intro(BaseModel):
    """One period of an intro, as orders and plans keep it. No edit of the catalog reaches it."""

    model_config = ConfigDict(frozen=True)

    type_id: int
    trial: WrittenLength | None = None
    price: int = 0  # For one seat, if the type is sold by the seat.
    periods: int = 1
    number: int = 1  # Which of those this one is.

    @classmethod
    def of(cls, offered: SubscriptionType) -> Self | None:
        """Return the first period of the type's intro. A trial needs a site that takes cards."""
        if offered.trial and settings.takes_cards:
            return cls(type_id=offered.id, trial=offered.trial)
        if offered.intro_price and offered.intro_periods:
            return cls(type_id=offered.id, price=offered.intro_price, periods=offered.intro_periods)
        return None

    @property
    def is_first(self) -> bool:
        return self.number == 1

    @property
    def periods_left(self) -> int:
        """How many more periods have the introductory price."""
        return self.periods - self.number

    def following(self, ordered: SubscriptionType) -> Self | None:
        """Return the intro's next period, if it has one and the plan goes on with its type."""
        goes_on = self.periods_left and ordered.id == self.type_id
        return self.model_copy(update={"number": self.number + 1}) if goes_on else None

"""What a customer was promised, as orders and renewals keep it. No catalog edit reaches these."""

from datetime import datetime
from decimal import Decimal

from pydantic import BaseModel, ConfigDict

from portal.core import money
from portal.core.fields import WrittenLength


class _Snapshot(BaseModel):
    model_config = ConfigDict(frozen=True)


class DiscountTerms(_Snapshot):
    """A discount code as it stood when an order used it."""

    id: int
    code: str
    percent: Decimal | None
    amount: int | None
    renewals: bool

    def off(self, price: int) -> int:
        """Return how much comes off a price."""
        if self.percent:
            return money.fraction(price, int(self.percent * 100), 100 * 100)
        return min(self.amount or 0, price)

    def lasts_for(self, price: int) -> bool:
        """Tell whether a renewal at this price keeps the discount. None is ever for nothing."""
        return self.renewals and self.off(price) < price


class AcceptedTerms(_Snapshot):
    """What stood beside the order button, and when the buyer pressed it."""

    accepted_at: datetime
    locale: str
    total: int
    length: WrittenLength | None  # None for added seats, which end with their term.
    next_amount: int | None  # These two are None unless the order renews.
    next_charge_at: datetime | None
    terms_url: str | None
    privacy_url: str | None
    withdrawal_days: int


class PriceChange(_Snapshot):
    """A move of one automatic renewal to other prices."""

    unit_prices: dict[int, int]  # By the id of the item's type.
    starts_at: datetime  # It applies to the charges from then on.
    needs_consent: bool
    told_at: datetime | None = None
    agreed_at: datetime | None = None

    @property
    def awaits_consent(self) -> bool:
        return self.told_at is not None and self.needs_consent and self.agreed_at is None

    def applies_to_charge(self, at: datetime) -> bool:
        return self.told_at is not None and not self.awaits_consent and at >= self.starts_at

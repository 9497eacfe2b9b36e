"""A discount as orders and plans keep it. No edit of its code reaches these copies."""

from decimal import Decimal

from pydantic import BaseModel, ConfigDict

from portal.core import money


class AgreedDiscount(BaseModel):
    """A discount code as it stood when an order used it."""

    model_config = ConfigDict(frozen=True)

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

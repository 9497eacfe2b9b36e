"""The VAT in a set of items, and sharing an amount over its rates.

Net and tax are worked out once for each rate, from that rate's gross total. Rounding each of 1,000
seats by itself would be off by euros, and an e-invoice with such totals is refused.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from portal.core import money
from portal.payments.models import PaymentItem

Key = TypeVar("Key")


class RateTotal(NamedTuple):
    """What was sold at one VAT rate, in minor units."""

    vat: Decimal
    net: int
    gross: int

    @property
    def tax(self) -> int:
        return self.gross - self.net

    def negated(self) -> "RateTotal":
        return RateTotal(self.vat, -self.net, -self.gross)


def from_gross(vat: Decimal, gross: int) -> RateTotal:
    return RateTotal(vat, money.without_vat(gross, vat), gross)


def gross_by_rate(items: Iterable[PaymentItem]) -> dict[Decimal, int]:
    gross: Counter[Decimal] = Counter()
    for item in items:
        gross[item.vat] += item.total
    return dict(sorted(gross.items()))


def totals_by_rate(items: Iterable[PaymentItem]) -> list[RateTotal]:
    """Return one total for each VAT rate among the items, the lowest rate first."""
    return [from_gross(vat, gross) for vat, gross in gross_by_rate(items).items()]


def share(amount: int, weights: Mapping[Key, int]) -> dict[Key, int]:
    """Split an amount in proportion to the weights, so that the parts add up to it exactly.

    Each part is rounded down, and the units left over go to the parts that lost the most by that.
    The weights must add up to more than zero.
    """
    whole = sum(weights.values())
    parts = {key: amount * weight // whole for key, weight in weights.items()}
    by_loss = sorted(weights, key=lambda key: amount * weights[key] % whole, reverse=True)
    for key in by_loss[: amount - sum(parts.values())]:
        parts[key] += 1
    return parts


def round_net_prices(items: Iterable[PaymentItem]) -> None:
    """Round the items that have net prices, so that each rate's VAT is that of its net total."""
    nets: Counter[Decimal] = Counter()
    for item in items:
        if item.net_price is not None:
            before = money.with_vat(nets[item.vat], item.vat)
            nets[item.vat] += item.count * item.net_price
            gross = money.with_vat(nets[item.vat], item.vat) - before
            item.rounding = gross - item.count * item.price


def are_net(items: Iterable[PaymentItem]) -> bool:
    """Tell whether these items were priced without VAT, and so are shown that way."""
    return any(item.net_price is not None for item in items)


def net_total(item: PaymentItem) -> int:
    if item.net_price is None:
        return money.without_vat(item.total, item.vat)
    return item.count * item.net_price

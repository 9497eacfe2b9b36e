"""Making sure that an order costs what its page showed, by a stamp that the form posts back."""

from hashlib import sha256

from flask import request

from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.output import formats
from portal.orders.prices.pricing import PricedOrder
from portal.payments.models import ItemType

_INTRO = "intro"


def make(priced: PricedOrder, price_list: object) -> str:
    """Return a page's stamp.

    Its words are a hash of the price list, a hash of the chosen items, their total, and a mark if
    that is an intro's.
    """
    chosen = [(item.subscription_type_id, item.count, item.type) for item in priced.items]
    chosen.append((priced.discount.id if priced.discount else 0, 0, ItemType.DISCOUNT))
    parts = (sha256(repr(each).encode()).hexdigest()[:12] for each in (price_list, chosen))
    return " ".join([*parts, str(priced.total), *([_INTRO] if priced.intro else [])])


def require_as_shown(priced: PricedOrder, price_list: object) -> None:
    """Raise `Conflict` if the price has changed since the buyer's page was rendered."""
    shown = request.form.get("shown", "").split()
    actual = make(priced, price_list).split()
    # Without JavaScript, the total on the page may be that of an earlier choice. So totals are
    # compared only if the choice is the same, and price lists otherwise.
    is_same_choice = shown[1:2] == actual[1:2]
    is_other = shown and (shown[2:] != actual[2:] if is_same_choice else shown[0] != actual[0])
    if is_other or (_INTRO in shown and not priced.intro):
        total = formats.amount(priced.total)
        raise Conflict(
            _(
                "The price has changed. The total is now %(total)s. Nothing is ordered yet.",
                total=total,
            )
        )

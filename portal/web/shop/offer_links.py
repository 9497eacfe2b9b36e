"""Discount codes in the shop: one that is typed, and one that an offer link brought."""

from contextlib import suppress

from flask import flash, request, session

from portal.accounts import throttles
from portal.catalog import discounts
from portal.catalog.models import Discount
from portal.core.transactions import transaction
from portal.http import client
from portal.orders.prices import discounting
from portal.orders.prices.discounting import DiscountInvalid, UnknownCode

_KEY = "discount"


def look_up(code: str) -> Discount:
    """Return the discount with a code that a visitor gave, counting a wrong one as a guess."""
    sender = client.address()
    try:
        throttles.DISCOUNTS_BY_CLIENT.check(sender)
        return discounting.get(code)
    except throttles.Throttled as error:  # The order form must stay usable without a code.
        raise DiscountInvalid(error.message) from None
    except UnknownCode:
        # A live form sends the same wrong code with every key that is pressed in another field.
        with suppress(throttles.Throttled), transaction():
            throttles.SAME_CODE.spend((sender, code))
            throttles.DISCOUNTS_BY_CLIENT.count(sender)
        raise


def note_link() -> None:
    """Keep the code of `?discount=CODE` for this browser's next order."""
    if request.method == "GET" and (code := request.args.get("discount", "")[:100]):
        try:
            discount = look_up(code)
            discounting.require_valid_now(discount)
            session[_KEY] = discount.code
        except DiscountInvalid as error:
            flash(error.message, "bad")


def find_kept() -> Discount | None:
    """Return the discount that an offer link brought, while it can be used."""
    discount = discounts.find(session[_KEY]) if _KEY in session else None
    try:
        if discount:
            discounting.require_valid_now(discount)
    except DiscountInvalid:
        return None
    return discount


def forget() -> None:
    session.pop(_KEY, None)

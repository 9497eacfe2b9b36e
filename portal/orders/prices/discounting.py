"""Taking a discount or an intro off an order, and holding a code to its limits.

An order holds one use of its code until it is canceled or lapses. A renewal that keeps its plan's
discount uses none.
"""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import BigInteger, Select, cast, func, select

from portal.accounts.models import User
from portal.catalog import discounts
from portal.catalog.agreed_discount import AgreedDiscount
from portal.catalog.intro import Intro
from portal.catalog.models import Discount, SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.transactions import lock
from portal.family.seating import Line
from portal.orders.models import Order
from portal.orders.prices import pricing
from portal.orders.prices.pricing import PricedOrder
from portal.payments.models import REVENUE, ItemType, Payment, PaymentStatus


class DiscountInvalid(Invalid):
    code = "discount_invalid"

    def __init__(self, message: str) -> None:
        super().__init__(message, field="discount_code")


class UnknownCode(DiscountInvalid):
    def __init__(self) -> None:
        super().__init__(_("There is no such discount code."))


_IS_A_USE = Order.uses_code & (Payment.status != PaymentStatus.CANCELED)


class Sold(NamedTuple):
    uses: int
    paid_orders: int  # With the renewals that kept the discount.
    revenue: int  # With VAT, less refunds.


def get(code: str) -> Discount:
    if discount := discounts.find(code):
        return discount
    raise UnknownCode


def require_valid_now(discount: Discount, *, replacing: Payment | None = None) -> None:
    """Refuse a code that is outside its time or used up. `replacing` would give its use back."""
    now = clock.now()
    if discount.starts_at and now < discount.starts_at:
        raise DiscountInvalid(
            _("This code is valid from %(day)s.", day=formats.day(discount.starts_at))
        )
    if discount.ends_at and now >= discount.ends_at:
        raise DiscountInvalid(_("This code has expired."))
    others = _uses(discount.id).where(Payment.id != (replacing.id if replacing else 0))
    if discount.max_uses and db.session.scalars(others).one() >= discount.max_uses:
        raise DiscountInvalid(_("This code has been used up."))


def is_for(discount: Discount, ordered: SubscriptionType) -> bool:
    return not discount.types or ordered.code in discount.types


def agreement_on(discount: Discount) -> AgreedDiscount:
    return AgreedDiscount.model_validate(discount, from_attributes=True)


def apply_code(priced: PricedOrder, discount: Discount | None) -> PricedOrder:
    """Return the priced order with the code's discount, if it is for what is ordered."""
    if discount is None:
        return priced
    if priced.adds_to:
        raise DiscountInvalid(_("Added places take no code. They cost what the others did."))
    if not is_for(discount, priced.package.type):
        raise DiscountInvalid(_("This code is not for “%(name)s”.", name=priced.package.type.title))
    return replace(apply(priced, agreement_on(discount)), uses_code=True)


def apply(priced: PricedOrder, agreed: AgreedDiscount) -> PricedOrder:
    off = min(agreed.off(priced.list_total), priced.total)
    lines = pricing.reduction(
        priced.items, off, ItemType.DISCOUNT, _("Discount %(code)s", code=agreed.code)
    )
    lasting = agreed if agreed.lasts_for(priced.list_total) else priced.lasting
    return replace(priced, items=[*priced.items, *lines], discount=agreed, lasting=lasting)


def apply_intro(priced: PricedOrder, intro: Intro | None) -> PricedOrder:
    """Return the priced order as a trial, or at the introductory price."""
    if intro is None:
        return priced
    ordered = priced.package.type
    count = sum(each.count for each in priced.items if not each.is_reduction)
    to_pay = pricing.item(ordered, Line(ordered, count, intro.price), priced.bill_to).total
    name = _("Free trial") if intro.trial else _("Introductory offer")
    lines = pricing.reduction(priced.items, max(priced.total - to_pay, 0), ItemType.DISCOUNT, name)
    return replace(priced, items=[*priced.items, *lines], intro=intro)


def lock_code(agreed: AgreedDiscount) -> Discount:
    """Lock a code until the transaction ends, so that two buyers cannot both take its last use."""
    discount = db.session.get_one(Discount, agreed.id)
    lock(discount)
    return discount


def require_a_use(discount: Discount, user: User) -> None:
    """Refuse a new order with a locked code, unless one of its uses is free for this customer."""
    require_valid_now(discount)
    if not discount.once_per_customer:
        return
    own = _uses(discount.id).where(Payment.user_id == user.id).with_only_columns(Payment)
    earlier = db.session.scalar(own.limit(1))
    if earlier and earlier.sold_on is None:
        message = _(
            "Your unpaid order %(symbol)s holds this code. Pay that order, or cancel it first.",
            symbol=earlier.variable_symbol,
        )
        raise DiscountInvalid(message)
    if earlier:
        raise DiscountInvalid(_("This account has used this code already."))


def find_barred(discount: Discount | None, user_ids: Collection[int]) -> set[int]:
    """Return those of these customers who have had their one use of the code."""
    if not (discount and discount.once_per_customer):
        return set()
    theirs = _uses(discount.id).where(Payment.user_id.in_(user_ids))
    return set(db.session.scalars(theirs.with_only_columns(Payment.user_id)))


def sold_by(discount: Discount) -> Sold:
    found = db.session.execute(select_sold().where(Order.discount_id == discount.id)).first()
    return Sold._make(found[1:]) if found else Sold(0, 0, 0)


def select_sold() -> Select[int | None, int, int, int]:
    """Select the id of each discount that has orders, and its figures of `Sold`."""
    return (
        select(
            Order.discount_id,
            func.count().filter(_IS_A_USE).label("uses"),
            func.count(Payment.sold_on).label("orders"),
            cast(func.coalesce(func.sum(REVENUE), 0), BigInteger).label("revenue"),
        )
        .join(Order.payment)
        .where(Order.discount_id.is_not(None))
        .group_by(Order.discount_id)
    )


def _uses(discount_id: int) -> Select[int]:
    return (
        select(func.count())
        .select_from(Order)
        .join(Order.payment)
        .where(Order.discount_id == discount_id, _IS_A_USE)
    )

"""The dashboard's months: revenue, subscribers who came and went, and paid access.

docs/books.md defines each figure.
"""

from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import Any

from pydantic import BaseModel, ConfigDict
from sqlalchemy import ColumnElement, and_, distinct, exists, func, or_, select
from sqlalchemy.orm import aliased

from portal.books.models import Sale
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.family.models import Seat, Term
from portal.orders.models import Order
from portal.payments.models import PaymentItem
from portal.subscriptions.models import Kind, Subscription

MONTHS = 12
_PAUSE = timedelta(days=31)  # Someone who pays again within about a month has renewed.


class Month(BaseModel):
    model_config = ConfigDict(frozen=True)

    first_day: date
    net_revenue: int
    new: int
    renewed: int
    lost: int
    paid_access: int


def count_months() -> list[Month]:
    """Return the last twelve months, the oldest first. The last one is counted up to now."""
    today = clock.today()
    numbers = range(today.year * 12 + today.month - MONTHS, today.year * 12 + today.month + 1)
    first_days = [date(number // 12, number % 12 + 1, 1) for number in numbers]
    return [_count_month(first, following) for first, following in pairwise(first_days)]


def is_paid_seat() -> ColumnElement[bool]:
    """Return a condition for seats, joined to their terms, for which somebody has paid."""
    parent = aliased(Subscription)
    at_no_charge = exists().where(
        Order.subscription_id == Term.subscription_id,
        PaymentItem.payment_id == Order.payment_id,
        PaymentItem.subscription_type_id == Seat.type_id,
        PaymentItem.price == 0,
    )
    return and_(exists().where(parent.id == Term.subscription_id, parent.is_paid), ~at_no_charge)


def count_paid_access(at: datetime) -> int:
    """Count the people who can read at this moment because they, or somebody for them, paid."""
    gives_access = [each.id for each in lookup.all_types() if each.access]
    own_seat = select(Seat.id).join(Seat.term).where(Seat.subscription_id == Subscription.id)
    return _count_customers(
        Subscription.start_at <= at,
        Subscription.end_at > at,
        Subscription.is_paid,
        Subscription.type_id.in_(gives_access),
        or_(Subscription.kind != Kind.FAMILY, own_seat.where(is_paid_seat()).exists()),
    )


def _count_month(first_day: date, following: date) -> Month:
    start = clock.start_of(first_day)
    now = clock.now()
    last_moment = min(clock.start_of(following) - timedelta(seconds=1), now)
    revenue = select(func.sum(Sale.net)).where(Sale.day >= first_day, Sale.day < following)
    other = aliased(Subscription)
    others = exists().where(other.user_id == Subscription.user_id, _is_own_and_paid(other))
    began = (_is_own_and_paid(Subscription), Subscription.start_at.between(start, last_moment))
    was_subscriber = others.where(other.start_at < start, other.end_at > start - _PAUSE)
    return Month(
        first_day=first_day,
        net_revenue=int(db.session.scalar(revenue) or 0),
        new=_count_customers(*began, ~was_subscriber),
        renewed=_count_customers(*began, was_subscriber),
        lost=_count_customers(
            _is_own_and_paid(Subscription),
            Subscription.end_at.between(start, last_moment),
            ~others.where(other.start_at <= last_moment + _PAUSE, other.end_at > last_moment),
        ),
        paid_access=count_paid_access(last_moment),
    )


def _is_own_and_paid(period: Any) -> ColumnElement[bool]:
    return and_(period.is_paid, period.kind != Kind.FAMILY, period.end_at > period.start_at)


def _count_customers(*conditions: Any) -> int:
    customers = select(func.count(distinct(Subscription.user_id))).where(*conditions)
    return db.session.scalars(customers).one()

"""Who stays and who comes to pay: trials, members and recipients, and the reasons for leaving.

docs/figures.md defines each figure. `recurring_revenue` has the money, and the churn by type.
"""

from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, exists, func, select

from portal.backoffice.recurring_revenue import percentage
from portal.books.reports import Period
from portal.core import clock
from portal.core.db import db
from portal.family.models import Seat
from portal.orders.models import Order, OrderState
from portal.payments.models import Payment
from portal.renewals.leaving import LeavingAnswer, LeavingReason
from portal.subscriptions.models import NOT_EMPTY, Kind, Subscription, not_ended


class Conversion(NamedTuple):
    """How many people had something free, and how many of them have paid for a plan since."""

    people: int
    paid: int
    undecided: int  # They have not, and still have it.

    @property
    def rate(self) -> Decimal | None:
        """The percentage who have paid, among those who have or whose free time is over."""
        return percentage(self.paid, self.people - self.undecided)


def conversions(days: Period) -> dict[str, Conversion]:
    """Return the conversion of the trials that began in these days, and of others' free time."""
    start = clock.start_of(days.first)
    end = min(clock.start_of(days.last + timedelta(days=1)), clock.now() + timedelta(seconds=1))
    began = (Subscription.start_at >= start) & (Subscription.start_at < end)
    had = (Subscription.start_at < end) & (Subscription.end_at > start)
    is_pass = exists().where(Seat.subscription_id == Subscription.id, Seat.is_pass)
    is_shared = Subscription.kind == Kind.FAMILY
    return {
        "trials": _count(began & Subscription.is_trial),
        "members": _count(had & is_shared & ~is_pass),
        "pass_holders": _count(had & is_shared & is_pass),
        "gift_recipients": _count(had & (Subscription.kind == Kind.GIFT)),
    }


def _count(is_free_time: ColumnElement[bool]) -> Conversion:
    """Count the people with such time who had paid for no plan when they got it."""
    people = (
        select(Subscription.user_id, func.min(Subscription.created_at).label("since"))
        .where(is_free_time, NOT_EMPTY)
        .group_by(Subscription.user_id)
        .subquery()
    )
    first_paid: Any = (
        select(func.min(Payment.created_at))
        .select_from(Order)
        .join(Order.payment)
        .where(
            Payment.user_id == people.c.user_id, Payment.sold_on.is_not(None), Payment.amount > 0
        )
        .where(Order.state == OrderState.DELIVERED, Order.subscription_id.is_not(None))
        .scalar_subquery()
    )
    is_free = Subscription.is_trial | Subscription.is_grace
    still_has_it = exists().where(
        Subscription.user_id == people.c.user_id,
        not_ended(clock.now()),
        is_free | Subscription.kind.in_([Kind.FAMILY, Kind.GIFT]) | _is_being_debited(),
    )
    each = select(
        people.c.since, first_paid.label("paid_at"), still_has_it.label("is_open")
    ).subquery()
    has_not_paid = each.c.paid_at.is_(None)
    counted = select(
        func.count(),
        func.count(each.c.paid_at),
        func.count().filter(has_not_paid & each.c.is_open),
    ).where(has_not_paid | (each.c.paid_at >= each.c.since))
    return Conversion._make(db.session.execute(counted).one())


def _is_being_debited() -> ColumnElement[bool]:
    debiting = select(Order.id).join(Order.payment).where(Payment.is_debiting)
    return debiting.where(Order.subscription_id == Subscription.id).exists()


def count_reasons(days: Period) -> dict[LeavingReason, int]:
    """Return how often each reason for switching a renewal off was given, the commonest first."""
    counted = select(LeavingAnswer.reason, func.count()).where(_was_given_in(days))
    ordered = counted.group_by(LeavingAnswer.reason).order_by(
        func.count().desc(), LeavingAnswer.reason
    )
    return dict(db.session.execute(ordered).all())


def list_comments(days: Period, *, limit: int) -> Sequence[LeavingAnswer]:
    """Return the latest answers that have the customer's own words."""
    worded = select(LeavingAnswer).where(_was_given_in(days), LeavingAnswer.comment.is_not(None))
    return db.session.scalars(worded.order_by(LeavingAnswer.id.desc()).limit(limit)).all()


def _was_given_in(days: Period) -> ColumnElement[bool]:
    end = clock.start_of(days.last + timedelta(days=1))
    return (LeavingAnswer.given_at >= clock.start_of(days.first)) & (LeavingAnswer.given_at < end)

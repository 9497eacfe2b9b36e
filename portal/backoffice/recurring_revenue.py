"""Monthly recurring revenue (MRR), and how it has moved. docs/figures.md defines each figure.

Each paid period of a plan is worth its price for one month, for as long as it runs. A customer's
MRR is the sum of those that they paid for, at the end of a day. So a renewal or an upgrade within
one day is one step.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, Select, cast, exists, func, select, union_all

from portal.books.reports import Period
from portal.core import clock, money
from portal.core.db import db
from portal.core.length import Length
from portal.core.settings import settings
from portal.core.sql import read_in_batches
from portal.family.models import Term
from portal.orders.models import Order, OrderState
from portal.payments import vat
from portal.payments.models import ItemType, Payment, PaymentItem
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import Credit
from portal.subscriptions.models import NOT_EMPTY, Kind, Subscription

MOVEMENTS = ("new", "expansion", "reactivation", "contraction", "churn")
_MONTH = timedelta(days=365) / 12


class _Stretch(NamedTuple):
    """What a customer pays a month for a type, from the end of one day until another."""

    first: date
    until: date
    monthly: int
    type_id: int


@dataclass
class Churn:
    """One type's customers at the opening, and those that it has lost since."""

    opening: int = 0
    lost: int = 0
    lost_of_opening: int = 0
    revenue: int = 0  # The MRR that went with them.

    @property
    def rate(self) -> Decimal | None:
        """The percentage of those at the opening who were lost."""
        return percentage(self.lost_of_opening, self.opening)


@dataclass
class Recurring:
    opening: int = 0
    closing: int = 0
    movements: Counter[str] = field(default_factory=Counter)  # Losses are negative.
    churn_by_type: defaultdict[int, Churn] = field(default_factory=lambda: defaultdict(Churn))

    def figures(self) -> dict[str, int]:
        moved = {name: self.movements[name] for name in MOVEMENTS}
        return {"opening": self.opening, **moved, "closing": self.closing}


def percentage(part: int, whole: int) -> Decimal | None:
    return round(Decimal(100 * part) / whole, 1) if whole else None


def report(days: Period) -> Recurring:
    """Return the MRR before and after these days, and its movements. Days to come move nothing."""
    today = clock.today()
    opening_day = min(days.first - timedelta(days=1), today)
    closing_day = min(days.last, today)
    found = Recurring()
    for stretches in _stretches_by_customer(closing_day):
        _add_customer(found, stretches, opening_day, closing_day)
    return found


def _add_customer(
    found: Recurring, stretches: list[_Stretch], opening_day: date, closing_day: date
) -> None:
    at_opening = [each for each in stretches if each.first <= opening_day < each.until]
    found.opening += sum(each.monthly for each in at_opening)
    found.closing += sum(e.monthly for e in stretches if e.first <= closing_day < e.until)
    if at_opening:
        found.churn_by_type[_main_type(at_opening)].opening += 1

    changes: defaultdict[date, int] = defaultdict(int)
    for each in stretches:
        changes[each.first] += each.monthly
        changes[each.until] -= each.monthly
    before = 0
    has_paid = False
    for day, change in sorted(changes.items()):
        after = before + change
        if change and opening_day < day <= closing_day:
            found.movements[_name_of(before, after, has_paid)] += change
            if not after:
                lost = found.churn_by_type[_main_type(e for e in stretches if e.until == day)]
                lost.lost += 1
                lost.revenue += before
                if at_opening:
                    found.churn_by_type[_main_type(at_opening)].lost_of_opening += 1
                    at_opening = []
        has_paid = has_paid or after > 0
        before = after


def _main_type(stretches: Iterable[_Stretch]) -> int:
    return max(stretches, key=lambda each: each.monthly).type_id


def _name_of(before: int, after: int, has_paid: bool) -> str:
    if not before:
        return "reactivation" if has_paid else "new"
    if not after:
        return "churn"
    return "expansion" if after > before else "contraction"


def _stretches_by_customer(last_day: date) -> Iterator[list[_Stretch]]:
    """Yield each customer's stretches in turn, so that only theirs are in memory."""
    now = clock.now()
    cut_off = min(clock.start_of(last_day + timedelta(days=1)), now + timedelta(seconds=1))
    zone = settings.timezone
    added = _added_seats_by_customer(cut_off)
    for user_id, rows in groupby(read_in_batches(_select_periods(cut_off)), itemgetter(0)):
        stretches = added.pop(user_id, [])
        for _user_id, start, end, type_id, length, chosen_start, chosen_end, rate, gross in rows:
            months = _months(length, chosen_end - chosen_start if chosen_end else None)
            monthly = _monthly(gross, rate, months, settings.currency)
            until = end.astimezone(zone).date() if end <= now else date.max
            stretches.append(_Stretch(start.astimezone(zone).date(), until, monthly, type_id))
        yield [each for each in stretches if each.monthly > 0 and each.first < each.until]
    yield from added.values()


def _select_periods(cut_off: datetime) -> Select[*tuple[Any, ...]]:
    """Select each bought period with its price at each VAT rate, after discounts but not credit."""
    bought = union_all(
        select(Order.subscription_id.label("period_id"), Order.id.label("order_id")),
        select(Subscription.id, Order.id)
        .join(Order, Order.payment_id == Subscription.bought_by_id)
        .where(Subscription.bought_by_id.is_not(None), Order.subscription_id.is_not(None)),
    ).subquery()
    # Undoing a change of plan gives the earlier period all of its days back.
    has_credit = exists().where(Credit.subscription_id == Subscription.id, ~Credit.is_own)
    was_swapped_back = (Order.state == OrderState.TAKEN_BACK) & (
        (Order.kind == OrderKind.UPGRADE) | has_credit
    )
    gross = func.sum(PaymentItem.count * PaymentItem.price + PaymentItem.rounding)
    period = (Payment.user_id, Subscription.start_at, Subscription.end_at)
    terms = (Subscription.type_id, Order.length, Order.start_at, Order.end_at, PaymentItem.vat)
    return (
        select(*period, *terms, cast(gross, BigInteger))
        .select_from(bought)
        .join(Subscription, Subscription.id == bought.c.period_id)
        .join(Order, Order.id == bought.c.order_id)
        .join(Payment, Payment.id == Order.payment_id)
        .join(PaymentItem, PaymentItem.payment_id == Order.payment_id)
        .where(NOT_EMPTY, Subscription.start_at < cut_off, Subscription.kind != Kind.GIFT)
        .where(PaymentItem.type != ItemType.CREDIT, Payment.currency == settings.currency)
        .where(~was_swapped_back)
        .group_by(Payment.user_id, Subscription.id, Order.id, PaymentItem.vat)
        .order_by(Payment.user_id)
    )


@lru_cache(maxsize=1024)
def _months(length: Length, chosen: timedelta | None) -> Fraction:
    """Return how many months an order is for. Dates that staff chose may differ from its length."""
    by_dates = Fraction(chosen / _MONTH) if chosen else length.months
    is_as_ordered = abs(by_dates - length.months) <= Fraction(1, 10)  # Months differ by three days.
    return length.months if is_as_ordered else by_dates


@lru_cache(maxsize=4096)
def _monthly(gross: int, rate: Decimal, months: Fraction, _currency: str) -> int:
    return round(money.without_vat(gross, rate) / months)


def _added_seats_by_customer(cut_off: datetime) -> dict[int, list[_Stretch]]:
    """Return what added seats are worth: their prorated price, scaled up to a whole term's."""
    added: dict[int, list[_Stretch]] = defaultdict(list)
    additions = select(Order).where(Order.adds_to.any(), Order.state != OrderState.WAITING)
    for order in db.session.scalars(additions.where(Order.state != OrderState.UNDELIVERABLE)):
        for term in order.adds_to:
            stretch = _stretch_of_addition(order, term, cut_off)
            if stretch and stretch.monthly > 0 and stretch.first < stretch.until:
                added[order.payment.user_id].append(stretch)
    return added


def _stretch_of_addition(order: Order, term: Term, cut_off: datetime) -> _Stretch | None:
    assert order.seats is not None
    parent = term.subscription
    since = max(parent.start_at, order.bought_at)
    canceled_at = order.interruption.seats_canceled_at if order.interruption else None
    end = min(parent.end_at, canceled_at or parent.end_at)
    if order.seats.has_passes or since >= min(end, cut_off):
        return None
    position = order.adds_to.index(term)
    width = len(order.seats.counts)  # Its items go term by term.
    net = sum(map(vat.net_total, order.payment.items[position * width : (position + 1) * width]))
    whole = clock.add(parent.start_at, order.length) - parent.start_at
    priced_until = order.quoted_end_at if position == 0 else None
    left = priced_until - max(parent.start_at, order.priced_at) if priced_until else whole
    share = Fraction(min(max(left, timedelta(seconds=1)) / whole, 1))
    until = clock.local(end).date() if end <= clock.now() else date.max
    monthly = round(net / share / order.length.months)
    return _Stretch(clock.local(since).date(), until, monthly, parent.type_id)

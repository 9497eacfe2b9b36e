"""Which money pays for which period. Credits and refunds of unused time are shares of this.

A period is paid for by its own payment, by the credit that earlier periods left it, and by the
payments for seats that were added to it.
"""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime

from sqlalchemy import bindparam, delete, func, select, update

from portal.accounts.actors import Actor
from portal.core import clock, money
from portal.core.db import db
from portal.core.extension import Extension
from portal.core.sql import add
from portal.family import queries, rescheduling
from portal.family.models import Term
from portal.gifts.models import Gift
from portal.orders.models import GIVEN, Order, OrderState
from portal.orders.prices import pricing
from portal.payments import ledger
from portal.payments.billing_details import CONSUMER, BillTo
from portal.payments.models import Payment
from portal.plans.dates_and_credit import Period, Share
from portal.plans.models import Credit, Plan
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription, not_ended

_ORDER = select(Order).where(Order.subscription_id == bindparam("id"))
_GIFT_PAYMENT = (
    select(Payment)
    .join(Gift)
    .where(Gift.subscription_id == bindparam("id"))
    .execution_options(even_if_reserved=True)
)


def order_for(period: Subscription) -> Order | None:
    return db.session.scalar(_ORDER, {"id": period.id})


def payment_for(period: Subscription) -> Payment | None:
    """Return the payment that bought the period, as a gift or not, or None."""
    order = order_for(period)
    return order.payment if order else db.session.scalar(_GIFT_PAYMENT, {"id": period.id})


def was_bought(period: Subscription) -> bool:
    """Tell whether a payment bought the period, or the one that it is a part of."""
    return bool(payment_for(period) or _find_own_id(period))


def is_suspended(period: Subscription) -> bool:
    """Tell whether the period is still to start, and will not run unless its invoice is paid."""
    if period.has_started:
        return False
    order = order_for(period)
    if order is None and (own_id := _find_own_id(period)):
        order = db.session.scalar(select(Order).filter_by(payment_id=own_id))
    return order is not None and order.state is OrderState.SUSPENDED


def awaits_money(plan: Plan | None) -> bool:
    """Tell whether the worth of a plan's time is open, since an invoice or a debit is."""
    return plan is not None and (has_debit(plan) or any(map(is_suspended, plan.periods_left)))


def has_debit(plan: Plan) -> bool:
    """Tell whether a debit for one of the plan's periods is still on its way."""
    debiting = select(Order.id).join(Order.payment).join(Order.subscription)
    debiting = debiting.where(Subscription.plan_id == plan.id, Payment.is_debiting)
    return db.session.scalar(debiting.limit(1)) is not None


def require_no_debit(plan: Plan | None, *, field: str | None = None) -> None:
    """Refuse a change that needs to know whether the plan's time is paid for."""
    if plan and has_debit(plan):
        raise ledger.DebitUnderWay(field=field)


def bill_to_for(period: Subscription) -> BillTo:
    """Return whom what builds on the period is billed to: as before, if its holder paid."""
    payment = payment_for(period)
    return payment.bill_to if payment and payment.user_id == period.user_id else CONSUMER


def get_payment(payment_id: int) -> Payment:
    return db.session.get_one(Payment, payment_id, execution_options={"even_if_reserved": True})


def value(period: Subscription, *, without_vat: bool = False) -> Period:
    """Return the period as the rules see it, with what each payment still pays towards it."""
    own = payment_for(period)
    term = queries.find_term_of_parent(period)
    amounts = {own.id: own.revenue} if own else {}
    for credit in db.session.scalars(select(Credit).filter_by(subscription_id=period.id)):
        left = get_payment(credit.payment_id).revenue - credit.spent
        amounts[credit.payment_id] = min(left, credit.amount)
    shares = [Share(*each) for each in amounts.items()]
    shares += [share_of_addition(each, term) for each in list_additions(term)] if term else []
    kept_shares = [_rest_of(each, term, without_vat) for each in shares if each.amount > 0]
    return Period(period.id, period.start_at, period.end_at, kept_shares, is_term=bool(term))


def unused(held: Iterable[Subscription], at: datetime) -> Counter[int]:
    """Return what each payment pays for these periods after a moment, by the payment's id."""
    return sum((value(each).unused(at) for each in held), Counter())


def carry(amounts: Counter[int], period: Subscription, own_id: int | None = None) -> None:
    """Record that these amounts, by the id of their payment, now pay for this period.

    `own_id` is the payment whose order bought the period, if that order names only a later part.
    """
    for payment_id in dict.fromkeys([*amounts, *filter(None, [own_id])]):
        # A refund comes off the last part first, so what later parts have is not spent.
        later = select(func.sum(Credit.amount)).filter_by(payment_id=payment_id).join(Subscription)
        later = later.where(not_ended(clock.now()), Subscription.start_at > period.start_at)
        amount = amounts[payment_id]
        is_own = payment_id == own_id
        spent = get_payment(payment_id).revenue - amount - int(db.session.scalar(later) or 0)
        credit = Credit(payment_id=payment_id, amount=amount, spent=max(spent, 0), is_own=is_own)
        credit.subscription_id = period.id
        db.session.add(credit)


def has_credit(period: Subscription, payment: Payment) -> bool:
    own = select(Credit.id).filter_by(subscription_id=period.id, payment_id=payment.id)
    return db.session.scalar(own) is not None


def hand_on(old: Subscription, new: Subscription) -> None:
    """Make the order or gift that bought one period name the period that has taken its place."""
    if order := order_for(old):
        old.bought_by_id = order.payment_id
    for table in (Order, Gift):
        moved = update(table).filter_by(subscription_id=old.id).values(subscription_id=new.id)
        db.session.execute(moved, execution_options={"even_if_reserved": True})


def put_off(period: Subscription, start: datetime, *, by: Actor) -> Subscription:
    """Make what is left of a period start then. One that runs ends, and a new one has the rest."""
    if not period.has_started:
        period.queued_by = Extension.UNBROKEN
        rescheduling.set_dates(period, start, period.end_if_started(start), by=by)
        return period
    now = clock.now()
    rest = _move_rest(period, now, start)
    periods.stop_all(Subscription.id == period.id)
    return rest


def split(period: Subscription, at: datetime, start: datetime, *, by: Actor) -> Subscription:
    """End a period at a later moment, and return a new one that has its rest from `start` on."""
    own = payment_for(period)
    own_id = own.id if own else _find_own_id(period)
    kept_money = unused([period], period.start_at) - unused([period], at)
    rest = _move_rest(period, at, start)
    db.session.execute(delete(Credit).filter_by(subscription_id=period.id))
    carry(kept_money, period, own_id)
    period.length = None
    rescheduling.set_dates(period, period.start_at, at, by=by)
    return rest


def _move_rest(period: Subscription, at: datetime, start: datetime) -> Subscription:
    """Give a new period the time and the money that this one has after a moment, and its order."""
    kept_as_is = (
        "user",
        "type",
        "kind",
        "is_paid",
        "is_trial",
        "is_grace",
        "plan_id",
        "awaits_proof",
    )
    same = {name: getattr(period, name) for name in kept_as_is}
    end = clock.moved_end(at, period.end_at, new_start=start)
    rest = add(Subscription(**same, start_at=start, end_at=end, queued_by=Extension.UNBROKEN))
    amounts = unused([period], at)
    if (own := payment_for(period)) and own.revenue:
        amounts.setdefault(own.id, 0)  # Without a row, all of it would count for the rest.
    carry(amounts, rest, _find_own_id(period))
    hand_on(period, rest)
    periods.emit_events("created", Subscription.id == rest.id)
    return rest


def _find_own_id(period: Subscription) -> int | None:
    """Return the id of the payment that bought this earlier part of a split period, or None."""
    own = select(Credit.payment_id).filter_by(subscription_id=period.id, is_own=True)
    return db.session.scalar(own)


def list_parts(order: Order) -> list[Subscription]:
    """Return the order's period, after any earlier parts of it that have not ended."""
    earlier = select(Subscription).join(Credit).filter_by(payment_id=order.payment_id, is_own=True)
    left = earlier.where(not_ended(clock.now())).order_by(Subscription.start_at)
    return [*db.session.scalars(left), *filter(None, [order.subscription])]


def list_additions(term: Term) -> list[Order]:
    """Return the orders that added seats to this term. Suspended ones count, being owed in full."""
    added = select(Order).where(Order.state.in_(GIVEN), Order.adds_to.contains(term))
    return list(db.session.scalars(added.order_by(Order.id)))


def share_of_addition(order: Order, term: Term) -> Share:
    """Return what an order for added seats pays towards one of its terms.

    A refund comes off the last term first, since ending early gives back the latest time.
    """
    assert order.seats is not None
    payment = get_payment(order.payment_id)
    width = len(order.seats.counts)
    first = order.adds_to.index(term) * width  # Its items go term by term.
    earlier = sum(item.total for item in payment.items[:first])
    own = sum(item.total for item in payment.items[first : first + width])
    whole = sum(item.total for item in payment.items if not item.is_reduction)
    left = payment.revenue - money.fraction(payment.amount, earlier, whole or 1)
    paid = money.fraction(payment.amount, own, whole or 1)
    return Share(payment.id, max(min(paid, left), 0), order.bought_at)


def _rest_of(share: Share, term: Term | None, without_vat: bool) -> Share:
    """Take out what bought passes that are used, since those run on, and the VAT if asked to."""
    amount = share.amount
    payment = get_payment(share.payment_id)
    if term and term.seating.has_passes and pricing.is_by_the_seat(term.subscription.type):
        amount -= amount * queries.taken_count(term) // term.seating.total
    if without_vat:
        net = sum(pricing.without_vat(item).total for item in payment.items)
        amount = money.fraction(amount, net, payment.amount)
    return share._replace(amount=amount)

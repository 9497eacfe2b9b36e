"""Undoing an order for a period: its plan becomes what it was, and no other plan is touched."""

from datetime import datetime

from sqlalchemy import select, update

from portal import grants
from portal.accounts.actors import Actor
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.family import activation, queries, rescheduling, terms
from portal.family.models import Term
from portal.family.renewing.renewal import RenewalOptions
from portal.gifts import scheduling
from portal.gifts.models import GiftStatus
from portal.grants import Placement
from portal.orders import auto_renewal, paid_time, period_orders
from portal.orders.models import Order
from portal.orders.prices import plan_prices
from portal.orders.snapshots import Before, Choice
from portal.outbox.notices import Notice
from portal.payments.models import PaymentStatus
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.plans.models import Credit, Plan
from portal.plans.packages import Package
from portal.plans.renewal_schedule import ANNOUNCE_AHEAD, CHARGE_AHEAD, TIME_TO_OBJECT
from portal.subscriptions import periods
from portal.subscriptions.models import Subscription


def undo(order: Order, *, by: Actor) -> None:
    """Take back the order's period, and put back what it ended and what it chose."""
    period = order.subscription
    before = order.before or Before()
    assert period is not None
    plan = holding.plan_of(period)
    _put_time_back(order, before, by)
    if plan is None or plan is not order.plan:  # Its family has changed hands.
        return
    later = [each for each in period_orders.list_deciding(plan) if each.id > order.id]
    if before.has_decided and not later:
        _put_choice_back(plan, before.choice)
    elif before.choice and later and later[0].before and later[0].before.choice:
        later[0].remember(choice=before.choice)
    if not (plan.periods_left or (before.has_decided and not later)):
        holding.switch_off(plan)
    is_near = holding.due_from(plan) <= clock.now() + CHARGE_AHEAD + ANNOUNCE_AHEAD
    if plan.is_on and is_near and not before.has_decided:
        plan.told_for = None  # Its holder expects no charge now, so that is announced first.


def _put_time_back(order: Order, before: Before, by: Actor) -> None:
    """Swap the order's period for those that it ended, unless they are over or refunded by now."""
    parts = paid_time.list_parts(order)
    if not (before.periods or order.kind is OrderKind.UPGRADE):
        _take_back(parts, by)
        return
    period = parts[0]
    holder = period.user
    term = queries.find_term_of_parent(period)
    put_off = _list_put_off(period, before)
    voided = []
    with rescheduling.queue_frozen(holder, term):
        _put_seat_back(order, by)
        for old_id, start, end in before.periods:
            old = db.session.get_one(
                Subscription, old_id, execution_options={"even_if_reserved": True}
            )
            old_term = queries.find_term_of_parent(old)
            if _is_withdrawn(old):
                continue
            if old_term and old_term.voided_at:
                voided.append((old_term, start, end))
                continue
            resume(old, start, end, by)
            # After a merge, the order's period may have come to wait behind another account's.
            if old.is_running and not (old_term or period.has_started):
                paid_time.put_off(old, period.start_at, by=by)
        _take_back(parts, by)
        for free, start in put_off:
            rescheduling.set_dates(free, start, periods.end_if_moved(free, start), by=by)
        for plan in (*holding.held_by(holder), *holding.held_by(order.payment.user)):
            grants.line_up(plan, by=by)
    for old_term, start, end in voided:
        if end > clock.now():
            grant_again(old_term, start, end, by)


def _put_seat_back(order: Order, by: Actor) -> None:
    """Readmit a member who left their family for this upgrade, if a seat is still open."""
    seat = queries.find_seat_of_child(order.upgrades) if order.upgrades else None
    if seat and order.kind is OrderKind.UPGRADE and not seat.is_pass:
        activation.readmit(seat, order.payment.user, by=by)


def _list_put_off(period: Subscription, before: Before) -> list[tuple[Subscription, datetime]]:
    """Return the free time that still waits behind the period, with the start to go back to."""
    plan = holding.plan_of(period)
    starts = dict(before.put_off)
    return [
        (each, starts[each.id])
        for each in (plan.periods_left if plan else [])
        if each.queued_by and each.id in starts and clock.now() < starts[each.id] < each.start_at
    ]


def _take_back(parts: list[Subscription], by: Actor) -> None:
    for part in reversed(parts):  # The last first, or it would move up into the gap.
        grants.take_back(part, by=by)


def resume(old: Subscription, start: datetime, end: datetime, by: Actor) -> None:
    """Give a period that was stopped these dates again, and its members' periods too."""
    if term := queries.find_term_of_parent(old):
        if end > clock.now():  # Its family may have changed hands.
            periods.note_loss_for(old.user_id)
            old.user, old.plan_id = term.family.owner, term.family.plan_id
        terms.resume(term, start, end, by=by)
    else:
        old.stopped_at = None
        rescheduling.set_dates(old, start, end, by=by)


def _is_withdrawn(old: Subscription) -> bool:
    """Tell whether the period was refunded, or came from a gift that was canceled."""
    payment = paid_time.payment_for(old)
    gift = scheduling.find_by_payment(payment) if payment else None
    is_refunded = payment is not None and (
        payment.status is PaymentStatus.REFUNDED or payment.is_canceled_invoice
    )
    return is_refunded or (gift is not None and gift.status is GiftStatus.CANCELED)


def grant_again(term: Term, start: datetime, end: datetime, by: Actor) -> None:
    """Give a family a term like one that was void, since no void term comes back."""
    old, family = term.subscription, term.family
    if family.valid_terms and family.end_at > start:
        start, end = family.end_at, clock.moved_end(start, end, new_start=family.end_at)
    package = Package(old.type, holding.package_of(old).length, term.seating)
    placed = Placement(start, end, old.queued_by, family, holding.plan_of(family))
    options = RenewalOptions(family, term.carries_over, is_own=not old.awaits_proof)
    new = grants.give(
        family.owner, package, placed, options, by=by, kind=old.kind, is_paid=old.is_paid
    )
    new.length = old.length
    new.is_trial = old.is_trial
    for addition in db.session.scalars(select(Order).where(Order.adds_to.contains(term))).all():
        addition.adds_to = [family.last_term if e is term else e for e in addition.adds_to]
    paid_time.hand_on(old, new)
    db.session.execute(
        update(Credit).filter_by(subscription_id=old.id).values(subscription_id=new.id)
    )
    rescheduling.move_queued_time_earlier([new.user_id])  # What it waited for may be gone.


def _put_choice_back(plan: Plan, choice: Choice | None) -> None:
    """Give the plan its earlier package, price and, unless someone has decided since, renewal."""
    if choice is None:  # Or the card would buy again what was just given back.
        holding.switch_off(plan)
        return
    was_on, previous = plan.is_on, plan.type
    for row in plan.prices:
        row.is_void = row.is_void or (row.id > choice.last_price_id and not row.starts_at)
    plan.billed_like_id = choice.billed_like_id
    plan.intro = choice.intro
    term = plan.family.last_term if plan.family else None
    # Seats may have been added or refunded since.
    seats = term.seating if term and term.subscription.type_id == choice.type_id else choice.seats
    holding.choose(plan, Package(lookup.get_by_id(choice.type_id), choice.length, seats))
    plan_prices.add_missing(plan)
    is_on = choice.was_on if plan.switches == choice.switches else was_on
    if not (is_on and plan.payment_method) or plan.user.is_blocked:
        holding.switch_off(plan, is_decision=False)
        return
    auto_renewal.turn_on(plan)
    charge = auto_renewal.next_charge(plan)
    plan.not_before = clock.now() + TIME_TO_OBJECT
    if charge.facts.is_over:
        holding.switch_off(plan, is_decision=False)
    elif charge.facts.due_from <= clock.now():  # Its time has run out meanwhile.
        holding.switch_off(plan, Notice.RENEWAL_QUESTION, amount=charge.amount)
    elif was_on and previous is not plan.type:
        auto_renewal.announce(Notice.RENEWAL_CHANGED, plan, previous=previous.title)
    else:
        auto_renewal.announce(Notice.RENEWAL_ON, plan)

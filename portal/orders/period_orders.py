"""Delivering an order for a period: its time first, and then what its plan goes on with.

`undoing` puts both back.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import select

from portal import grants
from portal.accounts import addresses
from portal.accounts.actors import Actor
from portal.core import clock
from portal.core.db import db
from portal.core.length import Length, Unit
from portal.family import queries, rescheduling
from portal.grants import Placement
from portal.orders import auto_renewal, first_time, grace, paid_time
from portal.orders.auto_renewal import SavedCard
from portal.orders.models import Order, OrderState
from portal.orders.prices import buyer_facts, plan_changes, plan_prices
from portal.orders.prices.pricing import PricedOrder
from portal.orders.snapshots import Choice
from portal.outbox.notices import Notice
from portal.payments.models import ItemType, Payment
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind, Outcome
from portal.plans.models import Plan, PlanPrice, PlanState
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import Dates

_ROUNDING = timedelta(days=1)  # A day's price is no reason to refuse an order that is paid.


def deliver(order: Order, card: SavedCard | None, *, by: Actor) -> bool:
    """Give a paid order its period. Return False if the time that its bill credited is gone."""
    buyer = order.payment.user
    now = clock.now()
    grants.lock_around(*filter(None, [order.upgrades]), also=buyer)
    if order.state is OrderState.WAITING and order.interruption and order.payment.failed_debits:
        _close_debt(order, card)
        if grace.restore(order, by=by):
            return True
        if order.kind is OrderKind.BOTH:  # It has started its plan, and now follows in it.
            order.kind = OrderKind.NEXT
    choices = {plan.id: _choice_of(plan) for plan in holding.held_by(buyer)}
    _limit_intro(order)
    priced = _as_priced(order)
    price = plan_prices.from_order(order, priced.plan)
    is_outdated = _is_outdated(order, priced.plan)
    is_too_late = order.kind is OrderKind.UPGRADE and (
        is_outdated or paid_time.awaits_money(priced.plan)
    )
    if priced.plan and (order.by_guest or is_outdated):  # It waits for the plan, and takes nothing.
        priced = replace(priced, plan=None, upgrades=priced.plan.last_period)
    if order.kind is OrderKind.ENTERED:
        period = _grant_entered(order, by)
    elif is_too_late or not _has_its_credit(order, priced):
        return False
    else:
        order.outcome = buyer_facts.work_out(buyer, priced, now, _billed_credit(order))
        period = _carry_out(order, priced, order.outcome, by)
    order.plan = db.session.get_one(Plan, period.plan_id)
    order.subscription = period
    card = card if order.auto_renews else None
    if order.kind is OrderKind.AUTOMATIC:
        order.remember(has_decided=True)
        order.plan.intro = order.intro
        _close_charge(order.plan, order.payment, period, card)
    elif not is_outdated:
        _go_on(order, order.plan, card, choices.get(order.plan.id), price)
    return True


def _limit_intro(order: Order) -> None:
    """Of several orders that were placed as a first-time customer's, let only one intro go on."""
    intro = order.intro
    if not (intro and intro.is_first) or order.interruption:
        return
    if not first_time.is_new_customer(order.payment.user):
        order.intro = intro.model_copy(update={"periods": 1})


def _grant_entered(order: Order, by: Actor) -> Subscription:
    buyer = order.payment.user
    package = order.bought
    dates = Dates(order.start_at, order.end_at).not_before(clock.now())
    options = order.renewal_options
    placed = grants.find_placement(buyer, package, dates, options)
    if dates.start is None and (unpaid := grace.find_paid_by(placed, package)):
        return grace.pay_for(unpaid, grace.full_end(unpaid, package), package, by=by)
    return grants.grant(buyer, package, dates=dates, renewal_options=options, by=by)


def _as_priced(order: Order) -> PricedOrder:
    """Return the order as the rules take it. The buyer may have got a plan since they ordered."""
    buyer = order.payment.user
    plan = order.plan
    source = order.upgrades
    if order.kind is OrderKind.UPGRADE and source and source.user is buyer:
        plan = plan or holding.plan_of(source)
    if order.kind is OrderKind.NEXT and not (plan or source):
        plan = plan_changes.find_replaced(buyer, order.type)
    lasting = plan_prices.from_order(order, None if order.by_guest else plan).discount
    items, bill_to = order.payment.items, order.payment.bill_to
    return PricedOrder(
        order.package,
        items,
        source,
        bill_to=bill_to,
        lasting=lasting,
        kind=order.kind,
        plan=plan,
        intro=order.intro,
    )


def list_deciding(plan: Plan) -> list[Order]:
    """Return the delivered orders that have said what the plan goes on with, in that order."""
    delivered = select(Order).filter_by(plan_id=plan.id, state=OrderState.DELIVERED)
    found = db.session.scalars(delivered.order_by(Order.id))
    return [each for each in found if each.before and each.before.has_decided]


def _is_outdated(order: Order, plan: Plan | None) -> bool:
    """Tell whether a later order has changed the plan, or another has upgraded the seat or gift."""
    if order.kind not in (OrderKind.NEXT, OrderKind.UPGRADE):
        return False
    later = [each for each in list_deciding(plan) if each.id > order.id] if plan else []
    if any(each.kind is not OrderKind.AUTOMATIC and each.chooses for each in later):
        return True
    if order.kind is OrderKind.NEXT or not order.upgrades or order.upgrades.plan_id:
        return False
    earlier = select(Order.id).filter_by(upgrades_id=order.upgrades_id, state=OrderState.DELIVERED)
    return db.session.scalar(earlier.filter_by(kind=OrderKind.UPGRADE)) is not None


def _billed_credit(order: Order) -> int:
    on_bill = -sum(each.total for each in order.payment.items if each.type is ItemType.CREDIT)
    return order.outcome.billed_credit if order.outcome else on_bill


def _has_its_credit(order: Order, priced: PricedOrder) -> bool:
    """Tell whether the time that the bill credited is there. It may run down for `PRICE_HOLDS`."""
    now = clock.now()
    billed = _billed_credit(order)
    if not billed or order.kind is OrderKind.AUTOMATIC:
        return True
    valued_at = order.priced_at if order.price_holds else now
    return buyer_facts.work_out(order.payment.user, priced, valued_at - _ROUNDING).credit >= billed


def _carry_out(order: Order, priced: PricedOrder, outcome: Outcome, by: Actor) -> Subscription:
    """End the periods that the outcome gives up, and give the new one with their credit."""
    plan = priced.plan
    reserved_too = {"even_if_reserved": True}
    given_up = [
        db.session.get_one(Subscription, e, execution_options=reserved_too)
        for e in outcome.given_up
    ]
    unpaid = plan.grace if plan and plan.grace in given_up else None
    ended = [each for each in given_up if each is not unpaid]
    credit = paid_time.unused(ended, clock.now())
    waiting = [e for e in plan.periods_left if e not in given_up] if plan and ended else []
    order.remember(
        periods=[(each.id, each.start_at, each.end_at) for each in ended],
        put_off=[(each.id, each.start_at) for each in waiting if each.start_at >= outcome.start],
    )
    is_in_place = unpaid and unpaid.start_at == outcome.start and not ended
    if unpaid and is_in_place and grace.is_for(unpaid, order.package):
        period = grace.pay_for(unpaid, outcome.end, order.package, by=by)
    else:
        period = _give_instead(given_up, order, priced, outcome, by)
    if outcome.extra_days:
        days = (clock.local(outcome.end).date() - clock.local(outcome.start).date()).days
        period.length = Length(days, Unit.DAY)
    paid_time.carry(credit, period)
    return period


def _give_instead(
    ended: Sequence[Subscription], order: Order, priced: PricedOrder, outcome: Outcome, by: Actor
) -> Subscription:
    buyer = order.payment.user
    trial = order.intro.trial if order.intro else None
    package = replace(order.package, length=trial or order.length)
    plan = priced.plan
    family = plan.family if plan else None
    options = replace(order.renewal_options, family=None)
    queued_by = buyer_facts.queued_by(buyer, priced, outcome.start)
    follows_a_plan = priced.upgrades is not None and priced.upgrades.plan_id and plan is None
    if order.by_guest or follows_a_plan:  # It joins the plan if that has room for it.
        placed = grants.find_placement(buyer, package, Dates(outcome.start, outcome.end), options)
        placed = replace(placed, queued_by=queued_by)
    else:
        placed = Placement(outcome.start, outcome.end, queued_by, family, plan)
    is_upgrade = order.kind is OrderKind.UPGRADE
    source = order.upgrades
    if is_upgrade and source:
        options = replace(
            options, is_own=addresses.may_use(buyer, queries.find_seat_of_child(source) or source)
        )
    with rescheduling.queue_frozen(buyer, family.current_term if family else None):
        _give_up(ended, by)
        kind = Kind.FREE if trial else Kind.UPGRADE if is_upgrade else Kind.REGULAR
        period = grants.give(buyer, package, placed, options, by=by, kind=kind, is_paid=not trial)
        period.is_trial = trial is not None
        if is_upgrade and source and source.kind is Kind.FAMILY and source.user is buyer:
            grants.give_up(source, by=Actor.customer(buyer))
    return period


def _give_up(ended: Sequence[Subscription], by: Actor) -> None:
    """End these periods, the last first. A family's first term hands its members on."""
    bought = (each for each in ended if not each.is_grace)
    first_term = next((each for each in bought if queries.find_term_of_parent(each)), None)
    for period in reversed(ended):
        if period is first_term and not period.has_started:  # Or it would be void, with its seats.
            rescheduling.set_dates(period, clock.now(), period.end_at, by=by)
        grants.give_up(period, by=by)


def _close_charge(
    plan: Plan, payment: Payment, period: Subscription, card: SavedCard | None
) -> None:
    """Expect the same charge again when this period ends, unless another is under way already."""
    if plan.charge in (None, payment):
        holding.drop_charge(plan)
        plan.told_for, plan.is_reminded = period.end_at, False
        holding.set_state(plan, PlanState.RENEWING if plan.is_on else plan.state)
    if card:
        auto_renewal.keep_card(plan, card)


def _close_debt(order: Order, card: SavedCard | None) -> None:
    """Let the plan renew as before, now that the period of a failed debit is paid after all."""
    plan = order.plan
    assert plan is not None
    if plan.charge is order.payment:
        holding.drop_charge(plan)
    if card and order.auto_renews and plan.payment_method:
        auto_renewal.keep_card(plan, card)


def _choice_of(plan: Plan) -> Choice:
    return Choice(
        type_id=plan.type_id,
        length=plan.length,
        seats=plan.seats,
        billed_like_id=plan.billed_like_id,
        last_price_id=plan.prices[-1].id if plan.prices else 0,
        was_on=plan.is_on,
        switches=plan.switches,
        intro=plan.intro,
    )


def _go_on(
    order: Order, plan: Plan, card: SavedCard | None, before: Choice | None, price: PlanPrice
) -> None:
    """Decide what the plan goes on with, now that the order has given it a period."""
    was_on, previous = plan.is_on, plan.type
    if order.by_guest and (before or not plan.user.is_unclaimed):
        card = None  # The account has got a holder, or a plan, since the order.
    chooses = order.chooses or card is not None
    # Only its holder changes what a card pays, and whom it is billed to.
    is_free = chooses or not plan.payment_method
    if (order.by_account or order.by_guest) and (is_free or plan.type is not order.type):
        plan.prices.append(price)
    if is_free:
        order.remember(has_decided=True, choice=before)
        plan.billed_like = order.payment
        plan.intro = order.intro
    if not chooses:
        return
    holding.choose(plan, order.package)
    grace.stop_collecting(plan)
    if card:
        auto_renewal.keep_card(plan, card)
        plan.stop_at = None  # Only a card is sure to have paid after any notice.
    # An order from the shop says whether it renews. One that was not asked leaves that as it is.
    goes_on = order.auto_renews or order.kind is OrderKind.ENTERED
    if (card or (was_on and goes_on)) and not plan.user.is_blocked:
        auto_renewal.turn_on(plan)
        holding.set_state(plan, PlanState.RENEWING)
        auto_renewal.note_as_told(plan)  # By the receipt.
        if was_on and previous is not plan.type:
            auto_renewal.announce(Notice.RENEWAL_CHANGED, plan, previous=previous.title)
    elif was_on:
        holding.switch_off(plan, is_decision=False)

"""Finding a customer's plans, and keeping each one's package and state in step with its periods.

A plan is locked after the payment that renews it, and before any family or user.
"""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import Select, bindparam, select
from sqlalchemy.orm import joinedload

from portal.accounts import addresses, locks
from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.kept_answers import kept
from portal.core.length import Length, Unit
from portal.core.sql import add
from portal.core.transactions import lock_all, lock_by_name, refresh_all
from portal.family import queries
from portal.family.models import Family
from portal.outbox import events
from portal.outbox.events import Topic
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.plans.models import RENEWS, PaymentMethod, Plan, PlanState
from portal.plans.packages import Package
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Subscription, not_ended

_OF_USER = (
    select(Plan)
    .where(Plan.user_id == bindparam("user_id"))
    .order_by(Plan.id)
    .options(*map(joinedload, (Plan.subscriptions, Plan.families, Plan.prices, Plan.billed_like)))
)


@kept
def held_by(user: User) -> Sequence[Plan]:
    """Return the user's plans, ended ones too, the oldest first."""
    return db.session.scalars(_OF_USER, {"user_id": user.id}).unique().all()


def usable_by(user: User) -> list[Plan]:
    """Return the user's plans, without those that wait for their address to be confirmed."""
    return [each for each in held_by(user) if addresses.may_use(user, each)]


def plan_of(row: Subscription | Family) -> Plan | None:
    return db.session.get(Plan, row.plan_id) if row.plan_id else None


def plan_of_family(family: Family) -> Plan:
    return db.session.get_one(Plan, family.plan_id)


def lock_plans_of(*users: User) -> None:
    """Hold the users' accounts, and lock their plans and the payments that renew them."""
    locks.hold(*users)
    # The caller may have read a plan's holder just before a merge gave the plan to another.
    if kept := [db.session.get_one(User, e.merged_into_id) for e in users if e.merged_into_id]:
        lock_plans_of(*kept, *(each for each in users if not each.merged_into_id))
        return
    theirs = Plan.user_id.in_([user.id for user in users])
    lock_all(Payment, Payment.id.in_(select(Plan.charge_id).where(theirs)))
    wait_for_turn(*users)
    lock_all(Plan, theirs)


def wait_for_turn(*users: User) -> None:
    """Queue behind whoever may be giving these users a plan, since that has no row to lock yet."""
    for user_id in sorted({user.id for user in users}):
        lock_by_name(f"plans/{user_id}")


def settled_family_ids() -> Select[int]:
    """Return a query for the families that a card renews, or that a type without seats follows."""
    is_followed = Plan.subscriptions.any(
        not_ended(clock.now()) & (Subscription.start_at > clock.now())
    )
    is_renewed = RENEWS & Plan.stop_at.is_(None)
    is_settled = (Plan.seats.is_not(None) & is_renewed) | (Plan.seats.is_(None) & is_followed)
    return select(Family.id).join(Plan, Plan.id == Family.plan_id).where(is_settled)


def overlap(one: SubscriptionType, other: SubscriptionType) -> bool:
    """Tell whether holding both types at once pays twice for something: some access, or seats."""
    have_seats = bool(one.family and other.family)
    return one is other or have_seats or not set(one.access).isdisjoint(other.access)


def package_of(period: Subscription) -> Package:
    """Return the package that would repeat a period, with any seats that were added to it."""
    term = queries.find_term_of_parent(period)
    days = Length(max((period.end_at - period.start_at).days, 1), Unit.DAY)
    return Package(period.type, period.type.length or days, term.seating if term else None)


def start(period: Subscription, package: Package) -> Plan:
    """Insert a plan with this period, and its family if it has one."""
    plan = Plan(user_id=period.user_id, state=PlanState.MANUAL, awaits_proof=period.awaits_proof)
    plan.package = package
    attach(period, add(plan))
    emit_event(plan, "started")
    refresh(plan)
    return plan


def attach(period: Subscription, plan: Plan) -> None:
    period.plan_id = plan.id
    if term := queries.find_term_of_parent(period):
        term.family.plan_id = plan.id
    refresh_all()


def find_continued(user: User, package: Package, start: datetime, is_usable: bool) -> Plan | None:
    """Return the plan that a period from this start would go on with, if it names none.

    `is_usable` is false for a period that waits for the user's address to be confirmed.
    """
    for plan in reversed(held_by(user)):
        has_room = not (package.seats and plan.family)  # A plan has one family.
        if has_room and plan.periods and overlap(plan.type, package.type):
            end = plan.grace.end_at if plan.grace else plan.paid_until
            latest = max(end, due_from(plan), clock.now() if plan.is_on else end)
            if plan.paid_until <= start <= latest and addresses.may_use(user, plan) == is_usable:
                return plan
    return None


def choose(plan: Plan, package: Package) -> None:
    """Make this package the one that the plan goes on with."""
    is_change = plan.package != Package(package.type, package.length, package.seats)
    plan.package = package
    plan.chosen_at = clock.now()
    if is_change:
        emit_event(plan, "changed")


def refresh(plan: Plan | None) -> None:
    """Bring a plan in line with its periods. Unless it has a card, it follows the last one."""
    if plan is None:
        return
    refresh_all()
    plan.check_at = clock.now() if plan.is_on else None
    bought = plan.bought_periods
    last = package_of(bought[-1]) if bought and not plan.payment_method else plan
    if (last.type, last.seats) != (plan.type, plan.seats):
        choose(plan, Package(last.type, last.length, last.seats))
    if not plan.is_on:
        set_state(plan, PlanState.MANUAL if plan.periods_left else PlanState.ENDED)
    elif plan.state in (PlanState.TRIAL, PlanState.RENEWING):
        set_state(plan, PlanState.RENEWING)


def set_state(plan: Plan, state: PlanState) -> None:
    """Give the plan a state, and tell webhooks what that means. Renewing may mean a trial."""
    if state is PlanState.RENEWING and plan.trial_end:
        state = PlanState.TRIAL
    before, was_on = plan.state, plan.is_on
    plan.state = state
    if state is not before:
        if before is PlanState.ENDED:
            emit_event(plan, "started")
        if plan.is_on != was_on:
            emit_event(plan, "renewal_on" if plan.is_on else "renewal_off")
        if state in (PlanState.PAST_DUE, PlanState.ENDED):
            emit_event(plan, "ended" if state is PlanState.ENDED else "past_due")


def due_from(plan: Plan) -> datetime:
    """Return until when the holder has, without a gap, what the plan's card would buy.

    A family has only its own terms. A plan without seats also has whatever covers it.
    """
    bought = plan.bought_periods
    if plan.seats:
        terms = {term.subscription_id for family in plan.families for term in family.terms}
        return max((each.end_at for each in bought if each.id in terms), default=plan.paid_until)
    alike = [e.end_at for e in bought if e.type.family or extension.covers(e.type, plan.type)]
    held = periods.held_by(plan.user, ended_too=True)
    cover = extension.cover_for(plan.type, (each for each in held if not each.is_grace))
    return extension.end_of_run(cover, max(alike, default=plan.paid_until))


def switch_off(
    plan: Plan,
    notice: Notice | None = Notice.RENEWAL_OFF,
    *,
    is_decision: bool = True,
    **variables: Any,
) -> None:
    """Stop the card from renewing a locked plan, and mail its holder unless `notice` is None.

    `is_decision` is false where an order does this, since undoing that order takes it back.
    """
    was_on = plan.is_on
    plan.switches += is_decision
    if plan.charge and not plan.debt and plan.told_for != due_from(plan):
        drop_charge(plan)  # That time was bought another way.
    if was_on:
        if notice:
            notify_holder(notice, plan, **{"instead": None} | variables)
        set_state(plan, PlanState.MANUAL if plan.periods_left else PlanState.ENDED)
    refresh(plan)


def drop_charge(plan: Plan) -> None:
    """Make the plan forget its charge under way, and cancel that payment if it is unpaid."""
    if plan.charge and plan.charge.is_payable and not plan.charge.is_debiting:
        ledger.change_status(plan.charge, PaymentStatus.CANCELED)
    plan.charge = None
    plan.declines = 0
    plan.not_before = None
    if plan.state is PlanState.PAST_DUE:
        set_state(plan, PlanState.RENEWING)


def set_method(plan: Plan, method: PaymentMethod | None) -> None:
    """Give the plan another card, or none. A card that no plan has any more is deleted."""
    earlier, plan.payment_method = plan.payment_method, method
    is_used = select(Plan.id).filter_by(payment_method_id=earlier.id if earlier else 0).limit(1)
    if earlier and not db.session.scalar(is_used):
        db.session.delete(earlier)


def notify_holder(notice: Notice, plan: Plan, **variables: Any) -> None:
    """Queue a mail to the plan's holder, with its name, card and end as template variables."""
    about: dict[str, Any] = {
        "subscription": plan.type.title,
        "card": plan.card_label,
        "end_at": due_from(plan),
        "is_trial": plan.trial_end is not None,
    }
    notify(notice, plan.user, **about | variables)


def emit_event(
    plan: Plan,
    event: Literal["started", "changed", "renewal_on", "renewal_off", "past_due", "ended"],
) -> None:
    if events.is_wanted(Topic.PLAN):
        events.emit(
            Topic.PLAN,
            event,
            id=plan.id,
            user_id=plan.user_id,
            email=plan.user.email,
            subscription_type_code=plan.type.code,
            state=plan.state,
            paid_until=plan.paid_until,
        )

"""Starting, moving and stopping subscriptions, so that their seats and plans follow.

To *grant* is to give a user a subscription. Orders, gifts, the admin and the API all do that here.
`portal.subscriptions` knows nothing of seats, so this module joins it to `portal.family`: it opens
or renews a family for a parent subscription, frees the seat of a stopped child subscription, and
moves the time that is queued behind a change. It also puts each period in its plan.

Start at `grant`. A `Package` says what is given, and a `Placement` says when.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise

from portal.accounts import addresses, locks
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.transactions import lock_all, refresh_all
from portal.family import queries, removals_and_swaps, rescheduling, terms
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import Family
from portal.family.renewing import renewal
from portal.family.renewing.renewal import DEFAULT_RENEWAL, RenewalOptions
from portal.plans import holding
from portal.plans.models import Plan
from portal.plans.packages import Package
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import AUTOMATIC, Dates, require_order


class CannotMove(Conflict):
    code = "subscription_not_movable"


@dataclass(frozen=True)
class Placement:
    """When a grant would run, and which family and plan it would continue.

    `queued_by` is the extension method that picked a future start. It is None if the start is now,
    or was chosen.
    """

    start: datetime
    end: datetime
    queued_by: Extension | None
    family: Family | None
    plan: Plan | None = None


def find_placement(
    user: User,
    package: Package,
    dates: Dates = AUTOMATIC,
    renewal_options: RenewalOptions = DEFAULT_RENEWAL,
) -> Placement:
    """Return the dates that a grant would get and the family it would renew, without making it."""
    placed = _place(user, periods.held_by(user), package, dates, renewal_options)
    if placed.family:
        return replace(placed, plan=holding.plan_of(placed.family))
    is_usable = renewal_options.is_own or not user.is_only_registered
    return replace(placed, plan=holding.find_continued(user, package, placed.start, is_usable))


def _place(
    user: User,
    held: Sequence[Subscription],
    package: Package,
    dates: Dates,
    renewal_options: RenewalOptions,
) -> Placement:
    """Work out a grant's placement, given the user's running and future subscriptions."""
    now = clock.now()
    # A family that has changed hands since the order is no longer this user's to renew.
    family = (
        renewal_options.family
        if renewal_options.family and renewal_options.family.owner_id == user.id
        else None
    )
    if family:
        method = Extension.FAMILY
        automatic = max(now, family.end_at)
        dates = dates.not_before(automatic)
    else:
        method = package.extension or package.type.extension
        automatic = extension.first_start(method, package.type, held, now)
    start = dates.start or automatic
    day = periods.billing_day(user, start) if start > now else None
    end = dates.end or clock.add(start, package.length, day_of_month=day)
    require_order(start, end)
    if package.seats and not family:
        family = renewal.find_family_to_renew(
            user, package.type, package.seats, start, renewal_options
        )
    return Placement(start, end, method if start > now and not dates.start else None, family)


def grant(
    user: User,
    package: Package,
    *,
    by: Actor,
    dates: Dates = AUTOMATIC,
    renewal_options: RenewalOptions = DEFAULT_RENEWAL,
    kind: Kind = Kind.REGULAR,
    is_paid: bool = True,
) -> Subscription:
    """Give the user a subscription. If it has seats, start a family or renew one.

    Unless `dates` chooses the start, it is the end of the family that `renewal_options` names, or
    else what the extension method picks. Queued time that it covers moves behind it.
    """
    _refuse_family_kind(kind)
    locks.hold_in_use(user)
    lock_holdings(user)  # Two grants at once must queue, so the second has to see the first.
    placed = find_placement(user, package, dates, renewal_options)
    subscription = give(user, package, placed, renewal_options, by=by, kind=kind, is_paid=is_paid)
    if dates.end:
        subscription.length = None
    if _displaces(subscription, periods.held_by(user)):
        rescheduling.move_queued_time_later([user.id])
    return subscription


def give(
    user: User,
    package: Package,
    placed: Placement,
    renewal_options: RenewalOptions,
    *,
    by: Actor,
    kind: Kind = Kind.REGULAR,
    is_paid: bool = True,
) -> Subscription:
    """Grant a package exactly as placed. The caller must have locked the user's holdings."""
    subscription = _subscription(user, package, placed, kind, is_paid)
    # A renewal of a family that the account may use is as much its own as the family.
    if not (renewal_options.is_own or (placed.family and addresses.may_use(user, placed.family))):
        addresses.reserve(subscription, user)
    has_plan = package.seats or kind is not Kind.GIFT
    subscription.plan_id = placed.plan.id if placed.plan and has_plan else None
    add(subscription)
    periods.emit_events("created", Subscription.id == subscription.id)
    if package.seats and placed.family:
        renewal.renew(placed.family, subscription, package.seats, renewal_options, by=by)
    elif package.seats:
        terms.start_family(subscription, package.seats, by=by)
    if has_plan and placed.plan:
        holding.attach(subscription, placed.plan)
        line_up(placed.plan, by=by)
    elif has_plan:
        holding.start(subscription, package)
    return subscription


def line_up(plan: Plan | None, *, by: Actor) -> None:
    """Move a plan's periods back until none overlaps the one before, and refresh the plan.

    A period that has started cannot move, so one that overlaps it becomes a plan of its own.
    """
    refresh_all()
    for earlier, later in pairwise(plan.periods_left if plan else []):
        if later.start_at >= earlier.end_at:
            continue
        if not later.has_started:
            with rescheduling.queue_frozen(later.user, queries.find_term_of_parent(later)):
                start = earlier.end_at
                rescheduling.set_dates(later, start, periods.end_if_moved(later, start), by=by)
        else:
            single = later if queries.find_term_of_parent(earlier) else earlier
            if not queries.find_term_of_parent(single):
                holding.start(single, holding.package_of(single))
                return line_up(plan, by=by)
    return holding.refresh(plan)


def grant_all(grants: Sequence[tuple[User, Package]], *, kind: Kind) -> list[Subscription]:
    """Grant paid packages without seats to many users at once, each placed automatically.

    The caller must have locked the users. Unlike `grant`, this leaves it to the caller to reserve a
    subscription for the holder of its address.
    """
    held = periods.held_by_each([user for user, _package in grants])
    granted = []
    for user, package in grants:
        assert package.seats is None
        placed = _place(user, held[user.id], package, AUTOMATIC, DEFAULT_RENEWAL)
        granted.append(_subscription(user, package, placed, kind, is_paid=True))
        held[user.id].append(granted[-1])
    db.session.add_all(granted)
    db.session.flush()
    periods.emit_events("created", Subscription.id.in_([each.id for each in granted]))
    if users := [each.user_id for each in granted if _displaces(each, held[each.user_id])]:
        rescheduling.move_queued_time_later(users)
    return granted


def _displaces(new: Subscription, held: Sequence[Subscription]) -> bool:
    """Tell whether a new subscription gives all that some queued time would give on its days."""
    return any(
        each.start_at < new.end_at and new.start_at < each.end_at
        for each in held
        if each is not new and each.queued_by and not each.has_started
        if extension.covers(new.type, each.type)
    )


def _subscription(
    user: User, package: Package, placed: Placement, kind: Kind, is_paid: bool
) -> Subscription:
    return Subscription(
        user_id=user.id,
        type=package.type,
        type_id=package.type.id,
        kind=kind,
        is_paid=is_paid,
        start_at=placed.start,
        end_at=placed.end,
        queued_by=placed.queued_by,
        length=package.length,
    )


def reschedule(subscription: Subscription, dates: Dates, *, by: Actor) -> None:
    """Move a subscription's start, its end or both. What is queued behind moves with it.

    A subscription whose start is moved is no longer queued, and stays where it was put.
    """
    user = subscription.user
    lock_around(subscription)
    start, end = dates.start or subscription.start_at, dates.end or subscription.end_at
    if (start, end) == (subscription.start_at, subscription.end_at):
        return
    require_order(start, end)
    _require_movable(subscription, start, end)
    if start != subscription.start_at:
        subscription.queued_by = None
    subscription.length = None
    rescheduling.set_dates(subscription, start, end, by=by)
    line_up(holding.plan_of(subscription), by=by)
    rescheduling.move_queued_time_earlier([user.id])
    rescheduling.move_queued_time_later([user.id])


def relabel(subscription: Subscription, *, kind: Kind | None, is_paid: bool | None) -> None:
    """Change a subscription's kind, or whether it counts as paid. None leaves a value as it is."""
    before = (subscription.kind, subscription.is_paid)
    if kind and kind is not subscription.kind:
        _refuse_family_kind(kind, subscription.kind)
        subscription.kind = kind
    if is_paid is not None:
        subscription.is_paid = is_paid
    if before != (subscription.kind, subscription.is_paid):
        periods.emit_events("updated", Subscription.id == subscription.id)


def stop(subscription: Subscription, *, by: Actor) -> None:
    """End a subscription now. Stopping a member's child subscription frees the seat.

    A card does not buy again what was stopped, so the last period of a plan takes its renewal
    along.
    """
    lock_around(subscription)
    plan = holding.plan_of(subscription)
    left = [e for e in (plan.periods_left if plan else []) if e is subscription or not e.is_grace]
    was_last = left == [subscription] or (left[-1:] == [subscription] and subscription.is_paid)
    give_up(subscription, by=by)
    if plan and was_last and subscription.kind is not Kind.GIFT:
        holding.switch_off(plan)


def give_up(subscription: Subscription, *, by: Actor) -> None:
    """End a subscription now, as `stop` does, but leave the renewal of its plan as it is."""
    _drop_grace_behind(subscription, by)
    seat = queries.find_seat_of_child(subscription)
    if seat and not seat.is_pass:
        if not subscription.has_ended:
            removals_and_swaps.release(seat, by=by)
    elif term := queries.find_term_of_parent(subscription):
        terms.stop(term, by=by)
    else:
        periods.stop_all(Subscription.id == subscription.id)
        rescheduling.move_queued_time_earlier([subscription.user_id])
    holding.refresh(holding.plan_of(subscription))


def _drop_grace_behind(period: Subscription, by: Actor) -> None:
    """End the grace that was to follow a period, or it would move up into that period's place."""
    plan = holding.plan_of(period)
    if plan and plan.grace and plan.periods_left[-2:] == [period, plan.grace]:
        give_up(plan.grace, by=by)


def interrupt(subscription: Subscription, *, by: Actor) -> dict[Subscription, Extension]:
    """End a subscription now with no grace, in such a way that it can be resumed.

    The later periods of its plan keep their dates, so that the gap stays free for it. Return those
    that have left the queue for that, each with the method that it was queued by.
    """
    _drop_grace_behind(subscription, by)
    plan = holding.plan_of(subscription)
    later = [e for e in (plan.periods_left if plan else []) if e.start_at >= subscription.end_at]
    held_back = {e: e.queued_by for e in later if e.queued_by and subscription.has_started}
    for period in held_back:
        period.queued_by = None
    if term := queries.find_term_of_parent(subscription):
        terms.stop(term, by=by, with_grace=False)
    give_up(subscription, by=by)
    if plan and plan.is_on and not later:  # Or its card would buy the same time again.
        holding.switch_off(plan)
    return held_back


def take_back(subscription: Subscription, *, by: Actor) -> None:
    """Undo a grant, as after a refund: end it at once, with all that its seats gave.

    Unlike `stop`, this leaves members no grace, and ends passes too.
    """
    lock_around(subscription)
    _drop_grace_behind(subscription, by)
    if term := queries.find_term_of_parent(subscription):
        terms.void(term, Change.REFUNDED, by=by)
    give_up(subscription, by=by)


def lock_holdings(user: User) -> None:
    """Lock the user, their plans and families, and all that a grant to them can move."""
    holding.wait_for_turn(user)
    lock_around(also=user)


def lock_around(*subscriptions: Subscription, also: User | None = None) -> None:
    """Lock all that a change to these subscriptions can reach: their users, plans and families.

    `also` is one more user to lock in the same step, which keeps the locks in order.
    """
    places = [
        queries.find_seat_of_child(each) or queries.find_term_of_parent(each)
        for each in subscriptions
    ]
    users = [each.user for each in subscriptions] + ([also] if also else [])
    lock_all(Plan, Plan.user_id.in_([user.id for user in users]))
    lock_with_dependents([place.family for place in places if place], users)


def _refuse_family_kind(*kinds: Kind) -> None:
    if Kind.FAMILY in kinds:
        raise Invalid(_("Only a seat gives a subscription of the type “family”."), field="type")


def _require_movable(subscription: Subscription, start: datetime, end: datetime) -> None:
    """Raise unless the subscription may be given these dates."""
    if subscription.kind is Kind.FAMILY:
        raise CannotMove(_("A child subscription is dated by its seat. Move the parent instead."))
    if subscription.not_before and start < subscription.not_before:
        raise Invalid(
            _("A gift cannot start before its payment was confirmed."), field="start_time"
        )
    term = queries.find_term_of_parent(subscription)
    if subscription.stopped_at or (term and term.voided_at):
        raise CannotMove(_("A stopped subscription cannot be moved. Grant a new one instead."))
    if term is None:
        return
    if term.has_ended and term.later_terms and end > clock.now():
        raise CannotMove(_("This term has been succeeded. Move the present one."), field="end_time")
    others = [other for other in term.family.valid_terms if other is not term]
    is_in_order = all((o.id < term.id) == (o.subscription.start_at < start) for o in others)
    overlaps = term.previous is not None and start < term.previous.subscription.end_at
    if start != subscription.start_at and (overlaps or not is_in_order):
        raise CannotMove(_("A family's terms must keep their order."), field="start_time")

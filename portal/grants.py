"""Starting, moving, stopping and upgrading subscriptions, so that their seats always follow.

To *grant* is to give a user a subscription. Orders, gifts, the admin and the API all do that here.
`portal.subscriptions` knows nothing of seats, so this module joins it to `portal.family`: it opens
or renews a family for a parent subscription, frees the seat of a stopped child subscription, and
moves the time that is queued behind a change.

Start at `grant`. A `Package` says what is given, and a `Placement` says when.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, declared_attr, mapped_column, relationship

from portal.accounts import addresses
from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.columns import Document
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.extension import Extension
from portal.core.i18n import _
from portal.core.length import Length
from portal.core.statements import add
from portal.family import activation, queries, removals_and_swaps, renewal, rescheduling, terms
from portal.family.history import Change
from portal.family.locks import lock_with_dependents
from portal.family.models import Family, SeatStatus
from portal.family.renewal import DEFAULT_RENEWAL, RenewalOptions
from portal.family.seat_plans import Line, SeatPlan, plan_seats
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import AUTOMATIC, Dates, require_order


class CannotMove(Conflict):
    code = "subscription_not_movable"


@dataclass(frozen=True)
class Package:
    """What one grant gives: a type for a length of time, with its seats if it is a parent."""

    type: SubscriptionType
    length: Length
    seats: SeatPlan | None
    extension: Extension | None = None  # An extension method to use in place of the type's own.


class HoldsPackage:
    """A mixin with the columns of a row that will grant a package later, such as a gift."""

    type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))
    length: Mapped[Length]
    seats: Mapped[SeatPlan | None] = mapped_column(Document(SeatPlan))

    @declared_attr
    def type(self) -> Mapped[SubscriptionType]:
        return relationship()

    @property
    def package(self) -> Package:
        return Package(self.type, self.length, self.seats)

    @package.setter
    def package(self, package: Package) -> None:
        self.type_id, self.length, self.seats = package.type.id, package.length, package.seats


def package_for(subscription_type: SubscriptionType, lines: Sequence[Line] = ()) -> Package:
    """Return the package that the catalog gives today for this type and these counts.

    Raise `Invalid` for a child type, which comes only with a seat.
    """
    if subscription_type.length is None or lookup.is_child(subscription_type):
        raise Invalid(
            _(
                "“%(name)s” is a child type: it comes only with a seat.",
                name=subscription_type.name,
            ),
            field="subscription_type_code",
        )
    return Package(
        subscription_type, subscription_type.length, plan_seats(subscription_type, lines)
    )


@dataclass(frozen=True)
class Placement:
    """When a grant would run, and which family it would renew.

    `queued_by` is the extension method that picked a future start. It is None if the start is now,
    or was chosen.
    """

    start: datetime
    end: datetime
    queued_by: Extension | None
    family: Family | None


def find_placement(
    user: User,
    package: Package,
    dates: Dates = AUTOMATIC,
    renewal_options: RenewalOptions = DEFAULT_RENEWAL,
) -> Placement:
    """Return the dates that a grant would get and the family it would renew, without making it."""
    return _place(user, periods.held_by(user), package, dates, renewal_options)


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
        method, automatic = Extension.FAMILY, max(now, family.end_at)
        dates = dates.not_before(automatic)
    else:
        method = package.extension or package.type.extension
        automatic = extension.first_start(method, package.type, held, now)
        if renewal_options.not_before:
            method, automatic = _put_off(
                method, automatic, package, held, renewal_options.not_before
            )
    start = dates.start or automatic
    day = periods.billing_day(user, start) if start > now else None
    end = dates.end or clock.add(start, package.length, day_of_month=day)
    require_order(start, end)
    if package.seats and not family and renewal_options.may_continue:
        family = renewal.find_family_to_renew(
            user, package.type, package.seats, start, renewal_options
        )
    return Placement(start, end, method if start > now and not dates.start else None, family)


def _put_off(
    method: Extension,
    start: datetime,
    package: Package,
    held: Sequence[Subscription],
    until: datetime,
) -> tuple[Extension, datetime]:
    """Return the extension method and start for a change of plan, which waits for the old plan.

    The new plan starts no earlier than `until`, when the old one ends. One without seats also waits
    for whatever else gives its access, such as a seat or a gift, since that time needs no paying
    for.
    """
    if until > start:
        method, start = Extension.ACTUAL, until
    uncovered = extension.first_start(Extension.COVERED, package.type, held, start)
    return (
        (Extension.COVERED, uncovered)
        if uncovered > start and not package.seats
        else (method, start)
    )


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
    else what the extension method picks.
    """
    _refuse_family_kind(kind)
    lock_holdings(user)  # Two grants at once must queue, so the second has to see the first.
    placed = find_placement(user, package, dates, renewal_options)
    subscription = _subscription(user, package, placed, kind, is_paid)
    if dates.end:
        subscription.length = None
    # A renewal of a family that the account may use is as much its own as the family.
    if not (renewal_options.is_own or (placed.family and addresses.may_use(user, placed.family))):
        addresses.reserve(subscription, user)
    add(subscription)
    periods.emit_events("created", Subscription.id == subscription.id)
    if package.seats and placed.family:
        renewal.renew(placed.family, subscription, package.seats, renewal_options, by=by)
    elif package.seats:
        terms.start_family(subscription, package.seats, by=by)
    return subscription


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
    return granted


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
    """End a subscription now. Stopping a member's child subscription frees the seat."""
    seat = queries.find_seat_of_child(subscription)
    if seat and not seat.is_pass:
        if not subscription.has_ended:
            removals_and_swaps.release(seat, by=by)
        return
    lock_around(subscription)
    if term := queries.find_term_of_parent(subscription):
        terms.stop(term, by=by)
    else:
        periods.stop_all(Subscription.id == subscription.id)
        rescheduling.move_queued_time_earlier([subscription.user_id])


def take_back(subscription: Subscription, *, by: Actor) -> None:
    """Undo a grant, as after a refund: end it at once, with all that its seats gave.

    Unlike `stop`, this leaves members no grace, and ends passes too.
    """
    lock_around(subscription)
    if term := queries.find_term_of_parent(subscription):
        terms.void(term, Change.REFUNDED, by=by)
    else:
        stop(subscription, by=by)


def upgrade(
    old: Subscription, package: Package, renewal_options: RenewalOptions, *, by: Actor
) -> Subscription:
    """Upgrade a subscription: grant the package from now, stop the old one, and return the new.

    If both have seats, the family goes on in the new one. A member who upgrades their child
    subscription thereby leaves their seat.
    """
    user, seat, term = old.user, queries.find_seat_of_child(old), queries.find_term_of_parent(old)
    lock_around(old)
    is_own = addresses.may_use(user, seat or old)
    family = term.family if term and package.seats else None
    renewal_options = RenewalOptions(
        family, renewal_options.carry_over, renewal_options.staying, is_own=is_own
    )
    # The new subscription is granted before the old one stops, or queued time would slip into the
    # gap. A term must end before another can succeed it, though, so a term is stopped first, and
    # the queue is frozen meanwhile.
    with rescheduling.queue_frozen(user, term):
        if term:
            terms.stop(term, by=by)
        new = grant(
            user,
            package,
            dates=Dates(clock.now()),
            renewal_options=renewal_options,
            kind=Kind.UPGRADE,
            by=by,
        )
    if seat and not seat.is_pass and not old.has_ended:
        removals_and_swaps.release(seat, by=Actor.customer(user))
    elif not term:
        stop(old, by=by)
    rescheduling.move_queued_time_later([user.id])
    return new


def undo_upgrade(old: Subscription, end: datetime, new: Subscription, *, by: Actor) -> None:
    """Undo an upgrade: let the old subscription run until `end` again, and take back the new.

    A member who left their seat by upgrading gets one again only if one is open.
    """
    user, seat, term = old.user, queries.find_seat_of_child(old), queries.find_term_of_parent(old)
    lock_around(old, new)
    if seat and not seat.is_pass:
        activation.readmit(seat, user, by=by)
    elif term and term.voided_at is None and old.stopped_at:
        terms.resume(term, end, by=by)
    elif not term and not (seat and seat.status is SeatStatus.CANCELED):
        old.stopped_at = None
        rescheduling.set_dates(old, old.start_at, end, by=by)
    take_back(new, by=by)


def lock_holdings(user: User) -> None:
    """Lock the user, their own families, and all that a grant to them can move."""
    lock_with_dependents(users=[user])


def lock_around(*subscriptions: Subscription, also: User | None = None) -> None:
    """Lock all that a change to these subscriptions can reach: their users and their families.

    `also` is one more user to lock in the same step, which keeps the locks in order.
    """
    places = [
        queries.find_seat_of_child(each) or queries.find_term_of_parent(each)
        for each in subscriptions
    ]
    users = [each.user for each in subscriptions] + ([also] if also else [])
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
    if start != subscription.start_at and not is_in_order:
        raise CannotMove(_("A family's terms must keep their order."), field="start_time")

"""Automatic renewal: which plan a saved card renews, and what it will be charged next.

This module answers questions about a renewal, and mails its holder. `auto_renewal_changes` switches
a renewal and moves it to another plan. `charge_timing_and_notice` decides when one is announced and
charged, and `billing.charging` makes the charge.

Words that these modules share:

- The *holder* is the customer whose card it is.
- A *period* is one `Subscription` row. A *plan* is a family or a single subscription, which goes on
  from period to period.
- A renewal is *live* unless its plan was stopped, refunded or handed over to another owner. A live
  renewal can be on or off.
- A renewal's *doubles* are the holder's other renewals that are on, and that would pay for some of
  the same things.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Select, and_, bindparam, exists, or_, select
from sqlalchemy.orm import aliased

from portal.accounts.models import User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.extension import Extension
from portal.core.kept_answers import kept
from portal.family import queries
from portal.family.models import IS_RENEWED, Family, Term
from portal.grants import Package
from portal.orders import discounting, valuation
from portal.orders.models import AutoRenewal, Order
from portal.orders.pricing import Quote
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Subscription

CHARGE_AHEAD = timedelta(days=3)
ANNOUNCE_AHEAD = timedelta(days=7)
RETRY_AFTER = [timedelta(days=days) for days in (1, 3, 5)]  # From the first attempt.
GIVE_UP_AFTER = timedelta(days=30)


@dataclass(frozen=True)
class SavedCard:
    """A card that a gateway keeps for later charges: its ids there, and a label for people."""

    gateway: str
    customer_ref: str
    card_ref: str
    label: str
    expires_on: date | None = None


@dataclass(frozen=True)
class NextCharge:
    """The amount and time of a renewal's next charge, for the schedule, pages and mail."""

    renewal: AutoRenewal
    amount: int
    at: datetime
    waits_for: AutoRenewal | None  # Another renewal that gives all that this one would.
    is_paused: bool  # The holder has the access from elsewhere, so the charge is put off.
    card_expires_first: bool

    @property
    def coming_amount(self) -> int | None:
        """The price that its holder was told of, while that does not apply to this charge yet."""
        change = self.renewal.price_change
        coming = changed_total(self.renewal) if change and change.told_at else self.amount
        return None if coming == self.amount else coming


@kept
def list_live(user: User) -> Sequence[AutoRenewal]:
    """Return the user's renewals, on or off, that have a card and are live.

    A renewal is live unless its plan was stopped, refunded or handed over.
    """
    return db.session.scalars(_live_of_user(), {"user_id": user.id}).all()


@cache
def _live_of_user() -> Select[AutoRenewal]:
    own = select(AutoRenewal).where(AutoRenewal.user_id == bindparam("user_id"), _is_live())
    return own.where(AutoRenewal.card_ref != "").order_by(AutoRenewal.id)


def list_shown_to(user: User) -> list[AutoRenewal]:
    """Return the renewals that the user can see and switch.

    These are the live ones, except those that are off and ran out over `GIVE_UP_AFTER` ago.
    """
    since = clock.now() - GIVE_UP_AFTER
    return [each for each in list_live(user) if each.is_on or covered_until(each) > since]


def renewing_family_ids() -> Select[int | None]:
    """Return a query for the ids of the families that a card will renew."""
    of_families = select(AutoRenewal.family_id).where(AutoRenewal.family_id.is_not(None))
    return of_families.where(AutoRenewal.is_on, _is_live())


def find_for(subscription: Subscription, among: Sequence[AutoRenewal]) -> AutoRenewal | None:
    """Return the renewal in `among` for the plan that this subscription is a period of, or None.

    A family's term matches that family's renewal. A single subscription matches a single renewal
    whose type overlaps its own, and prefers the same type, then a renewal that is on.
    """
    if not among:
        return None
    if term := queries.find_term_of_parent(subscription):
        return next((each for each in among if each.family_id == term.family_id), None)
    alike = [each for each in among if not each.family and overlap(each.type, subscription.type)]
    return max(alike, key=lambda each: (each.type is subscription.type, each.is_on), default=None)


def find_overlapping(period: Subscription) -> AutoRenewal | None:
    """Return a renewal that is on for this subscription's plan, or else for an overlapping one."""
    on = [each for each in list_live(period.user) if each.is_on]
    return find_for(period, on) or next((e for e in on if overlap(e.type, period.type)), None)


def find_charging(payment: Payment) -> AutoRenewal | None:
    """Return the renewal that is trying to collect this payment, or None."""
    return db.session.scalar(select(AutoRenewal).filter_by(payment_id=payment.id))


def is_live(renewal: AutoRenewal) -> bool:
    """Tell whether the renewal's plan goes on: it was not stopped, refunded or handed over."""
    live = select(AutoRenewal.id).filter_by(id=renewal.id).where(_is_live())
    return db.session.scalar(live) is not None


def _is_live() -> ColumnElement[bool]:
    """Return the SQL condition for a renewal whose plan was not stopped, refunded or handed over.

    A family counts as ended if a term was voided and no valid term ran on past that moment, or if
    its last valid term was stopped.
    """
    other, period = aliased(Term), aliased(Subscription)
    ran_on = exists().where(
        other.family_id == Term.family_id,
        other.voided_at.is_(None),
        period.id == other.subscription_id,
        period.end_at > Term.voided_at,
    )
    ended_the_family = or_(
        and_(Term.voided_at.is_not(None), ~ran_on),
        and_(Term.voided_at.is_(None), ~IS_RENEWED, ~Term.subscription.has(stopped_at=None)),
    )
    was_refunded = Order.payment.has(status=PaymentStatus.REFUNDED)
    return and_(
        AutoRenewal.subscription.has(stopped_at=None),
        ~exists().where(Order.subscription_id == AutoRenewal.subscription_id, was_refunded),
        ~exists().where(Term.family_id == AutoRenewal.family_id, ended_the_family),
        ~AutoRenewal.family.has(Family.owner_id != AutoRenewal.user_id),
    )


def overlap(one: SubscriptionType, other: SubscriptionType) -> bool:
    """Tell whether holding both types at once pays twice for something: some access, or seats."""
    have_seats = bool(one.family and other.family)
    return one is other or have_seats or not set(one.access).isdisjoint(other.access)


def list_overlapping(renewal: AutoRenewal) -> list[AutoRenewal]:
    """Return the holder's other renewals that are on, and whose types overlap this one's."""
    others = [each for each in list_live(renewal.user) if each.is_on and each is not renewal]
    return [each for each in others if overlap(each.type, renewal.type)]


def unchosen_doubles_of(renewal: AutoRenewal) -> list[AutoRenewal]:
    """Return the overlapping renewals that the holder never asked to keep beside this one."""
    if renewal.is_kept_beside or not renewal.is_on:
        return []
    return [each for each in list_overlapping(renewal) if not each.is_kept_beside]


def covered_until(renewal: AutoRenewal) -> datetime:
    """Return the time until which the holder already has what this renewal would buy.

    A family is covered by its own terms, whoever paid for them. A single subscription is covered by
    anything that gives at least its access.
    """
    if renewal.family:
        return renewal.family.end_at
    held = periods.held_by(renewal.user, ended_too=True)
    return extension.first_start(Extension.COVERED, renewal.type, held, renewal.subscription.end_at)


def quote(renewal: AutoRenewal) -> Quote:
    """Price the renewal's next period, at changed prices if they apply to its charge."""
    period, change = renewal.subscription, renewal.price_change
    if change and change.applies_to_charge(
        usual_charge_time(period.start_at, period.end_at, covered_until(renewal))
    ):
        return quote_repeat(period, change.unit_prices)
    fixed = renewal.unit_prices
    return quote_repeat(period, {int(key): fixed[key] for key in fixed} if fixed else None)


def changed_total(renewal: AutoRenewal) -> int:
    """Return what the renewal costs once its change of price applies."""
    assert renewal.price_change is not None
    return quote_repeat(renewal.subscription, renewal.price_change.unit_prices).total


def quote_repeat(period: Subscription, unit_prices: Mapping[int, int] | None = None) -> Quote:
    """Price a repeat of this period: all its seats, added ones too, at their full unit prices."""
    term, order = queries.find_term_of_parent(period), valuation.shop_order_for(period)
    length = order.length if order else period.type.length or period.length
    assert length is not None
    package = Package(period.type, length, term.plan if term else None, Extension.COVERED)
    bill_to = valuation.bill_to_for_renewal(period)
    priced = Quote(package, valuation.renewal_items(period, bill_to, unit_prices), bill_to=bill_to)
    if order and order.discount and order.discount.lasts_for(priced.total):
        return discounting.apply(priced, order.discount)
    return priced


def usual_charge_time(start: datetime, end: datetime, covered: datetime) -> datetime:
    """Return when the card is normally charged for the period after the one from `start` to `end`.

    That is `CHARGE_AHEAD` before `covered`, the end of what the holder has. For a short period it
    is later, so that the charge never comes before half of the period has passed.
    """
    return covered - min(CHARGE_AHEAD, (end - start) / 2)


def next_charge(renewal: AutoRenewal) -> NextCharge:
    """Work out the renewal's next charge, allowing for retries and for the time to object."""
    period, end = renewal.subscription, covered_until(renewal)
    at = usual_charge_time(period.start_at, period.end_at, end)
    if renewal.payment and renewal.declines:
        first_try = max(renewal.payment.created_at, renewal.not_before or at)
        at = first_try + RETRY_AFTER[renewal.declines - 1]
    at = max(at, renewal.not_before or at, clock.now())
    waits_for = next(
        (each for each in list_overlapping(renewal) if _gives_all(each, renewal)), None
    )
    expiry = renewal.card_expires_on
    return NextCharge(
        renewal,
        quote(renewal).total,
        at,
        waits_for,
        is_paused=bool(waits_for) or end > period.end_at,
        card_expires_first=expiry is not None and expiry < clock.local(at).date(),
    )


def _gives_all(other: AutoRenewal, renewal: AutoRenewal) -> bool:
    """Tell whether `other` gives all that `renewal` would, so that `renewal` should wait for it.

    A family never waits for another renewal. Of two equal ones the older waits, so that they do not
    wait for each other.
    """
    if renewal.family or not extension.covers(other.type, renewal.type):
        return False
    are_equal = not other.family and extension.covers(renewal.type, other.type)
    return not are_equal or other.id > renewal.id


def notify_holder(notice: Notice, renewal: AutoRenewal, **variables: Any) -> None:
    """Queue a mail to the renewal's holder, with its plan, card and end as template variables."""
    notify(
        notice,
        renewal.user,
        subscription=renewal.type.title,
        card=renewal.card_label,
        end_at=covered_until(renewal),
        **variables,
    )


def announce(notice: Notice, renewal: AutoRenewal, **variables: Any) -> None:
    """Mail the holder the amount and date of the next charge, and remember that they were told.

    No other amount is then charged without another mail.
    """
    charge = next_charge(renewal)
    renewal.announced_amount = charge.amount
    if charge.at <= clock.now() + ANNOUNCE_AHEAD and not charge.waits_for:
        renewal.announced_for = covered_until(renewal)
    notify_holder(
        notice,
        renewal,
        amount=charge.amount,
        charge_at=charge.at,
        waits_for=charge.waits_for and charge.waits_for.type.title,
        card_has_expired=charge.card_expires_first,
        **variables,
    )

"""The schedule of automatic renewal. `billing.charging` does the charging.

A renewal is locked after its payment, and before any family or user.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, Select, and_, exists, or_, select
from sqlalchemy.orm import aliased

from portal.accounts.actors import SYSTEM
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.extension import Extension
from portal.core.transactions import lock, lock_all
from portal.family import overview
from portal.family.models import IS_RENEWED, Family, Term
from portal.grants import Package
from portal.orders import placing, settling, valuation
from portal.orders.models import AutoRenewal, Order
from portal.orders.pricing import Quote
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import ledger
from portal.payments.models import Gateway, Payment, PaymentStatus
from portal.subscriptions import extension, periods
from portal.subscriptions.models import Subscription

CHARGE_AHEAD = timedelta(days=3)
ANNOUNCE_AHEAD = timedelta(days=7)
RETRY_AFTER = [timedelta(days=days) for days in (1, 3, 5)]  # From the first attempt.
_GIVE_UP_AFTER = timedelta(days=30)
_LOOK_AGAIN = timedelta(hours=6)
_YEARLY = timedelta(days=360)
_SINGLE_WAITS_FOR = Extension.SAME_CONTENT_ACCESS


@dataclass(frozen=True)
class SavedCard:
    customer_ref: str
    card_ref: str
    label: str


def of(user: User) -> list[AutoRenewal]:
    """The renewals that the user can see and switch."""
    own = db.session.scalars(select(AutoRenewal).where(AutoRenewal.user_id == user.id, _live()))
    return [each for each in own if each.is_on or covered_until(each) > clock.now()]


def renewing_family_ids() -> Select[int | None]:
    of_families = select(AutoRenewal.family_id).where(AutoRenewal.family_id.is_not(None))
    return of_families.where(AutoRenewal.is_on, _live())


def latest(renewal: AutoRenewal) -> Subscription:
    """The subscription that the next charge repeats: the last one that the cardholder chose."""
    if renewal.family is None:
        return renewal.subscription
    chosen = (
        select(Subscription)
        .join(Term, Term.subscription_id == Subscription.id)
        .join(Order, Order.subscription_id == Subscription.id)
        .where(Term.family_id == renewal.family_id, Term.voided_at.is_(None), Order.by_account)
        .where(Term.subscription_id > renewal.subscription_id)
        .where(Order.payment.has(user_id=renewal.user_id))
        .order_by(Term.id.desc())
    )
    return db.session.scalar(chosen.limit(1)) or renewal.subscription


def is_live(renewal: AutoRenewal) -> bool:
    return bool(db.session.scalar(select(AutoRenewal.id).filter_by(id=renewal.id).where(_live())))


def _live() -> ColumnElement[bool]:
    """Stopping, refunding, upgrading or handing over ends it. Undoing an upgrade revives it."""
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


def is_still_owed(renewal: AutoRenewal, payment: Payment) -> bool:
    """Whether a payment that was made out earlier is still the one to charge."""
    is_current = renewal.payment is payment and renewal.renews_from == covered_until(renewal)
    if not (renewal.is_on and is_current and payment.is_payable and is_live(renewal)):
        return False
    return settling.order_of(payment).seats == quote(renewal).package.seats


def lock_those_of(user: User) -> None:
    """For what will change one after it has locked a family or the user."""
    being_charged = select(AutoRenewal.payment_id).filter_by(user_id=user.id)
    lock_all(Payment, Payment.id.in_(being_charged))
    lock_all(AutoRenewal, AutoRenewal.user_id == user.id)


def charging(payment: Payment) -> AutoRenewal | None:
    return db.session.scalar(select(AutoRenewal).filter_by(payment_id=payment.id).with_for_update())


def covered_until(renewal: AutoRenewal) -> datetime:
    """A family waits only for its own terms, and a single subscription for any like access."""
    if renewal.family:
        return renewal.family.end_at
    own = renewal.subscription
    held = periods.held_by(renewal.user, ended_too=True)
    return extension.first_start(_SINGLE_WAITS_FOR, own.type, held, own.end_at)


def charge_at(renewal: AutoRenewal) -> datetime:
    if renewal.payment and renewal.declines:
        return renewal.payment.created_at + RETRY_AFTER[renewal.declines - 1]
    last = latest(renewal)
    return covered_until(renewal) - min(CHARGE_AHEAD, (last.end_at - last.start_at) / 2)


def quote(renewal: AutoRenewal) -> Quote:
    """The last period again: its seats, added ones too, at their full unit prices."""
    last = latest(renewal)
    term, paid = overview.term_of(last), valuation.payment_for(last)
    length = settling.order_of(paid).length if paid else last.type.length or last.length
    assert length is not None
    package = Package(last.type, length, term.plan if term else None, _SINGLE_WAITS_FOR)
    return Quote(package, valuation.full_items(last))


def start(order: Order, card: SavedCard) -> None:
    """Make the card renew what this order delivered, in place of any card that did before."""
    granted = order.subscription
    if granted is None or (order.by_guest and not _is_unclaimed(order.payment.user)):
        return
    term = overview.term_of(granted)
    same_type = AutoRenewal.subscription.has(user_id=granted.user_id, type_id=granted.type_id)
    existing = (
        AutoRenewal.family_id == term.family_id
        if term
        else same_type & AutoRenewal.family_id.is_(None)
    )
    renewal = (
        db.session.scalar(select(AutoRenewal).where(existing).with_for_update()) or AutoRenewal()
    )
    # Someone who switched it off while a charge was under way has not asked for it again.
    renewal.is_on = renewal.is_on if renewal.payment_id == order.payment_id else True
    # A second purchase may be a slip that gets refunded, so the first stays the one to repeat.
    is_extra = (
        renewal.id
        and renewal.payment_id is None
        and is_live(renewal)
        and not latest(renewal).has_ended
    )
    if not is_extra or renewal.subscription.has_ended:
        renewal.user_id, renewal.subscription_id = order.payment.user_id, granted.id
    renewal.family_id = term.family_id if term else None
    use_card(renewal, card)
    _forget_charge(renewal)
    db.session.add(renewal)


def _is_unclaimed(user: User) -> bool:
    """An account that only guests' orders made, and that has bought nothing but this."""
    paid = [payment for payment in ledger.made_by(user) if payment.paid_at]
    return user.source == "shop" and user.signed_in_at is None and len(paid) == 1


def use_card(renewal: AutoRenewal, card: SavedCard) -> None:
    renewal.customer_ref, renewal.card_ref = card.customer_ref, card.card_ref
    renewal.card_label, renewal.check_at = card.label, clock.now()


def switch(renewal: AutoRenewal, *, on: bool) -> None:
    """All time that is paid for stays, for the members too."""
    _lock(renewal)
    renewal.is_on, renewal.check_at = on, clock.now()
    if renewal.payment and renewal.renews_from != covered_until(renewal):
        _forget_charge(renewal)


def next_due() -> AutoRenewal | None:
    now = clock.now()
    return db.session.scalar(
        select(AutoRenewal)
        .join(AutoRenewal.subscription)
        .where(AutoRenewal.is_on, AutoRenewal.check_at <= now, Subscription.stopped_at.is_(None))
        .where(Subscription.end_at <= now + CHARGE_AHEAD + ANNOUNCE_AHEAD)
        # Families first: their new term may be the time that a single subscription waits for.
        .order_by(AutoRenewal.family_id.is_(None), AutoRenewal.check_at)
        .limit(1)
    )


def payment_to_charge(
    renewal: AutoRenewal, *, is_busy: Callable[[Payment], object]
) -> Payment | None:
    """Look at a renewal that is due for it. One period has one payment, however often tried."""
    _lock(renewal)
    now = clock.now()
    if not renewal.is_on or renewal.check_at > now:
        return None  # Another worker was here first.
    renewal.check_at = now + _LOOK_AGAIN
    if renewal.payment and is_busy(renewal.payment):
        return None
    end = covered_until(renewal)
    if not is_live(renewal) or now > end + _GIVE_UP_AFTER:
        renewal.is_on = False
        return None
    if renewal.payment and not renewal.payment.is_payable:
        renewal.is_on = False  # Staff canceled the charge.
        _forget_charge(renewal)
        return None
    if renewal.payment and not is_still_owed(renewal, renewal.payment):
        _forget_charge(renewal)  # It was renewed another way, or has more seats by now.
    due = charge_at(renewal)
    if now < due:
        renewal.check_at = min(due, now + _LOOK_AGAIN)
        _announce(renewal, due, end)
        return None
    if renewal.payment is None:
        renewal.payment, renewal.renews_from = _order_next_period(renewal), end
    return renewal.payment


def declined(renewal: AutoRenewal, payment: Payment, *, needs_cardholder: bool) -> None:
    retries = renewal.is_on and renewal.declines < len(RETRY_AFTER)
    if retries:
        renewal.declines += 1
        renewal.check_at = max(charge_at(renewal), clock.now() + _LOOK_AGAIN)
    else:
        renewal.is_on, renewal.declines = False, 0
        settling.settle(payment, PaymentStatus.FAILED, by=SYSTEM)
    settling.tell(
        Notice.CHARGE_DECLINED,
        settling.order_of(payment),
        card=renewal.card_label,
        needs_cardholder=needs_cardholder,
        retry_at=renewal.check_at if retries else None,
    )


def _lock(renewal: AutoRenewal) -> None:
    if renewal.payment:
        lock(renewal.payment)
    lock(renewal)


def _forget_charge(renewal: AutoRenewal) -> None:
    if renewal.payment and renewal.payment.status is PaymentStatus.PENDING:
        settling.settle(renewal.payment, PaymentStatus.CANCELED, by=SYSTEM)
    renewal.payment, renewal.renews_from, renewal.declines = None, None, 0


def _order_next_period(renewal: AutoRenewal) -> Payment:
    last_paid = valuation.payment_for(renewal.subscription)
    return placing.place(
        renewal.user,
        quote(renewal),
        gateway=Gateway.STRIPE,
        auto_renews=True,
        renews=renewal.family,
        billing=last_paid.billing if last_paid else None,
        by=SYSTEM,
    )


def _announce(renewal: AutoRenewal, due: datetime, end: datetime) -> None:
    if renewal.announced_for == end or renewal.payment or clock.now() < due - ANNOUNCE_AHEAD:
        return
    priced = quote(renewal)
    if clock.add(end, priced.package.length) - end >= _YEARLY:
        renewal.announced_for = end
        notify(
            Notice.CHARGE_AHEAD,
            renewal.user,
            subscription=priced.package.type.name,
            amount=priced.total,
            card=renewal.card_label,
            charge_at=due,
        )

"""Deciding when an automatic renewal is announced, when it waits, and when it is charged.

Start at `payment_to_charge`. `billing.charging` calls it, and then does the charging.

A card is never charged for time that its holder already has: the renewal pauses instead. After a
pause, or for another amount than the holder was last told, the card is charged only once they have
had a mail and time to object.
"""

from collections.abc import Callable
from datetime import timedelta

from sqlalchemy import select

from portal.accounts.actors import SYSTEM
from portal.core import clock
from portal.core.db import db
from portal.orders import (
    auto_renewal,
    auto_renewal_changes,
    placing,
    price_changes,
    settling,
    valuation,
)
from portal.orders.auto_renewal import ANNOUNCE_AHEAD, GIVE_UP_AFTER, RETRY_AFTER, NextCharge
from portal.orders.models import AutoRenewal, PlanChoice
from portal.outbox.notices import Notice
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus

TIME_TO_OBJECT = timedelta(days=2)
_LOOK_AGAIN = timedelta(hours=6)
_LOOK_AGAIN_WHEN_FAR_OFF = timedelta(days=1)
_YEARLY = timedelta(days=360)


def next_due() -> AutoRenewal | None:
    """Return the renewal that has waited longest for the worker's check, or None if none is due."""
    due = select(AutoRenewal).where(AutoRenewal.is_on, AutoRenewal.check_at <= clock.now())
    due = due.where(~AutoRenewal.is_on_hold)
    return db.session.scalar(due.order_by(AutoRenewal.check_at).limit(1))


def is_about_to_be_announced(renewal: AutoRenewal) -> bool:
    """Tell whether the next charge is near enough to be announced, and has not been yet."""
    end = auto_renewal.covered_until(renewal)
    is_near = clock.now() >= end - auto_renewal.CHARGE_AHEAD - ANNOUNCE_AHEAD
    return is_near and renewal.announced_for != end


def payment_to_charge(
    renewal: AutoRenewal, *, is_busy: Callable[[Payment], object]
) -> Payment | None:
    """Check a renewal that is due, and return the payment to charge now, or None.

    The check does whatever the renewal needs: it may switch it off, let it wait, announce the
    charge, or order the next period. It also sets the time of the next check. One period has one
    payment, however often its charge is tried.

    `is_busy` tells whether an attempt to pay a payment is still open.
    """
    auto_renewal_changes.lock_renewals_of(renewal.user)
    now = clock.now()
    if not renewal.is_on or renewal.check_at > now:
        return None  # Another worker was here first.
    renewal.check_at = now + _LOOK_AGAIN
    if renewal.payment and is_busy(renewal.payment):
        return None
    _switch_off_if_over(renewal)
    if not renewal.is_on:
        return None
    if renewal.payment and not is_still_owed(renewal, renewal.payment):
        auto_renewal_changes.drop_charge(renewal)  # It was renewed another way, or has more seats.

    price_changes.tell_holder_if_due(renewal)
    charge = auto_renewal.next_charge(renewal)
    if charge.waits_for or now < charge.at - ANNOUNCE_AHEAD:
        _wait(charge)
        return None
    _give_notice(charge)
    charge = auto_renewal.next_charge(renewal)
    if not renewal.is_on or now < charge.at:
        renewal.check_at = min(charge.at, now + _LOOK_AGAIN)
        return None
    if renewal.payment is None:
        renewal.payment = _order_next_period(renewal)
        renewal.renews_from = auto_renewal.covered_until(renewal)
    return renewal.payment


def is_still_owed(renewal: AutoRenewal, payment: Payment) -> bool:
    """Tell whether a payment that was made out earlier is still the renewal's one to charge."""
    if not (renewal.is_on and renewal.payment is payment and payment.is_payable):
        return False
    return (
        auto_renewal.is_live(renewal)
        and renewal.renews_from == auto_renewal.covered_until(renewal)
        and not auto_renewal.next_charge(renewal).waits_for
        and settling.order_of(payment).seats == auto_renewal.quote(renewal).package.seats
    )


def record_decline(renewal: AutoRenewal, payment: Payment, *, needs_cardholder: bool) -> None:
    """Record that the card was declined, schedule the next try, and mail the holder.

    After the last retry the payment fails, and the renewal is switched off.
    """
    auto_renewal_changes.lock_renewals_of(renewal.user)
    retries = renewal.is_on and renewal.declines < len(RETRY_AFTER)
    renewal.announced_amount = payment.amount
    if retries:
        renewal.declines += 1
        renewal.check_at = max(auto_renewal.next_charge(renewal).at, clock.now() + _LOOK_AGAIN)
    else:
        renewal.is_on, renewal.declines = False, 0
        ledger.change_status(payment, PaymentStatus.FAILED)
    settling.notify_payer(
        Notice.CHARGE_DECLINED,
        settling.order_of(payment),
        card=renewal.card_label,
        needs_cardholder=needs_cardholder,
        retry_at=renewal.check_at if retries else None,
    )


def _switch_off_if_over(renewal: AutoRenewal) -> None:
    """Switch the renewal off if its plan ended, its charge was canceled, or a double is better."""
    if not auto_renewal.is_live(renewal):
        renewal.is_on = False
    elif renewal.payment and not renewal.payment.is_payable:  # Staff canceled the charge.
        auto_renewal_changes.switch(renewal, on=False)
        auto_renewal_changes.drop_charge(renewal)
    elif doubles := auto_renewal.unchosen_doubles_of(renewal):  # Only older versions made these.
        auto_renewal_changes.switch_off_doubles(max(renewal, *doubles, key=_worth_keeping))


def _worth_keeping(renewal: AutoRenewal) -> tuple[bool, int, int]:
    """Return a sort key that is highest for the renewal to keep among overlapping ones.

    A plan with seats wins, then one with more access, then the one chosen later.
    """
    return renewal.family is not None, len(renewal.type.access), renewal.id


def _wait(charge: NextCharge) -> None:
    """Schedule the next check of a charge that is far off or paused. A pause is announced once."""
    renewal = charge.renewal
    if charge.is_paused and not renewal.is_waiting:
        renewal.is_waiting = True
        auto_renewal.announce(Notice.RENEWAL_WAITING, renewal)
    # What it waits for can end at any moment, and the holder should then be asked soon.
    pause = _LOOK_AGAIN if charge.is_paused else _LOOK_AGAIN_WHEN_FAR_OFF
    renewal.check_at = clock.now() + pause
    if not charge.waits_for:
        renewal.check_at = min(renewal.check_at, charge.at - ANNOUNCE_AHEAD)


def _give_notice(charge: NextCharge) -> None:
    """Send the mail, if any, that the holder must get before a charge that is near.

    - If a pause has ended unannounced, or the plan ended long ago, switch the renewal off and ask
      the holder whether to go on.
    - If a pause is about to end, or the amount is not the expected one, announce the charge and put
      it off until they have had `TIME_TO_OBJECT`.
    - If the charge is yearly, or the card expires before it, only announce it.
    """
    renewal, now = charge.renewal, clock.now()
    end, period = auto_renewal.covered_until(renewal), renewal.subscription
    is_news = renewal.announced_for != end
    follows_pause = is_news and (charge.is_paused or renewal.is_waiting)
    is_worth_a_mail = period.end_at - period.start_at >= _YEARLY or charge.card_expires_first
    expected = renewal.announced_amount or valuation.paid_in_full_for(period)

    if (follows_pause and end <= now) or now > end + GIVE_UP_AFTER:
        renewal.is_on = False
        auto_renewal.notify_holder(Notice.RENEWAL_QUESTION, renewal, amount=charge.amount)
    elif follows_pause or charge.amount != expected:
        renewal.not_before = now + TIME_TO_OBJECT
        auto_renewal.announce(Notice.CHARGE_AHEAD, renewal)
    elif is_news and now < charge.at and is_worth_a_mail and not renewal.payment:
        auto_renewal.announce(Notice.CHARGE_AHEAD, renewal)


def _order_next_period(renewal: AutoRenewal) -> Payment:
    """Place the order for the renewal's next period, and return its pending payment."""
    return placing.place(
        renewal.user,
        auto_renewal.quote(renewal),
        gateway=renewal.gateway,
        auto_renews=True,
        plan_choice=PlanChoice.REPEAT,
        renews=renewal.family,
        by=SYSTEM,
    )

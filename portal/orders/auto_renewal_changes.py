"""Changing what a saved card renews, at its holder's request or as a result of their orders.

A customer normally has one plan. Ordering another moves their renewal to it, unless they asked for
both. `auto_renewal` explains the words holder, live and double.

A renewal is locked after its payment, and before any family or user.
"""

from collections.abc import Sequence

from sqlalchemy import select

from portal.accounts.mailboxes import Blocked
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.statements import add
from portal.core.transactions import lock_all
from portal.family import queries
from portal.family.models import Family
from portal.orders import valuation
from portal.orders.auto_renewal import (
    SavedCard,
    announce,
    covered_until,
    find_charging,
    find_for,
    find_overlapping,
    is_live,
    list_live,
    list_overlapping,
    notify_holder,
    unchosen_doubles_of,
)
from portal.orders.models import AutoRenewal, Order, PlanChoice
from portal.outbox.notices import Notice
from portal.payments import ledger
from portal.payments.models import Payment, PaymentStatus
from portal.subscriptions.models import Subscription

_NO_CARD = SavedCard("", "", "", "")


def lock_renewals_of(*users: User) -> None:
    """Lock the users' renewals and their open charges, before any family or user is locked."""
    ids = [user.id for user in users]
    # A family that was handed over still has its former owner's renewal.
    of_their_families = (
        select(AutoRenewal.id).join(AutoRenewal.family).where(Family.owner_id.in_(ids))
    )
    theirs = AutoRenewal.id.in_(
        of_their_families.union(select(AutoRenewal.id).where(AutoRenewal.user_id.in_(ids)))
    )
    lock_all(Payment, Payment.id.in_(select(AutoRenewal.payment_id).where(theirs)))
    lock_all(AutoRenewal, theirs)


def switch(renewal: AutoRenewal, *, on: bool, notifies: bool = True) -> None:
    """Switch a renewal on or off, and tell its holder. All time that is paid for stays.

    A caller that says in a mail of its own that renewal is off passes `notifies=False`.
    """
    lock_renewals_of(renewal.user)
    if renewal.is_on == on:
        return
    if on and renewal.user.is_blocked:  # The link in an earlier mail needs no sign-in.
        raise Blocked
    if renewal.payment and renewal.renews_from != covered_until(renewal):
        drop_charge(renewal)
    renewal.is_on, renewal.check_at = on, clock.now()
    if on:
        renewal.is_kept_beside = bool(list_overlapping(renewal))
        _try_afresh(renewal)
        announce(Notice.RENEWAL_ON, renewal)
    elif notifies:
        notify_holder(Notice.RENEWAL_OFF, renewal, instead=None)


def switch_off_doubles(renewal: AutoRenewal) -> None:
    """Switch off the holder's other renewals that overlap this one, unless they asked for both."""
    for double in unchosen_doubles_of(renewal):
        double.is_on = False
        drop_charge(double)
        notify_holder(Notice.RENEWAL_OFF, double, instead=renewal.type.title)


def renew_by_card(period: Subscription, *, beside: bool) -> AutoRenewal:
    """Make a card renew this subscription, and return the renewal.

    If the card now renews an overlapping plan, this one takes its place, or with `beside` is
    renewed as well. The renewal stays off while it has no card.
    """
    lock_renewals_of(period.user)
    present = find_overlapping(period)
    renewal = _find_row(period) or (None if beside else present) or _new(period)
    was_on = renewal.is_on and renewal in list_live(period.user)
    if was_on and renewal.subscription is period:
        return renewal  # A second click.
    previous = present.type.title if present and not beside else None
    _move(renewal, period)
    if present:
        _store_card(renewal, _card_of(present))
    renewal.is_on, renewal.is_kept_beside = bool(renewal.card_ref), beside
    if renewal.is_on:
        announce(
            Notice.RENEWAL_CHANGED if previous else Notice.RENEWAL_ON, renewal, previous=previous
        )
        switch_off_doubles(renewal)
    return renewal


def use_new_card(renewal: AutoRenewal, card: SavedCard) -> None:
    """Replace the renewal's card. A charge that failed with the old card is retried at once.

    A renewal that had no card, or whose last retry had failed, is also switched on.
    """
    lock_renewals_of(renewal.user)
    has_failed = renewal.payment and renewal.payment.status is PaymentStatus.FAILED
    was_waiting_for_one = has_failed or not renewal.card_ref
    _store_card(renewal, card)
    _try_afresh(renewal)
    if was_waiting_for_one:
        switch(renewal, on=True)


def list_card_labels(user: User) -> Sequence[str]:
    """Return what the user's saved cards are known by, also those of renewals that have ended."""
    saved = (
        select(AutoRenewal.card_label).filter_by(user_id=user.id).where(AutoRenewal.card_ref != "")
    )
    return db.session.scalars(saved.distinct().order_by(AutoRenewal.card_label)).all()


def forget_cards(user: User, *, label: str | None = None) -> None:
    """Remove the user's cards, or the one with this label, and switch off what they renewed.

    This is for an account that has passed to someone other than the cardholder.
    """
    for renewal in list_live(user):
        if label in (None, renewal.card_label):
            switch(renewal, on=False)
    for renewal in db.session.scalars(select(AutoRenewal).filter_by(user_id=user.id)):
        if label in (None, renewal.card_label):
            renewal.is_on = False
            _store_card(renewal, _NO_CARD)


def withdraw_card(period: Subscription) -> SavedCard | None:
    """Remove and return the card that was saved with this subscription, or return None.

    Its renewal is switched off, and no mail is sent.
    """
    renewal = db.session.scalar(select(AutoRenewal).filter_by(subscription_id=period.id))
    if renewal is None or not renewal.card_ref:
        return None
    card, renewal.is_on = _card_of(renewal), False
    _store_card(renewal, _NO_CARD)
    return card


def update_after_delivery(
    order: Order, live: Sequence[AutoRenewal], card: SavedCard | None
) -> None:
    """Bring the buyer's renewal in line with an order that has just been delivered.

    `live` are their renewals from before the delivery, and `card` is the one that paid.
    """
    period, card = order.subscription, card if order.auto_renews else None
    if period is None:
        return
    if charging := find_charging(order.payment):
        change = charging.price_change  # It may start only with a later charge.
        _move(charging, period)
        charging.price_change = change
        if card:
            _store_card(charging, card)
    elif order.by_guest:
        if card and _is_unclaimed(order.payment.user):
            _change_plan(_new(period), order, card, was_on=False)
    elif order.plan_choice is not PlanChoice.REPEAT and (order.by_account or order.upgrades):
        replaced = order.upgrades or order.replaces
        renewal = _find_row(period) or (find_for(replaced, live) if replaced else None)
        if renewal or card:
            renewal = renewal or _new(period)
            _change_plan(renewal, order, card, was_on=renewal.is_on and renewal in live)


def _change_plan(
    renewal: AutoRenewal, order: Order, card: SavedCard | None, *, was_on: bool
) -> None:
    """Move the renewal to the subscription that the order delivered, and decide if it is on.

    `was_on` says that the renewal was on and live before the delivery.
    """
    assert order.subscription is not None
    before = renewal.subscription
    order.renewed_before = before if was_on else None
    _move(renewal, order.subscription)
    if card:
        _store_card(renewal, card)
    # If the account placed the order itself but was not asked about renewal (so there is no plan
    # choice), the renewal stays on or off as it was.
    goes_on = order.auto_renews or (order.by_account and order.plan_choice is None)
    renewal.is_on = bool(card) or (was_on and goes_on)
    if order.plan_choice is PlanChoice.BOTH:
        renewal.is_kept_beside = bool(list_overlapping(renewal))
    if was_on and not renewal.is_on:
        notify_holder(Notice.RENEWAL_OFF, renewal, instead=None)
    elif was_on and before.type is not renewal.type:
        announce(Notice.RENEWAL_CHANGED, renewal, previous=before.type.title)
    switch_off_doubles(renewal)


def undo_change(order: Order) -> None:
    """Move the renewal back to the plan that it renewed before this refunded order."""
    renewal = db.session.scalar(
        select(AutoRenewal).filter_by(subscription_id=order.subscription_id)
    )
    before = order.renewed_before
    if not (renewal and before and before.user is renewal.user):
        return
    if _find_row(before) in (None, renewal):
        previous = renewal.type
        _move(renewal, before)
        if renewal.is_on and previous is not renewal.type and is_live(renewal):
            announce(Notice.RENEWAL_CHANGED, renewal, previous=previous.name)


def drop_charge(renewal: AutoRenewal) -> None:
    """Make the renewal forget its charge under way, and cancel that payment if it is unpaid."""
    if renewal.payment and renewal.payment.is_payable:
        ledger.change_status(renewal.payment, PaymentStatus.CANCELED)
    renewal.payment, renewal.renews_from, renewal.declines = None, None, 0


def _is_unclaimed(user: User) -> bool:
    """Tell whether a guest's order made the account, nobody has signed in, and it has paid once."""
    paid = [payment for payment in ledger.made_by(user) if payment.paid_at]
    return user.source == "shop" and user.signed_in_at is None and len(paid) == 1


def _find_row(period: Subscription) -> AutoRenewal | None:
    """Return the renewal, live or not, of this subscription or its family. There is at most one."""
    term = queries.find_term_of_parent(period)
    has_it = {"family_id": term.family_id} if term else {"subscription_id": period.id}
    return db.session.scalar(select(AutoRenewal).filter_by(**has_it))


def _new(period: Subscription) -> AutoRenewal:
    """Insert a renewal for the subscription, switched off and with no card."""
    no_card = dict.fromkeys(("gateway", "customer_ref", "card_ref", "card_label"), "")
    held = {"user_id": period.user_id, "subscription_id": period.id}
    return add(AutoRenewal(is_on=False, check_at=clock.now(), **held, **no_card))


def _move(renewal: AutoRenewal, period: Subscription) -> None:
    """Make this the period that the renewal repeats, and reset its charge and announcements."""
    drop_charge(renewal)
    if renewal.user_id != period.user_id:  # The family has changed hands, and its card has not.
        _store_card(renewal, _NO_CARD)
    term = queries.find_term_of_parent(period)
    renewal.user, renewal.subscription = period.user, period
    renewal.family = term.family if term else None
    renewal.announced_for = renewal.announced_amount = renewal.not_before = None
    renewal.is_waiting, renewal.check_at = False, clock.now()
    renewal.unit_prices, renewal.price_change = valuation.find_prices_to_fix(period), None


def _try_afresh(renewal: AutoRenewal) -> None:
    """Have the worker look at the renewal now, and start a declined charge's retries over."""
    if renewal.payment:
        renewal.declines, renewal.not_before = 0, clock.now()
    renewal.check_at = clock.now()


def _card_of(renewal: AutoRenewal) -> SavedCard:
    return SavedCard(
        renewal.gateway,
        renewal.customer_ref,
        renewal.card_ref,
        renewal.card_label,
        renewal.card_expires_on,
    )


def _store_card(renewal: AutoRenewal, card: SavedCard) -> None:
    renewal.gateway = card.gateway
    renewal.customer_ref, renewal.card_ref = card.customer_ref, card.card_ref
    renewal.card_label, renewal.card_expires_on = card.label, card.expires_on

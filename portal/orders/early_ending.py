"""Ending a subscription before its time, and giving back the price of the rest.

For example, a year cost 150.00 and ends after 73 days, so 120.00 is given back. Seats that were
added to it are counted apart, each from the day on which it was paid. What is given back gets a
credit note and is then owed back; `billing.refunding.return_what_is_owed` moves the money.
"""

from datetime import datetime

from portal import grants
from portal.accounts.actors import Actor
from portal.core import clock, money
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.transactions import lock, lock_all
from portal.gifts import scheduling
from portal.orders import auto_renewal, auto_renewal_changes, refunds, settling, valuation
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments.models import ItemType, Payment, PaymentStatus
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import Dates


def is_possible(subscription: Subscription) -> bool:
    return subscription.kind is not Kind.FAMILY and not subscription.has_ended


def unused_shares(subscription: Subscription, at: datetime) -> dict[Payment, int]:
    """Return what each payment towards the subscription paid for the time after this moment."""
    shares, end = {}, subscription.end_at
    for payment in reversed(valuation.payments_towards(subscription)):
        order = settling.order_of(payment)
        start, value = subscription.start_at, payment.revenue
        if order.adds_to and order.seats and payment.paid_at and payment.amount:
            # Its items go term by term, and only those of this term count.
            width = len(order.seats.counts)
            first = [term.subscription for term in order.adds_to].index(subscription) * width
            own = sum(item.total for item in payment.items[first : first + width])
            whole = sum(item.total for item in payment.items if not item.is_reduction)
            start, value = max(start, payment.paid_at), money.fraction(value, own, whole)
        elif order.upgrades:  # The credit for the old subscription was paid for too.
            value -= sum(item.total for item in payment.items if item.type is ItemType.CREDIT)
        if payment.status is PaymentStatus.PAID and max(start, at) < end:
            share = money.share(value, end - max(start, at), end - start)
            shares[payment] = min(share, payment.revenue)
    return {payment: share for payment, share in shares.items() if share}


def end(subscription: Subscription, at: datetime, *, by: Actor) -> dict[Payment, int]:
    """End the subscription at a moment, stop its renewal, and return what is given back.

    A moment that has passed ends it now, and still counts for the money: a withdrawal holds from
    when it was sent, however late it is confirmed.
    """
    payments = valuation.payments_towards(subscription)
    lock_all(Payment, Payment.id.in_([each.id for each in payments]))
    auto_renewal_changes.lock_renewals_of(subscription.user, *(each.user for each in payments))
    for gift in filter(None, map(scheduling.find_by_payment, payments)):
        lock(gift)
    grants.lock_around(subscription)
    if not is_possible(subscription) or at >= subscription.end_at:
        raise Conflict(_("This subscription ends by then anyway."), field="day")

    shares, user = unused_shares(subscription, at), subscription.user
    if renewal := auto_renewal.find_for(subscription, auto_renewal.list_live(user)):
        auto_renewal_changes.switch(renewal, on=False, notifies=False)
        auto_renewal_changes.drop_charge(renewal)
    notes = {payment: refunds.credit(payment, share, by=by) for payment, share in shares.items()}
    if at > max(clock.now(), subscription.start_at):
        grants.reschedule(subscription, Dates(end=at), by=by)
    else:
        grants.stop(subscription, by=by)
    # A gift's money goes back to its donor, and its recipient is told no amount.
    for person in dict.fromkeys([user, *(each.user for each in shares)]):
        own = [each for each in shares if each.user is person]
        notify(
            Notice.SUBSCRIPTION_ENDED,
            person,
            subscription=subscription.type.title,
            end_at=max(at, clock.now()),
            amount=sum(shares[each] for each in own),
            invoice_ids=[note.id for each in own if (note := notes[each])],
        )
    return shares

"""Ending a plan or a gift before its time, and giving back the price of the rest.

For example, a year cost 150.00 and ends after 73 days, so 120.00 is given back. That counts periods
that are paid ahead, credit from earlier ones, and added seats. Nothing that an upgrade replaced
comes back. What is given back gets a credit note. It lowers an unpaid invoice, or is owed back, and
`billing.refunding.return_what_is_owed` moves the money.
"""

from datetime import datetime

from sqlalchemy import update

from portal import grants
from portal.accounts.actors import Actor
from portal.core import clock, money
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.transactions import lock, lock_all
from portal.family import queries
from portal.gifts import scheduling
from portal.orders import paid_time, seat_orders
from portal.orders.models import Order
from portal.orders.taking_back import refunds
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments.models import Payment
from portal.plans import holding
from portal.subscriptions.models import Kind, Subscription
from portal.subscriptions.periods import Dates


def is_possible(subscription: Subscription) -> bool:
    return subscription.kind is not Kind.FAMILY and not subscription.has_ended


def list_ended_with(subscription: Subscription) -> list[Subscription]:
    """Return the periods that end with this one: all that its plan has left. A gift ends alone."""
    plan = holding.plan_of(subscription)
    if plan is None or subscription.kind is Kind.GIFT:
        return [subscription]
    return [each for each in plan.periods_left if each.kind is not Kind.GIFT] or [subscription]


def unused_shares(subscription: Subscription, at: datetime) -> dict[Payment, int]:
    """Return what each payment paid for the time after this moment, the latest payment first."""
    unused = paid_time.unused(list_ended_with(subscription), at)
    shares = {paid_time.get_payment(key): unused[key] for key in sorted(unused, reverse=True)}
    return {payment: share for payment, share in shares.items() if share}


def money_to_return(payment: Payment, share: int) -> int:
    """Return what a payment will owe back once this much of its price is given back."""
    return max(payment.held_amount - (payment.revenue - share), 0)


def end(subscription: Subscription, at: datetime, *, by: Actor) -> dict[Payment, int]:
    """End the subscription's plan at a moment, stop its renewal, and return what is given back.

    A moment that has passed ends it now, and still counts for the money: a withdrawal holds from
    when it was sent, however late it is confirmed.
    """
    user = subscription.user
    payments = list(unused_shares(subscription, subscription.created_at))
    lock_all(Payment, Payment.id.in_([each.id for each in payments]))
    holding.lock_plans_of(user, *(each.user for each in payments))
    for gift in filter(None, map(scheduling.find_by_payment, payments)):
        lock(gift)
    grants.lock_around(subscription)
    ended = list_ended_with(subscription)
    plan = holding.plan_of(subscription)
    if not is_possible(subscription) or at >= ended[-1].end_at:
        raise Conflict(_("This subscription ends by then anyway."), field="day")
    paid_time.require_no_debit(plan)

    shares = unused_shares(subscription, at)
    if plan and (subscription.kind is not Kind.GIFT or plan.periods == ended):
        holding.switch_off(plan, notice=None)
        holding.drop_charge(plan)
        db.session.execute(update(Order).filter_by(plan_id=plan.id).values(before=None))
    for period in reversed([each for each in ended if each.end_at > at]):
        if at > max(clock.now(), period.start_at):
            grants.reschedule(period, Dates(end=at), by=by)
            if term := queries.find_term_of_parent(period):
                term.quoted_for = at  # Who leaves early is offered no renewal.
            # Giving back all of a payment would take back the hours that are left too.
            for payment in [
                paid_time.get_payment(e.payment_id) for e in paid_time.value(period).shares
            ]:
                shares[payment] = min(
                    shares.get(payment, 0), payment.revenue - money.smallest_coin()
                )
        else:
            grants.give_up(period, by=by)
            seat_orders.detach_from(queries.find_term_of_parent(period), by=by)
    shares = {payment: share for payment, share in shares.items() if share > 0}
    lowered = {payment: min(share, payment.missing_amount) for payment, share in shares.items()}
    notes = {
        payment: refunds.lower_price(payment, share, by=by) for payment, share in shares.items()
    }
    # A gift's money goes back to its donor, and its recipient is told no amount.
    for person in dict.fromkeys([user, *(each.user for each in shares)]):
        own = [each for each in shares if each.user is person]
        notify(
            Notice.SUBSCRIPTION_ENDED,
            person,
            subscription=subscription.type.title,
            end_at=max(at, clock.now()),
            amount=sum(shares[each] - lowered[each] for each in own),
            lowered=sum(lowered[each] for each in own),
            invoice_ids=[note.id for each in own if (note := notes[each])],
        )
    return shares

"""Offering a family that was sold on invoice its next term, as a quote from the last deal.

The quote is drafted two weeks before it is sent, so that staff can adjust or withdraw it.
"""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import Select, exists, select

from portal.accounts import locks
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.core.errors import Invalid
from portal.family.models import IS_RENEWED, Term
from portal.orders import paid_time
from portal.orders.models import Order, OrderState
from portal.orders.prices import deals, pricing
from portal.orders.quotes import quoting
from portal.orders.quotes.models import Quote, QuoteStatus
from portal.orders.quotes.quoting import Offer
from portal.payments.models import Payment
from portal.plans import holding
from portal.subscriptions.models import Subscription, not_ended
from portal.subscriptions.periods import AUTOMATIC, Dates

SENT_AHEAD = timedelta(days=60)
DRAFTED_AHEAD = SENT_AHEAD + timedelta(days=14)


def _select_to_draft() -> Select[Term]:
    """Select the terms that end soon, unless their renewal is settled or on offer."""
    is_open = Quote.status.in_([QuoteStatus.DRAFT, QuoteStatus.SENT])
    is_valid = is_open & (Quote.valid_until >= clock.today())
    return _select_renewable().where(
        Subscription.end_at <= clock.now() + DRAFTED_AHEAD,
        Term.quoted_for.is_distinct_from(Subscription.end_at),
        ~exists().where(Quote.follows_id == Term.id, is_valid),
    )


def _draft(term: Term) -> None:
    parent = term.subscription
    locks.hold(parent.user)
    term.quoted_for = parent.end_at
    if not parent.user.erased_at and (offer := _find_offer(term)):
        key = f"renewal:{term.id}:{parent.end_at}"
        quote = quoting.draft(parent.user, offer, request_key=key)
        halfway = parent.start_at + (parent.end_at - parent.start_at) / 2  # For a short term.
        day = clock.local(max(parent.end_at - SENT_AHEAD, halfway)).date()
        quote.send_on = day if quote.status is QuoteStatus.DRAFT else None


def _select_to_send() -> Select[Quote]:
    drafts = select(Quote).filter_by(status=QuoteStatus.DRAFT)
    return drafts.where(Quote.send_on <= clock.today()).order_by(Quote.id)


def _send_or_put_off(quote: Quote) -> None:
    """Send a draft if it is still right. Withdraw it if it never will be, and else try tomorrow."""
    term = quote.follows
    if term is None:  # Staff have made it a quote for something else, which they send themselves.
        quote.send_on = None
        return
    order = paid_time.order_for(term.subscription)
    is_suspended = order is not None and order.state is OrderState.SUSPENDED
    has_moved = term.subscription.end_at != quote.deal.follows_until
    is_outdated = quoting.is_outdated(quote) or (has_moved and not quote.is_adjusted)
    if quote.has_expired or (is_outdated and not is_suspended):
        quote.status, quote.send_on = QuoteStatus.WITHDRAWN, None
        return
    quote.send_on = clock.today() + timedelta(days=1)
    is_renewable = db.session.scalar(_select_renewable().where(Term.id == term.id))
    if not is_renewable or quoting.find_obstacle(quote):
        return
    if quote.is_adjusted:
        quoting.send(quote)
    elif offer := _find_offer(term):  # Seats may have been added since the draft.
        quoting.fill_in(quote, quote.user, offer)
        quoting.send(quote)


def _select_renewable() -> Select[Term]:
    """Select the running last terms that their owners bought on invoice, and no card renews."""
    return (
        select(Term)
        .join(Term.subscription)
        .join(Order, Order.subscription_id == Subscription.id)
        .join(Order.payment)
        .where(not_ended(clock.now()), ~IS_RENEWED, Order.state == OrderState.DELIVERED)
        .where(Payment.is_on_invoice, Payment.written_off_amount == 0)
        .where(Payment.user_id == Subscription.user_id)
        .where(Term.family_id.not_in(holding.settled_family_ids()))
    )


def _find_offer(term: Term) -> Offer | None:
    """Return a term's deal once more, or None if the catalog or the settings no longer allow it."""
    parent = term.subscription
    order = paid_time.order_for(term.subscription)
    assert order is not None
    bill_to = replace(order.payment.bill_to, reference=None)
    dates = AUTOMATIC
    if order.start_at and order.end_at:  # Its price was for that long.
        end = clock.moved_end(order.start_at, order.end_at, new_start=parent.end_at)
        dates = Dates(parent.end_at, end)
    try:
        priced = pricing.price_order(parent.type, deals.lines_to_renew(term), bill_to=bill_to)
        priced = replace(priced, package=replace(priced.package, length=order.length))
        offer = Offer(priced, clock.local(parent.end_at).date(), dates=dates, renews=term.family)
        quoting.check(offer)
    except Invalid:
        return None
    return offer


DRAFTS = DueRows("renewal_drafts", Term, _select_to_draft, each(_draft), batch=20)
SENDING = DueRows("renewal_quotes", Quote, _select_to_send, each(_send_or_put_off), batch=20)

"""Offering a family that was sold on invoice its next term, as a quote from the last deal.

The quote is drafted two weeks before it is sent, so that staff can adjust or withdraw it. Each
function handles one batch for the worker, and returns how many rows that was.
"""

from dataclasses import replace
from datetime import timedelta

from sqlalchemy import exists, select

from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.family.models import IS_RENEWED, Term
from portal.orders import deals, paid_time, pricing
from portal.orders.models import Order, OrderState
from portal.payments.models import Payment
from portal.plans import holding
from portal.quotes import quoting
from portal.quotes.models import Quotation, QuoteStatus
from portal.quotes.quoting import Offer
from portal.subscriptions.models import Subscription, not_ended

SENT_AHEAD = timedelta(days=60)
DRAFTED_AHEAD = SENT_AHEAD + timedelta(days=14)
_BATCH = 20


def draft() -> int:
    """Draft the quotes for terms that end soon, unless their renewal is settled or on offer."""
    now = clock.now()
    is_on_offer = Quotation.status.in_([QuoteStatus.DRAFT, QuoteStatus.SENT]) & (
        Quotation.valid_until >= clock.today()
    )
    has_quote = exists().where(Quotation.follows_id == Term.id, is_on_offer)
    due = (
        select(Term)
        .join(Term.subscription)
        .join(Order, Order.subscription_id == Subscription.id)
        .join(Order.payment)
        .where(not_ended(now), Subscription.end_at <= now + DRAFTED_AHEAD, ~IS_RENEWED)
        .where(Payment.is_on_invoice, Payment.written_off_amount == 0)
        .where(Order.state == OrderState.DELIVERED, Payment.user_id == Subscription.user_id)
        .where(~Term.is_renewal_quoted, ~has_quote)
        .where(Term.family_id.not_in(holding.settled_family_ids()))
        .limit(_BATCH)
    )
    terms = db.session.scalars(due.with_for_update(skip_locked=True, key_share=True, of=Term)).all()
    for term in terms:
        term.is_renewal_quoted = True
        parent = term.subscription
        if not parent.user.erased_at and (offer := _find_offer(term)):
            quotation = quoting.draft(parent.user, offer, request_key=f"renewal:{term.id}")
            halfway = parent.start_at + (parent.end_at - parent.start_at) / 2  # For a short term.
            quotation.send_on = clock.local(max(parent.end_at - SENT_AHEAD, halfway)).date()
    return len(terms)


def send() -> int:
    """Send the drafts whose day has come. One that can no longer be accepted stays a draft."""
    due = select(Quotation).filter_by(status=QuoteStatus.DRAFT)
    due = due.where(Quotation.send_on <= clock.today()).order_by(Quotation.id).limit(_BATCH)
    drafts = db.session.scalars(due.with_for_update(skip_locked=True, key_share=True)).all()
    for quotation in drafts:
        quotation.send_on = None
        if quoting.find_obstacle(quotation):
            continue
        term = quotation.follows
        if term and not quotation.is_adjusted and (offer := _find_offer(term)):
            quoting.fill_in(quotation, quotation.user, offer)  # Seats may have been added since.
        quoting.send(quotation)
    return len(drafts)


def _find_offer(term: Term) -> Offer | None:
    """Return a term's deal once more, or None if the catalog or the settings no longer allow it."""
    parent = term.subscription
    bill_to = replace(paid_time.bill_to_for(parent), reference=None)
    try:
        priced = pricing.quote(parent.type, deals.lines_to_renew(term), bill_to=bill_to)
        offer = Offer(priced, clock.local(parent.end_at).date(), renews=term.family)
        quoting.check(offer)
    except Invalid:
        return None
    return offer

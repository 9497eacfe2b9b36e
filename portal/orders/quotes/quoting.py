"""Drafting, sending, withdrawing and accepting quotes.

A quote is locked before any payment. One that is changed after it was sent is a draft again.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from hashlib import sha256

from sqlalchemy import ColumnElement, false, select

from portal.accounts import addresses, locks
from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.sql import add_unless_taken
from portal.core.transactions import lock
from portal.family.models import Family
from portal.family.renewing import renewal
from portal.family.renewing.renewal import RenewalOptions
from portal.orders import on_invoice, paid_time, placing
from portal.orders.models import Order, OrderState
from portal.orders.prices.preview import forecast
from portal.orders.prices.pricing import PricedOrder
from portal.orders.quotes.models import Deal, Quote, QuotedItem, QuoteStatus
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import metadata
from portal.payments.models import BANK_TRANSFER, CASH, IS_PAYABLE, Payment
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.subscriptions.periods import AUTOMATIC, Dates

USUALLY_VALID_FOR = timedelta(days=30)
# The order of an accepted quote is one that staff entered, with their dates and prices.
_STAFF = Actor(ActorKind.STAFF)


@dataclass(frozen=True)
class Offer:
    """All that a quote says."""

    priced: PricedOrder
    valid_until: date
    on_invoice: bool = True
    gateway: str = BANK_TRANSFER
    dates: Dates = AUTOMATIC
    renews: Family | None = None
    meta: dict[str, str] | None = None
    note: str | None = None


def find_by_code(code: str) -> Quote | None:
    """Return the quote with this code in its link, unless it was never sent."""
    sent = select(Quote).where(Quote.code == code, Quote.sent_at.is_not(None))
    return db.session.scalar(sent)


def has_number(text: str) -> ColumnElement[bool]:
    number = re.fullmatch(r"Q-?([0-9]{1,9})", text, re.IGNORECASE)
    return Quote.id == int(number[1]) if number else false()


def made_for(user: User) -> Sequence[Quote]:
    own = select(Quote).filter_by(user_id=user.id)
    return db.session.scalars(own.order_by(Quote.id.desc())).all()


def list_acceptable(user: User) -> list[Quote]:
    """Return the quotes that a customer can accept now, once their address is proved."""
    sent = [each for each in made_for(user) if each.status is QuoteStatus.SENT]
    return [each for each in sent if not (user.is_only_registered or find_obstacle(each))]


def list_open_renewals(family: Family) -> Sequence[Quote]:
    """Return the drafts and the sent quotes that would renew a family, and have not expired."""
    own = db.session.scalars(select(Quote).filter_by(follows_id=family.last_term.id))
    return [each for each in own if each.is_open and not each.has_expired]


def list_unpaid_renewals(family: Family) -> Sequence[Payment]:
    """Return the orders for a family's next term that wait for a transfer or for cash."""
    renewing = select(Payment).join(Order).where(Order.plan_id == family.plan_id, IS_PAYABLE)
    waiting = renewing.where(Order.state == OrderState.WAITING, Order.kind != OrderKind.SEATS)
    return db.session.scalars(waiting.where(Payment.gateway.in_([BANK_TRANSFER, CASH]))).all()


def draft(user: User, offer: Offer, *, request_key: str) -> Quote:
    """Save a new quote that is not sent yet. A repeat with the same key gets the first one."""
    locks.hold_in_use(user)
    key = sha256(request_key.encode()).hexdigest()
    quote = Quote(user_id=user.id, request_key=key)
    fill_in(quote, user, offer)
    addresses.rely_on(user)
    if add_unless_taken(quote):
        return quote
    return db.session.scalars(select(Quote).filter_by(request_key=key)).one()


def revise(quote: Quote, offer: Offer) -> None:
    """Change a quote. If it was sent, its link cannot be accepted until it is sent again."""
    _lock_open(quote)
    fill_in(quote, quote.user, offer)
    quote.status, quote.is_adjusted = QuoteStatus.DRAFT, True
    quote.revision += 1


def check(offer: Offer) -> None:
    """Refuse an offer that could not be accepted, or whose price would not hold."""
    priced = offer.priced
    if priced.upgrades or priced.adds_to:
        raise Invalid(_("A price that changes by the day cannot be quoted."), field="builds_on")
    if priced.discount:
        raise Invalid(_("A quote takes no code. Type the agreed prices."), field="discount_code")
    if offer.valid_until < clock.today():
        raise Invalid(_("This day has passed."), field="valid_until")
    if offer.on_invoice:
        on_invoice.require_possible(offer.gateway)
    placing.check(priced, offer.dates, offer.renews, is_gift=False, by=_STAFF)


def fill_in(quote: Quote, user: User, offer: Offer) -> None:
    check(offer)
    priced = offer.priced
    meta = offer.meta or {}
    options = RenewalOptions(offer.renews, carry_over=metadata.carries_over(meta))
    family = forecast(user, priced.package, offer.dates, options).placement.family
    quote.deal = Deal(
        items=[QuotedItem.model_validate(each) for each in priced.items],
        bill_to=priced.bill_to,
        on_invoice=offer.on_invoice,
        gateway=offer.gateway,
        start_at=offer.dates.start,
        end_at=offer.dates.end,
        meta=meta,
        follows_until=family.end_at if family else None,
    )
    quote.follows_id = family.last_term.id if family and family.valid_terms else None
    quote.package, quote.amount = priced.package, priced.total
    quote.valid_until = offer.valid_until
    quote.note = offer.note or None
    quote.days_to_pay = on_invoice.days_to_pay(user)


def send(quote: Quote) -> None:
    """Mail a draft to its customer, with its PDF and the link at which it is accepted."""
    _lock_open(quote)
    if quote.status is QuoteStatus.SENT:
        return  # A second click.
    if obstacle := find_obstacle(quote):
        raise Conflict(obstacle)
    is_revised = quote.sent_at is not None
    follows = quote.follows
    quote.status = QuoteStatus.SENT
    quote.sent_at = clock.now()
    quote.send_on = None
    quote.days_to_pay = on_invoice.days_to_pay(quote.user)
    notify(
        Notice.QUOTE_SENT,
        quote.user,
        about_id=quote.id,
        number=quote.number,
        subscription=quote.type.title,
        amount=quote.amount,
        expires_at=clock.start_of(quote.valid_until),
        end_at=follows and follows.subscription.end_at,
        is_revised=is_revised,
        url=quote.url,
    )


def withdraw(quote: Quote) -> None:
    lock(quote)
    if quote.status is not QuoteStatus.WITHDRAWN:
        _lock_open(quote)
        quote.status, quote.send_on = QuoteStatus.WITHDRAWN, None


def accept(quote: Quote, reference: str | None, *, revision_seen: int) -> Payment:
    """Place a quote's order with the buyer's order number, and return its payment."""
    lock(quote)
    if quote.payment:
        return quote.payment  # A second click.
    locks.hold(quote.user)
    if quote.follows:  # Two quotes for one renewal must see each other's order.
        holding.lock_plans_of(quote.user)
    if refusal := find_refusal(quote):
        raise Conflict(refusal)
    if revision_seen != quote.revision:
        raise Conflict(
            _("This quote has changed. Nothing is ordered yet, so please read it again.")
        )
    deal = quote.deal
    due_on = clock.today() + timedelta(days=quote.days_to_pay)
    payment = placing.place(
        quote.user,
        PricedOrder(quote.package, quote.items, bill_to=replace(deal.bill_to, reference=reference)),
        placing.Paying(
            on_invoice=deal.on_invoice,
            due_on=due_on if deal.on_invoice else None,
            gateway=deal.gateway,
        ),
        placing.Details(
            dates=Dates(deal.start_at, deal.end_at),
            renews=quote.follows.family if quote.follows else None,
            meta=deal.meta,
            note=quote.note,
        ),
        by=_STAFF,
    )
    quote.status, quote.payment = QuoteStatus.ACCEPTED, payment
    return payment


def find_refusal(quote: Quote) -> str | None:
    """Return why a quote that is not accepted yet cannot be accepted now, or None."""
    if quote.status is QuoteStatus.WITHDRAWN:
        return _("This quote is withdrawn.")
    if quote.status is QuoteStatus.DRAFT:
        return _("This quote is being revised. You will get the new one by mail.")
    return find_obstacle(quote)


def find_obstacle(quote: Quote) -> str | None:
    """Return what has happened since a quote was made that rules its order out, or None."""
    if quote.has_expired:
        day = formats.calendar_day(quote.valid_until)
        return _("This quote was valid until %(day)s.", day=day)
    lacks_invoices = quote.deal.on_invoice and not settings.issues_invoices
    if quote.user.is_blocked or quote.user.erased_at or lacks_invoices:
        return _("This quote cannot be accepted at the moment.")
    if (term := quote.follows) is None:
        return None
    order = paid_time.order_for(term.subscription)
    if order and order.state is OrderState.SUSPENDED:
        return _("The invoice for the present term must be paid first.")
    if is_outdated(quote):
        return _("The subscription has been renewed or has changed since this quote was made.")
    if ordered := list_unpaid_renewals(term.family):
        symbol = ordered[0].variable_symbol
        return _("A renewal is ordered already, with payment %(symbol)s.", symbol=symbol)
    return None


def is_outdated(quote: Quote) -> bool:
    """Tell whether the term that a quote renews has been renewed, handed over or cut short."""
    term, end = quote.follows, quote.deal.follows_until
    if term is None or end is None:
        return False
    is_last = term.family.last_term is term and not term.voided_at
    return not is_last or term.family.owner_id != quote.user_id or term.subscription.end_at < end


def count_left_out(quote: Quote) -> int:
    """Return how many of a family's members would have no seat in the term that is quoted."""
    term = quote.follows
    if term is None or not metadata.carries_over(quote.meta):
        return 0
    return renewal.room_in(quote.type, quote.seats, term.family).left_out


def forget(user: User) -> None:
    """Withdraw an erased customer's open quotes, and take their details out of all."""
    for quote in made_for(user):
        nobody = replace(quote.bill_to, billing=None, reference=None)
        quote.deal = quote.deal.model_copy(update={"bill_to": nobody, "meta": {}})
        quote.note = quote.sent_at = quote.send_on = None
        if quote.is_open:
            quote.status = QuoteStatus.WITHDRAWN


def _lock_open(quote: Quote) -> None:
    lock(quote)
    if not quote.is_open:
        raise Conflict(_("This quote is accepted or withdrawn, and can no longer be changed."))

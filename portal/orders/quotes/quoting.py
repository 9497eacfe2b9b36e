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
from portal.core import clock, formats
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.sql import add_unless_taken
from portal.core.transactions import lock
from portal.family.models import Family
from portal.family.renewing import renewal
from portal.family.renewing.renewal import RenewalOptions
from portal.orders import on_invoice, paid_time, placing
from portal.orders.models import Order, OrderState
from portal.orders.prices.preview import forecast
from portal.orders.prices.pricing import Quote
from portal.orders.quotes.models import Deal, Quotation, QuotedItem, QuoteStatus
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments import metadata
from portal.payments.models import BANK_TRANSFER, CASH, IS_PAYABLE, Payment
from portal.plans import holding
from portal.plans.outcomes import OrderKind
from portal.subscriptions.periods import AUTOMATIC, Dates

USUALLY_VALID_FOR = timedelta(days=30)
# The order of an accepted quote is one that staff entered, with their dates and prices.
_STAFF = Actor(ActorKind.STAFF)


@dataclass(frozen=True)
class Offer:
    """All that a quote says."""

    priced: Quote
    valid_until: date
    on_invoice: bool = True
    gateway: str = BANK_TRANSFER
    dates: Dates = AUTOMATIC
    renews: Family | None = None
    meta: dict[str, str] | None = None
    note: str | None = None


def find_by_code(code: str) -> Quotation | None:
    """Return the quote with this code in its link, unless it was never sent."""
    sent = select(Quotation).where(Quotation.code == code, Quotation.sent_at.is_not(None))
    return db.session.scalar(sent)


def has_number(text: str) -> ColumnElement[bool]:
    number = re.fullmatch(r"Q-?([0-9]{1,9})", text, re.IGNORECASE)
    return Quotation.id == int(number[1]) if number else false()


def made_for(user: User) -> Sequence[Quotation]:
    own = select(Quotation).filter_by(user_id=user.id)
    return db.session.scalars(own.order_by(Quotation.id.desc())).all()


def list_acceptable(user: User) -> list[Quotation]:
    """Return the quotes that a customer can accept now, once their address is proved."""
    sent = [each for each in made_for(user) if each.status is QuoteStatus.SENT]
    return [each for each in sent if not (user.is_only_registered or find_obstacle(each))]


def list_open_renewals(family: Family) -> Sequence[Quotation]:
    """Return the drafts and the sent quotes that would renew a family, and have not expired."""
    own = db.session.scalars(select(Quotation).filter_by(follows_id=family.last_term.id))
    return [each for each in own if each.is_open and not each.has_expired]


def list_unpaid_renewals(family: Family) -> Sequence[Payment]:
    """Return the orders for a family's next term that wait for a transfer or for cash."""
    renewing = select(Payment).join(Order).where(Order.plan_id == family.plan_id, IS_PAYABLE)
    waiting = renewing.where(Order.state == OrderState.WAITING, Order.kind != OrderKind.SEATS)
    return db.session.scalars(waiting.where(Payment.gateway.in_([BANK_TRANSFER, CASH]))).all()


def draft(user: User, offer: Offer, *, request_key: str) -> Quotation:
    """Save a new quote that is not sent yet. A repeat with the same key gets the first one."""
    locks.hold_in_use(user)
    key = sha256(request_key.encode()).hexdigest()
    quotation = Quotation(user_id=user.id, request_key=key)
    fill_in(quotation, user, offer)
    addresses.rely_on(user)
    if add_unless_taken(quotation):
        return quotation
    return db.session.scalars(select(Quotation).filter_by(request_key=key)).one()


def revise(quotation: Quotation, offer: Offer) -> None:
    """Change a quote. If it was sent, its link cannot be accepted until it is sent again."""
    _lock_open(quotation)
    fill_in(quotation, quotation.user, offer)
    quotation.status, quotation.is_adjusted = QuoteStatus.DRAFT, True
    quotation.revision += 1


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


def fill_in(quotation: Quotation, user: User, offer: Offer) -> None:
    check(offer)
    priced, meta = offer.priced, offer.meta or {}
    options = RenewalOptions(offer.renews, carry_over=metadata.carries_over(meta))
    family = forecast(user, priced.package, offer.dates, options).placement.family
    quotation.deal = Deal(
        items=[QuotedItem.model_validate(each) for each in priced.items],
        bill_to=priced.bill_to,
        on_invoice=offer.on_invoice,
        gateway=offer.gateway,
        start_at=offer.dates.start,
        end_at=offer.dates.end,
        meta=meta,
        follows_until=family.end_at if family else None,
    )
    quotation.follows_id = family.last_term.id if family and family.valid_terms else None
    quotation.package, quotation.amount = priced.package, priced.total
    quotation.valid_until, quotation.note = offer.valid_until, offer.note or None
    quotation.days_to_pay = on_invoice.days_to_pay(user)


def send(quotation: Quotation) -> None:
    """Mail a draft to its customer, with its PDF and the link at which it is accepted."""
    _lock_open(quotation)
    if quotation.status is QuoteStatus.SENT:
        return  # A second click.
    if obstacle := find_obstacle(quotation):
        raise Conflict(obstacle)
    is_revised, follows = quotation.sent_at is not None, quotation.follows
    quotation.status, quotation.sent_at, quotation.send_on = QuoteStatus.SENT, clock.now(), None
    quotation.days_to_pay = on_invoice.days_to_pay(quotation.user)
    notify(
        Notice.QUOTE_SENT,
        quotation.user,
        about_id=quotation.id,
        number=quotation.number,
        subscription=quotation.type.title,
        amount=quotation.amount,
        expires_at=clock.start_of(quotation.valid_until),
        end_at=follows and follows.subscription.end_at,
        is_revised=is_revised,
        url=quotation.url,
    )


def withdraw(quotation: Quotation) -> None:
    lock(quotation)
    if quotation.status is not QuoteStatus.WITHDRAWN:
        _lock_open(quotation)
        quotation.status, quotation.send_on = QuoteStatus.WITHDRAWN, None


def accept(quotation: Quotation, reference: str | None, *, revision_seen: int) -> Payment:
    """Place a quote's order with the buyer's order number, and return its payment."""
    lock(quotation)
    if quotation.payment:
        return quotation.payment  # A second click.
    locks.hold(quotation.user)
    if quotation.follows:  # Two quotes for one renewal must see each other's order.
        holding.lock_plans_of(quotation.user)
    if refusal := find_refusal(quotation):
        raise Conflict(refusal)
    if revision_seen != quotation.revision:
        raise Conflict(
            _("This quote has changed. Nothing is ordered yet, so please read it again.")
        )
    deal = quotation.deal
    due_on = clock.today() + timedelta(days=quotation.days_to_pay)
    payment = placing.place(
        quotation.user,
        Quote(
            quotation.package, quotation.items, bill_to=replace(deal.bill_to, reference=reference)
        ),
        on_invoice=deal.on_invoice,
        due_on=due_on if deal.on_invoice else None,
        gateway=deal.gateway,
        dates=Dates(deal.start_at, deal.end_at),
        renews=quotation.follows.family if quotation.follows else None,
        meta=deal.meta,
        note=quotation.note,
        by=_STAFF,
    )
    quotation.status, quotation.payment = QuoteStatus.ACCEPTED, payment
    return payment


def find_refusal(quotation: Quotation) -> str | None:
    """Return why a quote that is not accepted yet cannot be accepted now, or None."""
    if quotation.status is QuoteStatus.WITHDRAWN:
        return _("This quote is withdrawn.")
    if quotation.status is QuoteStatus.DRAFT:
        return _("This quote is being revised. You will get the new one by mail.")
    return find_obstacle(quotation)


def find_obstacle(quotation: Quotation) -> str | None:
    """Return what has happened since a quote was made that rules its order out, or None."""
    if quotation.has_expired:
        day = formats.calendar_day(quotation.valid_until)
        return _("This quote was valid until %(day)s.", day=day)
    lacks_invoices = quotation.deal.on_invoice and not settings.issues_invoices
    if quotation.user.is_blocked or quotation.user.erased_at or lacks_invoices:
        return _("This quote cannot be accepted at the moment.")
    if (term := quotation.follows) is None:
        return None
    order = paid_time.order_for(term.subscription)
    if order and order.state is OrderState.SUSPENDED:
        return _("The invoice for the present term must be paid first.")
    if is_outdated(quotation):
        return _("The subscription has been renewed or has changed since this quote was made.")
    if ordered := list_unpaid_renewals(term.family):
        symbol = ordered[0].variable_symbol
        return _("A renewal is ordered already, with payment %(symbol)s.", symbol=symbol)
    return None


def is_outdated(quotation: Quotation) -> bool:
    """Tell whether the term that a quote renews has been renewed, handed over or cut short."""
    term, end = quotation.follows, quotation.deal.follows_until
    if term is None or end is None:
        return False
    is_last = term.family.last_term is term and not term.voided_at
    return (
        not is_last or term.family.owner_id != quotation.user_id or term.subscription.end_at < end
    )


def count_left_out(quotation: Quotation) -> int:
    """Return how many of a family's members would have no seat in the term that is quoted."""
    term = quotation.follows
    if term is None or not metadata.carries_over(quotation.meta):
        return 0
    return renewal.room_in(quotation.type, quotation.seats, term.family).left_out


def forget(user: User) -> None:
    """Withdraw an erased customer's open quotes, and take their details out of all."""
    for quotation in made_for(user):
        nobody = replace(quotation.bill_to, billing=None, reference=None)
        quotation.deal = quotation.deal.model_copy(update={"bill_to": nobody, "meta": {}})
        quotation.note = quotation.sent_at = quotation.send_on = None
        if quotation.is_open:
            quotation.status = QuoteStatus.WITHDRAWN


def _lock_open(quotation: Quotation) -> None:
    lock(quotation)
    if not quotation.is_open:
        raise Conflict(_("This quote is accepted or withdrawn, and can no longer be changed."))

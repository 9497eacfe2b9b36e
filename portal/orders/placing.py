"""Placing an order: creating a payment, and the record of what it buys."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from portal.accounts import addresses, locks
from portal.accounts.actors import GUEST, SYSTEM, Actor, ActorKind
from portal.accounts.mailboxes import Blocked
from portal.accounts.models import User
from portal.accounts.postal import Postal
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.sql import add
from portal.core.transactions import lock
from portal.family.models import Family
from portal.family.renewing import renewal
from portal.gifts import details as gift_details
from portal.gifts import scheduling
from portal.gifts.details import GiftDetails
from portal.orders import auto_renewal, on_invoice, payer_mail, settling
from portal.orders.models import Order
from portal.orders.prices import discounting
from portal.orders.prices.pricing import PricedOrder
from portal.orders.snapshots import AcceptedTerms
from portal.payments import bank, billing_details, ledger
from portal.payments.models import BANK_TRANSFER, ItemType, Payment, PaymentStatus
from portal.plans import holding
from portal.plans.dates_and_credit import OrderKind
from portal.subscriptions.periods import AUTOMATIC, Dates

_LATEST_DUE_DAY = timedelta(days=366)


class NotRevisable(Conflict):
    def explain(self) -> str:
        return _("Only an unpaid payment can be edited, and no invoice or automatic renewal.")


@dataclass(frozen=True)
class Paying:
    """How an order is paid. One that is `paid` or `on_invoice` is delivered at once."""

    gateway: str = BANK_TRANSFER
    paid: bool = False
    on_invoice: bool = False
    due_on: date | None = None
    auto_renews: bool = False  # The buyer wants automatic renewal.


@dataclass(frozen=True)
class Details:
    """What is said about an order that does not change its price."""

    dates: Dates = AUTOMATIC
    renews: Family | None = None  # The family that an order from staff or the API renews.
    staying: Collection[int] = ()  # These two choose among a family's members.
    leaving: Collection[int] = ()
    gift: GiftDetails | None = None
    postal: Postal | None = None
    accepted_terms: AcceptedTerms | None = None
    article_url: str | None = None
    meta: Mapping[str, str] = field(default_factory=dict)
    note: str | None = None


BY_TRANSFER = Paying()
PAID = Paying(paid=True)
NO_DETAILS = Details()


def place(
    user: User,
    priced: PricedOrder,
    paying: Paying = BY_TRANSFER,
    details: Details = NO_DETAILS,
    *,
    by: Actor,
    request_key: str | None = None,
) -> Payment:
    """Create the payment and the order for a priced order, and return the payment.

    A repeat with the same `request_key` gets the first payment back, and creates nothing.
    """
    locks.hold_in_use(user)
    if user.is_blocked and by.kind is ActorKind.CUSTOMER:
        raise Blocked
    gift = details.gift or gift_details.from_metadata(details.meta)
    check(priced, details.dates, details.renews, gift is not None, by)
    renews = details.renews if by.kind is ActorKind.API else None
    if renews and not renewal.is_within_renewal_gap(renews, clock.now()):
        details = replace(details, renews=None)  # Too late: it starts a new family.
    if gift:
        _mark_as_gift(priced)
    if priced.discount and priced.uses_code:
        discount = discounting.lock_code(priced.discount)
        if not ledger.find_by_request_key(request_key):  # A repeat has its use already.
            discounting.require_a_use(discount, user)
    payment, is_new = ledger.record(
        user,
        priced.items,
        gateway=paying.gateway,
        meta=details.meta,
        bill_to=priced.bill_to,
        tax_country=priced.tax_country,
        note=details.note,
        request_key=request_key,
    )
    if not is_new:
        return payment
    by_account = by in (Actor.customer(user), SYSTEM)
    accepted = details.accepted_terms
    order = Order(
        payment_id=payment.id,
        staying=list(details.staying),
        leaving=list(details.leaving),
        # A card renews only on terms that said so.
        auto_renews=paying.auto_renews and not (accepted and accepted.next_amount is None),
        accepted_terms=accepted,
        article_url=details.article_url,
        postal=details.postal,
        by_guest=by == GUEST,
        by_account=by_account,
    )
    with db.session.no_autoflush:
        _fill_in(order, priced, details, is_gift=gift is not None)
    add(order)
    if gift:
        scheduling.record(payment, priced.package, gift, by=by)
    _settle_or_ask_for_money(order, paying, by=by)
    if not by_account:  # Last, since it locks the user.
        addresses.reserve(payment, user)
        addresses.rely_on(user)
    return payment


def revise(
    payment: Payment, priced: PricedOrder, paying: Paying, details: Details, *, by: Actor
) -> None:
    """Change what an unpaid payment buys and costs. It keeps its variable symbol and its link."""
    lock(payment)
    if not can_be_revised(payment):
        raise NotRevisable
    order = settling.order_of(payment)
    gift = scheduling.find_by_payment(payment)
    check(priced, details.dates, details.renews, gift is not None, by)
    if gift:
        lock(gift)
        _mark_as_gift(priced)
        gift.package = priced.package
    if priced.discount and priced.discount.id != order.discount_id:
        discounting.require_a_use(discounting.lock_code(priced.discount), payment.user)
    asked_before = (payment.amount, payment.gateway, payment.due_on)
    ledger.set_items(payment, priced.items)
    ledger.set_bill_to(payment, priced.bill_to, priced.tax_country)
    payment.gateway = paying.gateway
    payment.meta = dict(details.meta)
    payment.note = details.note or None
    _fill_in(order, priced, details, is_gift=gift is not None)
    ledger.emit_event(payment, "changed")
    asked = (payment.amount, payment.gateway, paying.due_on or payment.due_on)
    if paying.paid or paying.on_invoice or asked != asked_before:
        _settle_or_ask_for_money(order, paying, by=by)


def can_be_revised(payment: Payment) -> bool:
    is_unsold = payment.is_payable and not payment.is_on_invoice
    has_debit = payment.is_debiting or payment.failed_debits > 0
    return is_unsold and not has_debit and auto_renewal.find_charging(payment) is None


def _fill_in(order: Order, priced: PricedOrder, details: Details, *, is_gift: bool) -> None:
    order.kind = OrderKind.GIFT if is_gift else priced.kind
    order.outcome = priced.outcome
    order.plan = holding.plan_of(details.renews) if details.renews else priced.plan
    order.package, order.extension = priced.package, priced.package.extension
    order.start_at, order.end_at = details.dates.start, details.dates.end
    order.discount, order.uses_code = priced.discount, priced.uses_code
    order.discount_id = priced.discount.id if priced.discount else None
    order.intro = priced.intro
    order.upgrades = priced.upgrades
    order.adds_to = list(priced.adds_to)
    order.quoted_at = clock.now()
    order.quoted_end_at = priced.adds_to[0].subscription.end_at if priced.adds_to else None


def _mark_as_gift(priced: PricedOrder) -> None:
    for item in priced.items:
        if not item.is_reduction:
            item.type = ItemType.GIFT


def _settle_or_ask_for_money(order: Order, paying: Paying, *, by: Actor) -> None:
    payment = order.payment
    due_on = paying.due_on
    if due_on and not clock.today() <= due_on <= clock.today() + _LATEST_DUE_DAY:
        raise Invalid(_("Choose a day from today to a year from now."), field="due_on")
    is_covered = not (payment.missing_amount or order.waits_for_card)  # By a credit or a code.
    if paying.paid or is_covered:
        settling.settle(payment, PaymentStatus.PAID, by=by)
    elif paying.on_invoice:
        on_invoice.sell(order, due_on, by=by)
    elif bank.is_awaited(payment) and by.kind is not ActorKind.API:
        payer_mail.send_instructions(order, due_on)
    elif due_on:  # A system that uses the API tells its customers itself.
        payment.due_on = due_on


def check(
    priced: PricedOrder, dates: Dates, renews: Family | None, is_gift: bool, by: Actor
) -> None:
    """Refuse an order whose dates, gift, renewal and kind do not go together."""
    if priced.bill_to.reverse_charge and by.kind in (ActorKind.STAFF, ActorKind.API):
        billing_details.require_reverse_charge_allowed(priced.bill_to.billing)
    if priced.package.seats and priced.package.seats.have_passes_ended:
        name = priced.package.type.title
        raise Invalid(_("The passes of “%(name)s” have ended, so it cannot be ordered.", name=name))
    if dates.end and not dates.start:
        raise Invalid(_("An end needs a start as well."), field="start_time")
    if (priced.upgrades or priced.adds_to) and (dates.start or renews or is_gift):
        raise Invalid(_("An upgrade or added seats start at once, for the buyer alone."))
    if is_gift and (dates.start or renews):
        at_fault = "start_time" if dates.start else "renews_family_id"
        raise Invalid(_("A gift starts when it is delivered, and renews nothing."), field=at_fault)
    if renews and priced.package.seats is None:
        raise Invalid(_("Only a type with seats can renew a family."), field="renews_family_id")
    leaves_gap = renews and dates.start and not renewal.is_within_renewal_gap(renews, dates.start)
    if leaves_gap and by.kind is not ActorKind.STAFF:
        raise Invalid(_("A renewal starts where its family ends."), field="start_time")

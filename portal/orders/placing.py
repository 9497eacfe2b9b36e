"""Placing an order: a payment, and the record of what it buys."""

from collections.abc import Collection, Mapping

from portal.accounts import credentials
from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import add
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.family import renewal
from portal.family.models import Family
from portal.orders import settling
from portal.orders.models import Order
from portal.orders.pricing import Quote
from portal.payments import ledger, metadata
from portal.payments.models import Gateway, Payment, PaymentStatus
from portal.subscriptions.periods import AUTOMATIC, Dates


def place(
    user: User,
    quote: Quote,
    *,
    by: Actor,
    paid: bool = False,
    gateway: Gateway = Gateway.BANK_TRANSFER,
    dates: Dates = AUTOMATIC,
    renews: Family | None = None,
    staying: Collection[int] = (),
    meta: Mapping[str, str] | None = None,
    note: str | None = None,
    request_key: str | None = None,
) -> Payment:
    """A repeat with the same `request_key` gets the first payment back."""
    meta = meta or {}
    if dates.end and not dates.start:
        raise Invalid(_("An end needs a start as well."), field="start_time")
    if metadata.is_on(meta, metadata.GIFT):
        # Accepting it would hand the gift to its buyer.
        raise Invalid(_("This site does not sell gifts."), field="payment_metadata.gift")
    if renews and quote.package.seats is None:
        raise Invalid(_("Only a type with seats can renew a family."), field="renews_family_id")
    if renews and by.kind is not ActorKind.STAFF and not renewal.is_in_time(renews, clock.now()):
        renews = None  # Too late: it starts a new family.
    payment, is_new = ledger.record(
        user, quote.items, gateway=gateway, meta=meta, note=note, request_key=request_key
    )
    if not is_new:
        return payment
    add(
        Order(
            payment=payment,
            type=quote.package.type,
            length=quote.package.length,
            seats=quote.package.seats,
            start_at=dates.start,
            end_at=dates.end,
            renews=renews,
            staying=list(staying),
        )
    )
    if paid:
        settling.settle(payment, PaymentStatus.PAID, by=by)
    if by != Actor.customer(user):
        credentials.rely_on_address(user)
    return payment

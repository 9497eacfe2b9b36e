"""Placing an order: creating a payment, and the record of what it buys."""

from collections.abc import Collection, Mapping
from datetime import datetime

from portal.accounts import addresses
from portal.accounts.actors import GUEST, SYSTEM, Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.statements import add
from portal.family import renewal
from portal.family.models import Family
from portal.gifts import details as gift_details
from portal.gifts import scheduling
from portal.gifts.details import GiftDetails
from portal.orders import settling, valuation
from portal.orders.models import Order, PlanChoice
from portal.orders.pricing import Quote
from portal.payments import ledger
from portal.payments.models import BANK_TRANSFER, BillingDetails, ItemType, Payment, PaymentStatus
from portal.subscriptions.models import Subscription
from portal.subscriptions.periods import AUTOMATIC, Dates


def place(
    user: User,
    quote: Quote,
    *,
    by: Actor,
    paid: bool = False,
    gateway: str = BANK_TRANSFER,
    dates: Dates = AUTOMATIC,
    renews: Family | None = None,
    staying: Collection[int] = (),
    leaving: Collection[int] = (),
    plan_choice: PlanChoice | None = None,
    replaces: Subscription | None = None,
    gift: GiftDetails | None = None,
    meta: Mapping[str, str] | None = None,
    billing: BillingDetails | None = None,
    auto_renews: bool = False,
    note: str | None = None,
    request_key: str | None = None,
) -> Payment:
    """Create the payment and the order for a quote, and return the payment.

    If `paid` is set or the total is zero, the order is delivered at once. A repeat with the same
    `request_key` gets the first payment back, and creates nothing.

    `renews` names a family to renew, and `staying` and `leaving` choose among its members.
    `plan_choice` and `replaces` say what the order does to the buyer's present plan. `auto_renews`
    says that the buyer wants automatic renewal.
    """
    meta = meta or {}
    gift = gift or gift_details.from_metadata(meta)
    _check(quote, dates, renews, gift, by)
    if (
        renews
        and by.kind is ActorKind.API
        and not renewal.is_within_renewal_gap(renews, clock.now())
    ):
        renews = None  # Too late: it starts a new family.
    for item in quote.items if gift else []:
        item.type = ItemType.GIFT
    payment, is_new = ledger.record(
        user,
        quote.items,
        gateway=gateway,
        meta=meta,
        billing=billing,
        note=note,
        request_key=request_key,
    )
    if not is_new:
        return payment
    by_account = by in (Actor.customer(user), SYSTEM)
    add(
        Order(
            payment=payment,
            package=quote.package,
            start_at=dates.start,
            end_at=dates.end,
            renews=renews,
            staying=list(staying),
            leaving=list(leaving),
            plan_choice=plan_choice,
            replaces=replaces,
            extension=quote.package.extension,
            upgrades=quote.upgrades,
            adds_to=list(quote.adds_to),
            quoted_end_at=_quoted_end(quote),
            quoted_money=valuation.money_kept_for(quote.upgrades) if quote.upgrades else None,
            auto_renews=auto_renews,
            by_guest=by == GUEST,
            by_account=by_account,
        )
    )
    if gift:
        scheduling.record(payment, quote.package, gift, by=by)
    if paid or payment.amount == 0:  # A credit can cover the whole price.
        settling.settle(payment, PaymentStatus.PAID, by=by)
    elif gateway == BANK_TRANSFER and settings.iban and by.kind is not ActorKind.API:
        # A system that uses the API tells its customers itself.
        settling.send_instructions(settling.order_of(payment))
    if not by_account:  # Last, since it locks the user.
        addresses.reserve(payment, user)
        addresses.rely_on(user)
    return payment


def _check(
    quote: Quote, dates: Dates, renews: Family | None, gift: GiftDetails | None, by: Actor
) -> None:
    """Refuse an order whose dates, gift, renewal and kind of quote do not go together."""
    if dates.end and not dates.start:
        raise Invalid(_("An end needs a start as well."), field="start_time")
    if (quote.upgrades or quote.adds_to) and (dates.start or renews or gift):
        raise Invalid(_("An upgrade or added seats start at once, for the buyer alone."))
    if gift and (dates.start or renews):
        field = "start_time" if dates.start else "renews_family_id"
        raise Invalid(_("A gift starts when it is delivered, and renews nothing."), field=field)
    if renews and quote.package.seats is None:
        raise Invalid(_("Only a type with seats can renew a family."), field="renews_family_id")
    leaves_gap = renews and dates.start and not renewal.is_within_renewal_gap(renews, dates.start)
    if leaves_gap and by.kind is not ActorKind.STAFF:
        raise Invalid(_("A renewal starts where its family ends."), field="start_time")


def _quoted_end(quote: Quote) -> datetime | None:
    """Return the end date that an upgrade or added seats were prorated from, or None."""
    basis = quote.adds_to[0].subscription if quote.adds_to else quote.upgrades
    return basis.end_at if basis else None

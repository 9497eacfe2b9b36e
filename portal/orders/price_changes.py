"""Moving a type's automatic renewals to the catalog's present price.

A renewal goes on at the price at which its holder ordered, until an admin moves it. That only marks
the renewals. The worker then mails each holder, and the new price waits for 30 days from that mail.
"""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from sqlalchemy import select

from portal.accounts import mailed_links
from portal.catalog.models import Sizing, SubscriptionType
from portal.core import clock, formats
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.statements import update_all
from portal.core.transactions import lock_all
from portal.family.models import Term
from portal.orders import auto_renewal, auto_renewal_changes
from portal.orders.models import AutoRenewal, Order
from portal.orders.terms import PriceChange
from portal.outbox.notices import Notice
from portal.payments.models import PaymentItem
from portal.subscriptions.models import Subscription

NOTICE_PERIOD = timedelta(days=30)


def earliest_day() -> date:
    return clock.today() + NOTICE_PERIOD + timedelta(days=1)


def find_affected(ordered: SubscriptionType) -> dict[int, dict[int, int]]:
    """Return the catalog's unit prices for each renewal that is on and pays others, by its id.

    A renewal that is on its way to those prices already is left out.
    """
    rows = db.session.execute(
        select(AutoRenewal.id, AutoRenewal.unit_prices, AutoRenewal.price_change, Term.plan)
        .add_columns(PaymentItem.subscription_type_id, PaymentItem.price)
        .join(AutoRenewal.subscription)
        .outerjoin(Term, Term.subscription_id == Subscription.id)
        .outerjoin(
            Order, (Order.subscription_id == Subscription.id) & (Order.by_account | Order.by_guest)
        )
        .outerjoin(
            PaymentItem, (PaymentItem.payment_id == Order.payment_id) & (PaymentItem.price > 0)
        )
        .where(AutoRenewal.is_on, Subscription.type_id == ordered.id)
    )
    paid: defaultdict[int, dict[int, int]] = defaultdict(dict)
    wanted: dict[int, dict[int, int]] = {}
    for renewal_id, fixed, change, plan, type_id, price in rows:
        wanted[renewal_id] = _catalog_prices(ordered, plan.total if plan else 1)
        coming = change.unit_prices if change and not change.awaits_consent else None
        own = {int(key): value for key, value in (fixed or {}).items()}
        paid[renewal_id] |= coming or own or ({type_id: price} if type_id else {})
    return {key: new for key, new in wanted.items() if new and not paid[key].items() <= new.items()}


def move(ordered: SubscriptionType, first_day: date, *, needs_consent: bool) -> int:
    """Mark the type's renewals for its present price, and return how many there are."""
    if first_day < earliest_day():
        message = _(
            "Cardholders need 30 days' notice, so choose %(day)s or later.",
            day=formats.calendar_day(earliest_day()),
        )
        raise Invalid(message, field="first_day")
    lock_all(AutoRenewal, AutoRenewal.subscription.has(type_id=ordered.id))
    shared: dict[str, Any] = {
        "starts_at": clock.start_of(first_day),
        "needs_consent": needs_consent,
    }
    rows = [
        {
            "id": renewal_id,
            "price_change": PriceChange(unit_prices=prices, **shared),
            "check_at": clock.now(),
        }
        for renewal_id, prices in find_affected(ordered).items()
    ]
    update_all(AutoRenewal, rows)
    return len(rows)


def tell_holder_if_due(renewal: AutoRenewal) -> None:
    """Mail the holder of a locked renewal about a change of price that they have not heard of."""
    change, now = renewal.price_change, clock.now()
    if change is None or change.told_at:
        return
    amount, new_amount = auto_renewal.quote(renewal).total, auto_renewal.changed_total(renewal)
    if amount == new_amount:
        renewal.price_change = None
        return
    starts_at = max(change.starts_at, now + NOTICE_PERIOD)
    renewal.price_change = change.model_copy(update={"told_at": now, "starts_at": starts_at})
    user = renewal.user
    auto_renewal.notify_holder(
        Notice.PRICE_CHANGE,
        renewal,
        secret_path=None if user.password_hash else mailed_links.create_sign_in_path(user),
        has_password=user.password_hash is not None,
        amount=amount,
        new_amount=new_amount,
        start_at=starts_at,
        needs_consent=change.needs_consent,
    )


def agree(renewal: AutoRenewal, shown_amount: int | None) -> None:
    """Record the holder's consent, if the amount that they were shown is still the new one."""
    auto_renewal_changes.lock_renewals_of(renewal.user)
    change = renewal.price_change
    if change and change.awaits_consent:
        if shown_amount != auto_renewal.changed_total(renewal):
            raise Invalid(_("The price has changed again. Please look at it once more."))
        renewal.price_change = change.model_copy(update={"agreed_at": clock.now()})
        renewal.check_at = clock.now()


def _catalog_prices(ordered: SubscriptionType, seats: int) -> dict[int, int]:
    if ordered.family and ordered.sizing is Sizing.CUSTOM:
        return {each.child_type_id: each.price or 0 for each in ordered.family.children}
    price = ordered.unit_price(seats)
    return {ordered.id: price} if price else {}

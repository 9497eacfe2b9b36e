"""Telling people that their access ends: a week before, and when it has.

Only those are mailed who will have none left, and for whom no renewal is to come. The mail's link
signs them in and leads to the order for `ending_offer`. Each subscription notes which end it was
told for, so one whose end moves is told again.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Select, exists, false, func, select, update
from sqlalchemy.orm import aliased

from portal.accounts import locks, mailed_links
from portal.accounts.models import User
from portal.catalog import lookup
from portal.catalog.models import Discount
from portal.core import clock, urls
from portal.core.db import db
from portal.core.due_rows import DueRows
from portal.family.models import HELD, IS_RENEWED, Family, Seat, Term
from portal.gifts.models import Gift
from portal.orders import grace
from portal.orders.models import Order, OrderState
from portal.orders.prices import discounting
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify_all
from portal.plans.models import RENEWS, Plan, PlanState
from portal.renewals import ending_offer
from portal.subscriptions import periods
from portal.subscriptions.models import NOT_EXPIRED, Kind, Subscription, not_ended

WARN_AHEAD = timedelta(days=7)
_A_DAY = timedelta(days=1)
_OLD_NEWS = timedelta(days=30)
_CHARGES_WORK = Plan.state != PlanState.PAST_DUE


def unsubscribe_path(user: User) -> str:
    """Return the path that, once it is signed, switches these mails off or on."""
    return f"/unsubscribe/{user.uuid}"


def unsubscribe_url(user: User) -> str:
    return urls.signed(unsubscribe_path(user))


def _select_ending() -> Select[Subscription]:
    now = clock.now()
    # While a charge fails its holder has mails about that, and grace may never have to start.
    is_in_hand = _own_plan_renews() | _family_renews(_CHARGES_WORK | (Subscription.start_at > now))
    return select(Subscription).where(
        not_ended(now),
        Subscription.end_at <= now + WARN_AHEAD,
        Subscription.warned_for.is_distinct_from(Subscription.end_at),
        Subscription.created_at <= now - _A_DAY,  # Or a short one would be told of as it is given.
        _is_last_access(now + WARN_AHEAD),
        ~is_in_hand,
    )


def _select_ended(is_held: ColumnElement[bool]) -> Select[Subscription]:
    now = clock.now()
    is_coming = is_held | (_CHARGES_WORK & (Subscription.end_at > now - _A_DAY))
    is_about_to_be_renewed = _is_last_access(now) & (
        _own_plan_renews(is_coming) | _family_renews(is_coming)
    )
    ended = select(Subscription).where(NOT_EXPIRED, Subscription.end_at <= now)
    return ended.where(~is_about_to_be_renewed)


def _is_last_access(until: datetime) -> ColumnElement[bool]:
    """Return the condition for access that nothing outlasts which starts by this time."""
    with_access = _types_with_access()
    other = aliased(Subscription)
    is_twin = (other.end_at == Subscription.end_at) & (other.id > Subscription.id)
    has_more = exists().where(
        other.user_id == Subscription.user_id,
        other.type_id.in_(with_access),
        (other.end_at > Subscription.end_at) | is_twin,
        other.start_at < other.end_at,
        other.start_at <= until + _A_DAY,
    )
    return Subscription.type_id.in_(with_access) & ~has_more


def _types_with_access() -> list[int]:
    return [each.id for each in lookup.all_types() if each.access]


def _goes_on() -> ColumnElement[bool]:
    return RENEWS & (Plan.stop_at.is_(None) | (Plan.stop_at > Subscription.end_at))


def _own_plan_renews(*conditions: ColumnElement[bool]) -> ColumnElement[bool]:
    theirs = (Plan.user_id == Subscription.user_id) & Plan.type_id.in_(_types_with_access())
    return exists().where(theirs, _goes_on(), *conditions)


def _family_renews(*conditions: ColumnElement[bool]) -> ColumnElement[bool]:
    """Return the condition for a member's access whose next term is still to be bought by card."""
    return (
        select(Seat.id)
        .join(Seat.term)
        .join(Term.family)
        .join(Plan, Plan.id == Family.plan_id)
        .where(Seat.subscription_id == Subscription.id, HELD, ~IS_RENEWED)
        .where(Plan.seats.is_not(None), _goes_on(), *conditions)
        .exists()
    )


def _warn(ending: Sequence[Subscription]) -> None:
    gifts = [each for each in ending if each.kind is Kind.GIFT]
    others = [each for each in ending if each.kind is not Kind.GIFT]
    locks.hold(*(each.user for each in ending))
    _mail(Notice.GIFT_ENDING, gifts)
    _mail(Notice.ACCESS_ENDING, others)
    _note(ending, warned_for=Subscription.end_at)


def _expire(ended: Sequence[Subscription]) -> None:
    now = clock.now()
    these = Subscription.id.in_([each.id for each in ended])
    locks.hold(*(each.user for each in ended))
    grace.end_passes([each.id for each in ended])
    # One that was entered after its end is history, and so is a past end that is put earlier.
    since = func.coalesce(Subscription.expired_for, Subscription.created_at)
    is_news = these & (since < Subscription.end_at)
    ran_out = Subscription.stopped_at.is_(None) | (Subscription.stopped_at < Subscription.end_at)
    periods.emit_events("expired", is_news & ran_out)
    is_suspended = exists().where(
        Order.subscription_id == Subscription.id, Order.state == OrderState.SUSPENDED
    )
    left_without = select(Subscription).where(
        is_news,
        Subscription.end_at > now - _OLD_NEWS,
        _is_last_access(now),
        ~is_suspended,  # They have ordered already, and were told to pay.
        ~(_own_plan_renews(Plan.is_on_hold.is_(True)) | _family_renews(Plan.is_on_hold.is_(True))),
    )
    _mail(Notice.ACCESS_ENDED, db.session.scalars(left_without.order_by(Subscription.id)).all())
    _note(ended, expired_for=Subscription.end_at)


def _note(told: Iterable[Subscription], **values: object) -> None:
    noted = update(Subscription).where(Subscription.id.in_([each.id for each in told]))
    # No renewal needs to look at this change.
    db.session.execute(noted.values(**values, has_changed=Subscription.has_changed))


def _mail(notice: Notice, ending: Sequence[Subscription]) -> None:
    wanted = [
        each
        for each in ending
        if not (each.user.declines_ending_mail or each.user.erased_at or each.user.is_blocked)
    ]
    gifts = select(Gift.subscription_id, Gift.donor_name)
    gifts = gifts.where(Gift.subscription_id.in_([each.id for each in wanted]))
    donors = dict(db.session.execute(gifts).all()) if wanted else {}
    families = ending_offer.find_own_families(wanted) if wanted else {}
    alike = defaultdict(list)
    for each in wanted:
        is_bought = each.is_paid or each.is_trial or each.is_grace
        alike[each.type_id, each.kind, is_bought, families.get(each.id)].append(each)
    letters = []
    for (*_same, family), group in alike.items():
        offered = ending_offer.find_type(group[0], family)
        discount = ending_offer.find_discount(offered) if offered else None
        have_used_it = discounting.find_barred(discount, [e.user_id for e in group])
        for each in group:
            variables = _describe(None if each.user_id in have_used_it else discount) | {
                "offer": offered and offered.title,
                "donor": donors.get(each.id),
                "is_shared": each.kind is Kind.FAMILY and family is None,
            }
            letters.append(_letter(each, variables))
    notify_all(notice, letters)


def _describe(discount: Discount | None) -> dict[str, Any]:
    return {
        "discount_code": discount and discount.code,
        "discount_percent": discount and discount.percent and str(discount.percent),
        "discount_amount": discount and discount.amount,
    }


def _letter(ending: Subscription, variables: dict[str, Any]) -> Letter:
    user = ending.user
    leads_to = f"/subscriptions/{ending.id}/continue"
    if code := variables["discount_code"]:
        leads_to += f"?discount={code}"
    about = {
        "subscription": ending.type.title,
        "end_at": ending.end_at,
        "unsubscribe_url": unsubscribe_url(user),
    }
    return Letter(user, about | variables, mailed_links.create_sign_in_path(user, leads_to))


WARNINGS = DueRows("ending_access", Subscription, _select_ending, _warn)


def expiries(holds_plan: Callable[[], ColumnElement[bool]] = false) -> DueRows[Subscription]:
    """Return the work on ends that have passed. It waits for plans that may have been charged."""
    return DueRows("ended_access", Subscription, lambda: _select_ended(holds_plan()), _expire)

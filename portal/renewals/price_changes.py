"""Moving a type's automatic renewals to the catalog's present price.

A renewal goes on at the price at which its holder ordered, until an admin moves it. That only adds
a row to each plan. The worker then mails each holder, and the new price waits for 30 days from that
mail.
"""

from datetime import date, datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import selectinload

from portal.accounts import mailed_links
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.transactions import lock_all
from portal.orders.prices import plan_prices
from portal.outbox.notices import Notice
from portal.plans import holding, renewal_schedule
from portal.plans.models import RENEWS, Plan, PlanPrice, Prices

NOTICE_PERIOD = timedelta(days=30)


def earliest_day() -> date:
    return clock.today() + NOTICE_PERIOD + timedelta(days=1)


def find_affected(ordered: SubscriptionType) -> dict[Plan, Prices]:
    """Return the catalog's prices for each plan that renews at others, with no change to come."""
    plans = (
        select(Plan).where(RENEWS, Plan.type_id == ordered.id).options(selectinload(Plan.prices))
    )
    affected = {}
    for plan in db.session.scalars(plans):
        rows = plan_prices.rows_for(plan, ordered)
        settled = [each for each in rows if not (each.told_at and each.awaits_consent)]
        paid = settled[-1].prices.each if settled else {}
        new = plan_prices.from_catalog(plan.package).prices
        # A child type that has left the catalog keeps its price.
        if paid | new.each != new.each | paid and any(new.each.values()):
            affected[plan] = new.model_copy(update={"each": paid | new.each})
    return affected


def move(ordered: SubscriptionType, first_day: date, *, needs_consent: bool) -> int:
    """Give the type's renewing plans its present price, and return how many there are."""
    if first_day < earliest_day():
        message = _(
            "Cardholders need 30 days' notice, so choose %(day)s or later.",
            day=formats.calendar_day(earliest_day()),
        )
        raise Invalid(message, field="first_day")
    lock_all(Plan, RENEWS & (Plan.type_id == ordered.id))
    affected = find_affected(ordered)
    now = clock.now()
    for plan, prices in affected.items():
        earlier = find_coming(plan, now)
        if earlier and (earlier.awaits_consent or not needs_consent):
            earlier.is_void = True
        row = PlanPrice(type_id=ordered.id, prices=prices, needs_consent=needs_consent)
        row.starts_at = clock.start_of(first_day)
        row.discount = plan_prices.in_force(plan, plan.package, now).discount
        plan.prices.append(row)
        plan.check_at = now
    return len(affected)


def find_coming(plan: Plan, at: datetime) -> PlanPrice | None:
    """Return the plan's latest change of price, unless it applies to a charge at this time."""
    rows = plan_prices.rows_for(plan, plan.type)
    return rows[-1] if rows and not rows[-1].applies_to_charge(at) else None


def find_told(plan: Plan) -> tuple[PlanPrice, int] | None:
    """Return the change that the holder was told of and its amount, while no charge has it yet."""
    row = find_coming(plan, _charge_time(plan))
    return (row, _total(plan, row)) if row and row.told_at else None


def tell_holder_if_due(plan: Plan) -> None:
    """Mail the holder of a locked plan about a change of price that they have not heard of."""
    user = plan.user
    now = clock.now()
    row = find_coming(plan, now)
    if row is None or row.starts_at is None or row.told_at:
        return
    row.starts_at = max(row.starts_at, now + NOTICE_PERIOD)
    amount = _total(plan, plan_prices.in_force(plan, plan.package, row.starts_at))
    row.is_void = amount == _total(plan, row)
    row.told_at = now
    if not row.is_void:
        holding.notify_holder(
            Notice.PRICE_CHANGE,
            plan,
            secret_path=None if user.password_hash else mailed_links.create_sign_in_path(user),
            has_password=user.password_hash is not None,
            amount=amount,
            new_amount=_total(plan, row),
            start_at=row.starts_at,
            needs_consent=row.needs_consent,
            has_intro=plan.intro is not None,
        )


def agree(plan: Plan, shown_amount: int | None) -> None:
    """Record the holder's consent, if the amount that they were shown is still the new one."""
    holding.lock_plans_of(plan.user)
    row = find_coming(plan, clock.now())
    if row and row.awaits_consent:
        if shown_amount != _total(plan, row) or not row.told_at:
            raise Invalid(_("The price has changed again. Please look at it once more."))
        row.agreed_at = plan.check_at = clock.now()


def _charge_time(plan: Plan) -> datetime:
    return renewal_schedule.usual_charge_time(holding.due_from(plan), plan.length)


def _total(plan: Plan, row: PlanPrice) -> int:
    return plan_prices.price_order(plan, plan.package, row).total

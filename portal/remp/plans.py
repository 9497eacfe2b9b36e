"""Giving plans to what was imported. REMP has none, so this reads only the portal's own rows.

Each family gets one. So does each customer's run of one type that has not ended. An import
has hundreds of thousands of rows, so they are written in bulk, and no webhook is told.
"""

from datetime import datetime
from typing import Any

from sqlalchemy import exists, func, select, update

from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.length import Length, Unit
from portal.core.sql import update_all
from portal.core.transactions import lock_by_name, transaction
from portal.family.models import Family, Term
from portal.orders.models import Order
from portal.plans.models import Plan, PlanState
from portal.remp import steps
from portal.subscriptions.models import Kind, Subscription, not_ended

_BATCH = 5000
_IS_TERM = exists().where(Term.subscription_id == Subscription.id)
_IS_NO_PLAN = Subscription.kind.in_([Kind.FAMILY, Kind.GIFT])
_PERIOD = select(
    Subscription.id,
    Subscription.user_id,
    Subscription.type_id,
    Subscription.start_at,
    Subscription.end_at,
    Subscription.awaits_proof,
    SubscriptionType.length,
).join(Subscription.type)


def adopt() -> None:
    """Put each imported family and period in a plan, also where a later import has changed it."""
    with transaction():
        lock_by_name("import")
        holder = select(Plan.user_id).where(Plan.id == Subscription.plan_id).scalar_subquery()
        _set(update(Subscription).where(Subscription.user_id != holder).values(plan_id=None))
        while _adopt_families():
            pass
        of_family = select(Family.plan_id).join(Family.terms)
        of_family = of_family.where(
            Term.subscription_id == Subscription.id, Family.owner_id == Subscription.user_id
        )
        plan_id = of_family.scalar_subquery()
        moved = update(Subscription).where(_IS_TERM, Subscription.plan_id.is_distinct_from(plan_id))
        _set(moved.where(of_family.exists()).values(plan_id=plan_id))
        while _adopt_singles():
            pass
        of_period = select(Subscription.plan_id).where(Subscription.id == Order.subscription_id)
        _set(update(Order).where(Order.is_imported).values(plan_id=of_period.scalar_subquery()))
        has_time = Plan.subscriptions.any(not_ended(clock.now()))
        _set(
            update(Plan)
            .where(Plan.state == PlanState.ENDED, has_time)
            .values(state=PlanState.MANUAL)
        )


def _set(statement: Any) -> None:
    db.session.execute(statement, execution_options={"synchronize_session": False})


def _adopt_families() -> int:
    owner = select(Plan.user_id).where(Plan.id == Family.plan_id).scalar_subquery()
    last = select(func.max(Term.id)).where(Term.family_id == Family.id).correlate(Family)
    rows = db.session.execute(
        _PERIOD.add_columns(Term.family_id, Term.seating, Family.owner_id)
        .join(Term, Term.subscription_id == Subscription.id)
        .join(Term.family)
        .where(Family.owner_id.is_distinct_from(owner), Term.id == last.scalar_subquery())
        .order_by(Family.id)  # Updating them locks them.
        .limit(_BATCH)
    ).all()
    ids = list(steps.new_ids(Plan, len(rows)))
    plans = [
        _plan(key, row) | {"seats": row.seating, "user_id": row.owner_id}
        for key, row in zip(ids, rows, strict=True)
    ]
    steps.insert_rows(Plan, plans)
    update_all(
        Family, [{"id": row.family_id, "plan_id": key} for key, row in zip(ids, rows, strict=True)]
    )
    return len(rows)


def _adopt_singles() -> int:
    is_single = ~_IS_NO_PLAN & ~_IS_TERM & not_ended(clock.now())
    loose = _PERIOD.where(is_single, Subscription.plan_id.is_(None))
    rows = db.session.execute(
        loose.order_by(Subscription.user_id, Subscription.start_at).limit(_BATCH)
    ).all()
    earlier = select(Plan.user_id, Plan.type_id, Plan.id, func.max(Subscription.end_at))
    earlier = earlier.join(Plan.subscriptions).where(
        Plan.user_id.in_({row.user_id for row in rows})
    )
    runs: dict[tuple[int, int], tuple[int, datetime]] = {
        (user_id, type_id): (key, end)
        for user_id, type_id, key, end in db.session.execute(earlier.group_by(Plan.id))
    }
    ids = steps.new_ids(Plan, len(rows))
    plans = []
    periods = []
    for row in rows:
        run = runs.get((row.user_id, row.type_id))
        key = run[0] if run and run[1] <= row.start_at else next(ids)
        if not (run and run[0] == key):
            plans.append(_plan(key, row))
        runs[row.user_id, row.type_id] = key, row.end_at
        periods.append({"id": row.id, "plan_id": key})
    steps.insert_rows(Plan, plans)
    update_all(Subscription, periods)
    return len(rows)


def _plan(key: int, period: Any) -> dict[str, object]:
    days = Length(max((period.end_at - period.start_at).days, 1), Unit.DAY)
    return {
        "id": key,
        "user_id": period.user_id,
        "type_id": period.type_id,
        "length": period.length or days,
        "seats": None,
        "state": PlanState.ENDED,
        "chosen_at": period.start_at,
        "awaits_proof": period.awaits_proof,
    }

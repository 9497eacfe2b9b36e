"""Noticing what happens to a plan without anyone acting on it.

Its time runs out, or what its holder has from elsewhere changes. A far-off renewal is not looked at
until its notice is due, so such a change must call the worker to it.
"""

from collections.abc import Sequence

from sqlalchemy import Connection, Select, event, inspect, select, update

from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.plans import holding
from portal.plans.models import RENEWS, Plan, PlanState
from portal.subscriptions.models import HAS_CHANGED, Subscription, not_ended


def _select_lapsed() -> Select[Plan]:
    has_time_left = Plan.subscriptions.any(not_ended(clock.now()))
    return select(Plan).where(Plan.state == PlanState.MANUAL, ~has_time_left)


def _wake_holders_plans(changed: Sequence[Subscription]) -> None:
    """Make the renewals of these subscriptions' holders due for a look.

    This waits for no lock. Whoever has a plan that is locked keeps the flag until the next run.
    """
    theirs = select(Plan.id).where(RENEWS, Plan.user_id.in_({e.user_id for e in changed}))
    free = db.session.scalars(theirs.with_for_update(skip_locked=True, key_share=True)).all()
    busy = theirs.where(Plan.id.not_in(free)).with_only_columns(Plan.user_id)
    seen = Subscription.id.in_([e.id for e in changed]) & Subscription.user_id.not_in(busy)
    db.session.execute(update(Plan).where(Plan.id.in_(free)).values(check_at=clock.now()))
    db.session.execute(update(Subscription).where(seen).values(has_changed=False))


@event.listens_for(SubscriptionType, "after_update")
def _wake_covered_plans(_mapper: object, connection: Connection, edited: SubscriptionType) -> None:
    """Have the renewals that wait looked at, since a type with other access may not cover them."""
    if inspect(edited).attrs.access.history.has_changes():
        covered = update(Plan).where(Plan.state == PlanState.COVERED)
        connection.execute(covered.values(check_at=clock.now()))


LAPSED = DueRows("lapsed_plans", Plan, _select_lapsed, each(holding.refresh))
CHANGED = DueRows(
    "changed_subscriptions",
    Subscription,
    lambda: select(Subscription).where(HAS_CHANGED),
    _wake_holders_plans,
    batch=500,
    may_stay_due=True,
)

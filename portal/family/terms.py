"""A family's terms."""

from portal.accounts.actors import Actor
from portal.core.db import add
from portal.family import history, seats
from portal.family.models import Change, Family, Term
from portal.family.plans import SeatPlan
from portal.subscriptions.models import Subscription


def start_family(parent: Subscription, plan: SeatPlan, *, by: Actor) -> Term:
    family = add(Family(owner_id=parent.user_id))
    term = add(Term(family=family, subscription=parent, plan=plan))
    seats.open_seats(
        term,
        [{"type_id": type_id} for type_id, count in plan.counts.items() for _ in range(count)],
    )
    history.record(family, Change.STARTED, by=by, count=plan.total)
    return term

"""Giving a family to another owner, and stopping the old owner's card.

`family.ownership` moves the family. Here it also leaves its plan for one of the new owner's, so
that the old card cannot start again unasked if the family ever comes back.
"""

from portal.accounts.actors import Actor
from portal.accounts.models import User
from portal.core.sql import add
from portal.family import ownership
from portal.family.models import Family
from portal.orders import grace, period_orders
from portal.plans import holding
from portal.plans.models import Plan, PlanState


def find_renewal(family: Family) -> Plan | None:
    """Return the plan whose renewal a hand-over of this family would switch off."""
    plan = holding.plan_of(family)
    return plan if plan and plan.is_on and plan.seats else None


def transfer(family: Family, new_owner: User, *, by: Actor) -> None:
    """Make any customer the family's owner."""
    holding.lock_plans_of(family.owner, new_owner)
    if new_owner == family.owner:
        return
    old_plan = holding.plan_of_family(family)
    renewal = find_renewal(family)
    terms = [term.subscription for term in family.valid_terms if not term.has_ended]
    ownership.transfer(family, new_owner, by=by, stops_card=renewal is not None)
    last = family.last_term.subscription
    plan = Plan(user_id=new_owner.id, state=PlanState.ENDED, awaits_proof=family.awaits_proof)
    plan.package = holding.package_of(last)
    family.plan_id = add(plan).id
    for period in terms:
        period.plan_id = plan.id
    holding.refresh(plan)
    for order in period_orders.list_deciding(old_plan):
        order.remember(choice=None)  # No undoing may bring the family's renewal back.
    if old_plan.seats:
        holding.switch_off(old_plan, notice=None)
        grace.stop_collecting(old_plan)
        holding.set_method(old_plan, None)
    holding.refresh(old_plan)


def accept_offer(family: Family, member: User) -> None:
    """Make the member the family's owner, or raise `Conflict` if the offer no longer stands."""
    holding.lock_plans_of(family.owner, member)
    ownership.require_offer(family, member)
    transfer(family, member, by=Actor.customer(member))

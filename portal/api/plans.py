"""The `plans/*` endpoint, which tells another system what customers have and will be charged."""

from typing import Annotated, Self

from pydantic import BaseModel, Field
from sqlalchemy import select
from sqlalchemy.orm import selectinload

from portal.accounts.models import User
from portal.api.endpoints import Endpoints, Ok
from portal.core import money
from portal.core.db import MAX_ID, db
from portal.core.input.fields import Email, ShownTime, Whole
from portal.http.audience import Audience
from portal.orders import auto_renewal
from portal.plans.models import Plan, PlanState

api = Endpoints()


class PlanFilter(BaseModel):
    email: Email | None = None
    state: PlanState | None = None
    limit: Annotated[Whole, Field(ge=1, le=1000)] = 100
    offset: Annotated[Whole, Field(ge=0, le=MAX_ID)] = 0


class ShownCharge(BaseModel):
    amount: str
    at: ShownTime


class ShownPlan(BaseModel):
    id: int
    user_id: int
    subscription_type_code: str = Field(description="The type that the plan goes on with.")
    state: PlanState
    paid_until: ShownTime
    next_charge: ShownCharge | None

    @classmethod
    def from_plan(cls, plan: Plan) -> Self:
        charge = auto_renewal.next_charge(plan) if plan.is_on else None
        shown = None
        if charge and charge.is_due_at_all:
            shown = ShownCharge(amount=money.plain(charge.amount), at=charge.at)
        return cls(
            id=plan.id,
            user_id=plan.user_id,
            subscription_type_code=plan.type.code,
            state=plan.state,
            paid_until=plan.paid_until,
            next_charge=shown,
        )


class Plans(Ok):
    plans: list[ShownPlan]


@api.route("plans/list", Audience.API_TOKEN, "GET")
def list_plans(given: PlanFilter) -> Plans:
    """List plans, the newest first. A seat, or a gift without seats, is no plan."""
    query = select(Plan).options(selectinload(Plan.subscriptions), selectinload(Plan.prices))
    if given.email:
        query = query.join(Plan.user).where(User.email == given.email)
    if given.state:
        query = query.where(Plan.state == given.state)
    page = query.order_by(Plan.id.desc()).limit(given.limit).offset(given.offset)
    return Plans(plans=[ShownPlan.from_plan(each) for each in db.session.scalars(page).all()])

"""The staff's list of plans, with those that are about to be lost."""

from datetime import timedelta
from typing import Any

from flask import url_for
from sqlalchemy import ColumnElement, exists, func, select
from sqlalchemy.orm import aliased, selectinload

from portal.accounts import search
from portal.admin import export_columns
from portal.admin.base import Cells, Choice, ListView, Selected, choices_of, shown
from portal.core import clock
from portal.core.i18n import lazy
from portal.core.sql import read_in_batches
from portal.orders.models import Order
from portal.payments.models import IS_PAYABLE, Payment, PaymentStatus
from portal.plans.models import RENEWS, PaymentMethod, Plan, PlanState
from portal.subscriptions.models import NOT_EMPTY, Subscription, not_ended

_SOON = timedelta(days=30)
_END = (
    select(func.max(Subscription.end_at))
    .where(Subscription.plan_id == Plan.id, NOT_EMPTY)
    .scalar_subquery()
)


def _ends_soon() -> ColumnElement[bool]:
    now = clock.now()
    ending = select(Subscription.plan_id).where(not_ended(now), Subscription.end_at <= now + _SOON)
    will_stop = ~RENEWS | (Plan.stop_at <= _END)
    return Plan.id.in_(ending) & (now + _SOON >= _END) & will_stop


def _is_failing() -> ColumnElement[bool]:
    """Return the condition for a charge that is being retried, or has lately failed for good."""
    lately = clock.now() - _SOON
    owing = select(Order.plan_id).join(Order.payment).where(IS_PAYABLE)
    is_debt = Plan.id.in_(owing.where(Payment.failed_debits > 0))
    since = aliased(Subscription)
    has_bought_anew = exists().where(
        since.user_id == Payment.user_id, since.is_paid, since.created_at > Payment.created_at
    )
    has_failed = Plan.charge.has((Payment.status == PaymentStatus.FAILED) & ~has_bought_anew)
    return (Plan.state == PlanState.PAST_DUE) | ((is_debt | has_failed) & (lately < _END))


class PlanView(ListView[Plan]):
    record = Plan
    slug = "plans"
    title = lazy("Plans")
    section = "subscriptions"
    search_hint = lazy("Address or name")
    choices = {
        "ending": Choice(lazy("Ends within 30 days and will not renew"), _ends_soon),
        "failing": Choice(lazy("Payment failing"), _is_failing),
        **{k: v for k, v in choices_of(Plan.state, PlanState).items() if k != PlanState.PAST_DUE},
    }

    column_labels = {
        "user": lazy("Customer"),
        "type": lazy("Subscription type"),
        "state": lazy("Status"),
        "end": lazy("End"),
        "card_label": lazy("Pays by"),
    }
    column_formatters = {
        "user": shown(lambda plan: plan.user.shown_address),
        "type": shown(lambda plan: plan.type.title),
        "end": shown(lambda plan: plan.periods[-1].end_at if plan.periods else None),
    }

    def get_query(self) -> Any:
        return super().get_query().options(selectinload(Plan.subscriptions))

    def export_rows(self, selected: Selected) -> Cells:
        label = select(PaymentMethod.label).where(PaymentMethod.id == Plan.payment_method_id)
        return read_in_batches(
            selected.add_columns(
                export_columns.address_of(Plan.user_id),
                export_columns.title_of(Plan.type_id),
                export_columns.label_of(Plan.state, PlanState),
                _END,
                label.scalar_subquery(),
            )
        )

    def matching(self, words: str) -> ColumnElement[bool]:
        return Plan.user.has(search.matching_with_former(words))

    def row_url(self, row: Plan) -> str:
        return url_for("admin_customers.show", row_id=row.user_id)

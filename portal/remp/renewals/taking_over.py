"""Comparing each imported card's next charge with REMP's, and taking over those that agree."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from sqlalchemy import func, select, update

from portal.core import clock
from portal.core.db import db
from portal.core.transactions import lock_all, lock_by_name
from portal.plans.models import RENEWS, Plan
from portal.remp import catalog, steps
from portal.remp.remarks import Remark
from portal.remp.renewals import cards, charges, held_cards
from portal.remp.renewals.held_cards import Charge, Comparison
from portal.remp.source import Row, Source

_WAITS = Plan.is_on_hold & RENEWS


class Checked(NamedTuple):
    """One batch of REMP's cards: how many were read, and those that wait to be taken over."""

    read: int
    comparisons: list[Comparison]


def count_waiting() -> int:
    return db.session.scalars(select(func.count()).where(_WAITS)).one()


def compare(source: Source) -> Iterator[Checked]:
    """Read both systems afresh, since either may have changed since a card was written."""
    products = catalog.find_products(catalog.read_types(source))
    for rows in charges.read(source, products):
        plan_ids = steps.find_targets(cards.STEP, [row["id"] for row in rows])
        waiting = select(Plan).where(Plan.id.in_(plan_ids.values()), _WAITS)
        plans = {plan.id: plan for plan in db.session.scalars(waiting)}
        pairs = [(row, plans.get(plan_ids.get(row["id"], 0))) for row in rows]
        yield Checked(len(rows), [_compare_one(row, plan) for row, plan in pairs if plan])


def _compare_one(row: Row, plan: Plan) -> Comparison:
    in_remp = Charge(row["amount"] or 0, _day_in_remp(row))
    here = held_cards.next_charge_of(plan)
    reason = None
    if here.day is None:
        reason = Remark.NO_CHARGE
    elif here.amount != in_remp.amount:
        reason = Remark.OTHER_AMOUNT
    elif row["is_reverse_charge"]:
        reason = Remark.REVERSE_CHARGE
    elif here.day != in_remp.day:
        reason = Remark.OTHER_DAY
    return Comparison(row["id"], plan.id, plan.user.email, in_remp, here, reason)


def _day_in_remp(row: Row) -> date | None:
    """Return the day of REMP's charge. It would make an overdue one today."""
    return clock.local(max(row["charge_at"], clock.now())).date() if row["charge_at"] else None


def take_over(comparisons: Sequence[Comparison]) -> int:
    """Let the worker charge the cards that agree with REMP, hold the rest, and count the first."""
    lock_by_name("import")
    lock_all(Plan, Plan.is_on_hold.expression)
    waiting = set(db.session.scalars(select(Plan.id).where(_WAITS)))
    compared = [each for each in comparisons if each.plan_id in waiting]
    differing = [each for each in compared if each.reason]
    for each in differing:
        held_cards.hold(each)
    # One that another run has brought since the comparison must wait for its own.
    unseen = waiting - {each.plan_id for each in compared}
    done = update(Plan).where(Plan.is_on_hold, Plan.id.not_in(unseen))
    db.session.execute(done.values(is_on_hold=False))
    return len(compared) - len(differing)

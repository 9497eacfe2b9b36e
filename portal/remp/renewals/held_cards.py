"""The cards that were not taken over, because the portal would charge them otherwise than REMP.

A held card stays saved, but its renewal is off and its holder is mailed. So every page, reminder
and report says what is true, and the holder can switch it on at the amount that they are shown.
It counts as held until the holder or the operator has decided.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, NamedTuple

from sqlalchemy import Select, delete, func, select

from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.orders import auto_renewal
from portal.outbox.models import Delivery, Mail
from portal.outbox.notices import Notice
from portal.plans import holding, renewal_schedule
from portal.plans.models import RENEWS, Plan
from portal.plans.renewal_schedule import ANNOUNCE_AHEAD, GIVE_UP_AFTER, TIME_TO_OBJECT, Action
from portal.remp import steps
from portal.remp.models import ImportedRow
from portal.remp.remarks import SENTENCES, Remark
from portal.remp.steps import Item

# Its rows have the plan as their target, and as remarks the facts that `hold` names.
_STEP = "held_cards"
_TIME_TO_CHARGE = timedelta(hours=12)  # The worker may have many cards on that day.
_IS_UNDECIDED = ~RENEWS & (Plan.switches == 0) & Plan.payment_method_id.is_not(None)


class Charge(NamedTuple):
    amount: int
    day: date | None  # None if the card would not be charged.


class Comparison(NamedTuple):
    """One card's next charge in both systems."""

    remp_id: int
    plan_id: int
    email: str
    in_remp: Charge
    here: Charge
    reason: Remark | None  # Why it is held, or would be. None if the two agree.

    @property
    def message(self) -> str | None:
        return str(SENTENCES[self.reason]) if self.reason else None


def next_charge_of(plan: Plan) -> Charge:
    """Return what the portal would charge next if the plan's renewal were left on."""
    charge = auto_renewal.next_charge(plan)
    facts = charge.facts
    now = clock.now()
    # The worker's deciding look comes a week ahead, and any mail about a wait before that.
    look = max(now, charge.at - ANNOUNCE_AHEAD)
    if look > now and facts.is_covered:
        facts = replace(facts, is_reminded=False)
    action, at, _expires_first = renewal_schedule.next_step(facts, look)
    if action is Action.ANNOUNCE:
        at = max(at, look + TIME_TO_OBJECT)
    is_too_late = at + _TIME_TO_CHARGE > facts.due_from + GIVE_UP_AFTER
    is_charged = not (charge.waits_for or action in (Action.STOP, Action.ASK) or is_too_late)
    return Charge(charge.amount, clock.local(at).date() if is_charged else None)


def hold(comparison: Comparison) -> None:
    """Switch a locked plan's renewal off, mail its holder, and remember why."""
    plan = db.session.get_one(Plan, comparison.plan_id)
    holding.switch_off(plan)
    plan.switches = 0  # Whoever switches it from now on has decided.
    mail_id = db.session.scalar(select(func.max(Mail.id)).filter_by(user_id=plan.user_id))
    facts = {
        "reason": comparison.reason,
        "amount": comparison.in_remp.amount,
        "day": comparison.in_remp.day or "",
        "mail_id": mail_id or 0,
    }
    remarks = [[name, str(value)] for name, value in facts.items()]
    steps.record(_STEP, [Item({"id": comparison.remp_id}, "", "", plan.id, remarks=remarks)])


def _held(*columns: Any) -> Select[*tuple[Any, ...]]:
    with_plans = select(*columns).join_from(ImportedRow, Plan, Plan.id == ImportedRow.target_id)
    return with_plans.where(ImportedRow.step == _STEP, _IS_UNDECIDED)


def count() -> int:
    return int(db.session.scalars(_held(func.count())).one())


def list_all(*, user_id: int | None = None) -> list[Comparison]:
    """Return the held cards, or one customer's, with what the portal would charge them today."""
    query = _held(ImportedRow, Plan).order_by(ImportedRow.remp_id)
    if user_id:
        query = query.where(Plan.user_id == user_id)
    return [_describe(*row) for row in db.session.execute(query).all()]


def _describe(record: ImportedRow, plan: Plan) -> Comparison:
    facts = _facts_of(record)
    day = date.fromisoformat(facts["day"]) if facts["day"] else None
    in_remp = Charge(int(facts["amount"]), day)
    here = next_charge_of(plan)
    reason = Remark(facts["reason"])
    return Comparison(record.remp_id, plan.id, plan.user.email, in_remp, here, reason)


def _facts_of(record: ImportedRow) -> dict[str, str]:
    return {pair[0]: pair[1] for pair in record.remarks or ()}


def require_held(remp_ids: Sequence[int]) -> None:
    held = set(db.session.scalars(_held(ImportedRow.remp_id)))
    for remp_id in remp_ids:
        if remp_id not in held:
            raise Conflict(_("Card %(id)s is not held.", id=remp_id))


def accept(remp_id: int) -> Charge:
    """Switch a held card on at the portal's amount and day, which are mailed to its holder."""
    record, plan = _lock(remp_id)
    if plan.user.is_blocked:
        raise Conflict(_("Card %(id)s: its holder is blocked.", id=remp_id))
    earliest = clock.now() + TIME_TO_OBJECT
    plan.not_before = max(earliest, plan.not_before or earliest)
    if plan.not_before > holding.due_from(plan) + GIVE_UP_AFTER:
        raise Conflict(
            _("Card %(id)s: its subscription ended too long ago to be renewed.", id=remp_id)
        )
    _withdraw_mail(int(_facts_of(record)["mail_id"]), plan)
    auto_renewal.switch(plan, on=True)
    return next_charge_of(plan)


def _withdraw_mail(mail_id: int, plan: Plan) -> None:
    """Delete the mail which says that renewal is off, unless a worker has picked it up."""
    own = delete(Mail).filter_by(id=mail_id, user_id=plan.user_id, notice=Notice.RENEWAL_OFF)
    db.session.execute(own.where(Mail.status == Delivery.QUEUED, Mail.due_at == Mail.created_at))


def leave_off(remp_id: int) -> None:
    """Take a card off the list. Its renewal stays off, and its holder can still switch it on."""
    _record, plan = _lock(remp_id)
    auto_renewal.switch(plan, on=False)


def _lock(remp_id: int) -> tuple[ImportedRow, Plan]:
    record = db.session.get_one(ImportedRow, (_STEP, remp_id))
    plan = db.session.get_one(Plan, record.target_id)
    holding.lock_plans_of(plan.user)
    if db.session.scalar(select(Plan.id).where(Plan.id == plan.id, _IS_UNDECIDED)) is None:
        raise Conflict(_("Card %(id)s is not held.", id=remp_id))
    return record, plan

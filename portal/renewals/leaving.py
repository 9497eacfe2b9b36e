"""Why customers switch automatic renewal off, as far as they care to say."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum

from sqlalchemy import ForeignKey, String, UniqueConstraint, select, update
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import User
from portal.core import clock
from portal.core.db import Record, db, enum_column
from portal.core.text import NOTE_LENGTH
from portal.plans import holding
from portal.plans.models import Plan


class LeavingReason(StrEnum):
    PRICE = "price"
    NO_TIME = "no_time"
    CONTENT = "content"
    TROUBLE = "trouble"
    BY_HAND = "by_hand"
    OTHER = "other"


class LeavingAnswer(Record):
    """What a plan's holder said after switching its renewal off."""

    __tablename__ = "leaving_answers"
    __table_args__ = (UniqueConstraint("plan_id", "paid_until"),)

    plan_id: Mapped[int] = mapped_column(ForeignKey(Plan.id))
    paid_until: Mapped[datetime]  # The plan's end then, so that one leaving has one answer.
    reason: Mapped[LeavingReason] = mapped_column(enum_column(LeavingReason, checked=False))
    comment: Mapped[str | None] = mapped_column(String(NOTE_LENGTH))
    given_at: Mapped[datetime] = mapped_column(default=clock.now)

    plan: Mapped[Plan] = relationship()


def answer(plan: Plan, reason: LeavingReason, comment: str | None) -> None:
    """Record why the plan's renewal is off, in place of an earlier answer in this period."""
    holding.lock_plans_of(plan.user)
    if plan.is_on:
        return  # They have thought better of it in another tab.
    about = {"plan_id": plan.id, "paid_until": plan.paid_until}
    given = db.session.scalar(select(LeavingAnswer).filter_by(**about)) or LeavingAnswer(**about)
    given.reason = reason
    given.comment = comment or None
    db.session.add(given)


def list_given_by(user: User) -> Sequence[LeavingAnswer]:
    own = select(LeavingAnswer).join(Plan).where(Plan.user_id == user.id)
    return db.session.scalars(own.order_by(LeavingAnswer.id)).all()


def forget(user: User) -> None:
    """Remove the user's own words. The reasons that they picked stay in the figures."""
    own = LeavingAnswer.plan_id.in_(select(Plan.id).filter_by(user_id=user.id))
    db.session.execute(update(LeavingAnswer).where(own).values(comment=None))

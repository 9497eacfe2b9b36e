"""The subscriptions table, and conditions for queries on it."""

from datetime import datetime
from enum import StrEnum

from sqlalchemy import CheckConstraint, ColumnElement, ForeignKey, Index, String, and_, false, text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.accounts.models import Reservable, User
from portal.catalog.models import SubscriptionType
from portal.core import clock
from portal.core.db import Record, always_joined
from portal.core.extension import Extension
from portal.core.length import Length


class Kind(StrEnum):
    """How a subscription came about. The API calls this its `type`."""

    REGULAR = "regular"
    FAMILY = "family"
    GIFT = "gift"
    UPGRADE = "upgrade"
    FREE = "free"
    DONATION = "donation"
    SPECIAL = "special"
    PREPAID = "prepaid"


_IS_HANDED_ON = text("bought_by_id IS NOT NULL")
_WAS_QUEUED = text("queued_by IS NOT NULL")
_HAS_KEY = text("request_key IS NOT NULL")
HAS_CHANGED = text("has_changed")  # SQLite uses a partial index only for these very words.
# Its end is still to come, or to be dealt with. That is never so for an empty one.
NOT_EXPIRED = text("coalesce(expired_for, start_at) <> end_at")


class Subscription(Reservable, Record):
    """A period in which a user holds a subscription type.

    The period includes its start and excludes its end. Rows are never deleted: one that is stopped
    before it starts becomes *empty*, with its end equal to its start.
    """

    __tablename__ = "subscriptions"
    __table_args__ = (
        CheckConstraint("end_at >= start_at", name="period"),
        Index(None, "user_id", "end_at"),
        Index(None, "end_at"),
        Index(
            "ix_subscriptions_queued",
            "start_at",
            sqlite_where=_WAS_QUEUED,
            postgresql_where=_WAS_QUEUED,
        ),
        Index(
            "ix_subscriptions_changed", "id", sqlite_where=HAS_CHANGED, postgresql_where=HAS_CHANGED
        ),
        Index(
            "ix_subscriptions_not_expired",
            "end_at",
            sqlite_where=NOT_EXPIRED,
            postgresql_where=NOT_EXPIRED,
        ),
        Index(
            "ix_subscriptions_bought_by_id",
            "bought_by_id",
            sqlite_where=_IS_HANDED_ON,
            postgresql_where=_IS_HANDED_ON,
        ),
        Index(
            "uq_subscriptions_request_key",
            "request_key",
            unique=True,
            sqlite_where=_HAS_KEY,
            postgresql_where=_HAS_KEY,
        ),
    )

    user_id: Mapped[int] = mapped_column(ForeignKey(User.id))
    type_id: Mapped[int] = mapped_column(ForeignKey(SubscriptionType.id))
    kind: Mapped[Kind]
    is_paid: Mapped[bool]
    start_at: Mapped[datetime]
    end_at: Mapped[datetime]
    stopped_at: Mapped[datetime | None]
    not_before: Mapped[datetime | None]  # For a gift: when its payment was confirmed.
    # For time that was queued: the method that placed it, and the length that it keeps if it moves.
    queued_by: Mapped[Extension | None]
    length: Mapped[Length | None]
    # A seat has no plan. Nor has a gift without seats, until a card is to renew it.
    plan_id: Mapped[int | None] = mapped_column(ForeignKey("plans.id"), index=True)
    is_trial: Mapped[bool] = mapped_column(server_default=false())
    is_grace: Mapped[bool] = mapped_column(server_default=false())  # See `orders.grace`.
    # The payment that bought it, once its order names a period that has taken its place.
    bought_by_id: Mapped[int | None] = mapped_column(ForeignKey("payments.id"))
    # The end that `renewals.endings` has warned of, and the one that it has seen pass.
    warned_for: Mapped[datetime | None]
    expired_for: Mapped[datetime | None]
    # Names the API request that granted it, so that a repeat finds it and grants no second one.
    request_key: Mapped[str | None] = mapped_column(String(64))
    created_at: Mapped[datetime] = mapped_column(default=clock.now)
    # Every write sets this, and `plans.watching` clears it once the holder's renewals know.
    has_changed: Mapped[bool] = mapped_column(default=True, onupdate=True, server_default=false())

    user: Mapped[User] = relationship()
    type: Mapped[SubscriptionType] = always_joined()

    @property
    def is_empty(self) -> bool:
        return self.end_at == self.start_at

    @property
    def has_started(self) -> bool:
        return self.start_at <= clock.now()

    @property
    def has_ended(self) -> bool:
        return self.is_empty or self.end_at <= clock.now()

    @property
    def is_running(self) -> bool:
        return self.has_started and not self.has_ended

    def end_if_started(self, start: datetime) -> datetime:
        """Return the end that the subscription would have if it moved to this start."""
        if self.length:
            return clock.add(start, self.length)
        return clock.moved_end(self.start_at, self.end_at, new_start=start)


NOT_EMPTY = Subscription.end_at > Subscription.start_at


def not_ended(at: datetime) -> ColumnElement[bool]:
    """Return the condition for subscriptions that are running at this time, or start later."""
    return and_(Subscription.end_at > at, NOT_EMPTY)


def is_queued(at: datetime) -> ColumnElement[bool]:
    """Return the condition for future subscriptions whose start an extension method picked.

    Only these move when what is before them changes. See `portal.family.rescheduling`.
    """
    return and_(Subscription.queued_by.is_not(None), Subscription.start_at > at, NOT_EMPTY)

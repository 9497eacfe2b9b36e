from datetime import datetime

from sqlalchemy import JSON, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal.core.db import Record
from portal.family.models import Family
from portal.family.renewal import Wishes
from portal.grants import HoldsPackage
from portal.payments import metadata
from portal.payments.models import Payment
from portal.subscriptions.models import Subscription


class Order(HoldsPackage, Record):
    """What a payment buys, as it stood when it was ordered, and what it delivered."""

    __tablename__ = "orders"

    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), unique=True)

    start_at: Mapped[datetime | None]
    end_at: Mapped[datetime | None]
    renews_id: Mapped[int | None] = mapped_column(ForeignKey(Family.id))
    staying: Mapped[list[int]] = mapped_column(JSON, default=list)
    subscription_id: Mapped[int | None] = mapped_column(ForeignKey(Subscription.id), unique=True)

    payment: Mapped[Payment] = relationship()
    renews: Mapped[Family | None] = relationship()
    subscription: Mapped[Subscription | None] = relationship()

    @property
    def wishes(self) -> Wishes:
        carry_over = not metadata.is_on(self.payment.meta, metadata.KEEP_UNACTIVATED)
        return Wishes(self.renews, carry_over, self.staying)

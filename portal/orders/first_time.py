"""Who is a first-time customer, and so gets a type's trial or introductory price.

That is whoever has had no paid period or trial of their own, judged by their account, their mailbox
and their card. A seat, a gift and free access from staff do not count against anyone.
"""

from hashlib import sha256

from sqlalchemy import ForeignKey, String, delete, func, select
from sqlalchemy.orm import Mapped, mapped_column

from portal.accounts import mailboxes
from portal.accounts.models import User
from portal.core.db import Record, db
from portal.core.sql import insert_all
from portal.orders.models import Order
from portal.payments.models import Payment
from portal.plans.dates_and_credit import OrderKind
from portal.subscriptions import periods
from portal.subscriptions.models import Kind


class CustomerMark(Record):
    """The digest of a mailbox or a card that has bought a period, and the first such payment."""

    __tablename__ = "customer_marks"

    digest: Mapped[str] = mapped_column(String(64), index=True)
    payment_id: Mapped[int] = mapped_column(ForeignKey(Payment.id), index=True)


def is_new_customer(user: User) -> bool:
    held = periods.held_by(user, ended_too=True)
    own = [each for each in held if each.kind not in (Kind.FAMILY, Kind.GIFT)]
    return not any(each.is_paid or each.is_trial for each in own) and is_new_mailbox(user.email)


def is_new_mailbox(email: str) -> bool:
    return not _is_marked(mailboxes.digest(email))


def is_new_card(gateway: str, fingerprint: str | None) -> bool:
    """Tell whether no customer has used this card. One without a fingerprint counts as new."""
    return fingerprint is None or not _is_marked(_digest_of_card(gateway, fingerprint))


def mark_mailbox(order: Order) -> None:
    _mark(mailboxes.digest(order.payment.user.email), order)


def mark_card(order: Order, gateway: str, fingerprint: str | None) -> None:
    if fingerprint:
        _mark(_digest_of_card(gateway, fingerprint), order)


def mark_earlier_customers() -> None:
    """Mark the mailboxes of those whose orders were imported, and not delivered here."""
    marked = select(Payment.user_id).join(CustomerMark)
    unmarked = (
        select(User.email, func.min(Payment.id))
        .join(Payment, Payment.user_id == User.id)
        .join(Order, Order.payment_id == Payment.id)
        .where(Order.subscription_id.is_not(None), User.erased_at.is_(None))
        .where(~marked.where(Payment.user_id == User.id).correlate(User).exists())
        .group_by(User.email)
    )
    for batch in db.session.execute(unmarked.execution_options(yield_per=5000)).partitions():
        marks = [{"digest": mailboxes.digest(email), "payment_id": key} for email, key in batch]
        insert_all(CustomerMark, marks)


def unmark_mailbox(payment: Payment) -> None:
    """Take back the mark that a payment left on an address that was mistyped."""
    digest = mailboxes.digest(payment.user.email)
    db.session.execute(delete(CustomerMark).filter_by(payment_id=payment.id, digest=digest))


def count_marks(user: User) -> int:
    theirs = select(func.count()).select_from(CustomerMark).join(Payment)
    return db.session.scalars(theirs.where(Payment.user_id == user.id)).one()


def forget(user: User) -> None:
    """Delete a user's marks. Those of an intro stay, or erasing would be a way to have another."""
    ordinary = (
        select(Payment.id).join(Order).where(Payment.user_id == user.id, Order.intro.is_(None))
    )
    db.session.execute(delete(CustomerMark).where(CustomerMark.payment_id.in_(ordinary)))


def _mark(digest: str, order: Order) -> None:
    if order.kind not in (OrderKind.GIFT, OrderKind.SEATS) and not _is_marked(digest):
        db.session.add(CustomerMark(digest=digest, payment_id=order.payment_id))


def _is_marked(digest: str) -> bool:
    return db.session.scalar(select(CustomerMark.id).filter_by(digest=digest).limit(1)) is not None


def _digest_of_card(gateway: str, fingerprint: str) -> str:
    return sha256(f"{gateway} {fingerprint}".encode()).hexdigest()

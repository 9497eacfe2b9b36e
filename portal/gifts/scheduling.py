"""Finding gifts, and recording, scheduling, changing and canceling them.

A gift is recorded when it is ordered, and scheduled when it is paid. `delivery` takes over once it
is due.
"""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import joinedload

from portal import grants
from portal.accounts import addresses, mailboxes
from portal.accounts.actors import Actor, ActorKind
from portal.accounts.models import User
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, NotFound
from portal.core.i18n import _
from portal.core.output import formats
from portal.core.settings import settings
from portal.core.sql import add
from portal.core.transactions import lock
from portal.gifts import codes
from portal.gifts.details import GiftDetails
from portal.gifts.models import Gift, GiftStatus
from portal.outbox import events
from portal.outbox.events import Topic
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.payments.models import Payment, PaymentStatus
from portal.plans.packages import Package

_ANY_GIFT = select(Gift).execution_options(even_if_reserved=True)  # For those who have its code.


class GiftNotFound(NotFound):
    code = "gift_not_found"

    def explain(self) -> str:
        return _("There is no such gift.")


class WrongGiftStatus(Conflict):
    code = "gift_wrong_status"

    def explain(self) -> str:
        return _("This gift has been delivered or canceled already.")


def find_by_payment(payment: Payment) -> Gift | None:
    return db.session.scalar(_ANY_GIFT.where(Gift.payment_id == payment.id))


def get_by_code(code: str) -> Gift:
    gift = db.session.scalar(_ANY_GIFT.where(Gift.code == codes.parse(code)))
    if gift is None:
        raise GiftNotFound
    return gift


def given_by(donor: User) -> Sequence[Gift]:
    given = select(Gift).join(Gift.payment).where(Payment.user_id == donor.id)
    details = (joinedload(Gift.payment), joinedload(Gift.type))
    return db.session.scalars(given.options(*details).order_by(Gift.id.desc())).all()


def received_by(recipient: User) -> Sequence[Gift]:
    """Return the gifts that were delivered to the user. One that still waits is not shown."""
    received = select(Gift).where(Gift.recipient_id == recipient.id)
    return db.session.scalars(
        received.options(joinedload(Gift.subscription)).order_by(Gift.sent_at.desc())
    ).all()


def record(payment: Payment, package: Package, details: GiftDetails, *, by: Actor) -> Gift:
    """Create the gift for a new payment. It is not due until `schedule` is called.

    A gift without an address gets a code, to be handed over in person.
    """
    # The API may report money that was taken already. Such a gift waits for staff instead.
    if details.email and by.kind is not ActorKind.API:
        mailboxes.require_not_blocked(details.email, field="gift_email")
    code = None if details.email else codes.new()
    is_the_donor = by.kind is ActorKind.CUSTOMER
    locale = formats.language() if is_the_donor else payment.user.locale or settings.locale
    gift = Gift(payment_id=payment.id, package=package, code=code, locale=locale)
    _set_details(gift, details, payment.user)
    emit_event([add(gift)], "created")
    return gift


def schedule(gift: Gift) -> bool:
    """Make a gift due at its chosen time now that it is paid, and tell the donor.

    A gift with a code has no time, and waits to be redeemed. Return False, and do nothing, if the
    gift no longer waits, as when it was canceled meanwhile.
    """
    lock(gift)
    if gift.status is not GiftStatus.NOT_SENT:
        return False
    gift.due_at = gift.starts_at
    notify(
        Notice.GIFT_PAID,
        gift.payment.user,
        about_id=gift.id,
        variable_symbol=gift.payment.variable_symbol,
        donated_to_email=gift.recipient_email,
        gift_starts_at=gift.starts_at,
        timezone=gift.timezone,
        subscription=gift.type.title,
        is_at_once=bool(gift.starts_at and gift.starts_at <= clock.now()),
        url=gift.payment.url,
    )
    return True


def change(gift: Gift, details: GiftDetails) -> None:
    """Change the address, time and words of a gift that is neither delivered nor canceled."""
    lock(gift.payment)
    lock(gift)
    if gift.status is not GiftStatus.NOT_SENT:
        raise WrongGiftStatus
    if details.email and details.email != gift.recipient_email:
        mailboxes.require_not_blocked(details.email, field="gift_email")
    _set_details(gift, details, gift.payment.user)
    gift.error = None
    emit_event([gift], "changed")
    if gift.payment.status is PaymentStatus.PAID:
        gift.due_at = gift.starts_at


def cancel(gift: Gift, *, by: Actor) -> None:
    """Cancel a gift, and take back its subscription if it was delivered."""
    lock(gift)
    if gift.status is GiftStatus.CANCELED:
        return
    gift.status, gift.due_at = GiftStatus.CANCELED, None
    emit_event([gift], "canceled")
    if gift.subscription:
        grants.take_back(gift.subscription, by=by)


def reopen(gift: Gift) -> None:
    """Make a locked gift that was canceled wait for its payment again, as a new one does."""
    gift.status = GiftStatus.NOT_SENT
    gift.due_at = None
    gift.error = None
    gift.subscription = gift.recipient = gift.sent_at = None
    gift.has_bounced = False
    emit_event([gift], "changed")


def reinstate(gift: Gift) -> None:
    """Make a delivered gift that was canceled by mistake count as delivered again."""
    lock(gift)
    gift.status = GiftStatus.SENT
    emit_event([gift], "changed")


def emit_event(gifts: Sequence[Gift], event: str) -> None:
    """Send a webhook event about each of the gifts."""

    def described(gift: Gift) -> dict[str, object]:
        return {
            "variable_symbol": gift.payment.variable_symbol,
            "donor_id": gift.payment.user_id,
            "gift_email": gift.recipient_email,
            "gift_starts_at": gift.starts_at,
            "subscription_type_code": gift.type.code,
            "subscription_id": gift.subscription.id if gift.subscription else None,
        }

    if events.is_wanted(Topic.GIFT):
        events.emit_all(Topic.GIFT, event, [(described(gift), None) for gift in gifts])


def _set_details(gift: Gift, details: GiftDetails, donor: User) -> None:
    """Copy the donor's details onto the gift, filling in the defaults."""
    if gift.addressed_at is None or details.email != gift.recipient_email:
        gift.addressed_at = clock.now()
    gift.recipient_email, gift.starts_at = details.email, details.starts_at
    gift.timezone = details.timezone or str(settings.timezone)
    gift.recipient_name, gift.message = details.recipient_name or None, details.message or None
    gift.design = details.design
    gift.donor_name = details.donor_name or addresses.name_in_mail(donor)

"""Turning gifts into subscriptions, when they fall due or are redeemed.

Staff can also resend a delivered gift's mail here, or move it to another address.
"""

from collections.abc import Sequence
from dataclasses import replace

from portal import grants
from portal.accounts import addresses, locks, mailboxes, mailed_links, postal_addresses, users
from portal.accounts.actors import SYSTEM, Actor
from portal.accounts.models import User
from portal.catalog import lookup
from portal.core import clock
from portal.core.db import db
from portal.core.errors import Conflict, Invalid
from portal.core.i18n import _
from portal.core.settings import settings
from portal.core.transactions import lock
from portal.family import queries
from portal.family.renewing.renewal import RenewalOptions
from portal.gifts import scheduling
from portal.gifts.models import Gift, GiftStatus
from portal.gifts.scheduling import WrongGiftStatus
from portal.outbox import blocked
from portal.outbox.notices import Notice
from portal.outbox.queue import Letter, notify_all
from portal.payments import metadata
from portal.payments.models import PaymentStatus
from portal.subscriptions.models import Kind, Subscription

SOURCE = "gift_coupon"


def deliver(gifts: Sequence[Gift]) -> None:
    """Deliver locked gifts to their addresses, creating the accounts that are missing.

    Pass either one gift with seats or any number without. If a
    recipient has changed their address since the gift was addressed, it follows their account. A
    blocked mailbox raises `Blocked`.
    """
    sent = {gift: (gift.recipient_email or "", gift.addressed_at) for gift in gifts}
    locks.hold_at({email for email, _at in sent.values()})
    moved = addresses.find_moved_accounts(sent)
    emails = [moved[gift].email if gift in moved else sent[gift][0] for gift in gifts]
    if gifts[0].seats and (known := users.find(emails[0])):
        grants.lock_holdings(known)
    locales = {email: gift.locale for email, gift in zip(emails, gifts, strict=True)}
    accounts, new = users.find_or_create_all(locales, source=SOURCE)
    recipients = [accounts[email] for email in emails]
    if any(each.is_blocked for each in recipients):  # The donor would be told that it had arrived.
        raise mailboxes.Blocked(field="email")
    for gift, recipient in zip(gifts, recipients, strict=True):
        gift.made_account = recipient.email in new
        new.discard(recipient.email)  # A second gift finds the account there.
    _hand_over(gifts, recipients)


def redeem(gift: Gift, user: User, *, made_account: bool) -> None:
    """Give the user a gift that was handed over in person. The first to redeem it gets it."""
    lock(gift)
    if gift.status is not GiftStatus.NOT_SENT or gift.payment.status is not PaymentStatus.PAID:
        raise WrongGiftStatus
    locks.hold_in_use(user)
    if user.is_blocked:
        raise mailboxes.Blocked
    grants.lock_holdings(user)
    gift.recipient_email, gift.made_account = user.email, made_account
    _hand_over([gift], [user])


def resend(gift: Gift) -> None:
    """Mail the recipient of a delivered gift again, and clear the record of any bounce."""
    lock(gift)
    _require_sent(gift)
    if gift.recipient and gift.recipient.is_blocked:
        raise blocked.refusal(gift.recipient.shown_address)
    gift.has_bounced, gift.error = False, None
    _notify_recipients([gift])


def move(gift: Gift, email: str, *, by: Actor) -> None:
    """Take a delivered gift from a mistyped address, and deliver it whole to the right one.

    Raise `Conflict` if its recipient has redeemed it, used it, or signed in since it arrived.
    """
    lock(gift)
    _require_sent(gift)
    assert gift.subscription and gift.sent_at and gift.recipient  # noqa: PT018
    if email == gift.recipient.email:
        raise Invalid(_("The gift is at this address already."), field="email")
    mailboxes.require_not_blocked(email)
    signed_in_at = None if gift.recipient.is_only_registered else gift.recipient.signed_in_at
    has_signed_in = signed_in_at and signed_in_at >= gift.sent_at
    if gift.code or has_signed_in or _shows_use(gift.subscription):
        raise Conflict(_("Its recipient has signed in since it arrived, so it stays with them."))
    grants.lock_around(gift.subscription, also=users.find(email))
    grants.take_back(gift.subscription, by=by)
    gift.recipient_email = email
    gift.addressed_at = clock.now()
    gift.has_bounced = False
    deliver([gift])


def is_correctable_by_donor(gift: Gift) -> bool:
    """Tell whether the gift's mail was refused, and nobody has ever signed in at that address.

    A donor who could move any gift could read with it for months, and then have all of it again.
    """
    is_refused = gift.status is GiftStatus.SENT and gift.has_bounced and not gift.code
    return bool(is_refused and gift.recipient and gift.recipient.signed_in_at is None)


def correct_refused(gift: Gift, email: str, *, by: Actor) -> None:
    """Move a gift whose mail was refused to the address that its donor now gives."""
    lock(gift)
    if not is_correctable_by_donor(gift):
        raise Conflict(
            _("This gift can no longer be moved here. Please contact our customer support.")
        )
    move(gift, email, by=by)


def _shows_use(given: Subscription) -> bool:
    """Return whether a gift's subscription was stopped, as by an upgrade, or has members.

    The time of the last sign-in is not enough to tell: a recipient who was signed in before the
    gift came can upgrade or share it without signing in again.
    """
    term = queries.find_term_of_parent(given)
    return bool(given.stopped_at or (term and queries.longest_standing_members(term, limit=1)))


def _require_sent(gift: Gift) -> None:
    if gift.status is not GiftStatus.SENT:
        raise WrongGiftStatus(_("This gift has not been delivered."))


def _hand_over(gifts: Sequence[Gift], recipients: Sequence[User]) -> None:
    """Grant each gift to its recipient, mark it as sent, and tell the recipient and the donor."""
    now = clock.now()
    packages = [replace(gift.package, extension=settings.gift_extend_method) for gift in gifts]
    if gifts[0].seats:
        carry_over = metadata.carries_over(gifts[0].payment.meta)
        renewal_options = RenewalOptions(
            carry_over=carry_over, may_shrink=False, is_own=bool(gifts[0].code)
        )
        granted = [
            grants.grant(
                recipients[0],
                packages[0],
                renewal_options=renewal_options,
                kind=Kind.GIFT,
                by=SYSTEM,
            )
        ]
    else:
        granted = grants.grant_all(list(zip(recipients, packages, strict=True)), kind=Kind.GIFT)
    # A flush halfway through setting a gift's columns would break its check constraints.
    with db.session.no_autoflush:
        for gift, recipient, subscription in zip(gifts, recipients, granted, strict=True):
            subscription.not_before = gift.payment.paid_at
            gift.status = GiftStatus.SENT
            gift.sent_at = now
            gift.due_at = None
            gift.error = None
            gift.recipient, gift.subscription = recipient, subscription
            if not gift.code:  # Whoever redeems a card is its recipient, at any address.
                addresses.reserve(subscription, recipient)
                addresses.rely_on(recipient)
    for gift, recipient in zip(gifts, recipients, strict=True):
        if gift.postal:
            postal_addresses.save_if_missing(recipient, gift.postal)
            gift.postal = None
    scheduling.emit_event(gifts, "delivered")
    _notify_recipients(gifts)
    notify_all(
        Notice.GIFT_DELIVERED,
        (
            Letter(
                gift.payment.user,
                {
                    "donated_to_email": None if gift.code else gift.recipient_email,
                    "subscription": gift.type.title,
                },
            )
            for gift in gifts
        ),
    )


def _notify_recipients(gifts: Sequence[Gift]) -> None:
    posted = set(lookup.posted_access())
    letters = [(gift.made_account, _letter(gift, posted)) for gift in gifts]
    notify_all(Notice.GIFT_FOR_NEW_USER, (letter for is_new, letter in letters if is_new))
    notify_all(Notice.GIFT_FOR_KNOWN_USER, (letter for is_new, letter in letters if not is_new))


def _letter(gift: Gift, posted_access: set[str]) -> Letter:
    assert gift.recipient and gift.subscription  # noqa: PT018
    variables: dict[str, object] = {
        "donor": gift.donor_name,
        "name": gift.recipient_name,
        "message": gift.message,
        "subscription": gift.type.title,
        "start_at": gift.subscription.start_at,
        "end_at": gift.subscription.end_at,
    }
    if not posted_access.isdisjoint(gift.type.access):
        variables["asks_address"] = postal_addresses.find(gift.recipient) is None
    return Letter(
        gift.recipient,
        variables,
        mailed_links.create_sign_in_path(gift.recipient, "/gifts", payment_id=gift.payment_id),
        gift.id,
    )

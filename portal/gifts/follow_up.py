"""Following up on delivered gifts: reporting bounced mail, and reminding before the end."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import Select, exists, select
from sqlalchemy.orm import aliased

from portal.core import clock
from portal.core.db import db
from portal.core.due_rows import DueRows, each
from portal.gifts.models import Gift, GiftStatus
from portal.outbox.models import BOUNCED, Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions.models import Subscription, not_ended

REMIND_BEFORE = timedelta(days=7)


def _select_refusals() -> Select[Gift, str | None]:
    """Select the delivered gifts whose latest mail was refused, each with the server's words."""
    announces = Mail.notice.in_([Notice.GIFT_FOR_NEW_USER, Notice.GIFT_FOR_KNOWN_USER])
    later = aliased(Mail)
    was_sent_again = exists().where(
        later.recipient == Mail.recipient,
        later.notice == Mail.notice,
        later.about_id == Mail.about_id,
        later.id > Mail.id,
    )
    return (
        select(Gift, Mail.error)
        .join(Mail, Mail.about_id == Gift.id)
        .where(BOUNCED, announces, Mail.user_id == Gift.recipient_id)
        .where(Gift.status == GiftStatus.SENT, ~Gift.has_bounced, ~was_sent_again)
    )


def _report_bounces(gifts: Sequence[Gift]) -> None:
    """Flag gifts whose recipient the mail server refused, and tell their donors."""
    refusals = _select_refusals().where(Gift.id.in_([gift.id for gift in gifts]))
    for gift, error in db.session.execute(refusals).all():
        gift.has_bounced, gift.error = True, error
        # Whoever redeemed a card has the gift already, and the donor did not give their address.
        if not gift.code:
            notify(
                Notice.GIFT_BOUNCED,
                gift.payment.user,
                donated_to_email=gift.recipient_email,
                variable_symbol=gift.payment.variable_symbol,
            )


def _select_ending() -> Select[Gift]:
    """Select the gifts that end within a week, unless their recipients hold time beyond them."""
    now = clock.now()
    more = aliased(Subscription)
    has_more_time = exists().where(
        more.user_id == Subscription.user_id,
        more.end_at > Subscription.end_at,
        more.end_at > more.start_at,
    )
    return (
        select(Gift)
        .join(Gift.subscription)
        .where(not_ended(now), Subscription.end_at <= now + REMIND_BEFORE)
        .where(Gift.status == GiftStatus.SENT, ~Gift.is_reminded, ~has_more_time)
    )


def _remind_recipient(gift: Gift) -> None:
    gift.is_reminded = True
    held = gift.subscription
    # Skip a gift of a week or less, whose reminder would come as soon as it starts.
    if held and held.start_at < held.end_at - REMIND_BEFORE:
        notify(Notice.GIFT_ENDING, held.user, donor=gift.donor_name, end_at=held.end_at)


BOUNCES = DueRows(
    "gift_bounces", Gift, lambda: _select_refusals().with_only_columns(Gift), _report_bounces
)
REMINDERS = DueRows("gift_reminders", Gift, _select_ending, each(_remind_recipient))

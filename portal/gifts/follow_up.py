"""Following up on delivered gifts: reporting bounced mail, and reminding before the end.

The scheduler calls these. Each call handles one batch, and returns its size.
"""

from datetime import timedelta

from sqlalchemy import exists, select
from sqlalchemy.orm import aliased

from portal.core import clock
from portal.core.db import db
from portal.gifts.models import Gift, GiftStatus
from portal.outbox.models import BOUNCED, Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions.models import Subscription, not_ended

REMIND_BEFORE = timedelta(days=7)
_BATCH = 100


def report_bounces() -> int:
    """Flag the gifts whose recipient the mail server refused, and tell their donors."""
    announces = Mail.notice.in_([Notice.GIFT_FOR_NEW_USER, Notice.GIFT_FOR_KNOWN_USER])
    later = aliased(Mail)
    was_sent_again = exists().where(
        later.recipient == Mail.recipient,
        later.notice == Mail.notice,
        later.about_id == Mail.about_id,
        later.id > Mail.id,
    )
    bounced = db.session.execute(
        select(Gift, Mail.error)
        .join(Mail, Mail.about_id == Gift.id)
        .where(BOUNCED, announces, Mail.user_id == Gift.recipient_id)
        .where(Gift.status == GiftStatus.SENT, ~Gift.has_bounced, ~was_sent_again)
        .limit(_BATCH)
        .with_for_update(skip_locked=True, key_share=True, of=Gift)
    ).all()
    for gift, error in bounced:
        gift.has_bounced, gift.error = True, error
        # Whoever redeemed a card has the gift already, and the donor did not give their address.
        if not gift.code:
            notify(
                Notice.GIFT_BOUNCED,
                gift.payment.user,
                donated_to_email=gift.recipient_email,
                variable_symbol=gift.payment.variable_symbol,
            )
    return len(bounced)


def remind_recipients() -> int:
    """Remind recipients a week before their gift ends, unless they hold time beyond it."""
    now, more = clock.now(), aliased(Subscription)
    has_more_time = exists().where(
        more.user_id == Subscription.user_id,
        more.end_at > Subscription.end_at,
        more.end_at > more.start_at,
    )
    ending = db.session.scalars(
        select(Gift)
        .join(Gift.subscription)
        .where(not_ended(now), Subscription.end_at <= now + REMIND_BEFORE)
        .where(Gift.status == GiftStatus.SENT, ~Gift.is_reminded, ~has_more_time)
        .limit(_BATCH)
        .with_for_update(skip_locked=True, key_share=True, of=Gift)
    ).all()
    for gift in ending:
        gift.is_reminded = True
        held = gift.subscription
        # Skip a gift of a week or less, whose reminder would come as soon as it starts.
        if held and held.start_at < held.end_at - REMIND_BEFORE:
            notify(Notice.GIFT_ENDING, held.user, donor=gift.donor_name, end_at=held.end_at)
    return len(ending)

"""Telling a donor that the mail with their gift has bounced."""

from collections.abc import Sequence

from sqlalchemy import Select, exists, select
from sqlalchemy.orm import aliased

from portal.core.db import db
from portal.core.due_rows import DueRows
from portal.gifts.models import Gift, GiftStatus
from portal.outbox.models import BOUNCED, Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import notify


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


BOUNCES = DueRows(
    "gift_bounces", Gift, lambda: _select_refusals().with_only_columns(Gift), _report_bounces
)

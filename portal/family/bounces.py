"""Invitations whose recipient the mail server refused."""

from sqlalchemy import exists, select
from sqlalchemy.orm import aliased

from portal.core.db import db
from portal.core.transactions import lock
from portal.family import succession
from portal.family.carrying import NAMES_IN_A_MAIL
from portal.family.models import INVITED, Family, Seat, Term
from portal.outbox.models import BOUNCED, Delivery, Mail
from portal.outbox.notices import Notice
from portal.outbox.queue import notify


def report_next() -> int:
    """Flag one family's refused invitations, and tell its owner. Returns how many there were.

    A family waits until all of its invitations have been tried, so a whole list is one mail.
    """
    untried = aliased(Mail)
    is_still_sending = exists().where(
        untried.status == Delivery.QUEUED,
        untried.notice == Notice.INVITATION,
        untried.about_id == Mail.about_id,
        untried.attempts == 0,
    )
    refused = (
        select(Seat)
        .join(Seat.term)
        .join(Mail, (Mail.about_id == Term.family_id) & (Mail.recipient == Seat.invited_email))
        .where(BOUNCED, Mail.notice == Notice.INVITATION)
        .where(INVITED, ~Seat.has_bounced, Mail.created_at >= Seat.invited_at, ~is_still_sending)
    )
    first = db.session.scalar(refused.limit(1))
    if first is None:
        return 0
    family: Family = first.family
    lock(family)
    seats = db.session.scalars(refused.where(Term.family_id == family.id).order_by(Seat.id)).all()
    emails = list(dict.fromkeys(seat.invited_email for seat in seats))
    for seat in seats:
        for each in succession.chain(seat):
            each.has_bounced, each.remind_at = True, None
    if emails:
        notify(
            Notice.INVITATION_BOUNCED,
            family.owner,
            count=len(emails),
            names=emails[:NAMES_IN_A_MAIL],
            url=f"{family.url}?only=bounced",
        )
    return max(len(emails), 1)

"""Reminding invitees who have not answered, and owners whose family is about to end.

The scheduler calls these. Each call handles one batch, and returns how many rows it dealt with.
"""

from datetime import timedelta

from sqlalchemy import Select, or_, select

from portal.core import clock
from portal.core.db import db
from portal.family import activation, invitations, seat_chain
from portal.family.models import IS_RENEWED, Seat, Term
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions.models import Subscription, not_ended

DAYS_BEFORE_THE_END = (3, 14)
_BATCH = 100


def repeat_invitations() -> int:
    """Mail a reminder for each invitation that is due one and can still be accepted."""
    due = select(Seat).where(Seat.remind_at <= clock.now()).limit(_BATCH)
    claimed = db.session.scalars(due.with_for_update(skip_locked=True, key_share=True)).all()
    for seat in claimed:
        seat.remind_at = None
        current = seat_chain.follow_to_current(seat)
        if current.is_invited and activation.find_refusal(current, None) is None:
            invitations.mail_invitation(current, Notice.INVITATION_REMINDER)
    return len(claimed)


def remind_owners(*, exempt: Select[int]) -> int:
    """Remind owners 14 and 3 days before their family ends, unless it has been renewed.

    `exempt` selects the ids of the families whose future is settled, which get no reminder.
    """
    # The nearer reminder goes first, so that after downtime it stands in for both.
    near, far = DAYS_BEFORE_THE_END
    return _remind(near, exempt) or _remind(far, exempt)


def _remind(days: int, exempt: Select[int]) -> int:
    now, ahead = clock.now(), timedelta(days=days)
    due = (
        select(Term)
        .join(Term.subscription)
        .where(not_ended(now), Subscription.end_at <= now + ahead, ~IS_RENEWED)
        .where(Term.family_id.not_in(exempt))
        .where(or_(Term.reminded_days_before.is_(None), Term.reminded_days_before > days))
        .limit(_BATCH)
    )
    claimed = db.session.scalars(
        due.with_for_update(skip_locked=True, key_share=True, of=Term)
    ).all()
    for term in claimed:
        term.reminded_days_before = days
        parent, family = term.subscription, term.family
        # Skip a term so short that its owner would be reminded as soon as it starts.
        if parent.start_at < parent.end_at - ahead:
            notify(
                Notice.RENEWAL_REMINDER,
                family.owner,
                family=family.title_in_mail,
                end_at=parent.end_at,
                url=family.url,
            )
    return len(claimed)

"""Reminding invitees who have not answered, and owners whose family is about to end."""

from collections.abc import Callable
from datetime import timedelta

from sqlalchemy import Select, or_, select

from portal.core import clock
from portal.core.due_rows import DueRows, each
from portal.family import activation
from portal.family.inviting import invitations
from portal.family.models import IS_RENEWED, Seat, Term
from portal.family.renewing import seat_chain
from portal.outbox.notices import Notice
from portal.outbox.queue import notify
from portal.subscriptions.models import Subscription, not_ended

DAYS_BEFORE_THE_END = (3, 14)


def _repeat_invitation(seat: Seat) -> None:
    """Mail a reminder of an invitation, if it can still be accepted."""
    seat.remind_at = None
    current = seat_chain.follow_to_current(seat)
    if current.is_invited and activation.find_refusal(current, None) is None:
        invitations.mail_invitation(current, Notice.INVITATION_REMINDER)


TO_INVITEES = DueRows(
    "invitation_reminders",
    Seat,
    lambda: select(Seat).where(Seat.remind_at <= clock.now()),
    each(_repeat_invitation),
)


def to_owners(exempt: Callable[[], Select[int]]) -> DueRows[Term]:
    """Return the job that reminds owners 14 and 3 days before an unrenewed family ends.

    `exempt` selects the ids of the families whose future is settled, which get no reminder.
    """
    return DueRows(
        "renewal_reminders",
        Term,
        lambda: _select_ending().where(Term.family_id.not_in(exempt())),
        each(_remind_owner),
    )


def _select_ending() -> Select[Term]:
    now = clock.now()
    last = Term.reminded_days_before
    reminders_due = (
        (Subscription.end_at <= now + timedelta(days)) & or_(last.is_(None), last > days)
        for days in DAYS_BEFORE_THE_END
    )
    ends_soon = not_ended(now) & (Subscription.end_at <= now + timedelta(max(DAYS_BEFORE_THE_END)))
    return select(Term).join(Term.subscription).where(ends_soon, ~IS_RENEWED, or_(*reminders_due))


def _remind_owner(term: Term) -> None:
    parent, family = term.subscription, term.family
    # After downtime, the nearer reminder stands in for both.
    near, far = DAYS_BEFORE_THE_END
    days = near if parent.end_at <= clock.now() + timedelta(near) else far
    term.reminded_days_before = days
    # Skip a term so short that its owner would be reminded as soon as it starts.
    if parent.start_at < parent.end_at - timedelta(days):
        notify(
            Notice.RENEWAL_REMINDER,
            family.owner,
            family=family.title_in_mail,
            end_at=parent.end_at,
            url=family.url,
        )

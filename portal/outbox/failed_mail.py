"""What staff can do with mail that did not go out."""

from sqlalchemy import update

from portal.core import clock
from portal.core.db import db
from portal.core.transactions import lock
from portal.outbox import attempts, blocked
from portal.outbox.models import NEEDS_STAFF, Delivery, Mail


def resend(mail: Mail) -> None:
    """Queue one mail again, even if staff had dismissed it."""
    attempts.send_again(mail)
    blocked.prepare_repeat(mail)
    if mail.error is None:  # Else it is held, and stays so until the server takes it.
        mail.fault = None
    mail.is_dismissed = False


def resend_all() -> None:
    """Queue all failed mail again, except what staff have dismissed or a block holds back."""
    failed = update(Mail).where(NEEDS_STAFF, blocked.MAY_BE_SENT)
    db.session.execute(
        failed.values(
            status=Delivery.QUEUED, attempts=0, due_at=clock.now(), error=None, fault=None
        )
    )


def dismiss(mail: Mail) -> None:
    """Give up on one mail that failed, or that the server keeps holding back."""
    lock(mail)
    if mail.can_be_dismissed:
        mail.status, mail.is_dismissed = Delivery.FAILED, True


def dismiss_all() -> None:
    """Take all failed mail off the dashboard. It stays in the list, and a bounce stays a bounce."""
    db.session.execute(update(Mail).where(NEEDS_STAFF).values(is_dismissed=True))

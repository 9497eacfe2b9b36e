"""Blocking an account, so that it can neither sign in nor order, and unblocking it.

What it holds stays and runs on, since its members have done nothing wrong.
"""

from portal.accounts import locks, mailboxes, mailed_links, tokens
from portal.accounts.models import User
from portal.core.errors import Conflict
from portal.core.i18n import _
from portal.core.transactions import lock
from portal.outbox import blocked
from portal.plans import holding


def block(user: User) -> None:
    """End the user's sign-ins, and stop charging their cards for what they cannot use."""
    locks.seize(user, lock_more=lambda: holding.lock_plans_of(user))
    if user.role or user.erased_at:
        raise Conflict(_("This cannot be done to a staff account or an erased one."))
    user.blocked_mailbox = mailboxes.digest(user.email)
    tokens.sign_out_everywhere(user)
    mailed_links.revoke_for_account(user)
    blocked.apply_to_unsent(user.email)
    for plan in holding.held_by(user):
        holding.switch_off(plan)


def unblock(user: User) -> None:
    lock(user)
    user.blocked_mailbox = None

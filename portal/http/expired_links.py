"""Replaces the expired activation links of open seats, for the views that show links."""

from portal.accounts.models import User
from portal.core.transactions import transaction
from portal.family import permissions, seats


def replace_for(keeper: User) -> None:
    """Replace the expired links in the families that a user owns or manages.

    Call this just before showing links, and outside a transaction. It is done then and not by a
    job, so that a new link has its whole lifetime ahead when it is handed out.
    """
    for family in seats.with_expired_links(permissions.manageable_by(keeper)):
        with transaction():
            seats.replace_expired_links(family)

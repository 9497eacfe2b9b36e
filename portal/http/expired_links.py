"""Replaces the expired activation links of open seats, for the views that show links."""

from collections.abc import Iterable

from portal.accounts.models import User
from portal.backoffice import audit
from portal.core.transactions import transaction
from portal.family import permissions, seats
from portal.family.models import Family


def replace_for(keeper: User) -> None:
    """Replace the expired links in the families that a user owns or manages.

    Call this just before showing links, and outside a transaction. It is done then and not by a
    job, so that a new link has its whole lifetime ahead when it is handed out.
    """
    replace_in(permissions.list_manageable(keeper))


def replace_in(families: Iterable[Family]) -> None:
    """Replace the expired links in these families. Most have links that never expire."""
    ids = [e.id for e in families if any(term.seating.link_lifetime for term in e.valid_terms)]
    for family in seats.with_expired_links(Family.id.in_(ids)) if ids else []:
        with transaction():
            audit.skip_transaction()
            seats.replace_expired_links(family)

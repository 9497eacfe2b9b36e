from portal.accounts.models import User
from portal.core.db import transaction
from portal.family import seats


def freshen(owner: User) -> None:
    """Replace the owner's expired links just before they are shown.

    Done now and not by a job, a new link has its whole lifetime ahead when it is handed out.
    """
    for family in seats.families_with_expired_links(owner):
        with transaction():
            seats.renew_expired_links(family)

from portal.accounts.models import User
from portal.core.db import transaction
from portal.family import seats
from portal.family.models import Family


def freshen(owner: User) -> None:
    """Replace the owner's expired links just before they are shown.

    Done now and not by a job, a new link has its whole lifetime ahead when it is handed out.
    """
    for family in seats.with_expired_links(Family.owner_id == owner.id):
        with transaction():
            seats.renew_expired_links(family)

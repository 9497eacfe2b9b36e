from portal.accounts.models import User
from portal.core.transactions import transaction
from portal.family import permissions, seats


def replace_for(keeper: User) -> None:
    """Replace the keeper's expired links just before they are shown.

    Done now and not by a job, a new link has its whole lifetime ahead when it is handed out.
    """
    for family in seats.with_expired_links(permissions.may_manage(keeper)):
        with transaction():
            seats.renew_expired_links(family)

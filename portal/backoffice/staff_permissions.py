"""Which accounts a member of staff may change."""

from portal.accounts.models import Role, User
from portal.core.errors import Conflict, PortalError
from portal.core.i18n import _


class OnlyForAdmins(PortalError):
    code = "only_for_admins"
    status = 403

    def explain(self) -> str:
        return _("Only an admin can change a staff account.")


def has_rank_for(user: User, *, staff: User) -> bool:
    """Tell whether the account is within this member of staff's role. Support's has no staff."""
    return user.role is None or staff.role is Role.ADMIN


def require_rank_for(user: User, *, staff: User) -> None:
    if not has_rank_for(user, staff=staff):
        raise OnlyForAdmins(field="email")


def require_not_erased(user: User) -> None:
    if user.erased_at:
        raise Conflict(_("This account is erased, and can no longer be changed."))

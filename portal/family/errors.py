"""Refusals about seats. Their codes are those that REMP CRM's clients know."""

from portal.core.errors import NotFound, PortalError
from portal.core.i18n import _


class FamilyNotFound(NotFound):
    code = "family_not_found"

    def explain(self) -> str:
        return _("There is no such family.")


class SeatNotFound(NotFound):
    code = "family_request_not_found"

    def explain(self) -> str:
        return _("There is no link with this code.")


class SeatRefused(PortalError):
    """A seat that exists, but cannot be used like this."""


class AlreadyMember(SeatRefused):
    code = "family_request_one_per_user"

    def explain(self) -> str:
        return _("This account already has a place in this subscription.")


class OwnSeat(SeatRefused):
    code = "family_request_self_use_forbidden"

    def explain(self) -> str:
        return _("This link is for someone other than the subscription's owner.")


class SeatExpired(SeatRefused):
    code = "family_request_expired"

    def explain(self) -> str:
        return _("This link has expired, or its subscription has ended.")


class WrongSeatStatus(SeatRefused):
    code = "family_request_wrong_status"
    status = 409

    def explain(self) -> str:
        return _("This link has already been used or canceled.")


class SeatReserved(SeatRefused):
    code = "family_request_reserved"
    status = 403

    def explain(self) -> str:
        return _("This place is reserved for another email address.")

"""The errors about families and seats. Their codes are those that REMP CRM's clients know."""

from portal.core.errors import Conflict, NotFound, PortalError, TryLater
from portal.core.i18n import _
from portal.core.output import formats


class FamilyNotFound(NotFound):
    code = "family_not_found"

    def explain(self) -> str:
        return _("There is no such family.")


class SeatNotFound(NotFound):
    code = "family_request_not_found"

    def explain(self) -> str:
        return _("There is no link with this code.")


class JoinLinkEnded(NotFound):
    code = "family_join_link_ended"

    def explain(self) -> str:
        return _("This link was canceled")


class SeatRefused(PortalError):
    """The base of the errors for a seat that exists, but cannot be used in this way."""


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


class SeatPaused(SeatRefused):
    """The family's owner is blocked."""

    code = "family_request_paused"
    status = 403

    def explain(self) -> str:
        return _("Nobody can join this subscription while its owner's account is on hold.")


class SeatReserved(SeatRefused):
    code = "family_request_reserved"
    status = 403

    def explain(self) -> str:
        return _("This place is reserved for another email address.")


class AlreadyInvited(Conflict):
    code = "family_already_invited"

    def explain(self) -> str:
        return _("This address is invited already, or has a place.")


class SwapLimit(Conflict):
    code = "family_swap_limit"

    def explain(self) -> str:
        return _("This subscription allows no more changes of member until it is renewed.")


class NotEnoughSeats(Conflict):
    code = "family_not_enough_seats"


class TooManyInvitations(TryLater):
    code = "family_invitation_limit"
    status = 429

    def explain(self) -> str:
        return _("That is more invitations than can be sent in one day. Try again tomorrow.")


class PartlyInvited(Conflict):
    code = "partly_invited"

    def __init__(self, done: int, total: int) -> None:
        message = _(
            "The list was interrupted after %(done)s of %(total)s people. "
            "Send it again to invite the rest.",
            done=formats.number(done),
            total=formats.number(total),
        )
        super().__init__(message)

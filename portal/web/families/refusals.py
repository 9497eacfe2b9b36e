"""Why an activation link cannot be used, and what to do about it, in its visitor's words.

`family.activation` decides whether a link is refused. Its errors are the API's, and are too coarse
for a person: "expired" covers a subscription that ended and one that goes on without this link.
"""

from dataclasses import dataclass

from portal.core.i18n import _
from portal.core.output import formats
from portal.family.errors import OwnSeat, SeatPaused, SeatRefused
from portal.family.models import Seat, SeatStatus


@dataclass(frozen=True)
class Reason:
    heading: str
    advice: str
    is_own: bool = False  # The owner has opened a link that is good for anyone else.
    is_used: bool = False  # Its member may have come back to it, signed out.


def explain(problem: SeatRefused, link: Seat, seat: Seat) -> Reason:
    """Return the truest reason for a refusal. `seat` is what `link` stands for today."""
    return _why_nobody_can_use(link, seat) or _why_this_visitor_cannot(problem, seat)


def _why_nobody_can_use(link: Seat, seat: Seat) -> Reason | None:
    family = seat.family
    ask_for_another = _(
        "Ask the sender for a new one. They will find it under their subscriptions."
    )
    if seat.status is SeatStatus.ACCEPTED and seat.subscription and not seat.subscription.has_ended:
        advice = _(
            "Each link is for one person. If that was you, sign in with the account you used. If "
            "not, ask the sender for another link."
        )
        return Reason(_("This link has already been used"), advice, is_used=True)
    if family.has_ended and not family.owner.erased_at:
        advice = _(
            "Ask the sender whether they will renew it, or choose a subscription of your own."
        )
        return Reason(_("This subscription has ended"), advice)
    if family.owner.erased_at:
        advice = _("Nobody can join their subscription any more. You can choose one of your own.")
        return Reason(_("The sender has closed their account"), advice)
    if seat.term.seating.have_passes_ended:
        advice = _(
            "Ask the sender whether there will be new ones, or choose a subscription of your own."
        )
        return Reason(_("These passes have run out"), advice)
    if link.link_has_expired or seat.link_has_expired:
        return Reason(_("This link has expired"), ask_for_another)
    if seat.status is SeatStatus.CANCELED:
        return Reason(_("This link was canceled"), ask_for_another)
    if seat.term.has_ended:
        advice = _(
            "The subscription goes on, but this link was for the period that ended on %(end)s. "
            "Ask the sender whether they have a place for you now.",
            end=formats.day(seat.term.subscription.end_at),
        )
        return Reason(_("This link was not renewed"), advice)
    return None


def _why_this_visitor_cannot(problem: SeatRefused, seat: Seat) -> Reason:
    if isinstance(problem, OwnSeat) and seat.is_open:
        advice = _(
            "It works, and it is meant for someone else. Send it to the person you want to share "
            "with."
        )
        return Reason(_("This is your own link"), advice, is_own=True)
    if isinstance(problem, OwnSeat) and seat.is_invited:
        advice = _("You keep it for %(email)s, who has yet to accept.", email=seat.invited_email)
        return Reason(_("This place is reserved"), advice)
    if isinstance(problem, SeatPaused):
        advice = _("The sender's account is on hold. Ask them to contact our customer support.")
        return Reason(_("This link cannot be used for now"), advice)
    if seat.is_invited:
        advice = _(
            "It is kept for another email address. Use the account that was invited, or ask the "
            "sender for another link."
        )
        return Reason(_("This place is reserved"), advice)
    return Reason(_("You cannot join by this link"), problem.message)

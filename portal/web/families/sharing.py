"""The two quick things that an owner does with an open place: share it, or take it themselves."""

from contextlib import suppress

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.family import activation, permissions
from portal.family.errors import AlreadyMember
from portal.family.inviting import handing_out, invitations
from portal.http import expired_links, reused_links, sessions
from portal.http.audience import Audience, open_to
from portal.web.navigation import ConfirmationForm, ask, back_url, done

blueprint = Blueprint("sharing", __name__, url_prefix="/families/<id:family_id>")


@blueprint.post("/share")
@open_to(Audience.CUSTOMER)
def share(family_id: int) -> ResponseReturnValue:
    """Lead to the next link to send. It is marked, so that the next press gives another."""
    family = permissions.get_manageable(sessions.user(), family_id)
    expired_links.replace_in([family])
    with transaction():
        seat = handing_out.lock_next(family)
        if seat.is_handed_out:
            flash(_("You may have sent this link before. It works for one person only."), "wait")
        handing_out.mark_shown(seat)
    return redirect(url_for("seats.show", seat_id=seat.id, next=back_url()))


@blueprint.post("/take/<id:type_id>")
@open_to(Audience.CUSTOMER)
def take(family_id: int, type_id: int) -> ResponseReturnValue:
    """Give the owner or a manager a place of their own."""
    user = sessions.user()
    family = permissions.get_manageable(user, family_id)
    expired_links.replace_in([family])
    reserved = invitations.find_reserved_seat(user, family.current_term, type_id)
    seat = None if reserved else handing_out.find_next_in_family(family, type_id)
    is_a_clash = seat and seat.is_handed_out and not activation.find_own_seat(user, seat)
    if is_a_clash and "confirmed" not in request.form:
        form = ConfirmationForm()
        heading = _("Take a place yourself?")
        return ask(heading, reused_links.warning(1), form=form, button=_("Take a place myself"))
    with suppress(AlreadyMember), transaction():  # After a double click, they have one.
        activation.take_next_seat(family, type_id, user, by=sessions.customer())
    return done(_("You have a place of your own now."))

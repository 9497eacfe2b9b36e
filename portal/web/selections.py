"""Bulk actions on the seats that are ticked on a family's page: remove, resend or withdraw."""

from collections.abc import Sequence

from flask import Blueprint, flash, redirect, render_template, request
from flask.typing import ResponseReturnValue
from sqlalchemy import ColumnElement

from portal.core.db import MAX_ID, db
from portal.core.i18n import _, ngettext
from portal.core.transactions import transaction
from portal.family import invitations, permissions, queries, removals_and_swaps
from portal.family.locks import lock_with_dependents
from portal.family.models import HELD, INVITED, Family, Seat
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.templating import PAGE_SIZE
from portal.web.navigation import back_url, done

blueprint = Blueprint("selections", __name__)


@blueprint.post("/families/<id:family_id>/selection")
@open_to(Audience.CUSTOMER)
def choose(family_id: int) -> ResponseReturnValue:
    """Offer the actions for the ticked seats. Enter on any tick box leads here."""
    family = permissions.get_manageable(sessions.user(), family_id)
    members, invitees = _selected(family, HELD), _selected(family, INVITED)
    if not (members or invitees):
        flash(_("Tick someone first."), "bad")
        return redirect(back_url())
    return render_template(
        "families/ticked.html", family=family, members=members, invitees=invitees, back=back_url()
    )


@blueprint.post("/families/<id:family_id>/selection/<any(remove, resend, withdraw):act>")
@open_to(Audience.CUSTOMER)
def apply(family_id: int, act: str) -> ResponseReturnValue:
    """Apply one action to all the ticked seats, or to none of them if any is refused.

    Removing and withdrawing first ask for confirmation, on a page that names the people. To remove
    someone who is only invited is to withdraw their invitation.
    """
    family = permissions.get_manageable(sessions.user(), family_id)
    members = _selected(family, HELD) if act == "remove" else []
    invitees = _selected(family, INVITED)
    if not (members or invitees):
        flash(
            _("Tick a member first.") if act == "remove" else _("Tick an invitation first."), "bad"
        )
        return redirect(back_url())
    if act != "resend" and "confirmed" not in request.form:
        return render_template(
            "families/selection.html", members=members, invitees=invitees, back=back_url()
        )
    with transaction():
        lock_with_dependents([family])
        for seat in members:
            removals_and_swaps.release(seat, by=sessions.customer())
        for seat in invitees:
            if act != "resend":
                invitations.withdraw(seat, by=sessions.customer())
            else:
                seen = request.form.get(f"resent-{seat.id}", seat.times_resent, type=int)
                invitations.resend(seat, times_resent=seen, by=sessions.customer())
    counts = {"remove": len(members), "resend" if act == "resend" else "withdraw": len(invitees)}
    return done(" ".join(_outcome(each, count) for each, count in counts.items() if count))


def _outcome(act: str, count: int) -> str:
    if act == "remove":
        return ngettext("%(num)d member was removed.", "%(num)d members were removed.", count)
    if act == "withdraw":
        return ngettext(
            "%(num)d invitation was withdrawn.", "%(num)d invitations were withdrawn.", count
        )
    return ngettext(
        "%(num)d invitation was sent again.", "%(num)d invitations were sent again.", count
    )


def _selected(family: Family, state: ColumnElement[bool]) -> Sequence[Seat]:
    """Return the family's ticked seats that are in this state."""
    ids = [
        each for each in request.form.getlist("seat", type=int)[:PAGE_SIZE] if 0 < each <= MAX_ID
    ]
    return db.session.scalars(queries.current_seats(family).where(Seat.id.in_(ids), state)).all()

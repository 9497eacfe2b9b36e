"""Bulk actions on the seats that are ticked on a family's page: remove, resend or withdraw.

The page's search, tick boxes and pager are one GET form, so ticks travel in the URL from page to
page. The buttons for these actions post that same form.
"""

from collections.abc import Sequence
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, render_template, request
from flask.typing import ResponseReturnValue

from portal.core.db import MAX_ID
from portal.core.errors import Invalid
from portal.core.i18n import _, ngettext
from portal.core.transactions import transaction
from portal.family import permissions, queries, removals_and_swaps
from portal.family.inviting import invitations
from portal.family.locks import lock_with_dependents
from portal.family.models import Family, Seat
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.templating import PAGE_SIZE
from portal.web.navigation import back_url, done

blueprint = Blueprint("selections", __name__)

MOST_TICKS = 300  # So that the URL stays within what proxies take.


@blueprint.post("/families/<id:family_id>/selection")
@open_to(Audience.CUSTOMER)
def choose(family_id: int) -> ResponseReturnValue:
    """Offer the actions for the ticked seats. Enter on any tick box leads here."""
    family = permissions.get_manageable(sessions.user(), family_id)
    members, invitees = _selected(family)
    if not (members or invitees):
        flash(_("Tick someone first."), "bad")
        return redirect(back_url())
    return render_template(
        "families/ticked.html",
        family=family,
        members=members,
        invitees=invitees,
        back=back_url(),
        back_with_ticks=_back_with_ticks(),
    )


@blueprint.post("/families/<id:family_id>/selection/<any(remove, resend, withdraw):act>")
@open_to(Audience.CUSTOMER)
def apply(family_id: int, act: str) -> ResponseReturnValue:
    """Apply one action to all the ticked seats, or to none of them if any is refused.

    Removing and withdrawing first ask for confirmation, on a page that names the people. To remove
    someone who is only invited is to withdraw their invitation.
    """
    family = permissions.get_manageable(sessions.user(), family_id)
    members, invitees = _selected(family)
    members = members if act == "remove" else []
    if not (members or invitees) and "confirmed" in request.form:
        return done(_("The changes are saved."))  # By the first request of a double click.
    if not (members or invitees):
        flash(
            _("Tick a member first.") if act == "remove" else _("Tick an invitation first."), "bad"
        )
        return redirect(_back_with_ticks())
    if act != "resend" and "confirmed" not in request.form:
        return render_template(
            "families/selection.html",
            family=family,
            members=members,
            invitees=invitees,
            managers=[
                e for e in removals_and_swaps.managers_losing_role(members) if e != sessions.user()
            ],
            back=back_url(),
            back_with_ticks=_back_with_ticks(),
        )
    stay_managers = "stays_manager" in request.form and family.owner == sessions.user()
    with transaction():
        lock_with_dependents([family])
        for seat in members:
            removals_and_swaps.release(seat, by=sessions.customer(), stays_manager=stay_managers)
        for seat in invitees:
            if act != "resend":
                invitations.withdraw(seat, by=sessions.customer())
            else:
                seen = request.values.get(f"resent-{seat.id}", seat.times_resent, type=int)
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


@blueprint.app_template_global()
def resend_counts(seats: Sequence[Seat]) -> dict[str, int]:
    """Return the arguments with which "Resend" says what its page showed, to send only once."""
    return {f"resent-{seat.id}": seat.times_resent for seat in seats if seat.is_invited}


def ticked_seats(family: Family) -> Sequence[Seat]:
    """Return the members' and invitees' seats that were ticked on earlier pages."""
    return queries.occupied_now(family, _ticked_ids()[: MOST_TICKS + PAGE_SIZE])


def _selected(family: Family) -> tuple[list[Seat], list[Seat]]:
    """Return the ticked seats of members and those of invitees, or refuse too many."""
    ids = _ticked_ids()
    if len(ids) > MOST_TICKS:
        raise Invalid(
            _("Tick at most %(max)s people at a time. Nothing was changed.", max=MOST_TICKS)
        )
    ticked = queries.occupied_now(family, ids)
    return [e for e in ticked if not e.is_invited], [e for e in ticked if e.is_invited]


def _ticked_ids() -> list[int]:
    return [each for each in request.values.getlist("seat", type=int) if 0 < each <= MAX_ID]


def _back_with_ticks() -> str:
    back = back_url()
    ticks = urlencode([("seat", seat_id) for seat_id in _ticked_ids()])
    return f"{back}{'&' if '?' in back else '?'}{ticks}" if ticks else back

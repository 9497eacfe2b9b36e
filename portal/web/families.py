"""An owner's pages for one family and its seats."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from portal.core.db import transaction
from portal.core.i18n import _, lazy
from portal.family import history, overview, seats
from portal.family.errors import WrongSeatStatus
from portal.family.models import SeatStatus
from portal.http import links, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import Form, NoteField
from portal.http.templating import page_of
from portal.web.navigation import next_url

blueprint = Blueprint("families", __name__)


class NoteForm(Form):
    note = NoteField(lazy("Note"), description=lazy("Members do not see this."))


@blueprint.get("/families/<id:family_id>")
@open_to(Audience.CUSTOMER)
def show(family_id: int) -> str:
    family = overview.get_owned(sessions.user(), family_id)
    links.freshen(family.owner)
    return render_template(
        "families/show.html",
        card=overview.cards([family])[0],
        seats=page_of(overview.places(family)),
        history=page_of(history.of(family), argument="history"),
    )


@blueprint.route("/seats/<id:seat_id>/note", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def note(seat_id: int) -> ResponseReturnValue:
    seat = overview.owned_seat(sessions.user(), seat_id)
    form = NoteForm(note=seat.note)
    back = next_url(url_for("zone.subscriptions"))
    if not form.validate_on_submit():
        return render_template("families/note.html", seat=seat, form=form, back=back)
    with transaction():
        seats.write_note(seat, form.note.data, by=sessions.customer())
    flash(_("The note is saved."))
    return redirect(back)


@blueprint.get("/seats/<id:seat_id>/qr")
@open_to(Audience.CUSTOMER)
def qr_code(seat_id: int) -> str:
    seat = overview.owned_seat(sessions.user(), seat_id)
    if seat.status is not SeatStatus.CREATED:
        raise WrongSeatStatus
    back = next_url(url_for("zone.subscriptions"))
    return render_template("families/qr_code.html", seat=seat, back=back)

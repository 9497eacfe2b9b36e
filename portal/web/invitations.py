"""The invited person's side of an invitation."""

from contextlib import suppress

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from portal.accounts.actors import GUEST, Actor
from portal.core.db import db
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.family import activation, invitations, succession
from portal.family.errors import SeatNotFound, SeatRefused
from portal.family.models import Seat
from portal.http import attempts, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import errors_on
from portal.web.activation import note_view, unknown_link
from portal.web.proving import ProofForm

blueprint = Blueprint("invitations", __name__)


@blueprint.route("/activate/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def answer(code: str, signature: str) -> ResponseReturnValue:
    try:
        link = attempts.seat(code, sessions.visitor())
    except SeatNotFound as error:
        return unknown_link(error)
    if not invitations.is_proof_of_address(link, signature):
        return redirect(link.path)  # That page explains what became of the seat.
    note_view(link)
    form = ProofForm(link.invited_email or "")
    if "decline" in request.form:
        with transaction():
            invitations.decline(link, by=GUEST)
        return render_template("activation/declined.html")
    if form.validate_on_submit():
        with errors_on(form):
            form.let_in(
                lambda user: activation.activate(link, user, by=Actor.customer(user)),
                name=link.invited_name,
            )
            return redirect(link.path)
    return render_template("activation/invitation.html", seat=succession.current(link), form=form)


@blueprint.post("/invitations/<id:seat_id>/<any(accept, decline):reply>")
@open_to(Audience.CUSTOMER)
def reply(seat_id: int, reply: str) -> ResponseReturnValue:
    user, seat = sessions.user(), db.session.get(Seat, seat_id)
    if seat is None or seat.invited_email != user.email or user.confirmed_at is None:
        raise SeatNotFound
    if reply == "accept":
        with suppress(SeatRefused), transaction():
            activation.activate(seat, user, by=sessions.customer())
        return redirect(seat.path)
    with transaction():
        invitations.decline(seat, by=sessions.customer())
    flash(_("You have declined the invitation."))
    return redirect(url_for("zone.subscriptions"))

"""The views in which an invited person accepts or declines a seat."""

from contextlib import suppress

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from portal.accounts import addresses, mailboxes, mailed_links
from portal.accounts.actors import GUEST, Actor
from portal.core.db import db
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.family import activation
from portal.family.errors import SeatNotFound, SeatRefused
from portal.family.inviting import invitations
from portal.family.models import Seat
from portal.family.renewing import seat_chain
from portal.http import guessing, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import errors_on
from portal.web.account.link_sign_in import LinkSignInForm
from portal.web.families.activation import note_view, render_refusal, unknown_link

blueprint = Blueprint("invitations", __name__)


@blueprint.route("/activate/<code>/<link_code>/<signature>", methods=["GET", "POST"])
@blueprint.route("/activate/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def answer(code: str, signature: str, link_code: str | None = None) -> ResponseReturnValue:
    """Show the page behind an invitation's mailed link, and accept or decline on POST.

    The link proves the invited address, so accepting signs in to that address's account, and
    creates it if need be. A visitor who is signed in can instead "stay", and take the seat with
    their present account.

    Release 0.1 sent the shorter URL, which has no `link_code`. There, the mailed link's code is the
    same as the seat's.
    """
    visitor = sessions.visitor()
    try:
        link = guessing.seat(code, visitor)
    except SeatNotFound as error:
        return unknown_link(error)
    path = f"{link.path}/{link_code}" if link_code else link.path
    mailed = mailed_links.find(link_code or link.code, path=path, signature=signature)
    if not (mailed and invitations.is_answerable(link, mailed)):
        return redirect(link.path)  # That page explains what became of the seat.
    form = LinkSignInForm(mailed)
    # Anyone with a family can have an invitation sent to any address, so its link must never sign
    # in to a staff account.
    if form.account and form.account.role and form.account != visitor:
        return redirect(link.path)
    note_view(link)
    if "decline" in request.form:
        with transaction():
            invitations.decline(link, by=GUEST)
        return render_template("activation/declined.html")
    mailboxes.require_not_blocked(form.email)
    if problem := activation.find_refusal(link, form.account, proved=form.email):
        return render_refusal(link, problem)
    if visitor and "stay" in request.form:
        with errors_on(form):
            with transaction():
                activation.activate(link, visitor, by=sessions.customer(), proved=form.email)
                mailed_links.use(visitor, form.link_code)
            return redirect(link.path)
    elif form.validate_on_submit():
        with errors_on(form):
            form.let_in(
                lambda user: activation.activate(
                    link, user, by=Actor.customer(user), proved=form.email
                )
            )
            return redirect(link.path)
    other = form.other_account
    return render_template(
        "activation/invitation.html",
        seat=seat_chain.follow_to_current(link),
        form=form,
        can_stay=other is not None and not activation.find_refusal(link, other, proved=form.email),
    )


@blueprint.post("/invitations/<id:seat_id>/<any(accept, decline):reply>")
@open_to(Audience.CUSTOMER)
def reply(seat_id: int, reply: str) -> ResponseReturnValue:
    """Accept or decline an invitation from the signed-in customer's list of subscriptions."""
    user = sessions.user()
    is_theirs = addresses.sent_to(user, Seat.invited_email, Seat.invited_at)
    seat = db.session.scalar(select(Seat).where(Seat.id == seat_id, is_theirs))
    if seat is None:
        raise SeatNotFound
    if reply == "accept":
        with suppress(SeatRefused), transaction():
            activation.activate(seat, user, by=sessions.customer())
        return redirect(seat.path)
    with transaction():
        # Declined as GUEST, so that the history which the owner reads does not name the invitee.
        invitations.decline(seat, by=GUEST)
    flash(_("You have declined the invitation."))
    return redirect(url_for("zone.subscriptions"))

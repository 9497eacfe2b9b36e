"""Offering a place in a site licence to someone whose address is at its domains."""

from flask import Blueprint, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from portal.accounts.models import Purpose
from portal.core.db import db
from portal.core.i18n import _
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.organisations import admitting, domain_places
from portal.organisations.models import Organisation
from portal.web.account import mailed_links
from portal.web.navigation import back_url, next_url

blueprint = Blueprint("domain_places", __name__)


@blueprint.route("/place/<code>", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def offer(code: str) -> ResponseReturnValue:
    """Show the offer, and on POST give the place, or mail a link if the address needs proving."""
    user = sessions.user()
    organisation = db.session.scalar(select(Organisation).filter_by(code=code)) or abort(404)
    if request.method == "POST":
        try:
            with sessions.own_transaction():
                domain_places.take(organisation, user)
        except domain_places.MustConfirm:
            here = url_for(".offer", code=code, next=next_url("") or None)
            mailed_links.ask_for(Purpose.SIGN_IN, user.email, leads_to=here)
            return redirect(url_for("links.sent"))
        return redirect(url_for(".offer", code=code, next=next_url("") or None))
    if seat := admitting.find_own_seat(organisation.family, user):
        return render_template("activation/active.html", seat=seat, is_this_link=True)
    offered = [
        each for each in domain_places.list_offers(user) if each.organisation is organisation
    ]
    if not offered:
        return redirect(back_url())
    return render_template("organisations/offer.html", offered=offered[0], back=back_url())


@blueprint.get("/address-confirmed")
@open_to(Audience.CUSTOMER)
def confirmed() -> ResponseReturnValue:
    """Say what the link in the yearly mail has done. Using it was all that was needed."""
    flash(_("Your address is confirmed."))
    return redirect(back_url())

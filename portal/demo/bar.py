"""The bar above every demo page, which signs a visitor in with one click."""

from flask import Blueprint, abort, redirect, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from portal.accounts import users
from portal.core.db import db
from portal.demo.sample import PERSONAS
from portal.family import queries
from portal.family.models import OPEN
from portal.http import sessions
from portal.http.audience import Audience, open_to

blueprint = Blueprint("demo", __name__, url_prefix="/demo", template_folder="templates")


@blueprint.record_once
def _show_bar(state: BlueprintSetupState) -> None:
    state.app.jinja_env.globals.update(banner_template="demo/bar.html", personas=PERSONAS)


@blueprint.post("/as/<persona>")
@open_to(Audience.PUBLIC)
def sign_in_as(persona: str) -> ResponseReturnValue:
    """Sign in as one of the sample people with no password, and open their starting page."""
    user = users.find(PERSONAS[persona]) if persona in PERSONAS else None
    sessions.sign_in(user or abort(404))
    if sessions.user().role:
        return redirect(url_for("admin.index"))
    if persona == "recipient" and not queries.seats_by_child_subscription_id(sessions.user()):
        # The recipient arrives as a real one would: by a link from the parent.
        free = queries.current_seats(*queries.owned_by(users.get(PERSONAS["parent"]))).where(OPEN)
        if seat := db.session.scalars(free).first():
            return redirect(seat.path)
    return redirect(url_for("zone.subscriptions"))

"""Switching the mails about the end of access off and on, by their link and with no sign-in."""

from uuid import UUID

from flask import Blueprint, abort, render_template, request
from sqlalchemy import select

from portal.accounts.models import User
from portal.core import urls
from portal.core.db import db
from portal.core.transactions import transaction
from portal.http.audience import Audience, open_to
from portal.http.protection import csrf
from portal.renewals import endings

blueprint = Blueprint("unsubscribing", __name__)
blueprint.add_app_template_global(endings.unsubscribe_url)


@blueprint.route("/unsubscribe/<uuid:uuid>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def switch(uuid: UUID, signature: str) -> str:
    """Switch off on any POST, as a mail program sends it (RFC 8058), unless it says `on`.

    Opening the link changes nothing, since mail scanners do that too. Its page posts itself.
    """
    user = db.session.scalar(select(User).filter_by(uuid=uuid))
    if user is None or not urls.is_signed(endings.unsubscribe_path(user), signature):
        abort(404)
    user = db.session.get_one(User, user.merged_into_id) if user.merged_into_id else user
    if request.method == "POST":
        with transaction():
            user.declines_ending_mail = "on" not in request.form
    return render_template("account/unsubscribe.html", is_off=user.declines_ending_mail)


csrf.exempt(switch)

"""The page on which the reader of an account's address approves a move that staff asked for.

It signs nobody in. Opening it changes nothing: only its buttons do.
"""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from portal.accounts import mailed_links
from portal.backoffice import address_correction
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import sessions, staff_trail
from portal.http.audience import Audience, open_to

blueprint = Blueprint("address_moves", __name__)


@blueprint.route("/move/<code>/<signature>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def approve(code: str, signature: str) -> ResponseReturnValue:
    link = mailed_links.get_approval(code, signature)
    user = link.user
    new_email = link.new_email_to_show
    assert user is not None
    if request.method != "POST":
        return render_template("account/approve_move.html", link=link)
    if "decline" in request.form:
        staff_trail.log_for_anyone("address_moves.decline", user)
        with transaction():
            mailed_links.use(user, code)
        return _tell(_("Nothing has changed"), _("Your account keeps its address."))
    staff_trail.log_for_anyone("address_moves.approve", user)
    with transaction():
        address_correction.approve(link)
    if sessions.visitor() is user:
        sessions.sign_out()  # The move has ended this sign-in.
    return _tell(
        _("Your account has moved"),
        _("We have sent a link to %(email)s. Open it and choose a password.", email=new_email),
    )


@blueprint.errorhandler(mailed_links.LinkSpent)
def spent(error: mailed_links.LinkSpent) -> ResponseReturnValue:
    advice = _("If your account is yet to move, ask our customer support for a new link.")
    return _tell(_("This link no longer works"), error.message, advice), error.status


def _tell(heading: str, *paragraphs: str) -> str:
    return render_template("account/move_answered.html", heading=heading, paragraphs=paragraphs)

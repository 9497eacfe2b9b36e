"""The optional question after a customer has switched automatic renewal off."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue
from wtforms import RadioField

from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.http import labels
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, MessageField
from portal.renewals import leaving
from portal.renewals.leaving import LeavingReason
from portal.web.navigation import ask, done
from portal.web.plans.cards import get_own_plan

blueprint = Blueprint("leaving", __name__)


class LeavingForm(Form):
    reason = RadioField(
        lazy("The main reason"), choices=labels.choices(LeavingReason), validate_choice=False
    )
    comment = MessageField(lazy("Anything else? (optional)"))


@blueprint.app_template_global()
def leaving_form() -> LeavingForm:
    return LeavingForm()


@blueprint.route("/renewals/<id:renewal_id>/why", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def answer(renewal_id: int) -> ResponseReturnValue:
    """Take the answer. The zone has its form, so this shows one only to correct a mistake."""
    plan = get_own_plan(renewal_id)
    form = LeavingForm()
    if request.method != "POST" or not form.validate():
        return ask(_("Would you tell us why?"), form=form, button=_("Send"))
    picked = next((each for each in LeavingReason if each == form.reason.data), None)
    if picked or form.comment.data:
        with transaction():
            leaving.answer(plan, picked or LeavingReason.OTHER, form.comment.data)
    return done(_("Thank you."))

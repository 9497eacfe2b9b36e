"""The pages for a customer's gifts, and for redeeming a gift that was handed over in person."""

from contextlib import suppress

from flask import Blueprint, redirect, render_template, request
from flask.typing import ResponseReturnValue

from portal.accounts import throttles
from portal.accounts.models import User
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.gifts import card, delivery, scheduling
from portal.gifts.models import Gift
from portal.gifts.scheduling import GiftNotFound, WrongGiftStatus
from portal.http import client, guessing, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, NoteField, Required, errors_on, wants_saving
from portal.http.forms.gift_details import GiftChangeForm
from portal.web.account.password_sign_in import sign_in_or_register
from portal.web.account.sign_in import SignUpForm
from portal.web.families.activation import unknown_link
from portal.web.families.seats import CorrectionForm
from portal.web.navigation import ask, back_url, done

blueprint = Blueprint("gifts", __name__)


blueprint.add_app_template_global(card.describe, "describe_gift")
blueprint.add_app_template_global(delivery.is_correctable_by_donor)


class CodeForm(Form):
    code = NoteField(
        lazy("The code on your card"),
        [Required()],
        render_kw={"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"},
    )


@blueprint.get("/gifts")
@open_to(Audience.CUSTOMER)
def index() -> str:
    given = scheduling.given_by(sessions.user())
    received = scheduling.received_by(sessions.user())
    return render_template("gifts/index.html", given=given, received=received)


@blueprint.route("/gifts/<id:gift_id>", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def change(gift_id: int) -> ResponseReturnValue:
    """Let the donor change a gift's recipient, day or message."""
    gift = _get_own(gift_id)
    form = GiftChangeForm(gift)
    if wants_saving() and form.validate():
        with errors_on(form):
            with transaction():
                scheduling.change(gift, form.gift_details(in_person=form.in_person))
            return done(_("The gift is changed. If you printed its card, print it again."))
    return render_template("gifts/change.html", form=form, back=back_url())


@blueprint.route("/gifts/<id:gift_id>/address", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def correct(gift_id: int) -> ResponseReturnValue:
    """Let the donor send a gift whose mail was refused to the right address."""
    gift = _get_own(gift_id)
    form = CorrectionForm(email=gift.recipient_email)
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                throttles.MAIL_BY_SENDER.spend(client.sender())
                delivery.correct_refused(gift, form.email.data or "", by=sessions.customer())
            return done(_("The gift is on its way to %(email)s.", email=form.email.data))
    return ask(_("Correct the address"), form=form, button=_("Send the gift"))


def _get_own(gift_id: int) -> Gift:
    user = sessions.user()
    gift = db.session.get(Gift, gift_id)
    if gift is None or gift.payment.user != user:
        raise GiftNotFound
    return gift


@blueprint.route("/redeem", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def enter_code() -> ResponseReturnValue:
    """Ask for a printed card's code, and lead to its gift."""
    form = CodeForm()
    if form.validate_on_submit():
        with errors_on(form):
            try:
                return redirect(guessing.gift(form.code.data or "", sessions.visitor()).path)
            except GiftNotFound:
                message = _("We do not know this code. Please compare it with the card.")
                raise Invalid(message, field="code") from None
    return render_template("gifts/enter_code.html", form=form)


@blueprint.route("/redeem/<code>", methods=["GET", "POST"])
@open_to(Audience.PUBLIC)
def redeem(code: str) -> ResponseReturnValue:
    """Show the gift behind a printed card's code, and on POST give it to the visitor."""
    user = sessions.visitor()
    form = SignUpForm()
    try:
        gift = guessing.gift(code, user)
    except GiftNotFound as error:
        return unknown_link(error)

    def take(recipient: User) -> None:
        delivery.redeem(gift, recipient, made_account=recipient.signed_in_at is None)

    if request.method == "POST" and (user or form.validate()):
        with errors_on(form):
            with suppress(WrongGiftStatus):  # The gift's page then shows the reason.
                if user:
                    with sessions.own_transaction():
                        take(user)
                else:
                    sign_in_or_register(*form.credentials, source=delivery.SOURCE, then=take)
            return redirect(gift.path)
    return render_template("gifts/redeem.html", gift=gift, form=form)

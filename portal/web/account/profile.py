"""The pages on which customers change their own name, language, password and email address."""

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import force_locale
from wtforms import SelectField

from portal.accounts import (
    credentials,
    identities,
    mailed_links,
    passwords,
    throttles,
    two_step,
    users,
)
from portal.accounts.models import Purpose
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.text import NOTE_LENGTH
from portal.http import client, guessing, languages, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import EmailField, Form, NameField, Required, SecretField, errors_on
from portal.web.navigation import ask, back_url, done

blueprint = Blueprint("account", __name__, url_prefix="/account")


class ProfileForm(Form):
    first_name = NameField(lazy("First name"))
    last_name = NameField(lazy("Last name"))
    locale = SelectField(lazy("Language"), choices=list(languages.NAMES.items()))


class PasswordForm(Form):
    current_password = SecretField(
        lazy("Present password"), [Required()], render_kw={"autocomplete": "current-password"}
    )
    password = SecretField(
        lazy("New password"),
        [Required()],
        description=lazy("At least 8 characters."),
        render_kw={"autocomplete": "new-password"},
    )


class NewAddressForm(Form):
    email = EmailField(lazy("New email address"), [Required()])
    password = SecretField(
        lazy("Password"), [Required()], render_kw={"autocomplete": "current-password"}
    )


@blueprint.route("", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def profile() -> ResponseReturnValue:
    user = sessions.user()
    form = ProfileForm(
        first_name=user.first_name, last_name=user.last_name, locale=formats.language()
    )
    if not form.validate_on_submit():
        return render_template(
            "account/profile.html",
            form=form,
            has_two_step=two_step.find_factor(user) is not None,
            identities=identities.list_of(user),
        )
    with sessions.own_transaction():
        users.update_profile(user, **form.data)
    with force_locale(form.locale.data):
        flash(_("Your details are saved."))
    return redirect(url_for(".profile", lang=user.locale))


@blueprint.route("/password", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def password() -> ResponseReturnValue:
    user = sessions.user()
    form = PasswordForm()
    if form.validate_on_submit():
        with errors_on(form):
            require_password(form.current_password)
            new_password = passwords.hash_new(form.password.data or "")
            with sessions.own_transaction():
                credentials.set_password(user, new_password)
                address = user.email
            sessions.sign_in(user, proved_for=address)
            return done(_("Your password is changed."))
    note = _("You will be signed out everywhere else.")
    return ask(_("Change your password"), note, form=form, button=_("Change the password"))


@blueprint.route("/address", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def address() -> ResponseReturnValue:
    form = NewAddressForm()
    if form.validate_on_submit():
        with errors_on(form):
            require_password(form.password)
            with sessions.own_transaction():
                throttles.LINKS_BY_SENDER.spend(client.sender())
                credentials.request_address_change(sessions.user(), form.email.data or "")
            return done(_("We have sent a link to %(email)s.", email=form.email.data))
    note = _("We send a link to the new address. The change happens when you use it.")
    return ask(_("Change your email address"), note, form=form, button=_("Send the link"))


@blueprint.post("/confirm")
@open_to(Audience.CUSTOMER)
def confirm() -> ResponseReturnValue:
    """Mail the signed-in user a link that confirms their address."""
    user = sessions.user()
    with sessions.own_transaction():
        throttles.LINKS_BY_SENDER.spend(client.sender())
        mailed_links.request(Purpose.CONFIRM_ADDRESS, user.email, leads_to=back_url()[:NOTE_LENGTH])
    return done(_("We have sent a link to %(email)s.", email=user.email))


@blueprint.route("/company-sign-ins/<id:identity_id>/end", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def disconnect(identity_id: int) -> ResponseReturnValue:
    """Stop a company's account from opening the user's."""
    user = sessions.user()
    identity = next((each for each in identities.list_of(user) if each.id == identity_id), None)
    if identity is None:
        return redirect(back_url())
    if request.method != "POST":
        return ask(
            _("Stop signing in with your account at %(name)s?", name=identity.company),
            _("You keep your place, and can sign in with a mailed link."),
            _("You will be signed out everywhere else."),
            button=_("End that"),
            danger=True,
        )
    with sessions.own_transaction():
        identities.disconnect(identity)
        address = user.email
    sessions.sign_in(user, proved_for=address)
    return done(_("The changes are saved."))


def require_password(field: SecretField) -> None:
    """Raise `Invalid` for the field unless it holds the signed-in user's password.

    Wrong guesses are throttled, so call this outside a transaction.
    """
    try:
        guessing.check_password(sessions.user().email, field.data or "")
    except users.WrongPassword:
        raise Invalid(_("This is not your password."), field=field.name) from None

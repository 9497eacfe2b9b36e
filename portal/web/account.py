"""A customer's own details."""

from flask import Blueprint, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue
from flask_babel import force_locale
from wtforms import SelectField

from portal.accounts import users
from portal.core import formats
from portal.core.db import transaction
from portal.core.i18n import _, lazy
from portal.http import languages, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import Form, NameField

blueprint = Blueprint("account", __name__, url_prefix="/account")


class ProfileForm(Form):
    first_name = NameField(lazy("First name"))
    last_name = NameField(lazy("Last name"))
    locale = SelectField(lazy("Language"), choices=list(languages.NAMES.items()))


@blueprint.route("", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def profile() -> ResponseReturnValue:
    user = sessions.user()
    form = ProfileForm(
        first_name=user.first_name, last_name=user.last_name, locale=formats.language()
    )
    if not form.validate_on_submit():
        return render_template("account/profile.html", form=form)
    with transaction():
        users.update_profile(user, **form.data)
    with force_locale(form.locale.data):
        flash(_("Your details are saved."))
    return redirect(url_for(".profile", lang=user.locale))

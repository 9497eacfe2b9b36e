"""The pages on which customers download their data and erase their account."""

from flask import Blueprint, Response, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.http import sessions, templating
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, Required, SecretField, errors_on
from portal.privacy import download, erasure
from portal.web.account.profile import require_password

blueprint = Blueprint("privacy", __name__, url_prefix="/account")


class ErasureForm(Form):
    password = SecretField(
        lazy("Password"), [Required()], render_kw={"autocomplete": "current-password"}
    )


@blueprint.get("/data.json")
@open_to(Audience.CUSTOMER)
def data() -> Response:
    return templating.download(download.export_personal_data(sessions.user()))


@blueprint.route("/erase", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def erase() -> ResponseReturnValue:
    user = sessions.user()
    form = ErasureForm()
    erasure.require_erasable(user)
    erasure.require_no_debt(user)
    if form.validate_on_submit():
        with errors_on(form):
            require_password(form.password)
            with transaction():
                erasure.erase(user, by=sessions.customer())
            sessions.sign_out()
            flash(_("The account is erased."))
            return redirect(url_for("shop.offers"))
    return render_template("account/erase.html", form=form, families=erasure.running_families(user))

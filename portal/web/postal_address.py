"""The page on which a customer says where their paper goes."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import errors_on
from portal.http.postal_form import PostalForm, values_of
from portal.postal import addresses
from portal.web.navigation import back_url, done

blueprint = Blueprint("postal", __name__)
blueprint.add_app_template_global(addresses.find, "postal_address_of")
blueprint.add_app_template_global(addresses.gets_paper)
blueprint.add_app_template_global(addresses.may_use, "may_use_postal_address")


@blueprint.route("/account/postal-address", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def edit() -> ResponseReturnValue:
    user = sessions.user()
    if not addresses.may_use(user):
        return render_template("account/postal_address.html", form=None, back=back_url())
    form = PostalForm(**values_of(addresses.find(user), user.name))
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                addresses.save(user, form.postal())
            return done(_("The address is saved."))
    return render_template("account/postal_address.html", form=form, back=back_url())

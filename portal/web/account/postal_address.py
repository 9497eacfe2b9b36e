"""The page on which a customer says where their paper goes."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from portal.accounts import postal_addresses
from portal.core.i18n import _
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import errors_on
from portal.http.forms.postal_address import PostalForm, values_of
from portal.subscriptions import delivery_list
from portal.web.navigation import back_url, done

blueprint = Blueprint("postal", __name__)
blueprint.add_app_template_global(postal_addresses.find, "postal_address_of")
blueprint.add_app_template_global(delivery_list.gets_paper)
# An operator's copy of the template from release 0.2 calls this.
blueprint.add_app_template_global(lambda user: not user.must_confirm, "may_use_postal_address")


@blueprint.route("/account/postal-address", methods=["GET", "POST"])
@open_to(Audience.CUSTOMER)
def edit() -> ResponseReturnValue:
    user = sessions.user()
    if user.must_confirm:  # Or a stranger could divert what was ordered for the address's holder.
        return render_template("account/postal_address.html", form=None, back=back_url())
    form = PostalForm(**values_of(postal_addresses.find(user), user.name))
    if form.validate_on_submit():
        with errors_on(form):
            with transaction():
                postal_addresses.save(user, form.postal())
            return done(_("The address is saved."))
    return render_template("account/postal_address.html", form=form, back=back_url())

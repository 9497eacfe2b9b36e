"""The admin's views for API tokens: creating one, choosing what it may call, and revoking it."""

from collections.abc import Sequence

from flask import request
from flask.typing import ResponseReturnValue
from flask_admin import expose
from wtforms import BooleanField, HiddenField, SelectMultipleField

from portal.accounts import tokens
from portal.accounts.models import ApiToken
from portal.admin.base import ListView, shown
from portal.core.i18n import _, lazy
from portal.core.text import new_code
from portal.core.transactions import transaction
from portal.http.audience import Audience
from portal.http.forms.base import Form, NameField, Required, submission_key


class RightsForm(Form):
    endpoints = SelectMultipleField(lazy("May call"))
    allows_all = BooleanField(lazy("Everything, also what later versions add"))


class NewTokenForm(RightsForm):
    name = NameField(lazy("Name"), [Required()])
    request_key = HiddenField(default=new_code)


class TokenView(ListView[ApiToken]):
    audience = Audience.ADMIN
    section = "setup"
    record = ApiToken
    slug = "tokens"
    title = lazy("API tokens")
    new_label = lazy("New API token")

    column_labels = {
        "name": lazy("Name"),
        "endpoints": lazy("May call"),
        "used_at": lazy("Last used"),
        "revoked_at": lazy("Revoked"),
    }
    column_sortable_list = ("name", "used_at")
    column_formatters = {
        "endpoints": shown(
            lambda token: _("All") if token.allows_all else ", ".join(token.endpoints)
        )
    }

    def __init__(self, endpoints: Sequence[str]) -> None:
        super().__init__()
        self.callable = list(endpoints)

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        form = NewTokenForm()
        form.endpoints.choices = [(name, name) for name in self.callable]
        if not form.validate_on_submit():
            return self.render("staff/token.html", form=form, token=None)
        # Without the form's own key, two posts that are alike may well mean two tokens.
        request_key = submission_key() if request.form.get("request_key") else new_code()
        try:
            with transaction():
                secret = tokens.create_api_token(
                    form.name.data or "",
                    form.endpoints.data or [],
                    allows_all=form.allows_all.data,
                    request_key=request_key,
                )
        except tokens.TokenExists as repeat:
            return self.done(tokens.get_by_request_key(request_key), repeat.message)
        # The secret is shown in this response alone: a redirect would have to store it somewhere.
        return self.render("staff/token.html", secret=secret, token=None)

    @expose("/<id:row_id>", methods=("GET", "POST"))
    def show(self, row_id: int) -> ResponseReturnValue:
        token = self.row(row_id)
        form = RightsForm(obj=token)
        form.endpoints.choices = [(name, name) for name in self.callable]
        if not form.validate_on_submit():
            return self.render("staff/token.html", form=form, token=token)
        with transaction():
            tokens.allow(token, form.endpoints.data or [], allows_all=form.allows_all.data)
        return self.done(token, _("The changes are saved."))

    @expose("/<id:row_id>/revoke", methods=("GET", "POST"))
    def revoke(self, row_id: int) -> ResponseReturnValue:
        token = self.row(row_id)
        if request.method != "POST":
            warning = _("Whatever uses this token stops working. This cannot be undone.")
            heading = _("Revoke the token “%(name)s”?", name=token.name)
            return self.ask(heading, button=_("Revoke"), about=token, warning=warning)
        with transaction():
            tokens.revoke(token)
        return self.done(token, _("The changes are saved."))

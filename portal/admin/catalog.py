"""The admin's views for the catalog: subscription types and access codes."""

from typing import Any

from flask import flash, redirect, url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy.orm import joinedload
from wtforms import StringField

from portal.admin.base import ListView, shown
from portal.admin.type_form import TypeForm
from portal.catalog import editing, lookup
from portal.catalog.models import ContentAccess, SubscriptionType
from portal.catalog.spec import AccessSpec
from portal.core.db import Row
from portal.core.errors import Conflict
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.core.validation import validate
from portal.http.audience import Audience
from portal.http.forms import Form, Required, errors_on
from portal.spreadsheets.export import Money


class AccessForm(Form):
    code = StringField(lazy("Code"), [Required()])
    description = StringField(lazy("Description"), [Required()])


class _CatalogView(ListView[Row]):
    """A catalog list whose rows are created and edited with the same form."""

    audience = Audience.ADMIN
    section = "setup"
    column_default_sort = ("id", False)

    def edit(self, existing: Row | None) -> ResponseReturnValue:
        """Show or save the form for a row, or for a new one if `existing` is None."""
        raise NotImplementedError

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        return self.edit(None)

    @expose("/<id:row_id>", methods=("GET", "POST"))
    def show(self, row_id: int) -> ResponseReturnValue:
        return self.edit(self.row(row_id))


class TypeView(_CatalogView[SubscriptionType]):
    record = SubscriptionType
    slug = "types"
    title = lazy("Catalog")
    new_label = lazy("New subscription type")

    column_labels = {
        "name": lazy("Name"),
        "code": lazy("Code"),
        "price": lazy("Price"),
        "length": lazy("Length"),
        "sizing": lazy("Seats"),
        "for_sale": lazy("For sale"),
    }
    column_list = tuple(column_labels)
    column_sortable_list = ("name", "code", "price")
    column_formatters = {
        "price": shown(lambda each: None if each.price is None else Money(each.price))
    }

    def get_query(self) -> Any:
        return super().get_query().options(joinedload(SubscriptionType.family))

    def edit(self, existing: SubscriptionType | None) -> ResponseReturnValue:
        form = TypeForm(existing)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    spec = form.spec()
                    _refuse_taken_code(not existing and lookup.find(spec.code))
                    editing.save_types([spec])
                return _saved()
        return self.render("staff/type_form.html", form=form, existing=existing)


class AccessView(_CatalogView[ContentAccess]):
    record = ContentAccess
    slug = "access"
    title = lazy("Access")
    new_label = lazy("New access")

    column_labels = {"code": lazy("Code"), "description": lazy("Description")}
    column_list = tuple(column_labels)

    def edit(self, existing: ContentAccess | None) -> ResponseReturnValue:
        form = AccessForm(obj=existing)
        if existing:
            form.code.data, form.code.flags.readonly = existing.code, True
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    spec = validate(AccessSpec, form.data)
                    _refuse_taken_code(not existing and spec.code in lookup.access_descriptions())
                    editing.save_access(spec)
                return _saved()
        return self.ask(_("Access"), form, button=_("Save"))


def _refuse_taken_code(is_taken: object) -> None:
    if is_taken:
        raise Conflict(_("This code is already in use."), field="code")


def _saved() -> ResponseReturnValue:
    flash(_("The catalog is saved."))
    return redirect(url_for(".index_view"))

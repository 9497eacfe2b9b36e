"""The admin's page for who gets the paper on a given day, and its export for the distributor."""

from datetime import timedelta
from operator import attrgetter
from typing import Any

from flask import Response, request
from flask_admin import expose
from sqlalchemy import Select
from werkzeug.datastructures import MultiDict
from wtforms import SelectField

from portal.accounts.postal import Postal, PostalAddress
from portal.admin.base import PageView
from portal.catalog import lookup
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.sql import read_in_batches
from portal.http import streams
from portal.http.forms.base import DayField, Form, NameField, Required
from portal.subscriptions import delivery_list


class DayForm(Form):
    access = SelectField(lazy("Access"))
    day = DayField(lazy("Day"), [Required()])
    search = NameField(lazy("Find a reader by name, street or town"))

    def __init__(self) -> None:
        posted = lookup.posted_access()
        names = lookup.access_descriptions()
        usual = {"access": next(iter(posted), ""), "day": str(clock.today() + timedelta(days=1))}
        super().__init__(MultiDict(usual | request.args.to_dict()))
        self.access.choices = [(code, names[code]) for code in posted]

    def readers(self) -> Select[*tuple[Any, ...]]:
        if not (self.validate() and self.day.data):
            field = next(each for each in self if each.errors)
            raise Invalid(str(field.errors[0]), field=field.name)
        return delivery_list.select_readers(self.access.data, self.day.data)


class DeliveryListView(PageView):
    slug = "print"
    title = lazy("Print edition")

    def is_visible(self) -> bool:
        return bool(lookup.posted_access())

    @expose("/")
    def index(self) -> str:
        form = DayForm()
        is_asked = form.access.choices and form.validate()
        survey = delivery_list.survey(form.readers(), form.search.data or "") if is_asked else None
        return self.render("staff/delivery_list.html", form=form, survey=survey)

    @expose("/list.<any(csv, xlsx):kind>")
    def export_list(self, kind: str) -> Response:
        """Download the readers who have an address. The distributor needs no email address."""
        form = DayForm()
        readers = form.readers().where(PostalAddress.user_id.is_not(None))
        header = [
            _("Customer"),
            _("Name on the mailbox"),
            _("Street and number"),
            _("Postal code"),
            _("City"),
            _("Country"),
            _("Phone"),
        ]
        parts_of = attrgetter(*Postal.model_fields)
        rows = (
            (user_id, *parts_of(postal)) for user_id, _email, postal in read_in_batches(readers)
        )
        return streams.download_table(f"{form.access.data}_{form.day.data}", kind, header, rows)

"""The form with which staff give everyone on a list a free subscription."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime, timedelta

from flask_wtf.file import FileField
from wtforms import SelectField, TextAreaField

from portal.backoffice.free_access import MAX_PEOPLE
from portal.catalog import lookup
from portal.core import clock
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.http.forms.base import DayField, Form
from portal.tables.errors import ChoiceNeeded
from portal.tables.lists import people
from portal.tables.lists.people import People, Person


class FreeAccessForm(Form):
    pasted = TextAreaField(
        lazy("Email addresses"),
        description=lazy("One on each line, with or without a name. Or choose a file."),
        render_kw={"rows": 8},
    )
    file = FileField(lazy("A file, such as CSV or XLSX"))
    subscription_type_code = SelectField(lazy("Subscription type"))
    last_day = DayField(
        lazy("Its last day"),
        description=lazy("Leave this empty to give the type's usual length."),
    )

    def __init__(self) -> None:
        super().__init__()
        self.subscription_type_code.choices = [
            (each.code, each.title) for each in lookup.standalone() if not each.family
        ]

    def listed(self) -> People:
        field = "file" if self.file.data else "pasted"
        data = self.file.data.read() if self.file.data else (self.pasted.data or "").encode()
        try:
            listed = people.read(data)
        except ChoiceNeeded:
            message = _("This list can be read in several ways. Paste its addresses alone.")
            raise Invalid(message, field="pasted") from None
        except Invalid as error:
            raise Invalid(error.message, field=field) from None
        if len(listed.people) > MAX_PEOPLE:
            raise Invalid(_("Give at most %(max)s people at a time.", max=MAX_PEOPLE), field=field)
        return listed

    def end(self) -> datetime | None:
        day = self.last_day.data
        if day and day < clock.today():
            raise Invalid(_("The end must come after the start."), field="last_day")
        return clock.start_of(day + timedelta(days=1)) if day else None


def as_text(listed: Sequence[Person]) -> str:
    """Write a list so that the preview can send it back, since a browser forgets a chosen file."""
    text = io.StringIO()
    rows = [("Email", "Name"), *((each.email, each.name) for each in listed)]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    return text.getvalue()

"""The form for choosing how an uploaded list is read: its sheet, encoding and columns.

The file is not stored between pages. It travels in a hidden field, through
`http.forms.packed_files`.
"""

from wtforms import HiddenField, SelectField

from portal.core.i18n import _, lazy
from portal.http.forms.base import Form
from portal.tables.lists.people import Choices, Reading


class ChoicesForm(Form):
    """The sheet, encoding and columns to read a list with.

    The options depend on the file, so this form is never validated. `tables.lists.people.examine`
    checks the answers when it reads the file.
    """

    sheet = SelectField(lazy("Sheet"))
    encoding = SelectField(
        lazy("Encoding"), description=lazy("Choose the one in which the names read correctly.")
    )
    email_column = SelectField(lazy("Column of addresses"))
    name_column = SelectField(lazy("Column of names"))
    last_name_column = SelectField(
        lazy("Column of last names"), description=lazy("Only if they have a column of their own.")
    )
    sheet_of_columns = HiddenField()

    def chosen(self) -> Choices:
        """Return the submitted answers. The columns are dropped if the sheet was changed."""
        choices = Choices(self.sheet.data or None, self.encoding.data or None)
        if (self.sheet.data or "") != (self.sheet_of_columns.data or ""):
            return choices  # The columns were chosen among those of another sheet.
        email, name, last_name = (
            int(field.data) if (field.data or "").isdecimal() and len(field.data) < 5 else None
            for field in (self.email_column, self.name_column, self.last_name_column)
        )
        return choices._replace(email_column=email, name_column=name, last_name_column=last_name)

    @classmethod
    def offering(cls, reading: Reading) -> "ChoicesForm":
        """Return a form with all that can be chosen for a file, set to how it was read."""
        taken = reading.taken._asdict()
        form = cls(None, sheet_of_columns=reading.taken.sheet, **taken)
        if len(reading.sheets) > 1:
            form.sheet.choices = list(reading.sheets.items())
        form.encoding.choices = list(reading.encodings.items())
        if columns := list(reading.columns.items()):
            anywhere = [] if reading.taken.email_column else [("", _("Any column"))]
            form.email_column.choices = [*anywhere, *columns]
            form.name_column.choices = [("0", _("No column")), *columns]
            form.last_name_column.choices = [("0", _("No column")), *columns]
        return form

    @property
    def offered(self) -> list[SelectField]:
        """The fields that have options for this file, and so are shown."""
        return [field for field in self if isinstance(field, SelectField) and field.choices]

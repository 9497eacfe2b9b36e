"""The form for choosing how an uploaded list is read: its sheet, encoding and columns.

The file is not stored between pages. It travels in a hidden field, through
`http.forms.packed_files`.
"""

from wtforms import HiddenField, SelectField

from portal.core.i18n import _, lazy
from portal.http.forms.base import Form
from portal.http.forms.columns import ColumnField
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
    email_column = ColumnField(lazy("Column of addresses"))
    name_column = ColumnField(lazy("Column of names"))
    last_name_column = ColumnField(
        lazy("Column of last names"), description=lazy("Only if they have a column of their own.")
    )
    sheet_of_columns = HiddenField()

    def chosen(self) -> Choices:
        """Return the submitted answers. The columns are dropped if the sheet was changed."""
        choices = Choices(self.sheet.data or None, self.encoding.data or None)
        if (self.sheet.data or "") != (self.sheet_of_columns.data or ""):
            return choices  # The columns were chosen among those of another sheet.
        return choices._replace(
            email_column=self.email_column.number,
            name_column=self.name_column.number,
            last_name_column=self.last_name_column.number,
        )

    @classmethod
    def offering(cls, reading: Reading) -> "ChoicesForm":
        """Return a form with all that can be chosen for a file, set to how it was read."""
        taken = reading.taken._asdict()
        form = cls(None, sheet_of_columns=reading.taken.sheet, **taken)
        if len(reading.sheets) > 1:
            form.sheet.choices = list(reading.sheets.items())
        form.encoding.choices = list(reading.encodings.items())
        if reading.columns:
            anywhere = {} if reading.taken.email_column else {"": _("Any column")}
            form.email_column.offer(reading.columns, besides=anywhere)
            for field in (form.name_column, form.last_name_column):
                field.offer(reading.columns, besides={"0": _("No column")})
        return form

    @property
    def offered(self) -> list[SelectField]:
        """The fields that have options for this file, and so are shown."""
        return [field for field in self if isinstance(field, SelectField) and field.choices]

"""The forms of a bank import: the file, and the columns of a table that is not recognised."""

from typing import IO, cast

from flask_wtf.file import FileField
from wtforms import HiddenField, SelectField

from portal.bank.formats import reading
from portal.bank.formats.layouts import Layout, LayoutNeeded
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.input.validation import validate
from portal.http.forms import packed_files
from portal.http.forms.base import Form
from portal.http.forms.columns import ColumnField

_COLUMNS = {
    "day": lazy("Day"),
    "amount": lazy("Amount"),
    "credit": lazy("Money in, if it has its own column"),
    "debit": lazy("Money out, if it has its own column"),
    "currency": lazy("Currency"),
    "variable_symbol": lazy("Variable symbol"),
    "text": lazy("The payer's message"),
    "payer_name": lazy("The payer's name"),
    "payer_account": lazy("The payer's account"),
    "bank_id": lazy("The bank's id of the transfer"),
}
COLUMN_NAMES = _COLUMNS | {
    "credit": lazy("Money in"),
    "debit": lazy("Money out"),
    "own_account": lazy("Your bank account"),
}


class StatementForm(Form):
    file = FileField(
        lazy("A statement"),
        description=lazy("camt (XML), MT940, ABO/GPC, CSV or XLSX, or a zip of several."),
    )

    def content(self) -> IO[bytes]:
        """Return the file that was chosen, or the one that an earlier page carried along."""
        if self.file.data:
            return cast("IO[bytes]", self.file.data.stream)
        if carried := packed_files.carried(reading.MAX_MEGABYTES):
            return carried
        raise Invalid(_("Choose a file."), field="file")


class LayoutForm(Form):
    """Which column is which. Its field for each of `_COLUMNS` is added below."""

    fingerprint = HiddenField()
    day_order = SelectField(
        lazy("03/04/2027 means"),
        choices=[("", lazy("Automatic")), ("dmy", lazy("3 April")), ("mdy", lazy("4 March"))],
    )
    decimal_mark = SelectField(
        lazy("Amounts are written as"),
        choices=[("", lazy("Automatic")), (",", "1.200,50"), (".", "1,200.50")],
    )

    @classmethod
    def asking(cls, question: LayoutNeeded) -> "LayoutForm":
        suggested = {
            name: "" if v is None else v for name, v in question.suggested.model_dump().items()
        }
        form = cls(None, fingerprint=question.fingerprint, **suggested)
        for column in form.columns:
            column.offer(question.columns, besides={"": _("No column")})
        return form

    def layout(self) -> Layout:
        return validate(Layout, {name: self[name].data or None for name in Layout.model_fields})

    @property
    def columns(self) -> list[ColumnField]:
        return [field for field in self if isinstance(field, ColumnField)]


for _name, _label in _COLUMNS.items():
    setattr(LayoutForm, _name, ColumnField(_label))

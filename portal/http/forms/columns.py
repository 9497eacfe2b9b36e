"""The field in which a person says which column of their table holds something."""

from collections.abc import Mapping

from wtforms import SelectField


class ColumnField(SelectField):
    """A choice among an uploaded table's columns. The file's reader checks it, and no form."""

    def offer(self, columns: Mapping[int, str], *, besides: Mapping[str, str]) -> None:
        """List a table's columns, after the answers that name none."""
        self.choices = [*besides.items(), *((str(key), label) for key, label in columns.items())]

    @property
    def number(self) -> int | None:
        """The chosen column's number, or None if something else was sent."""
        sent = self.data or ""
        return int(sent) if sent.isdecimal() and len(sent) < 5 else None

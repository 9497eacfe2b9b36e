"""What the admin's views share.

Flask-Admin lists, sorts and pages. It never writes: each change is a view of ours that calls the
same operation as the pages and the API do.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from enum import Enum
from typing import Any, ClassVar, Generic

from flask import abort, flash, redirect, request, url_for
from flask_admin import expose
from flask_admin.contrib.sqla import ModelView
from sqlalchemy import ColumnElement, false
from sqlalchemy.orm import joinedload
from werkzeug import Response

from portal.core import formats
from portal.core.db import MAX_ID, Row, db
from portal.core.i18n import _
from portal.core.length import Length
from portal.http import labels
from portal.http.audience import Audience, admits
from portal.http.forms import Form
from portal.http.templating import download
from portal.oversight import audit
from portal.spreadsheets import export

_LIST_ARGUMENTS = ("page", "sort", "desc", "search", "only")


@dataclass(frozen=True)
class Choice:
    """One entry of the filter above a list."""

    label: Any
    condition: Callable[[], ColumnElement[bool]]


def choices_of(column: Any, kind: type[Enum]) -> dict[str, Choice]:
    def choice(member: Enum) -> Choice:
        return Choice(labels.LABELS[kind][member], lambda: column == member)

    return {member.value: choice(member) for member in kind}


def shown(value_of: Callable[[Any], object]) -> Callable[..., Any]:
    """A column formatter that needs only the row."""
    return lambda _view, _context, row, _name: value_of(row)


class ListView(ModelView, Generic[Row]):
    audience = Audience.SUPPORT
    record: type[Row]
    slug: ClassVar[str]
    title: ClassVar[Any]
    # The button above the list, for a view that has a `create_view` of its own.
    new_label: ClassVar[Any] = None
    # Setting this switches the search box on; `matching` then says what it finds.
    search_hint: ClassVar[Any] = None
    choices: ClassVar[Mapping[str, Choice]] = {}

    section: ClassVar[str | None] = None  # Lists of one section share a place in the menu.

    can_export = True
    can_create = can_edit = can_delete = False
    list_template = "staff/list.html"
    page_size = 50
    column_default_sort = ("id", True)
    column_type_formatters = {
        type(None): lambda _view, _value, _name: "",
        bool: lambda _view, value, _name: _("Yes") if value else _("No"),
        datetime: lambda _view, value, _name: formats.moment(value),
        Enum: lambda _view, value, _name: labels.label(value),
        Length: lambda _view, value, _name: formats.duration(value),
    }
    column_type_formatters_export = column_type_formatters

    def __init__(self) -> None:
        super().__init__(
            self.record, db, name=self.title, endpoint=f"admin_{self.slug}", url=self.slug
        )

    def matching(self, words: str) -> ColumnElement[bool]:
        return false()

    def row_url(self, row: Row) -> str:
        return url_for(".show", row_id=row.id)

    def row(self, row_id: int) -> Row:
        found = db.session.get(self.record, row_id) or abort(404)
        audit.concerns(found)
        return found

    def ask(
        self,
        heading: str,
        form: Form | None = None,
        *,
        button: str,
        about: Row | None = None,
        warning: str | None = None,
    ) -> str:
        """A page with one form. With a warning, its button is the one that takes something away."""
        back = self.row_url(about) if about else url_for(".index_view")
        return self.render(
            "staff/form.html", heading=heading, form=form, button=button, back=back, warning=warning
        )

    def done(self, row: Row, message: str) -> Response:
        flash(message)
        return redirect(self.row_url(row))

    @expose("/export.<any(csv, xlsx):kind>")
    def export(self, kind: str) -> Response:
        """What the list shows, with its search and filter, on all its pages."""
        if not self.can_export:
            abort(404)
        columns: list[Any] = self.get_export_columns()
        rows = (
            [self.get_export_value(row, column) for column, _label in columns]
            for row in self._all_rows()
        )
        return download(export.file(self.slug, kind, [label for _column, label in columns], rows))

    def _all_rows(self) -> Iterator[Row]:
        last_id = 0
        query = self.get_query().options(*(joinedload(each) for each in self.scaffold_auto_joins()))
        while (
            batch := query.filter(self.record.id > last_id)
            .order_by(self.record.id)
            .limit(1000)
            .all()
        ):
            yield from batch
            last_id = batch[-1].id

    def is_accessible(self) -> bool:
        return admits(self.audience)

    def get_query(self) -> Any:
        return super().get_query().filter(*self._conditions())

    def get_count_query(self) -> Any:
        return super().get_count_query().filter(*self._conditions())

    def scaffold_form(self) -> Any:
        return self.form_base_class

    def _conditions(self) -> list[ColumnElement[bool]]:
        # Flask-Admin's own search treats % as a wildcard and, on SQLite, minds letter case.
        words = request.args.get("search", "").strip()
        choice = self.choices.get(request.args.get("only", ""))
        return [
            *([self.matching(words)] if words else []),
            *([choice.condition()] if choice else []),
        ]

    def get_list(self, page: int | None, *arguments: Any, **options: Any) -> Any:
        possible_page = min(max(page or 0, 0), MAX_ID // self.page_size)
        return super().get_list(possible_page, *arguments, **options)

    def get_url(self, endpoint: str, /, **arguments: Any) -> str:  # type: ignore[override]
        # A list passes its whole query on to url_for, where "_scheme" has a meaning of its own.
        known = {name: arguments[name] for name in _LIST_ARGUMENTS if name in arguments}
        return url_for(endpoint, **known)

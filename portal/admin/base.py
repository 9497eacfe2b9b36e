"""`ListView`, the base class of the admin's views, and the helpers for configuring one.

Flask-Admin lists, sorts and pages. It never writes: each change is a view of ours that calls the
same operation as the pages and the API do.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum
from typing import Any, ClassVar, Generic

from flask import abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue
from flask_admin import BaseView, expose
from flask_admin.contrib.sqla import ModelView
from sqlalchemy import ColumnElement, Select, false, select, true
from werkzeug import Response

from portal.backoffice import audit
from portal.core import clock
from portal.core.db import MAX_ID, Row, db
from portal.core.i18n import _
from portal.core.length import Length
from portal.core.output import formats
from portal.http import labels, streams
from portal.http.audience import Audience, admits
from portal.http.forms.base import Form

_LIST_ARGUMENTS = ("page", "sort", "desc", "search")

Selected = Select[*tuple[Any, ...]]
Cells = Iterable[Sequence[object]]


@dataclass(frozen=True)
class Choice:
    """One entry of the filter above a list."""

    label: Any
    condition: Callable[[], ColumnElement[bool]]


@dataclass(frozen=True)
class Filter:
    """One drop-down above a list. `everything` is the text of the entry that filters nothing."""

    label: Any
    everything: Any
    choices: Mapping[str, Choice]


def choices_of(column: Any, kind: type[Enum]) -> dict[str, Choice]:
    """Return a list filter with one `Choice` for each value of an enum column."""

    def choice(member: Enum) -> Choice:
        return Choice(labels.LABELS[kind][member], lambda: column == member)

    return {member.value: choice(member) for member in kind}


def shown(value_of: Callable[[Any], object]) -> Callable[..., Any]:
    """Turn a function of the row into a Flask-Admin column formatter."""
    return lambda _view, _context, row, _name: value_of(row)


class _Part(BaseView):
    """A part of the admin. `audience` applies to each of its views that has no `open_to`."""

    audience = Audience.SUPPORT
    slug: ClassVar[str]  # Its part of the URL.
    title: ClassVar[Any]
    section: ClassVar[str | None] = None  # Parts of one section share a place in the menu.

    def is_accessible(self) -> bool:
        return admits(self.audience)

    def way_back(self, about: Any) -> str:
        return url_for(".index")

    def ask(
        self,
        heading: str,
        form: Form | None = None,
        *,
        button: str,
        about: object = None,
        warning: str | None = None,
        hint: str | None = None,
    ) -> str:
        """Render a page with one form, whose way back leads to the row `about` or to the list.

        A `warning` is shown with the form, and marks its button as a destructive one.
        """
        return self.render(
            "staff/form.html",
            heading=heading,
            form=form,
            button=button,
            back=self.way_back(about),
            warning=warning,
            hint=hint,
        )


class PageView(_Part):
    """A part of the admin that is no list of one table."""

    def __init__(self) -> None:
        super().__init__(name=self.title, endpoint=f"admin_{self.slug}", url=self.slug)


class ListView(_Part, ModelView, Generic[Row]):
    """A read-only list of one model, with search, a filter and export.

    A subclass sets `record` (the model) and `column_labels`, and adds a `show` view for one row.
    """

    record: type[Row]
    # The button above the list, for a view that has a `create_view` of its own.
    new_label: ClassVar[Any] = None
    # Setting this switches the search box on; `matching` then says what it finds.
    search_hint: ClassVar[Any] = None
    choices: ClassVar[Mapping[str, Choice]] = {}
    # The name of a time column. Setting it lets staff filter the list by its days.
    dated_by: ClassVar[str | None] = None

    can_export = True
    can_create = can_edit = can_delete = False
    list_template = "staff/list.html"
    page_size = 50
    column_sortable_list: Any = ()
    column_default_sort = ("id", True)
    column_type_formatters = {
        type(None): lambda _view, _value, _name: "",
        bool: lambda _view, value, _name: _("Yes") if value else _("No"),
        datetime: lambda _view, value, _name: formats.moment(value),
        Enum: lambda _view, value, _name: labels.label(value),
        Length: lambda _view, value, _name: formats.duration(value),
    }
    # A spreadsheet gets times as times, which it can sort and filter.
    column_type_formatters_export = column_type_formatters | {
        datetime: lambda _view, value, _name: value
    }

    def __init__(self) -> None:
        self.column_list = self.column_list or tuple(self.column_labels or ())
        super().__init__(
            self.record, db, name=self.title, endpoint=f"admin_{self.slug}", url=self.slug
        )

    def scope(self) -> ColumnElement[bool]:
        """Return the SQL condition for the rows that belong in this list at all."""
        return true()

    def matching(self, words: str) -> ColumnElement[bool]:
        """Return the SQL condition for the rows that a search for these words finds."""
        return false()

    def filters(self) -> dict[str, Filter]:
        """Return the list's drop-downs, by the name of each one's query argument."""
        return {"only": Filter(_("Show"), _("All"), self.choices)} if self.choices else {}

    def selection(self) -> dict[str, str]:
        """Return the query arguments that narrow the list now."""
        names = ("search", *self.filters(), "from", "to")
        return {name: request.args[name] for name in names if request.args.get(name)}

    def row_url(self, row: Row) -> str:
        return url_for(".show", row_id=row.id)

    def row(self, row_id: int) -> Row:
        """Return the row with this id for a view that changes it, if this member of staff may."""
        found = self.row_to_read(row_id)
        self.require_changeable(found)
        return found

    def require_changeable(self, row: Row) -> None:
        """Raise if the signed-in member of staff may not change this row."""

    def row_to_read(self, row_id: int) -> Row:
        """Return the row with this id or answer 404. Any audit entry that follows names it."""
        found = db.session.get(self.record, row_id) or abort(404)
        audit.concerns(found)
        return found

    def way_back(self, about: Row | None) -> str:
        return self.row_url(about) if about else url_for(".index_view")

    def done(self, row: Row, message: str) -> Response:
        """Flash a message of success, and redirect to the row's page."""
        flash(message)
        return redirect(self.row_url(row))

    @expose("/export.<any(csv, xlsx):kind>")
    def export(self, kind: str) -> Response:
        """Download all pages of the list, with its present search and filter, as CSV or XLSX."""
        if not self.can_export:
            abort(404)
        header = [label for _column, label in self.get_export_columns()]
        selected = select().select_from(self.record).where(*self._conditions())
        rows = self.export_rows(selected.order_by(self.record.id))
        return streams.download_table(self.slug, kind, header, rows)

    def export_rows(self, selected: Selected) -> Cells:
        """Yield the export's rows. `selected` finds them in order, and has no columns yet.

        This way formats each row as the list does, which suits only the few rows of a setup list.
        A list that grows with the site adds plain columns instead. See `export_columns`.
        """
        columns: list[Any] = self.get_export_columns()
        for row in db.session.scalars(selected.add_columns(self.record)).unique().all():
            yield [self.get_export_value(row, column) for column, _label in columns]

    def get_query(self) -> Any:
        return super().get_query().filter(*self._conditions())

    def get_count_query(self) -> Any:
        return super().get_count_query().filter(*self._conditions())

    def scaffold_form(self) -> Any:
        """Return an empty form class, since Flask-Admin's generated forms are never used."""
        return self.form_base_class

    def _conditions(self) -> list[ColumnElement[bool]]:
        # Flask-Admin's own search treats % as a wildcard and, on SQLite, minds letter case.
        words = request.args.get("search", "").strip()
        chosen = [
            each.choices.get(request.args.get(name, "")) for name, each in self.filters().items()
        ]
        return [
            self.scope(),
            *([self.matching(words)] if words else []),
            *(choice.condition() for choice in chosen if choice),
            *(self._within_days(getattr(self.record, self.dated_by)) if self.dated_by else []),
        ]

    def _within_days(self, column: Any) -> Iterator[ColumnElement[bool]]:
        if first := request.args.get("from"):
            yield column >= clock.start_of(clock.parse_day(first))
        if last := request.args.get("to"):
            yield column < clock.start_of(clock.parse_day(last) + timedelta(days=1))

    def get_list(self, page: int | None, *arguments: Any, **options: Any) -> Any:
        """Return one page of the list, with the page number kept to what the database can take."""
        possible_page = min(max(page or 0, 0), MAX_ID // self.page_size)
        return super().get_list(possible_page, *arguments, **options)

    def get_url(self, endpoint: str, /, **arguments: Any) -> str:  # type: ignore[override]
        # A list passes its whole query on to url_for, where "_scheme" has a meaning of its own.
        names = (*_LIST_ARGUMENTS, *self.selection())
        known = {name: arguments[name] for name in names if name in arguments}
        return url_for(endpoint, **known)


class SetupView(ListView[Row]):
    """A list under Setup, whose rows admins create and edit with the same form."""

    audience = Audience.ADMIN
    section = "setup"

    def edit(self, existing: Row | None) -> ResponseReturnValue:
        """Show or save the form for a row, or for a new one if `existing` is None."""
        raise NotImplementedError

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        return self.edit(None)

    @expose("/<id:row_id>", methods=("GET", "POST"))
    def show(self, row_id: int) -> ResponseReturnValue:
        return self.edit(self.row(row_id))

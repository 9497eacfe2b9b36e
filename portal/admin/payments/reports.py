"""The reports for an accountant: sales, money, invoices, and how they agree with what is owed."""

from collections.abc import Generator
from datetime import timedelta
from functools import cache
from typing import Any

from flask import Response, request
from flask_admin import expose
from werkzeug.datastructures import MultiDict

from portal.admin.base import PageView
from portal.billing import gateways
from portal.books import balances, deferrals, journal, reports
from portal.books.reports import By, Period
from portal.core import clock, money
from portal.core.db import db
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.output.files import StreamedFile
from portal.core.settings import settings
from portal.http import streams
from portal.http.audience import Audience
from portal.http.forms.base import DayField, Form, Required, errors_on
from portal.http.labels import label
from portal.payments.models import MovementKind

_MOVEMENTS_SHOWN = 50


class PeriodForm(Form):
    first = DayField(lazy("First day"), [Required()], name="from")
    to = DayField(lazy("Last day"), [Required()])

    def __init__(self) -> None:
        today = clock.today()
        this_month = {"from": str(today.replace(day=1)), "to": str(today)}
        super().__init__(MultiDict(this_month | request.args.to_dict()))

    def period(self) -> Period:
        if not self.validate():
            field = next(each for each in self if each.errors)
            raise Invalid(str(field.errors[0]), field=field.name)
        assert self.first.data and self.to.data  # noqa: PT018
        return Period(self.first.data, self.to.data)


class ReportView(PageView):
    audience = Audience.ADMIN
    slug = "reports"
    title = lazy("Reports")
    section = "reports"

    @expose("/")
    def index(self) -> str:
        form = PeriodForm()
        found: dict[str, Any] = {}
        if form.validate():
            with errors_on(form):
                period = form.period()
                first_ones = reports.select_movements(period).limit(_MOVEMENTS_SHOWN + 1)
                rows = db.session.execute(first_ones).all()
                found = {
                    "period": period,
                    "sales": reports.sales(period),
                    "movements": rows[:_MOVEMENTS_SHOWN],
                    "has_more_movements": len(rows) > _MOVEMENTS_SHOWN,
                    "books": balances.reconcile(period),
                    "invoice_counts": {by: reports.count_invoices(period, by) for by in By},
                }
        return self.render("staff/reports.html", form=form, usual=usual_periods(), **found)

    @expose("/sales.<any(csv, xlsx):kind>")
    def sales(self, kind: str) -> Response:
        period = PeriodForm().period()
        header = [_("Country"), _("VAT rate"), _("Net"), _("VAT"), _("With VAT"), _("Currency")]
        rows = (
            [
                row.country,
                row.vat,
                *map(money.major, (row.net, row.tax, row.gross)),
                settings.currency,
            ]
            for row in reports.sales(period)
        )
        return streams.download_table(_file_name("sales", period), kind, header, rows)

    @expose("/movements.<any(csv, xlsx):kind>")
    def movements(self, kind: str) -> Response:
        period = PeriodForm().period()
        header = [
            _("Day"),
            _("Variable symbol"),
            _("Kind"),
            _("Gateway"),
            _("Amount"),
            _("Currency"),
            _("Reference"),
            _("Note"),
        ]
        estimated = _("The day is not known.")
        kinds = {each: label(each) for each in MovementKind}
        gateway_label = cache(gateways.label)
        rows = (
            [
                day,
                symbol,
                kinds[moved],
                gateway_label(gateway),
                money.major(amount, currency),
                currency,
                reference,
                estimated if is_estimated else None,
            ]
            for day, symbol, moved, gateway, amount, currency, reference, is_estimated in (
                reports.movements(period)
            )
        )
        return streams.download_table(_file_name("movements", period), kind, header, rows)

    @expose("/deferred.<any(csv, xlsx):kind>")
    def deferred(self, kind: str) -> Response:
        day = PeriodForm().period().last
        header = [_("Variable symbol"), _("First day"), _("Last day"), _("Net"), _("Deferred")]
        cent = money.major(1)
        rows = (
            [symbol, first, last, net * cent, unearned * cent]
            for symbol, first, last, net, unearned in deferrals.rows_on(day)
        )
        return streams.download_table(f"deferred_{day}", kind, header, rows)

    @expose("/journal.<any(csv, xlsx):kind>")
    def journal(self, kind: str) -> Response:
        period = PeriodForm().period()
        name = _file_name("journal", period)
        return streams.download_table(name, kind, journal.HEADER, journal.rows(period))

    @expose("/invoices.zip")
    def invoices(self) -> Response:
        period = PeriodForm().period()
        by = request.args.get("by", By.ISSUE_DAY, type=By)
        name = f"{_file_name('invoices', period)}.zip"
        return streams.download(StreamedFile(name, "application/zip", _archive(period, by)))


def _archive(period: Period, by: By) -> Generator[bytes, None, None]:
    for piece in reports.archive(period, by):
        # This may go on for an hour, and an open transaction keeps a database from tidying up.
        db.session.close()
        yield piece


def _file_name(report: str, period: Period) -> str:
    return f"{report}_{period.first}_{period.last}"


def usual_periods() -> dict[str, Period]:
    today = clock.today()
    month_end = today.replace(day=1) - timedelta(days=1)
    quarter_end = today.replace(month=(today.month - 1) // 3 * 3 + 1, day=1) - timedelta(days=1)
    year_end = today.replace(month=1, day=1) - timedelta(days=1)
    return {
        _("Last month"): Period(month_end.replace(day=1), month_end),
        _("Last quarter"): Period(
            quarter_end.replace(month=quarter_end.month - 2, day=1), quarter_end
        ),
        _("This year"): Period(today.replace(month=1, day=1), today),
        _("Last year"): Period(year_end.replace(month=1, day=1), year_end),
    }

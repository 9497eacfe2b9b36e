"""The staff's list of unpaid invoices by age, and the pages for suspending and writing one off."""

from functools import partial
from typing import Any

from flask import url_for
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, func
from wtforms import BooleanField

from portal.admin import export_columns, search_box
from portal.admin.base import Cells, Choice, Filter, ListView, Selected, shown
from portal.books import invoices
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.audience import Audience, open_to
from portal.http.forms.base import Form, errors_on
from portal.orders import on_invoice, overdue_invoices, settling
from portal.orders.overdue_invoices import Age
from portal.payments.models import EXPECTED_AMOUNT, Payment, PaymentStatus
from portal.tables.export import Money


class WriteOffForm(Form):
    suspends = BooleanField(lazy("Also suspend the access"), default=True)


class UnpaidInvoicePages(ListView[Payment]):
    """The part of `PaymentView` for an invoice whose money does not come."""

    @expose("/<id:row_id>/suspend", methods=("GET", "POST"))
    def suspend(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = Form()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    on_invoice.suspend(payment, by=sessions.staff())
                return self.done(payment, _("The access is suspended."))
        warning = _(
            "The access that this invoice gives ends now, or as soon as it starts, for any members "
            "and added seats too. The customer is told. When its money comes, the same people get "
            "it back until its original end."
        )
        if not payment.days_overdue and not payment.written_off_amount:
            warning = f"{_('This invoice is not overdue.')} {warning}"
        heading = _("Suspend payment %(symbol)s?", symbol=payment.variable_symbol)
        return self.ask(heading, form, button=_("Suspend"), about=payment, warning=warning)

    @expose("/<id:row_id>/lift-suspension", methods=("POST",))
    def lift_suspension(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        with transaction():
            on_invoice.lift_suspension(payment, by=sessions.staff())
        return self.done(payment, _("The suspension is lifted."))

    @expose("/<id:row_id>/write-off", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def write_off(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = WriteOffForm()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    on_invoice.write_off(payment, by=sessions.staff(), suspends=form.suspends.data)
                return self.done(payment, _("The invoice is written off."))
        if not on_invoice.can_be_suspended(settling.order_of(payment)):
            del form.suspends
        warning = _(
            "%(amount)s is booked as a bad debt, and the payer is no longer reminded. The invoice "
            "and its VAT stand, and money that still comes pays it.",
            amount=Money(payment.expected_amount, payment.currency),
        )
        heading = _("Write off payment %(symbol)s?", symbol=payment.variable_symbol)
        return self.ask(heading, form, button=_("Write off"), about=payment, warning=warning)


def _name_of(age: Age) -> str:
    if age.first is None:
        return _("Not overdue")
    if age.last is None:
        return _("Over %(days)s days overdue", days=age.first - 1)
    return _("%(first)s to %(last)s days overdue", first=age.first, last=age.last)


def _number_of(payment: Payment) -> str:
    invoice = invoices.find_current(payment)
    return (invoice and invoice.number) or payment.variable_symbol


class UnpaidInvoiceView(ListView[Payment]):
    record = Payment
    slug = "unpaid"
    title = lazy("Unpaid invoices")
    section = "sales"
    search_hint = lazy("Variable symbol, address, name or company")
    list_template = "staff/unpaid.html"
    column_default_sort: Any = [("due_on", False), ("id", False)]

    column_labels = {
        "number": lazy("Invoice"),
        "user": lazy("Customer"),
        "variable_symbol": lazy("Variable symbol"),
        "expected": lazy("Owed"),
        "due_on": lazy("Pay by this day"),
        "status": lazy("Status"),
    }
    column_sortable_list = ("due_on",)
    column_formatters = {
        "number": shown(_number_of),
        "user": shown(lambda e: (e.billing and e.billing.company) or e.user.shown_address),
        "expected": shown(lambda payment: Money(payment.expected_amount, payment.currency)),
        "due_on": shown(lambda payment: formats.short_day(payment.due_on)),
    }

    def filters(self) -> dict[str, Filter]:
        choices = {
            str(age.first or 0): Choice(_name_of(age), partial(getattr, age, "condition"))
            for age in overdue_invoices.AGES
        }
        return {"age": Filter(_("Show"), _("All"), choices)}

    def ages(self) -> list[tuple[str, int, overdue_invoices.Owed]]:
        """Return each age's name and key, with what is owed of that age."""
        return [
            (_name_of(age), age.first or 0, overdue_invoices.owed(age))
            for age in overdue_invoices.AGES
        ]

    def _conditions(self) -> list[ColumnElement[bool]]:
        return [overdue_invoices.IS_EXPECTED, *super()._conditions()]

    def export_rows(self, selected: Selected) -> Cells:
        company = export_columns.text_in(Payment.billing, "company")
        found = selected.add_columns(
            func.coalesce(invoices.CURRENT_NUMBER, Payment.variable_symbol),
            func.coalesce(company, export_columns.address_of(Payment.user_id)),
            Payment.variable_symbol,
            EXPECTED_AMOUNT,
            Payment.currency,
            Payment.due_on,
            export_columns.label_of(Payment.status, PaymentStatus),
        )
        for number, customer, symbol, expected, currency, *rest in read_in_batches(found):
            yield number, customer, symbol, Money(expected, currency), *rest

    def matching(self, words: str) -> ColumnElement[bool]:
        return search_box.matching_payments(words)

    def row_url(self, row: Payment) -> str:
        return url_for("admin_payments.show", row_id=row.id)

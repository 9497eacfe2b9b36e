"""The admin's views for quotes: drafting, sending and withdrawing one."""

from flask import Response
from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, case, func

from portal.accounts import search
from portal.admin import export_columns
from portal.admin.base import Cells, ListView, Selected, choices_of, shown
from portal.admin.payments.form import PaymentForm
from portal.backoffice import staff_permissions
from portal.core import clock
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.sql import read_in_batches
from portal.core.transactions import transaction
from portal.http import sessions
from portal.http.forms.base import Form, errors_on, submission_key
from portal.http.labels import label
from portal.http.templating import download
from portal.orders.quotes import pdf, quoting
from portal.orders.quotes.models import Quote, QuoteStatus
from portal.tables.export import Money


def _customer_of(quote: Quote) -> str:
    billing = quote.bill_to.billing
    return (billing and billing.company) or quote.user.shown_address


class QuoteView(ListView[Quote]):
    record = Quote
    slug = "quotes"
    title = lazy("Quotes")
    section = "sales"
    new_label = lazy("New quote")
    search_hint = lazy("Number, address or name")
    choices = choices_of(Quote.status, QuoteStatus)

    column_labels = {
        "number": lazy("Quote"),
        "user": lazy("Customer"),
        "type": lazy("Subscription type"),
        "amount": lazy("Amount"),
        "valid_until": lazy("Valid until"),
        "status": lazy("Status"),
    }
    column_sortable_list = ("amount", "valid_until")
    column_formatters = {
        "user": shown(_customer_of),
        "type": shown(lambda each: each.type.title),
        "amount": shown(lambda each: Money(each.amount)),
        "status": shown(lambda each: _("Expired") if each.has_expired else label(each.status)),
        "valid_until": shown(lambda each: formats.short_day(each.valid_until)),
    }

    def export_rows(self, selected: Selected) -> Cells:
        company = export_columns.text_in(Quote.deal, "bill_to", "billing", "company")
        is_open = Quote.status.in_([QuoteStatus.DRAFT, QuoteStatus.SENT])
        has_expired = is_open & (Quote.valid_until < clock.today())
        found = selected.add_columns(
            Quote.id,
            func.coalesce(company, export_columns.address_of(Quote.user_id)),
            export_columns.title_of(Quote.type_id),
            Quote.amount,
            Quote.valid_until,
            case(
                (has_expired, _("Expired")),
                else_=export_columns.label_of(Quote.status, QuoteStatus),
            ),
        )
        for quote_id, customer, title, amount, *rest in read_in_batches(found):
            yield Quote.number_for(quote_id), customer, title, Money(amount), *rest

    def matching(self, words: str) -> ColumnElement[bool]:
        return quoting.has_number(words) | Quote.user.has(search.matching_with_former(words))

    def require_changeable(self, row: Quote) -> None:
        staff_permissions.require_rank_for(row.user, staff=sessions.user())

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        quote = self.row_to_read(row_id)
        obstacle = quoting.find_obstacle(quote) if quote.is_open else None
        conditions = pdf.conditions_of(quote)
        return self.render(
            "staff/quote.html", quote=quote, obstacle=obstacle, conditions=conditions
        )

    @expose("/<id:row_id>/quote.pdf")
    def document(self, row_id: int) -> Response:
        return download(pdf.pdf(self.row_to_read(row_id)))

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        form = PaymentForm(is_quote=True)
        if form.is_to_be_saved():
            with errors_on(form):
                with transaction():
                    key = f"staff:{submission_key()}"
                    quote = quoting.draft(form.customer(), form.offer(), request_key=key)
                return self.done(quote, _("The quote is saved. Nothing is sent yet."))
        return self.render("staff/payment_form.html", heading=_("New quote"), **form.summary())

    @expose("/<id:row_id>/edit", methods=("GET", "POST"))
    def edit(self, row_id: int) -> ResponseReturnValue:
        quote = self.row(row_id)
        form = PaymentForm(quote, is_quote=True)
        if form.is_to_be_saved():
            with errors_on(form):
                with transaction():
                    quoting.revise(quote, form.offer())
                return self.done(quote, _("The quote is saved. Nothing is sent yet."))
        heading = _("Edit quote %(number)s", number=quote.number)
        return self.render("staff/payment_form.html", heading=heading, **form.summary())

    @expose("/<id:row_id>/send", methods=("POST",))
    def send(self, row_id: int) -> ResponseReturnValue:
        quote = self.row(row_id)
        with transaction():
            quoting.send(quote)
        return self.done(quote, _("The quote is mailed to %(email)s.", email=quote.user.email))

    @expose("/<id:row_id>/withdraw", methods=("GET", "POST"))
    def withdraw(self, row_id: int) -> ResponseReturnValue:
        quote = self.row(row_id)
        form = Form()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    quoting.withdraw(quote)
                return self.done(quote, _("This quote is withdrawn."))
        heading = _("Withdraw quote %(number)s?", number=quote.number)
        warning = _("It can then no longer be sent or accepted. The customer is not mailed.")
        return self.ask(heading, form, button=_("Withdraw"), about=quote, warning=warning)

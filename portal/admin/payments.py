"""The admin's views for payments: entering one, changing its status, and refunding it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, or_, select
from sqlalchemy.orm import selectinload
from wtforms import BooleanField

from portal.accounts import search
from portal.admin.base import Choice, choices_of, shown
from portal.admin.payment_form import PaymentForm
from portal.admin.payment_money import PaymentMoneyPages
from portal.billing import cards, gateways
from portal.books import invoices, peppol, sales
from portal.books.models import Invoice
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy, lazy_in
from portal.core.transactions import lock, transaction
from portal.family import queries
from portal.gifts import scheduling
from portal.http import expired_links, sessions
from portal.http.forms import Form, errors_on, submission_key, wants_saving
from portal.http.labels import label
from portal.http.templating import page_of
from portal.orders import placing, settling
from portal.orders.pricing import Quote
from portal.outbox.notices import Notice
from portal.payments import ledger, movements
from portal.payments.models import ItemType, Payment, PaymentItem, PaymentStatus
from portal.spreadsheets.export import Money
from portal.transfers import waiting


@dataclass(frozen=True)
class _Exported:
    """A payment, with what the books say about it."""

    payment: Payment
    net_revenue: int
    invoice_number: str | None

    def __getattr__(self, name: str) -> Any:
        return getattr(self.payment, name)


class CancelForm(Form):
    tells = BooleanField(lazy("Tell the customer by mail"), default=True)


class PaymentView(PaymentMoneyPages):
    record = Payment
    slug = "payments"
    title = lazy("Payments")
    new_label = lazy("New payment")
    search_hint = lazy("Variable symbol, address, name or company")
    dated_by = "created_at"
    choices = choices_of(Payment.status, PaymentStatus) | {
        "problem": Choice(lazy("Needs attention"), lambda: Payment.problem.is_not(None)),
        "short": Choice(
            lazy("Partly paid"),
            lambda: Payment.paid_at.is_(None) & (Payment.received_amount > Payment.refunded_amount),
        ),
        "gift": Choice(lazy("Gifts"), lambda: Payment.items.any(PaymentItem.type == ItemType.GIFT)),
    }

    column_labels = {
        "variable_symbol": lazy("Variable symbol"),
        "user": lazy("Customer"),
        "amount": lazy("Amount"),
        "status": lazy("Status"),
        "gateway": lazy("Gateway"),
        "created_at": lazy("Created"),
        "paid_at": lazy("Paid on"),
        "received_amount": lazy("Received"),
        "refunded_amount": lazy_in("payment", "Refunded"),
        "net": lazy("Net revenue"),
        "tax": lazy("VAT"),
        "currency": lazy("Currency"),
        "company": lazy("Company name"),
        "vat_id": lazy("VAT ID"),
        "buyer_reference": lazy("Order number or reference"),
        "invoice_number": lazy("Invoice"),
        "product": lazy("Subscription type"),
    }
    column_list = (
        "variable_symbol",
        "user",
        "product",
        "amount",
        "status",
        "gateway",
        "created_at",
    )
    column_export_list = list(column_labels)
    column_sortable_list = ("amount", "created_at")
    column_formatters = {
        "user": shown(lambda payment: payment.user.shown_address),
        "product": shown(
            lambda payment: ", ".join(e.name for e in payment.items if not e.is_reduction)
        ),
        "gateway": shown(lambda payment: gateways.label(payment.gateway)),
        "amount": shown(lambda payment: Money(payment.amount, payment.currency)),
        "received_amount": shown(lambda payment: Money(payment.received_amount, payment.currency)),
        "refunded_amount": shown(lambda payment: Money(payment.refunded_amount, payment.currency)),
        "net": shown(lambda payment: Money(payment.net_revenue, payment.currency)),
        "tax": shown(
            lambda payment: Money(payment.revenue - payment.net_revenue, payment.currency)
        ),
        "company": shown(lambda payment: payment.billing and payment.billing.company),
        "vat_id": shown(lambda payment: payment.billing and payment.billing.vat_id),
    }

    def get_query(self) -> Any:
        return super().get_query().options(selectinload(Payment.items))

    def matching(self, words: str) -> ColumnElement[bool]:
        return or_(
            ledger.has_symbol(words),
            Payment.user.has(search.matching_with_former(words)),
            ledger.has_billing_words(words),
            Payment.id.in_(select(Invoice.payment_id).filter_by(number=words)),
        )

    def prepare_export(self, rows: Sequence[Payment]) -> Sequence[Any]:
        ids = [payment.id for payment in rows]
        nets, numbers = sales.net_by_payment_id(ids), invoices.current_numbers(Payment.id.in_(ids))
        return [_Exported(each, nets.get(each.id, 0), numbers.get(each.id)) for each in rows]

    @expose("/<id:row_id>")
    def show(self, row_id: int) -> str:
        payment = self.row(row_id)
        expired_links.replace_for(payment.user)
        order = settling.order_of(payment)
        term = queries.find_term_of_parent(order.subscription) if order.subscription else None
        return self.render(
            "staff/payment.html",
            payment=payment,
            order=order,
            can_edit=placing.can_be_revised(payment),
            movements=movements.list_for(payment),
            transfers=waiting.by_movement_id(payment),
            reversible=movements.list_reversible(payment),
            invoices=invoices.list_for(payment),
            peppol_obstacle=_find_peppol_obstacle(payment),
            gift=scheduling.find_by_payment(payment),
            moves=ledger.MOVES[payment.status]
            - ({PaymentStatus.PAID} if payment.is_by_card else set()),
            seats=page_of(queries.seats_of_term(term)) if term else None,
        )

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        """Show the payment form with its summary, or place the order that it holds."""
        form = PaymentForm()
        # Save nothing if the post only asks for the summary, as a button does without JavaScript,
        # or if the type has changed and staff have not yet seen its rows.
        if wants_saving() and not form.has_new_values and form.validate():
            with errors_on(form):
                with transaction():
                    payment = ledger.find_by_request_key(
                        f"staff:{submission_key()}"
                    ) or placing.place(
                        form.customer(),
                        form.payable_quote(),
                        paid=form.paid.data,
                        gateway=form.gateway.data,
                        dates=form.chosen_dates(),
                        renews=form.renews,
                        gift=form.gift(),
                        meta=form.payment_metadata(),
                        note=form.note.data,
                        request_key=f"staff:{submission_key()}",
                        by=sessions.staff(),
                    )
                return self.done(payment, _("The payment is saved."))
        return self._render_form(form)

    @expose("/<id:row_id>/edit", methods=("GET", "POST"))
    def edit(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        if not placing.can_be_revised(payment):
            return self.done(
                payment, _("Only an unpaid payment can be edited, and no automatic renewal.")
            )
        form = PaymentForm(payment)
        if wants_saving() and not form.has_new_values and form.validate():
            with errors_on(form):
                cards.close_open_checkout(payment)  # It would take the old amount.
                with transaction():
                    placing.revise(
                        payment,
                        form.payable_quote(),
                        paid=form.paid.data,
                        gateway=form.gateway.data,
                        dates=form.chosen_dates(),
                        renews=form.renews,
                        meta=form.payment_metadata(),
                        note=form.note.data,
                        by=sessions.staff(),
                    )
                return self.done(payment, _("The payment is saved."))
        return self._render_form(form)

    def _render_form(self, form: PaymentForm) -> str:
        quote = None if form.errors else _preview(form)
        if wants_saving() and form.has_new_values:
            form.form_errors.append(_("Nothing is saved yet. Check the prices, and save again."))
        forecast = None
        with suppress(Invalid):  # The dates may still be half typed.
            forecast = form.forecast(quote) if quote else None
        return self.render("staff/payment_form.html", form=form, quote=quote, forecast=forecast)

    @expose("/<id:row_id>/dealt-with", methods=("POST",))
    def dismiss_problem(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        with transaction():
            ledger.dismiss_problem(payment)
        return self.done(payment, _("The changes are saved."))

    @expose("/<id:row_id>/cancel", methods=("GET", "POST"))
    def cancel(self, row_id: int) -> ResponseReturnValue:
        payment, form = self.row(row_id), CancelForm()
        if form.validate_on_submit():
            with errors_on(form):
                cards.close_open_checkout(payment)
                with transaction():
                    lock(payment)
                    was_payable = payment.is_payable
                    settling.settle(payment, PaymentStatus.CANCELED, by=sessions.staff())
                    if was_payable and form.tells.data:
                        settling.notify_payer(Notice.PAYMENT_CANCELED, settling.order_of(payment))
                return self.done(payment, _status_message(payment))
        heading = _("Cancel payment %(symbol)s?", symbol=payment.variable_symbol)
        warning = _(
            "%(email)s is no longer asked for %(amount)s, and gets nothing for it.",
            email=payment.user.shown_address,
            amount=Money(payment.amount, payment.currency),
        )
        return self.ask(
            heading, form, button=_("Cancel the payment"), about=payment, warning=warning
        )

    @expose("/<id:row_id>/<any(paid, failed, canceled):status>", methods=("POST",))
    def mark(self, row_id: int, status: str) -> ResponseReturnValue:
        """Mark a payment as paid, failed or canceled. Marking it paid delivers its order."""
        payment = self.row(row_id)
        with transaction():
            settling.settle(payment, PaymentStatus(status), by=sessions.staff())
        return self.done(payment, _status_message(payment))


def _status_message(payment: Payment) -> str:
    return _("The payment's status is now: %(status)s.", status=label(payment.status))


def _preview(form: PaymentForm) -> Quote | None:
    """Return the quote for the form's summary, or None while its rows are incomplete or wrong."""
    if form.ordered is None or not form.items.validate(form):
        return None
    if form.has_counts and all(row.form.count.data is None for row in form.items):
        return None  # Nothing is wrong yet: the counts are still to be typed.
    with errors_on(form):
        return form.quote()
    return None


def _find_peppol_obstacle(payment: Payment) -> str | None:
    """Return why a business's invoice is not for Peppol, if that reason still stands."""
    invoice = invoices.find_current(payment)
    is_business = payment.billing and payment.billing.company
    if invoice and is_business and not invoice.content.peppol:
        return peppol.find_obstacle(invoice.content)
    return None

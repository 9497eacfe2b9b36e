"""The admin's views for payments: entering one, changing its status, and refunding it."""

from dataclasses import replace
from typing import Any

from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, select, true
from sqlalchemy.orm import selectinload
from wtforms import BooleanField

from portal.admin import search_box
from portal.admin.base import Cells, Choice, Selected, choices_of, shown
from portal.admin.payments import payment_export
from portal.admin.payments.form import PaymentForm
from portal.admin.payments.money_pages import PaymentMoneyPages
from portal.admin.payments.unpaid_invoices import UnpaidInvoicePages
from portal.bank import waiting
from portal.billing import cards, gateways
from portal.books import invoices, peppol
from portal.core.db import db
from portal.core.i18n import _, lazy, lazy_in
from portal.core.transactions import transaction
from portal.family import queries
from portal.gifts import scheduling
from portal.http import expired_links, sessions
from portal.http.forms.base import Form, errors_on, submission_key
from portal.http.labels import label
from portal.http.templating import page_of
from portal.orders import on_invoice, placing, settling
from portal.orders.quotes.models import Quote
from portal.payments import ledger, movements
from portal.payments.models import ItemType, Payment, PaymentItem, PaymentStatus
from portal.tables.export import Money


class CancelForm(Form):
    tells = BooleanField(lazy("Tell the customer by mail"), default=True)


class PaymentView(PaymentMoneyPages, UnpaidInvoicePages):
    record = Payment
    slug = "payments"
    title = lazy("Payments")
    section = "sales"
    new_label = lazy("New payment")
    search_hint = lazy("Variable symbol, address, name or company")
    dated_by = "created_at"
    choices = choices_of(Payment.status, PaymentStatus) | {
        "problem": Choice(lazy("Needs attention"), lambda: Payment.problem.is_not(None)),
        "short": Choice(
            lazy("Partly paid"),
            lambda: Payment.paid_at.is_(None) & (Payment.received_amount > Payment.refunded_amount),
        ),
        "on_invoice": Choice(lazy("On invoice"), lambda: Payment.is_on_invoice == true()),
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
        "gateway": shown(lambda payment: gateways.label(payment.gateway, payment.method)),
        "amount": shown(lambda payment: Money(payment.amount, payment.currency)),
    }

    def get_query(self) -> Any:
        return super().get_query().options(selectinload(Payment.items))

    def export_rows(self, selected: Selected) -> Cells:
        return payment_export.rows(selected)

    def matching(self, words: str) -> ColumnElement[bool]:
        return search_box.matching_payments(words)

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
            moves=_moves_of(payment),
            can_suspend=on_invoice.can_be_suspended(order),
            quote=db.session.scalar(select(Quote).filter_by(payment_id=payment.id)),
            seats=page_of(queries.seats_of_term(term)) if term else None,
        )

    @expose("/new", methods=("GET", "POST"))
    def create_view(self) -> ResponseReturnValue:
        """Show the payment form with its summary, or place the order that it holds."""
        form = PaymentForm()
        if form.is_to_be_saved():
            with errors_on(form):
                key = f"staff:{submission_key()}"
                with transaction():
                    payment = ledger.find_by_request_key(key) or placing.place(
                        form.customer(),
                        form.price_payable_order(),
                        form.paying(),
                        replace(form.details(), gift=form.gift()),
                        by=sessions.staff(),
                        request_key=key,
                    )
                return self.done(payment, _("The payment is saved."))
        return self.render("staff/payment_form.html", heading=_("New payment"), **form.summary())

    @expose("/<id:row_id>/edit", methods=("GET", "POST"))
    def edit(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        if not placing.can_be_revised(payment):
            return self.done(payment, placing.NotRevisable().message)
        form = PaymentForm(payment)
        if form.is_to_be_saved():
            with errors_on(form):
                cards.close_open_checkout(payment)  # It would take the old amount.
                with transaction():
                    placing.revise(
                        payment,
                        form.price_payable_order(),
                        form.paying(),
                        form.details(),
                        by=sessions.staff(),
                    )
                return self.done(payment, _("The payment is saved."))
        heading = _("Edit payment %(symbol)s", symbol=payment.variable_symbol)
        return self.render("staff/payment_form.html", heading=heading, **form.summary())

    @expose("/<id:row_id>/dealt-with", methods=("POST",))
    def dismiss_problem(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        with transaction():
            ledger.dismiss_problem(payment)
        return self.done(payment, _("The changes are saved."))

    @expose("/<id:row_id>/cancel", methods=("GET", "POST"))
    def cancel(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = CancelForm()
        if form.validate_on_submit():
            with errors_on(form):
                cards.close_open_checkout(payment)
                with transaction():
                    on_invoice.cancel_payment(payment, by=sessions.staff(), tells=form.tells.data)
                return self.done(payment, _status_message(payment))
        heading = _("Cancel payment %(symbol)s?", symbol=payment.variable_symbol)
        warning = _(
            "%(email)s is no longer asked for %(amount)s, and gets nothing for it.",
            email=payment.user.shown_address,
            amount=Money(payment.amount, payment.currency),
        )
        if payment.is_open_invoice:
            del form.tells
            warning = _(
                "A credit note cancels the invoice, and is mailed to the customer. The access that "
                "it gave ends at once, for any members too. This cannot be undone."
            )
        return self.ask(
            heading, form, button=_("Cancel the payment"), about=payment, warning=warning
        )

    @expose("/<id:row_id>/<any(paid, failed, canceled):status>", methods=("POST",))
    def mark(self, row_id: int, status: str) -> ResponseReturnValue:
        """Mark a payment as paid, failed or canceled. Marking it paid delivers its order."""
        payment = self.row(row_id)
        with transaction():
            if status == PaymentStatus.CANCELED:
                on_invoice.cancel_payment(payment, by=sessions.staff(), tells=False)
            else:
                settling.settle(payment, PaymentStatus(status), by=sessions.staff())
        return self.done(payment, _status_message(payment))


def _status_message(payment: Payment) -> str:
    return _("The payment's status is now: %(status)s.", status=label(payment.status))


def _moves_of(payment: Payment) -> set[PaymentStatus]:
    """Return the statuses that staff can give a payment."""
    if payment.is_canceled_invoice or payment.is_debiting:
        return set()
    moves = ledger.MOVES[payment.status] - ({PaymentStatus.PAID} if payment.is_by_card else set())
    return moves - {PaymentStatus.FAILED} if payment.is_on_invoice else moves


def _find_peppol_obstacle(payment: Payment) -> str | None:
    """Return why a business's invoice is not for Peppol, if that reason still stands."""
    invoice = invoices.find_current(payment)
    is_business = payment.billing and payment.billing.company
    if invoice and is_business and not invoice.content.peppol:
        return peppol.find_obstacle(invoice.content)
    return None

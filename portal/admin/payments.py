"""The admin's views for payments: entering one, changing its status, and refunding it."""

from contextlib import suppress

from flask.typing import ResponseReturnValue
from flask_admin import expose
from sqlalchemy import ColumnElement, or_
from wtforms import IntegerField
from wtforms.validators import NumberRange
from wtforms.widgets import HiddenInput

from portal.accounts import search
from portal.admin.base import Choice, ListView, choices_of, shown
from portal.admin.payment_form import PaymentForm
from portal.billing import gateways, refunding
from portal.core import formats
from portal.core.errors import Invalid
from portal.core.i18n import _, lazy
from portal.core.transactions import transaction
from portal.family import queries
from portal.gifts import scheduling
from portal.http import expired_links, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import AmountField, Form, Required, errors_on, submission_key, wants_saving
from portal.http.templating import page_of
from portal.orders import placing, settling
from portal.orders.models import OrderState
from portal.orders.pricing import Quote
from portal.payments import ledger
from portal.payments.models import ItemType, Payment, PaymentItem, PaymentStatus


class RefundForm(Form):
    # The amount that was already refunded when the form was shown. With it, a double click or a
    # second open form refunds nothing twice.
    refunded_before = IntegerField(widget=HiddenInput(), validators=[NumberRange(min=0)])
    amount = AmountField(lazy("Amount"), [Required()])


class PaymentView(ListView[Payment]):
    record = Payment
    slug = "payments"
    title = lazy("Payments")
    new_label = lazy("New payment")
    search_hint = lazy("Variable symbol, address or name")
    choices = choices_of(Payment.status, PaymentStatus) | {
        "problem": Choice(lazy("Needs attention"), lambda: Payment.problem.is_not(None)),
        "gift": Choice(lazy("Gifts"), lambda: Payment.items.any(PaymentItem.type == ItemType.GIFT)),
    }

    column_labels = {
        "variable_symbol": lazy("Variable symbol"),
        "user": lazy("Customer"),
        "amount": lazy("Amount"),
        "status": lazy("Status"),
        "gateway": lazy("Gateway"),
        "created_at": lazy("Created"),
    }
    column_list = tuple(column_labels)
    column_sortable_list = ("amount", "created_at")
    column_formatters = {
        "user": shown(lambda payment: payment.user.shown_address),
        "gateway": shown(lambda payment: gateways.label(payment.gateway)),
        "amount": shown(lambda payment: formats.amount(payment.amount, payment.currency)),
    }

    def matching(self, words: str) -> ColumnElement[bool]:
        return or_(Payment.variable_symbol == words, Payment.user.has(search.matching(words)))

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
        if wants_saving() and not form.has_new_rows and form.validate():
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
        quote = None if form.errors else _preview(form)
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

    @expose("/<id:row_id>/refund", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def refund(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        before = payment.refunded_amount
        form = RefundForm(amount=payment.amount - before, refunded_before=before)
        if form.validate_on_submit():
            with errors_on(form):
                amount, seen = form.amount.data or 0, form.refunded_before.data or 0
                refunding.refund(payment, amount, refunded_before=seen, by=sessions.staff())
                total = formats.amount(payment.refunded_amount, payment.currency)
                message = _("The refund is recorded. In all, %(total)s is refunded.", total=total)
                return self.done(payment, message)
            # The refund was refused. The page now shows the present total, so a retry may pass.
            form.refunded_before.raw_data = [str(payment.refunded_amount)]
        warning = _(
            "Refunding all of it ends at once the access that it gave to %(email)s and to any "
            "members. Refunding a part changes no access.",
            email=payment.user.email,
        )
        if settling.order_of(payment).state is not OrderState.DELIVERED:
            warning = _("It gives no access, so refunding it ends none.")
        if payment.is_by_card:
            warning += " " + _("The money goes back to the card.")
        else:
            warning += " " + _("This only records the refund. Return the money yourself.")
        heading = _("Refund payment %(symbol)s", symbol=payment.variable_symbol)
        return self.ask(heading, form, button=_("Refund"), about=payment, warning=warning)

    @expose("/<id:row_id>/<any(paid, failed, canceled):status>", methods=("POST",))
    def mark(self, row_id: int, status: str) -> ResponseReturnValue:
        """Mark a payment as paid, failed or canceled. Marking it paid delivers its order."""
        payment = self.row(row_id)
        with transaction():
            settling.settle(payment, PaymentStatus(status), by=sessions.staff())
        return self.done(payment, _("The payment's status is changed."))


def _preview(form: PaymentForm) -> Quote | None:
    """Return the quote for the form's summary, or None while its rows are incomplete or wrong."""
    if form.ordered is None or not form.items.validate(form):
        return None
    if form.has_counts and all(row.form.count.data is None for row in form.items):
        return None  # Nothing is wrong yet: the counts are still to be typed.
    with errors_on(form):
        return form.quote()
    return None

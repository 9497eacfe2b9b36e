"""The staff's pages for a payment's money and its invoice."""

from flask import abort
from flask.typing import ResponseReturnValue
from flask_admin import expose
from wtforms import FormField, IntegerField, SelectField
from wtforms.validators import NumberRange
from wtforms.widgets import HiddenInput

from portal.admin.base import ListView
from portal.bank import allocating
from portal.billing import cards, gateways, refunding
from portal.books import invoices
from portal.core import clock
from portal.core.errors import Conflict
from portal.core.i18n import _, lazy
from portal.core.output import formats
from portal.core.transactions import lock, transaction
from portal.http import invoice_files, sessions
from portal.http.audience import Audience, open_to
from portal.http.forms import billing_details
from portal.http.forms.base import AmountField, DayField, Form, NameField, Required, errors_on
from portal.http.forms.billing_details import BillingFields
from portal.orders import invoicing, receipts, settling
from portal.orders.models import OrderState
from portal.orders.taking_back import reversals
from portal.payments import movements
from portal.payments.models import BANK_TRANSFER, CASH, Movement, Payment, PaymentStatus
from portal.payments.movements import Origin


class MoneyForm(Form):
    amount = AmountField(lazy("Amount"), [Required()])
    day = DayField(lazy("Day"), default=clock.today)
    reference = NameField(lazy("The bank's reference (optional)"))


class ReceiptForm(MoneyForm):
    # What the form showed, so that a double click or a second open form records nothing twice.
    received_before = IntegerField(widget=HiddenInput(), validators=[NumberRange(min=0)])
    gateway = SelectField(
        lazy("Gateway"),
        choices=lambda: [(code, gateways.label(code)) for code in (BANK_TRANSFER, CASH)],
    )


class RefundForm(MoneyForm):
    refunded_before = IntegerField(widget=HiddenInput(), validators=[NumberRange(min=0)])


class BuyerForm(Form):
    billing = FormField(BillingFields)


class PaymentMoneyPages(ListView[Payment]):
    """The part of `PaymentView` that records money and issues invoices."""

    @expose("/<id:row_id>/receipt", methods=("GET", "POST"))
    def receive(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = ReceiptForm(
            amount=payment.missing_amount or None,
            received_before=payment.received_amount,
            gateway=payment.gateway,
        )
        if form.validate_on_submit():
            with errors_on(form):
                cards.close_open_checkout(payment)
                with transaction():
                    _record_receipt(payment, form)
                return self.done(payment, _("The money is recorded."))
            form.received_before.raw_data = [str(payment.received_amount)]  # They have now seen it.
        heading = _("Record money for payment %(symbol)s", symbol=payment.variable_symbol)
        hint = _(
            "Enter what really arrived. If it is too little, the payer is told the rest. If it is "
            "too much, the rest is owed back."
        )
        return self.ask(heading, form, button=_("Record"), about=payment, hint=hint)

    @expose("/<id:row_id>/accept", methods=("GET", "POST"))
    def accept(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = Form()
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    receipts.accept_as_enough(payment, by=sessions.staff())
                return self.done(payment, _("The price is lowered, and the payment is paid."))
        hint = _(
            "The price goes down by %(missing)s to %(amount)s, also on the invoice, and the order "
            "is delivered.",
            missing=formats.amount(payment.missing_amount, payment.currency),
            amount=formats.amount(payment.held_amount, payment.currency),
        )
        if payment.is_on_invoice:
            hint = _(
                "A credit note takes %(missing)s off the invoice, which is then paid.",
                missing=formats.amount(payment.missing_amount, payment.currency),
            )
        return self.ask(
            _("Accept what has arrived?"),
            form,
            button=_("Accept as enough"),
            about=payment,
            hint=hint,
        )

    @expose("/<id:row_id>/refund", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def refund(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        source = next(iter(refunding.list_sources(payment)), None)
        suggested = min(payment.owed_back or payment.held_amount, source.amount if source else 0)
        form = RefundForm(amount=suggested, refunded_before=payment.refunded_amount)
        is_by_card = source is not None and source.attempt is not None
        if is_by_card:
            del form.day, form.reference
        if form.validate_on_submit():
            with errors_on(form):
                amount, seen = form.amount.data or 0, form.refunded_before.data or 0
                origin = movements.TODAY if is_by_card else _origin(form)
                refunding.refund(
                    payment, amount, refunded_before=seen, by=sessions.staff(), origin=origin
                )
                total = formats.amount(payment.refunded_amount, payment.currency)
                message = _("The refund is recorded. In all, %(total)s is refunded.", total=total)
                return self.done(payment, message)
            form.refunded_before.raw_data = [str(payment.refunded_amount)]  # They have now seen it.
        how = (
            _("The money goes back to the card.")
            if is_by_card
            else _("This only records the refund. Return the money yourself.")
        )
        heading = _("Refund payment %(symbol)s", symbol=payment.variable_symbol)
        warning = f"{_effect_of_refunding(payment)} {how}"
        return self.ask(heading, form, button=_("Refund"), about=payment, warning=warning)

    @expose("/<id:row_id>/movements/<id:number>/reverse", methods=("GET", "POST"))
    @open_to(Audience.ADMIN)
    def reverse(self, row_id: int, number: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = Form()
        own = {each.id: each for each in movements.list_for(payment)}
        movement = own.get(number) or abort(404)
        if form.validate_on_submit():
            with errors_on(form):
                with transaction():
                    allocating.take_back(movement, by=sessions.staff())
                return self.done(payment, _("The opposite movement is recorded."))
        warning = _(
            "This is for a movement that was recorded by mistake. It stays in the books, and an "
            "opposite one is added."
        )
        waits = (
            _("The transfer then waits under Bank.") if allocating.find_transfer(movement) else ""
        )
        warning = " ".join(filter(None, [warning, effect_of_reversing(movement), waits]))
        heading = _("Reverse %(amount)s?", amount=formats.amount(movement.amount, payment.currency))
        return self.ask(heading, form, button=_("Reverse"), about=payment, warning=warning)

    @expose("/<id:row_id>/buyer", methods=("GET", "POST"))
    def correct_buyer(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        form = BuyerForm(billing=billing_details.values_of(payment))
        if form.validate_on_submit():
            with errors_on(form):
                fields = form.billing.form
                order = settling.order_of(payment)
                with transaction():
                    invoicing.correct_buyer(order, fields.details(), fields.reference.data)
                return self.done(payment, _("The changes are saved."))
        invoice = invoices.find_current(payment)
        return self.render("staff/buyer_form.html", form=form, payment=payment, invoice=invoice)

    @expose("/<id:row_id>/invoice", methods=("POST",))
    def issue_invoice(self, row_id: int) -> ResponseReturnValue:
        payment = self.row(row_id)
        with transaction():
            invoicing.issue_for_earlier_payment(settling.order_of(payment))
        return self.done(payment, _("The invoice is issued, and is mailed to the customer."))

    @expose("/<id:row_id>/invoices/<id:number>.<any(pdf, xml):kind>")
    def invoice(self, row_id: int, number: int, kind: str) -> ResponseReturnValue:
        return invoice_files.download_one_of(self.row(row_id), number, kind)


def _origin(form: MoneyForm, gateway: str | None = None) -> Origin:
    return Origin(form.day.data, gateway, form.reference.data)


def _record_receipt(payment: Payment, form: ReceiptForm) -> None:
    lock(payment)
    amount, seen = form.amount.data or 0, form.received_before.data or 0
    if payment.received_amount == seen:
        receipts.record(payment, amount, _origin(form, form.gateway.data), by=sessions.staff())
    elif payment.received_amount != seen + amount:
        total = formats.amount(payment.received_amount, payment.currency)
        raise Conflict(
            _(
                "The received total has changed to %(amount)s since you opened this. Nothing more "
                "was recorded.",
                amount=total,
            )
        )


def effect_of_reversing(movement: Movement) -> str:
    payment = movement.payment
    if movement.amount < 0:
        is_ended = payment.status is PaymentStatus.REFUNDED and movement.credited_amount != 0
        return (
            _("The access that the refund ended comes back, as far as any of it is left.")
            if is_ended
            else ""
        )
    if not reversals.makes_unpaid(movement):
        return _("This changes no access.")
    if payment.is_on_invoice:
        return _("The invoice is unpaid again, and the customer is told. Its access goes on.")
    return _(
        "The order is unpaid again, and the customer is told. Its access ends, for any members "
        "too, and the next money delivers the time that is left."
    )


def _effect_of_refunding(payment: Payment) -> str:
    if payment.owed_back and payment.revenue:
        amount = formats.amount(payment.owed_back, payment.currency)
        return _(
            "Returning the %(amount)s that is owed back changes no access. More than that comes "
            "off the price.",
            amount=amount,
        )
    if payment.is_open_invoice:
        return _("The invoice stands, and what you refund is missing again.")
    if settling.order_of(payment).state is not OrderState.DELIVERED:
        return _("It gives no access, so refunding it ends none.")
    return _(
        "Refunding all of it ends at once the access that it gave to %(email)s and to any "
        "members. Refunding a part changes no access.",
        email=payment.user.email,
    )
